import math

import numpy as np
import pytest
from pytest import approx

from lifepick.engine.tally import FineTally, Tally

RNG = np.random.default_rng(3)
SETS = {
    "both signs": RNG.normal(1, 3, 20_000),
    "tiny": RNG.exponential(1e-4, 20_000),
    "large and negative": -RNG.lognormal(10, 1, 20_000),
    "half ties": np.maximum(RNG.normal(0, 1, 20_000), 0),
}


@pytest.mark.parametrize("name", SETS)
def test_summaries_match_the_raw_values_to_a_bin(name):
    values = SETS[name]
    tally, ordered = Tally.of(values), np.sort(values)
    assert tally.above() == np.mean(values > 0)
    assert tally.negated().above() == np.mean(values < 0)
    assert tally.ties == np.sum(values == 0)
    for p in (0, 0.001, 0.1, 0.45, 0.7, 0.999, 1):
        rank = round(p * len(values))
        low, high = ordered[max(rank - 1, 0)], ordered[min(rank, len(values) - 1)]
        assert low - 0.002 * abs(low) <= tally.quantile(p) <= high + 0.002 * abs(high)
        assert tally.above(low) == approx(np.mean(values > low), abs=5e-4)
    assert tally.mean == approx(values.mean(), rel=1e-4)
    for order in (2, 4):
        assert tally.central_moment(order) == approx(np.mean((values - values.mean()) ** order), rel=4e-3)
    assert (tally.above(-1e300), tally.above(1e300)) == (1, 0)


def test_adding_is_pooling():
    values = np.append(SETS["both signs"], [np.nan, np.inf, 0, 1e300])
    whole, parts = Tally.of(values), Tally.of(values[7000:]) + Tally.of(values[:0]) + Tally.of(values[:7000])
    assert np.array_equal(whole.bins, parts.bins) and np.array_equal(whole.counts, parts.counts)
    assert (parts.size, parts.failed, parts.ties) == (20_002, 2, 1)


def test_standard_error_is_binomial_and_never_zero():
    tally = Tally.of(np.ones(100))
    assert tally.standard_error(0.2) == approx(0.04)
    assert tally.standard_error(1) == approx(tally.standard_error(0.005))


@pytest.mark.filterwarnings("error")
def test_an_empty_tally_has_no_summaries():
    tally = Tally.of(np.array([np.nan]))
    assert (tally.size, tally.failed, tally.ties) == (0, 1, 0)
    summaries = (
        tally.above(),
        tally.quantile(0.5),
        tally.mean,
        tally.central_moment(2),
        tally.standard_error(0.5),
    )
    assert all(map(math.isnan, summaries))


@pytest.mark.parametrize("values", [*SETS.values(), RNG.integers(-3, 4, 999) / 10, RNG.random(50) ** 900])
def test_a_fine_tally_of_few_values_is_exact(values):
    tally = FineTally.of(values)
    assert all(tally.above(value) == np.mean(values > value) for value in values[:20])
    assert (tally.mean, tally.central_moment(2)) == approx((values.mean(), values.var()), rel=1e-12, abs=0)


@pytest.mark.parametrize("centre", [0, 1, -1e9])
def test_a_fine_tally_narrows_with_the_spread_in_any_order(centre):
    values = centre + np.maximum(RNG.normal(size=200_000), -1)
    whole, parts = FineTally.of(values), FineTally.of(values[:90]) + FineTally.of(values[90:])
    assert np.array_equal(whole.bins, parts.bins) and np.array_equal(whole.counts, parts.counts)
    assert whole.mean - centre == approx(values.mean() - centre, abs=1e-4)
    assert whole.central_moment(2) == approx(values.var(), rel=1e-3)
    assert whole.quantile(0.9) - centre == approx(np.quantile(values, 0.9) - centre, abs=1e-3)
    assert whole.above(centre - 1) == np.mean(values > centre - 1)
