import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import special

from lifepick.engine.order_statistics import expected_order_statistics, misalignment, quantile_scores
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution


def standard(name, shape=None):
    return Distribution.standard(FAMILIES[name], shape)


@pytest.mark.parametrize("n", [1, 2, 25, 2500])
def test_exponential_means_are_harmonic_sums(n):
    expected = np.cumsum(1 / np.arange(n, 0, -1))
    assert_allclose(expected_order_statistics(standard("exponential"), n), expected, rtol=1e-11)


@pytest.mark.parametrize("shape", [0.3, 0.5, 0.501, 1, 1.001, 1.05, 4])
def test_loglogistic_means_are_beta_functions_or_infinite(shape):
    rank = np.arange(1, 13)
    expected = special.poch(rank, 1 / shape) * special.poch(13 - rank, -1 / shape)
    found = expected_order_statistics(standard("loglogistic", shape), 12)
    assert_allclose(found, np.where((13 - rank) * shape > 1, expected, np.inf), rtol=1e-9)


@pytest.mark.parametrize("name", FAMILIES)
def test_means_average_to_the_mean_and_obey_the_triangle_rule(name):
    d = standard(name, 2.5 if len(FAMILIES[name].parameters) == 2 else None)
    more, fewer, rank = expected_order_statistics(d, 30), expected_order_statistics(d, 29), np.arange(1, 30)
    assert more.mean() == approx(d.mean(), rel=1e-10)
    assert_allclose(rank * more[1:] + (30 - rank) * more[:-1], 30 * fewer, rtol=1e-10)


def test_the_first_of_n_rayleighs():
    assert expected_order_statistics(standard("rayleigh"), 50)[0] == approx(
        math.sqrt(math.pi / 100), rel=1e-11
    )


def test_scores_and_misalignment_by_hand():
    assert_allclose(quantile_scores(standard("exponential"), 3), np.log([4 / 3, 2, 4]))
    assert misalignment(np.array([[6.0, 0], [8, 2]]), np.array([3.0, 4])) == approx([0, 0.2])
