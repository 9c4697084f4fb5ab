"""Families whose support is stated, whose density stands alone, or whose likelihood has corners."""

import numpy as np
import pytest
from formula_truth import P, define, log_likelihood
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import NoMaximum, fit, fit_batch
from lifepick.families import BUILT_IN, CATALOGUE, FAMILIES, family_named, nesting
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status

NEW = {
    "normal": ((1, 2), stats.norm(1, 2)),
    "logistic": ((-3, 0.5), stats.logistic(-3, 0.5)),
    "laplace": ((1, 2), stats.laplace(1, 2)),
    "gumbel": ((1000, 200), stats.gumbel_r(1000, 200)),
    "halfnormal": ((3,), stats.halfnorm(scale=3)),
    "beta": ((2.5, 4), stats.beta(2.5, 4)),
    "kumaraswamy": ((1, 4), stats.beta(1, 4)),
    "pareto": ((3.5, 2), stats.pareto(3.5, scale=2)),
    "genpareto": ((-0.2, 2), stats.genpareto(-0.2, scale=2)),
    "exponential2": ((-1, 2), stats.expon(-1, 2)),
    "weibull3": ((2.5, 3, 2), stats.weibull_min(2.5, 3, 2)),
}
REAL = {"m": "real", "s": P}
BY_DENSITY = {
    "gamma": (
        {"parameters": "a s", "density": "(x/s)**a * exp(-x/s) / Gamma(a) / x"},
        (0.4, 30),
        stats.gamma(0.4, 0, 30),
    ),
    "beta": (
        {
            "parameters": "a b",
            "support": [0, 1],
            "density": "x**(a-1) * (1-x)**(b-1) * Gamma(a+b) / Gamma(a) / Gamma(b)",
        },
        (2.5, 4),
        stats.beta(2.5, 4),
    ),
    "pareto": (
        {"parameters": "a k", "support": "[k, inf]", "density": "a * k**a / x**(a+1)"},
        (3.5, 2),
        NEW["pareto"][1],
    ),
    "laplace": (
        {"parameters": REAL, "support": ["-inf", "inf"], "density": "exp(-abs(x - m) / s) / (2 * s)"},
        (1, 2),
        stats.laplace(1, 2),
    ),
    "student": (
        {
            "parameters": REAL,
            "support": [-np.inf, np.inf],
            "density": "3 / 8 / s * (1 + ((x - m) / s)**2 / 4)**-2.5",
        },
        (1, 2),
        stats.t(4, 1, 2),
    ),
}


def _agrees_with(d, twin):
    p = np.array([1e-6, 0.01, 0.4, 0.9, 1 - 1e-6])
    x = np.append(twin.ppf(p), [-np.inf, -1e4, -1.5, 0.3, 1.5, 1e4, np.inf])
    with np.errstate(all="ignore"):
        assert_allclose(
            [d.cdf(x), d.sf(x), d.pdf(x)], np.nan_to_num([twin.cdf(x), twin.sf(x), twin.pdf(x)]), 1e-8
        )
    assert_allclose([d.quantile(p), d.upper_quantile(p)], [twin.ppf(p), twin.isf(p)], rtol=1e-7)
    assert_allclose([d.quantile([0, 1]), d.to_scipy().support()], [twin.support()] * 2, atol=1e-12)
    assert (d.mean(), d.variance()) == approx(twin.stats(), rel=1e-7)


@pytest.mark.parametrize("name", BUILT_IN[len(FAMILIES) + len(CATALOGUE) :])
def test_a_built_in_family_means_what_scipy_does(name):
    values, twin = NEW[name]
    _agrees_with(d := Distribution(family_named(name), tuple(map(float, values))), twin)
    assert twin.pdf(d.mode()) >= twin.pdf(twin.ppf(np.linspace(0.001, 0.999, 99))).max() * (1 - 1e-9)


@pytest.mark.parametrize("name", BY_DENSITY)
def test_a_density_alone_is_a_whole_distribution(name):
    definition, values, twin = BY_DENSITY[name]
    _agrees_with(Distribution(define(**definition), tuple(map(float, values))), twin)


def test_the_generalised_pareto_is_exponential_at_shape_0():
    _agrees_with(Distribution(family_named("genpareto"), (0.0, 2.0)), stats.expon(scale=2))


@pytest.mark.parametrize("name", ["genpareto", "exponential2"])
def test_they_hold_what_they_say(name):
    outer = family_named(name)
    assert all(nesting.holds(outer, inner) for inner in outer.inner if not inner.mass_below_zero)


def censored(life):
    stop = np.quantile(life, np.random.default_rng(1).uniform(0.4, 1, life.size))
    return LifeData.from_times(np.minimum(life, stop), life <= stop)


@pytest.mark.parametrize("name", ["gamma", "beta", "pareto"])
def test_a_density_alone_gives_the_same_censored_fit(name):
    definition, _, twin = BY_DENSITY[name]
    data = censored(twin.rvs(30, random_state=2))
    ours, known = (fit(family, data) for family in (define(**definition), family_named(name)))
    assert ours.loglik == approx(known.loglik, abs=1e-7)
    assert ours.distribution.values == approx(known.distribution.values, rel=1e-5)


LIFE = 50 + stats.gamma.rvs(1.5, scale=20, size=31, random_state=3)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_a_maximum_on_the_edge_of_the_support_is_a_fit(unit):
    data = censored(unit * LIFE)
    first, failures = data.lower.min(), data.failures
    found = fit(family_named("pareto"), data)
    assert found.distribution.values == approx((failures / np.log(data.lower / first).sum(), first), rel=1e-9)
    assert found.loglik == approx(log_likelihood(found.distribution, data))
    assert found.corner and "in scale lies on an edge of the support" in found.caution
    found = fit(family_named("exponential2"), data)
    assert found.distribution.values == approx((first, (data.lower - first).sum() / failures), rel=1e-9)


def test_the_edge_itself_is_inside_the_support():
    for x in LIFE:
        assert Distribution(family_named("pareto"), (2.0, x)).pdf(x) == approx(2 / x)
        assert Distribution(family_named("exponential2"), (x, 4.0)).pdf(x) == approx(1 / 4)


def test_both_ends_may_move_with_several_parameters():
    uniform = define(REAL, support=["m - s", "m + s"], cdf="(x - m + s) / (2 * s)")
    found = fit(uniform, LifeData.from_times(LIFE))
    assert found.distribution.values == approx(((LIFE.max() + LIFE.min()) / 2, np.ptp(LIFE) / 2), rel=1e-9)


@pytest.mark.parametrize("n", [30, 31])
def test_a_maximum_at_a_kink_is_a_fit(n):
    life = LIFE[:n]
    found = fit(family_named("laplace"), LifeData.from_times(life))
    assert found.distribution.values == approx(stats.laplace.fit(life), rel=1e-9)
    assert found.loglik == approx(stats.laplace.logpdf(life, *stats.laplace.fit(life)).sum(), abs=1e-9)
    assert found.corner and "in loc lies at a kink" in found.caution


@pytest.mark.parametrize("step", [0, 4, 15])
@pytest.mark.parametrize(("name", "peer"), [("laplace", stats.laplace), ("exponential2", stats.expon)])
def test_corners_under_censoring_and_rounding(name, peer, step):
    data = censored(LIFE)
    if step:
        lower = np.floor(data.lower / step) * step
        data = LifeData(lower, np.where(data.is_right, np.inf, lower + step), data.count)

    def loss(v):
        return -np.nan_to_num(log_likelihood(peer(v[0], abs(v[1])), data), nan=-1e9, neginf=-1e9)

    best = min(optimize.minimize(loss, (m, 20), method="Nelder-Mead", tol=1e-9).fun for m in (40, 60, 75))
    found = fit(family_named(name), data)
    assert found.loglik == approx(-loss(found.distribution.values), abs=1e-8)
    assert found.loglik == approx(-best, abs=1e-5)


def test_every_replicate_reaches_its_corner():
    true = Distribution(FAMILIES["weibull"], (3.0, 10.0))
    for n in (8, 25):
        life = true.draw(np.random.default_rng(4), (n, 300))
        spreads = {
            "laplace": 2 * np.abs(life - np.median(life, axis=0)).mean(axis=0),
            "exponential2": life.mean(axis=0) - life.min(axis=0),
        }
        for name, spread in spreads.items():
            fits = fit_batch(family_named(name), Sample(Times(x=life)), near=true)
            assert (fits.status == Status.CONVERGED).all()
            assert_allclose(fits.loglik, -n * (np.log(spread) + 1), atol=1e-6)


def test_data_outside_a_fixed_support_are_named():
    with pytest.raises(NoMaximum, match=r"a unit lived to 1\.5, which is not inside the family's support"):
        fit(family_named("beta"), LifeData.from_times([0.2, 0.5, 1.5]))


def test_rounding_far_out_refuses_no_distribution():
    family = define("b c k", survival="(1 - exp(c * log(k*x) - c * log(1 + k*x)))**b")
    assert Distribution(family, (0.5, 1.0, 1.0)).sf(3) == approx(0.5)


def test_a_name_may_hold_hyphens():
    family = define("a", name="Topp-Leone", support=[0, 1], cdf="(x * (2 - x))**a")
    assert family_named("topp leone", {family.name: family}) is family
    assert Distribution(family, (2.0,)).cdf([0.5, 1.5]) == approx([0.75**2, 1])


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"cdf": "x**s"}, "give its `support`"),
        ({"cdf": "(x * (2 - x))**s"}, "give its `support`"),
        ({"cdf": "x**s", "support": [0, 2]}, "but it must rise from 0 to 1"),
        (
            {"cdf": "x**s", "support": [0, 0.5]},
            r"leaves a probability of \S+ above the end of its support, 0.5",
        ),
        ({"cdf": "1 - exp(-x / s)", "support": [1, "inf"]}, "leaves a probability of .* below"),
        ({"cdf": "Phi(x / s)", "support": [0, "inf"]}, "leaves a probability of 0.5 below"),
        ({"cdf": "1 - exp(-x / s)", "support": ["-inf", "inf"]}, "at x = -.*, but it must rise"),
        ({"cdf": "x**s", "support": [1, 0]}, "support: .* low end, 1, is not below"),
        ({"cdf": "x**s", "support": [0, "t"]}, "mine.support: unknown name 't'"),
        ({"cdf": "x**s", "support": [0, "x"]}, "mine.support: "),
        ({"cdf": "x**s", "support": ["inf", 1]}, "support"),
        ({"cdf": "x**s", "support": 1}, "give its two ends"),
        ({"density": "exp(-x / s)"}, r"mine.density: with s = \S+, it integrates to"),
        ({"density": "exp(-abs(x) / s) / (2 * s)"}, r"integrates to 0.5 over its support, \[0, inf\]"),
        ({"density": "s / (1 + x)"}, "integrates to"),
        ({"density": "2 * (1 - x / s) / s"}, "must not be negative"),
        ({}, "or a density alone"),
    ],
)
def test_a_support_or_density_that_is_wrong_is_refused(definition, message):
    with pytest.raises(InputError, match=message):
        define("s", **definition)
