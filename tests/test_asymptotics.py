import itertools
import math

import numpy as np
import pytest
import truth
from pytest import approx
from scipy import optimize, special

from lifepick.basics.errors import InputError
from lifepick.engine.asymptotics import Limit, closest_rival, ks_distance, limit
from lifepick.engine.simulation import Cell, blocks
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution

SHAPES = {"weibull": 1.5, "lognormal": 0.6, "loglogistic": 6, "genexp": 2.5, "gamma": 0.6, "lfr": 0.7}
EULER = np.euler_gamma


def standard(name, shape=None):
    return Distribution.standard(FAMILIES[name], shape)


def find(true, shape, rival, observed=1.0):
    return limit(standard(true, shape), FAMILIES[rival], observed)


def digits(expected, count=7):
    return approx(expected, rel=0.5 * 10.0**-count, abs=0)


EVERY_PAIR = [
    (true, SHAPES.get(true), rival, observed)
    for true, rival in itertools.permutations(FAMILIES, 2)
    if true not in FAMILIES[rival].contains
    for observed in (1.0, 0.4)
]
AWKWARD = [
    ("weibull", 1.0001, "gamma", 1.0),
    ("weibull", 0.9999, "genexp", 0.5),
    ("weibull", 2.0001, "rayleigh", 1.0),
    ("weibull", 1.9999, "lfr", 1.0),
    ("weibull", 0.3, "genexp", 1.0),
    ("weibull", 30, "genexp", 1.0),
    ("weibull", 1, "loglogistic", 1e-5),
    ("gamma", 1.001, "genexp", 1.0),
    ("gamma", 2000, "lognormal", 1.0),
    ("gamma", 2000, "lognormal", 0.3),
    ("lognormal", 0.01, "gamma", 1.0),
    ("lognormal", 0.01, "gamma", 0.5),
    ("lognormal", 1, "weibull", 0.001),
    ("loglogistic", 0.5, "gamma", 0.9),
    ("lfr", 30, "exponential", 1.0),
    ("lfr", 0, "gamma", 1.0),
]


@pytest.mark.parametrize(("true", "shape", "rival", "observed"), EVERY_PAIR + AWKWARD)
def test_limits_agree_with_mpmath(true, shape, rival, observed):
    found = find(true, shape, rival, observed)
    if (true, rival, observed) == ("loglogistic", "weibull", 1):
        assert found.av == math.inf
        return
    am, av, distance = truth.limits(standard(true, shape), found.rival, observed)
    assert (found.am, found.av) == digits((am, av))
    assert distance < 5e-8


@pytest.mark.parametrize("shape", [0.1, 1, 40])
def test_closed_forms(shape):
    found = find("lognormal", shape, "weibull")
    assert found.rival.values == digits((1 / shape, math.exp(shape / 2)), 10)
    assert (found.am, found.av) == digits((1 - math.log(2 * math.pi) / 2, math.e - 2.5), 10)
    found = find("weibull", shape, "lognormal")
    assert found.rival.values == digits((math.pi / 6**0.5 / shape, math.exp(-EULER / shape)), 10)
    assert found.am == digits(math.log(math.pi**3 / 3) / 2 - 0.5 - EULER, 10)
    found = find("loglogistic", shape, "weibull")
    assert found.rival.values == digits((shape / 2, (math.pi**2 / 4) ** (1 / shape)), 9)
    assert (found.am, found.av) == digits((math.log(math.pi) - 1, math.inf), 10)
    found = find("loglogistic", shape, "lognormal")
    assert found.rival.values == digits((math.pi / 3**0.5 / shape, 1), 10)
    assert found.am == digits(math.log(2 * math.pi**3 / 3) / 2 - 1.5, 10)


@pytest.mark.parametrize("shape", [0.02, 3, 1e5])
def test_the_lognormal_closest_to_a_gamma_matches_its_log_moments(shape):
    rival = closest_rival(standard("gamma", shape), FAMILIES["lognormal"])
    assert rival.values == digits((special.polygamma(1, shape) ** 0.5, math.exp(special.digamma(shape))), 9)


def test_a_wide_lognormal_against_the_exponential():
    # g = -z²/2 - σz + x / mean + a constant, and Cov(z, x) = σ mean, Cov(z², x) = σ² mean.
    for sigma in (1, 5):
        found = find("lognormal", sigma, "exponential")
        assert found.rival.values == digits((math.exp(sigma**2 / 2),))
        assert found.av == digits(0.5 - 2 * sigma**2 + math.expm1(sigma**2))


@pytest.mark.parametrize("shape", [0.5, 1, 1.001, 1.999, 2, 2.001, 3, 3.999, 4, 4.001])
@pytest.mark.parametrize("rival", ["weibull", "genexp", "gamma", "exponential", "rayleigh", "lfr"])
def test_a_power_law_tail_decides_what_exists(shape, rival):
    found = find("loglogistic", shape, rival)
    power = {"weibull": shape / 2, "rayleigh": 2}.get(rival, 1)
    if rival == "lfr":  # b > 0 exactly when the coefficient of variation is below 1
        power = 2 if shape > 2 and 1 / np.sinc(2 / shape) < 2 / np.sinc(1 / shape) ** 2 else 1
    assert (found.rival is not None) == math.isfinite(found.am) == (found.ks is not None) == (shape > power)
    assert math.isfinite(found.av) == (found.obstacle is None) == (shape > 2 * power)
    assert (found.pcs(50) is None) == (found.sample_size(0.9) is None) == (shape <= 2 * power)
    assert 0 < find("loglogistic", shape, rival, 0.99).av < math.inf


@pytest.mark.parametrize("shape", [1.001, 1.5, 2.001, 2.1])
def test_moments_on_the_verge_of_diverging(shape):
    found, mean = find("loglogistic", shape, "exponential"), 1 / np.sinc(1 / shape)
    assert found.rival.values == digits((mean,))
    assert found.am == digits(math.log(shape * mean) - 1)
    if shape > 2:
        # With u = F(x), ln f = (1 - s) ln u + (1 + s) ln(1 - u) + a constant, where s = 1 / shape.
        s = 1 / shape
        own = (1 - s) ** 2 + (1 + s) ** 2 + 2 * (1 - s * s) * (1 - math.pi**2 / 6)
        shared = sum((1 - t) * (special.digamma(1 + t) - special.digamma(1)) for t in (s, -s))
        assert found.av == digits(own + 2 * shared + 1 / np.sinc(2 * s) / mean**2 - 1)


EXPONENTIALS = [("weibull", 1), ("gamma", 1), ("genexp", 1), ("exponential", None)]
RAYLEIGHS = [("weibull", 2), ("lfr", 0), ("rayleigh", None)]


@pytest.mark.parametrize("observed", [1.0, 0.3])
def test_coincidences(observed):
    for members, extra in ((EXPONENTIALS, ["lfr"]), (RAYLEIGHS, [])):
        for (true, shape), rival in itertools.product(members, [name for name, _ in members] + extra):
            found = find(true, shape, rival, observed)
            assert (found.am, found.av, found.ks) == (0, 0, 0)
            assert "coincide" in found.obstacle
            assert ks_distance(standard(true, shape), found.rival) < 1e-9
    assert limit(Distribution(FAMILIES["lfr"], (3.0, 0.0)), FAMILIES["gamma"], observed).av == 0


def test_families_that_differ_only_later_are_not_said_to_coincide():
    found = find("weibull", 1, "loglogistic", 1e-6)
    assert found.obstacle is None and found.av > 0 and found.ks > 0.1
    with pytest.raises(InputError, match="lost to rounding"):
        find("gamma", 0.01, "genexp", 0.5)


@pytest.mark.parametrize(
    ("true", "shape", "rival"),
    [("weibull", 1e30, "lognormal"), ("weibull", 2000, "genexp"), ("lognormal", 30, "exponential")],
)
def test_what_floating_point_cannot_hold_is_refused(true, shape, rival):
    with pytest.raises(InputError, match="cannot be computed"):
        find(true, shape, rival)


def test_ordinary_cases_are_never_refused():
    rng = np.random.default_rng(1)
    for true, rival in itertools.permutations(FAMILIES, 2):
        for observed in (1.0, rng.uniform(0.2, 1)):
            shape = math.exp(rng.uniform(-1.3, 1.6)) if true in SHAPES else None
            found = find(true, shape, rival, observed)
            assert found.am >= 0 and found.av >= 0


@pytest.mark.parametrize(("true", "shape", "rival", "observed"), EVERY_PAIR[::5])
def test_ks_distance_against_a_search_in_scipy(true, shape, rival, observed):
    found = find(true, shape, rival, observed)
    first, second = standard(true, shape).to_scipy(), found.rival.to_scipy()

    def closeness(x):
        return -abs(first.cdf(x) - second.cdf(x))

    x = first.ppf(special.expit(np.linspace(-14, 14, 2001)))
    at = closeness(x).argmin()
    best = optimize.minimize_scalar(closeness, bracket=tuple(x[at - 1 : at + 2]))
    assert found.ks == digits(-best.fun)


@pytest.mark.parametrize(
    ("true", "shape", "rival", "observed"),
    [
        ("weibull", 1, "lognormal", 1.0),
        ("lognormal", 1, "loglogistic", 1.0),
        ("weibull", 2, "genexp", 1.0),
        ("lfr", 0.7, "rayleigh", 0.6),
        ("weibull", 1, "lognormal", 0.3),
        ("lognormal", 1, "weibull", 0.7),
        ("loglogistic", 3, "exponential", 0.5),
    ],
)
def test_limits_against_simulation_at_large_n(true, shape, rival, observed):
    n, replications = 4000, 2000
    cell = Cell.ratio(standard(true, shape), FAMILIES[true], FAMILIES[rival], n, observed)
    t, found = np.concatenate(list(blocks(cell, 1, replications))), find(true, shape, rival, observed)
    # The mean of T also has a term of order 1, from the fitted parameters.
    assert t.mean() == approx(n * found.am, abs=4 * math.sqrt(n * found.av / replications) + 1)
    assert t.var() / n == approx(found.av, rel=4 * math.sqrt(2 / replications))


def test_normal_approximation_and_sample_size():
    found = Limit(standard("weibull"), 0.1, 0.25, 0.1)
    assert found.pcs(25) == approx(special.ndtr(1))
    assert found.pcs(25, threshold=2.5) == approx(0.5)
    assert found.sample_size(special.ndtr(2)) == approx(100)
