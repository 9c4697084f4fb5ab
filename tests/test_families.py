"""One contract for all eight families."""

import math
from functools import partial

import mpmath as mp
import numpy as np
import pytest
import truth
from numpy.testing import assert_allclose
from pytest import approx
from scipy import integrate, special, stats

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.families import FAMILIES, family_named
from lifepick.families.distribution import Distribution
from lifepick.numerics.special import rough_normal_survival, trigamma

SHAPED = ["weibull", "lognormal", "loglogistic", "genexp", "gamma"]


def member(name, *values):
    return Distribution(FAMILIES[name], tuple(map(float, values)))


ORDINARY = [
    *(member(name, shape, 3) for name in SHAPED for shape in (0.6, 1, 2.5)),
    *(member("lfr", *values) for values in ((0, 2), (2, 0), (1, 3), (3, 1))),
    member("rayleigh", 2),
    member("exponential", 2),
]
EXTREME = [
    # Not both at once: rounding ln x alone moves ln S by shape · |ln x| · 1e-16 of itself.
    *(
        member(name, *values)
        for name in SHAPED
        for values in ((0.02, 1), (40, 1e-100), (3, 1e100), (2000, 1))
    ),
    member("genexp", 1e100, 1),
    member("gamma", 1e-5, 1),
    *(member("lfr", *values) for values in ((1e-100, 1e-200), (1e200, 1), (1e-9, 1))),
    *(member(name, scale) for name in ("rayleigh", "exponential") for scale in (1e-200, 1e200)),
]
ordinary = pytest.mark.parametrize("d", ORDINARY, ids=str)
every = pytest.mark.parametrize("d", ORDINARY + EXTREME, ids=str)


@every
def test_functions_agree_with_mpmath_in_both_tails(d):
    checked = 0
    for p in (1e-200, 1e-30, 1e-5, 0.45):
        for tail, x in ((1, d.quantile(p)), (2, d.upper_quantile(p))):
            if x == np.inf or x < 1e-300:
                continue
            checked += 1
            with mp.workdps(40):
                logs = truth.logs(d.family.name, d.values, x)
                hazard = float(mp.exp(logs[0] - logs[2]))
            assert float(logs[tail]) == approx(math.log(p), abs=1e-9)
            assert d.logpdf(x) == approx(float(logs[0]), abs=1e-9)
            assert_allclose([d.logcdf(x), d.logsf(x)], [float(value) for value in logs[1:]], rtol=1e-9)
            assert_allclose(d.hazard(x), hazard, rtol=1e-9, atol=1e-300)
    assert checked >= 2


@ordinary
def test_logs_stay_exact_after_the_probabilities_underflow(d):
    for x in (1e-300, 1e4, 1e12):
        with mp.workdps(80):
            logs = truth.logs(d.family.name, d.values, x)
            expected = [*map(float, logs), float(mp.exp(logs[0] - logs[2]))]
        assert_allclose([d.logpdf(x), d.logcdf(x), d.logsf(x), d.hazard(x)], expected, rtol=1e-9, atol=1e-290)


@every
def test_ends_of_the_range(d):
    x = np.array([-np.inf, -1, 0, np.inf, np.nan])
    assert_allclose(d.cdf(x), [0, 0, 0, 1, np.nan])
    assert_allclose(d.sf(x), [1, 1, 1, 0, np.nan])
    assert_allclose(d.pdf(x)[[0, 1, 3, 4]], [0, 0, 0, np.nan])
    assert_allclose(d.hazard(x)[[0, 1, 2, 4]], [0, 0, d.pdf(0), np.nan])
    assert_allclose(d.mean_residual_life(x)[[1, 2, 4]], [d.mean() + 1, d.mean(), np.nan], rtol=1e-9)
    assert_allclose(d.quantile([-0.1, 0, 1, 1.1, np.nan]), [np.nan, 0, np.inf, np.nan, np.nan])
    assert_allclose(d.upper_quantile([-0.1, 0, 1, 1.1]), [np.nan, np.inf, 0, np.nan])
    for function in (d.pdf, d.cdf, d.sf, d.hazard, d.mean_residual_life):
        assert (function(np.array([[0, 5e-324], [1e308, np.inf]])) >= 0).all()
        assert np.ndim(function(1)) == 0


@pytest.mark.parametrize("name", ["weibull", "loglogistic", "genexp", "gamma"])
def test_density_at_zero_depends_on_the_shape(name):
    assert [member(name, shape, 4).pdf(0) for shape in (0.999, 1, 1.001)] == approx([np.inf, 0.25, 0])


@ordinary
def test_scipy_twin(d):
    twin, p = d.to_scipy(), np.array([0.001, 0.3, 0.9])
    x = d.quantile(p)
    assert_allclose([twin.ppf(p), twin.isf(1 - p)], [x, x], rtol=1e-9)
    assert_allclose([twin.pdf(x), twin.cdf(x), twin.sf(x)], [d.pdf(x), d.cdf(x), d.sf(x)], rtol=1e-9)


def excess(d, x, order=1):
    """E (X - x)^order given X > x, from the survival function."""
    y = math.log(d.mean_residual_life(x))
    return integrate.tanhsinh(
        lambda v: order * np.exp(order * v + d.logsf(x + np.exp(v)) - d.logsf(x)),
        np.array([y - 80, y]),
        np.array([y, y + 80]),
        rtol=1e-12,
    ).integral.sum()


@ordinary
def test_moments_and_mean_residual_life(d):
    index = d.values[0] if d.family.name == "loglogistic" else np.inf
    assert d.moment(0) == approx(1)
    if index <= 1:
        assert d.mean() == d.variance() == d.mean_residual_life(2) == np.inf
        return
    for order in (0.5, 1, 2, 3):
        assert d.moment(order) == approx(excess(d, 0, order) if order < index else np.inf, rel=1e-9)
    assert d.variance() == approx(excess(d, 0, 2) - excess(d, 0) ** 2, rel=1e-9)
    for x in d.upper_quantile([0.999, 0.5, 1e-6, 1e-15, 1e-100]):
        assert d.mean_residual_life(x) == approx(excess(d, x), rel=1e-8)


@pytest.mark.parametrize("shape", [2e4, 1e8])
def test_lower_tail_of_a_narrow_gamma(shape):
    for x in shape - math.sqrt(shape) * np.array([3, 4.6, 30]):
        with mp.workdps(40):
            series = mp.hyp1f1(1, shape + 1, x, maxterms=10**7)
            expected = shape * mp.log(x) - x - mp.loggamma(shape + 1) + mp.log(series)
        assert member("gamma", shape, 1).logcdf(x) == approx(float(expected), rel=1e-10)


def test_variance_of_a_narrow_distribution():
    assert member("lognormal", 1e-7, 1).variance() == approx(1e-14, rel=1e-7, abs=0)
    assert member("weibull", 1e8, 1).variance() == approx(math.pi**2 / 6e16, rel=1e-7, abs=0)
    assert member("gamma", 2000, 3).variance() == approx(18000, rel=1e-11)
    assert member("genexp", 1e100, 1).variance() == approx(math.pi**2 / 6, rel=1e-11)


@ordinary
def test_mode_is_the_highest_point(d):
    others = np.append(d.quantile(np.linspace(1e-6, 0.99, 99)), d.mode() * np.array([0.9999, 1.0001]))
    assert d.pdf(d.mode()) >= d.pdf(others).max()


@every
def test_draws_and_order_statistics_have_the_right_distribution(d):
    def probability(y):
        return np.exp(d.in_log_time(d.family.log_cdf, y))

    rng = np.random.default_rng(5)
    assert stats.kstest(probability(d.draw_log(rng, (5000,))), "uniform").pvalue > 1e-4
    for n, columns in ((9, 2000), (99, 2000), (99, 150)):
        y = d.draw_log_order_statistics(rng, n, 4, columns)
        assert (np.diff(y, axis=0) >= 0).all()
        for rank in (1, 4):
            assert stats.kstest(probability(y[rank - 1]), "beta", (rank, n + 1 - rank)).pvalue > 1e-4
    assert (d.draw(rng, (100,)) >= 0).all()


ROWS = {
    "exact": [(1e-5, 1e-5), (0.7, 0.7), (3, 3)],
    "right": [(1e-5, np.inf), (0.7, np.inf), (60, np.inf)],
    "left": [(0, 1e-5), (0, 0.7), (0, 60)],
    "interval": [(1e-7, 1e-6), (0.5, 0.7), (1e-3, 1e3), (50, 60)],
    "narrow": [(1e-6, 1.000000001e-6), (0.7, 0.70000000001), (2, 3)],
}


@pytest.mark.parametrize("rows", ROWS)
@pytest.mark.parametrize("name", FAMILIES)
def test_jets_are_the_derivatives_of_the_log_likelihood(name, rows):
    family, data = FAMILIES[name], LifeData(*np.array(ROWS[rows]).T, 1.0 + np.arange(len(ROWS[rows])))
    sample, free = Sample.of(data), {"exponential": [0], "rayleigh": [1]}.get(name, [0, 1])
    for start in ([0.4, 1.3], [1.5, 0.05]):
        theta = np.where(np.isin([0, 1], free), start, 0)[:, None]

        def jet(at):
            with np.errstate(all="ignore"):
                return family.log_likelihood(at, sample)[:, 0]

        values = [float(value[0]) for value in family.natural(theta, np.zeros(1))]
        with mp.workdps(50):
            assert jet(theta)[0] == approx(float(truth.log_likelihood(name, values, data)), rel=1e-10)
        for axis in free:
            step = 1e-4 * theta * (np.arange(2) == axis)[:, None]
            slopes = (jet(theta + step) - jet(theta - step)) / (2 * step.sum())
            assert jet(theta)[1 + axis] == approx(slopes[0], rel=1e-6)
            for other in free:
                assert jet(theta)[3 + axis + other] == approx(slopes[1 + other], rel=1e-4, abs=1e-5)


def coordinates(name, shape):
    """Of the member with this shape and unit scale."""
    if FAMILIES[name].log_location_scale:
        return 0 * shape, shape
    return np.log(shape), -np.log(shape) * (name == "gamma")


@pytest.mark.parametrize("shape", [0.002, 0.3, 1, 4, 90, 450, 3000])
@pytest.mark.parametrize("name", SHAPED)
def test_a_large_batch_of_survivors_agrees_with_mpmath(name, shape):
    # Large batches take shorter formulas, which hand the tails back to the careful ones.
    family, theta = FAMILIES[name], np.array(coordinates(name, np.float64(shape)))
    values = [float(value) for value in family.natural(theta, np.zeros(()))]
    hazards = np.array([1e-12, 1e-6, 1e-3, 0.05, 0.7, 2, 4.5, 4.7, 6.8, 7, 20, 60])
    y = Distribution(family, tuple(values)).log_time(hazards)
    with np.errstate(all="ignore"):
        found = np.array(
            family.survivors_jet(np.tile(theta[:, None], 30 * len(y)), Times(y=np.tile(y, (1, 30))))
        )

    def log_survival(at, *point):
        if family.log_location_scale:
            parameters = 1 / point[1] if name == "lognormal" else point[1], mp.exp(point[0] / point[1])
        else:
            parameters = mp.exp(point[0]), mp.exp(-point[1] - point[0] * (name == "gamma"))
        return truth.logs(name, parameters, mp.exp(at))[2]

    for at, jet in zip(y, found.T, strict=False):
        with mp.workdps(30):
            orders = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
            expected = [
                float(mp.diff(partial(log_survival, at), theta, order, h=2.0**-30)) for order in orders
            ]
        assert jet[0] == approx(expected[0], rel=2e-12, abs=1e-12)
        assert jet[1:3] == approx(expected[1:3], abs=1e-9 * np.abs(expected[1:3]).max() + 1e-12)
        assert jet[3:] == approx(expected[3:], rel=1e-4, abs=1e-4 * np.abs(expected[3:]).max() + 1e-12)


@pytest.mark.parametrize("weights", ["none", "padding", "counts"])
@pytest.mark.parametrize("name", SHAPED)
def test_summed_survivors_agree_with_single_ones(name, weights):
    rng, family = np.random.default_rng(3), FAMILIES[name]
    theta = np.array(coordinates(name, np.exp(rng.uniform(-4, 7, 200))))
    y = family.log_time(rng.standard_exponential((45, 200)), *family.natural(theta, np.zeros(200)))
    counts = {"padding": rng.integers(2, size=y.shape), "counts": np.floor(10 ** rng.uniform(-1, 9, y.shape))}
    times = Times(y=y, weights=counts[weights].astype(float) if weights in counts else None)
    with np.errstate(all="ignore"):
        found, each = family.survivors_jet(theta, times), family.survival_jet(theta, times)
    for part, units, rtol in zip(found, each, [1e-12, 1e-8, 1e-8, 1e-4, 1e-4, 1e-4], strict=True):
        assert (np.abs(part - times.total(units)) <= rtol * times.total(np.abs(units))).all()


def test_short_special_functions():
    k, z = np.geomspace(1e-8, 1e8, 400), np.linspace(-12, 12, 999)
    assert_allclose(trigamma(k), special.polygamma(1, k), rtol=1e-12)
    rough = rough_normal_survival(z, stats.norm.pdf(z))
    assert_allclose(rough, stats.norm.sf(z), rtol=0, atol=1e-7)
    assert_allclose(rough, stats.norm.sf(z), rtol=0.05)


@pytest.mark.parametrize("rows", [1, 2, 31, 32, 33, 1000])
@pytest.mark.parametrize("spread", [1, 100])
def test_a_sum_of_logarithms_survives_products_that_leave_the_range(rows, spread):
    rng = np.random.default_rng(4)
    y = np.sort(spread * rng.standard_normal((rows, 5)), axis=0)
    for weights in (None, rng.integers(2, size=y.shape) * 1.0, rng.integers(5, size=(rows, 1)) * 1.0):
        times = Times(y=y, weights=weights)
        assert times.total_log(times.x) == approx(times.sum_y, rel=1e-12, abs=1e-12 * spread)


@pytest.mark.parametrize(
    "values",
    [
        ("weibull", 0, 1),
        ("gamma", 1, np.inf),
        ("lfr", 0, 0),
        ("lfr", -1, 1),
        ("rayleigh", np.nan),
        ("lfr", 1),
    ],
)
def test_impossible_parameters_are_refused(values):
    with pytest.raises(InputError):
        member(*values)


def test_names():
    assert family_named("Log-normal") is FAMILIES["lognormal"]
    with pytest.raises(InputError, match="the families are weibull"):
        family_named("cauchy")
