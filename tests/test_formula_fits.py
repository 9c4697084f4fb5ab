"""Fits of formula families: the global maximum from no start, and a name for whatever is not one."""

import mpmath as mp
import numpy as np
import pytest
from formula_truth import SCIPY, P, define, literal_cdf, log_likelihood, simplex_maximum
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

import lifepick
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import NoMaximum, climb_from, fit, fit_batch, fit_quietly
from lifepick.families import CATALOGUE, FAMILIES, family_named, nesting
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status
from lifepick.families.formula.starts import starts
from lifepick.families.formula.unbounded import at_an_edge

TWINS = {
    "weibull": {"cumulative_hazard": "(x / scale)**shape"},
    "loglogistic": {"cdf": "1 / (1 + (x / scale)**-shape)"},
    "gamma": {"cdf": "gammainc(shape, x / scale)"},
}
TRUE = {
    **dict.fromkeys(("frechet", "invgauss", "fatiguelife", "lomax", "burr10"), (1.3, 2.0)),
    "gompertz": (0.2, 2.0),
    "burr12": (3.0, 0.5, 2.0),
    "expweibull": (2.0, 1.5, 2.0),
    "gengamma": (0.5, 0.6, -1.0),
    "lindley": (0.8,),
}
CENSORING = ("complete", "random", "mixed", "late entry")


def observed(life, censoring, rng):
    lower, upper, entry = life.copy(), life.copy(), None
    if censoring != "complete":
        stop = np.quantile(life, rng.uniform(0.3, 1, life.size)) * 1.1
        lower, upper = np.minimum(life, stop), np.where(life > stop, np.inf, life)
    if censoring == "mixed":
        kind = np.where(np.isfinite(upper), rng.integers(0, 3, life.size), 0)
        lower, upper = lower * np.array([1, 0.8, 0])[kind], upper * np.array([1, 1.3, 1.5])[kind]
    if censoring == "late entry":
        entry = lower * rng.uniform(-0.5, 0.6, life.size).clip(0)
    return LifeData(lower, upper, np.ones(life.size), entry=entry)


def problem(family, times):
    with pytest.raises(NoMaximum) as caught:
        fit(family, times if isinstance(times, LifeData) else LifeData.from_times(times))
    return caught.value


@pytest.mark.parametrize("unit", [1e-6, 1e7])
@pytest.mark.parametrize("censoring", CENSORING)
@pytest.mark.parametrize("name", TWINS)
def test_a_tuned_family_as_a_formula_gives_the_same_fit(name, censoring, unit):
    rng = np.random.default_rng(3)
    data = observed(unit * rng.weibull(1.7, 40), censoring, rng)
    ours, tuned = (fit(family, data) for family in (define("shape scale", **TWINS[name]), FAMILIES[name]))
    assert ours.loglik == approx(tuned.loglik, abs=1e-8)
    assert ours.distribution.values == approx(tuned.distribution.values, rel=1e-6)


@pytest.mark.parametrize("name", TWINS)
def test_and_the_same_fits_to_a_padded_batch(name):
    true = Distribution(FAMILIES["lognormal"], (0.7, 50.0))
    life = true.draw(np.random.default_rng(4), (12, 300))
    failed = (life < 40).astype(float)
    sample = Sample(
        Times(x=life, weights=failed), Times(x=np.full((1, 300), 40.0), weights=12 - failed.sum(0)[None])
    )
    tuned = fit_batch(FAMILIES[name], sample)
    for near in (true, None):
        ours = fit_batch(define("shape scale", **TWINS[name]), sample, near=near)
        assert_allclose(ours.loglik, tuned.loglik, atol=1e-6)
    assert Status.NO_FAILURES in ours.status


@pytest.mark.parametrize(("name", "censoring"), list(zip(CATALOGUE, CENSORING * 3, strict=False)))
def test_the_catalogue_reaches_the_maximum_of_scipys_likelihood(name, censoring):
    rng = np.random.default_rng(5)
    data = observed(Distribution(family_named(name), TRUE[name]).draw(rng, (120,)), censoring, rng)
    found = fit(family_named(name), data)
    assert found.loglik == approx(log_likelihood(SCIPY[name](*found.distribution.values), data), abs=1e-8)
    assert found.loglik == approx(simplex_maximum(name, data, [TRUE[name]]), abs=1e-6)


@pytest.mark.parametrize("unit", [1e-5, 1, 1e6])
def test_parameters_that_carry_the_unit_in_odd_ways(unit):
    life = unit * (3 + np.random.default_rng(6).weibull(6, 50))
    data = LifeData.from_times(life)
    assert fit(define("a b", survival="exp(-a * x**b)"), data).loglik == approx(
        fit(FAMILIES["weibull"], data).loglik
    )
    normal = fit(define({"mu": "real", "sigma": P}, cdf="Phi((x - mu) / sigma)"), data)
    assert normal.distribution.values == approx((life.mean(), life.std()), rel=1e-8)


def test_the_higher_of_several_peaks_is_found():
    """Two of three clusters must share a component, and each way of choosing them is a peak."""
    rng = np.random.default_rng(7)
    y = np.concatenate([rng.normal(centre, 0.25, size) for centre, size in ((0, 25), (3, 15), (6.3, 22))])
    family = define(
        {"p": [0, 1], "a": P, "b": P}, cdf="p * Phi(2 * log(x / a)) + (1 - p) * Phi(2 * log(x / b))"
    )

    def loss(v):
        density = v[0] * stats.norm.pdf(y, v[1], 0.5) + (1 - v[0]) * stats.norm.pdf(y, v[2], 0.5)
        return np.sum(y - np.log(density))

    starts = ([0.4, 0, 5], [0.65, 1.1, 6.3])
    peaks = [-optimize.minimize(loss, start, method="Nelder-Mead", tol=1e-9).fun for start in starts]
    assert abs(peaks[0] - peaks[1]) > 0.5
    assert fit(family, LifeData.from_times(np.exp(y))).loglik == approx(max(peaks), abs=1e-6)


def test_many_rows_are_searched_in_few_and_finished_in_all():
    rng = np.random.default_rng(8)
    data = observed(rng.weibull(2, 30_000), "random", rng)
    ours = fit(define("shape scale", **TWINS["weibull"]), data)
    assert ours.loglik == approx(fit(FAMILIES["weibull"], data).loglik, abs=1e-6)


LIGHT = stats.weibull_min.ppf(np.arange(0.5, 40) / 40, 2.5, scale=100)


def test_a_supremum_at_infinity_is_named_with_its_height():
    error = problem(family_named("lomax"), LIGHT)
    assert error.status == Status.LIMIT
    assert "at infinity, as shape → ∞ and scale → ∞, where the family becomes the exponential" in str(error)
    assert error.best.loglik == approx(-40 * (np.log(LIGHT.mean()) + 1), abs=1e-9)


def test_a_supremum_on_the_boundary_is_named():
    family = define({"t": [-1, 1], "s": P}, cdf="(1 - exp(-x/s)) * (1 + t * exp(-x/s))")
    error = problem(family, LIGHT)
    assert "on the boundary, as t → -1" in str(error)
    edge = optimize.minimize_scalar(lambda s: -stats.exponweib.logpdf(LIGHT, 2, 1, scale=s).sum(), (40, 80))
    assert error.best.loglik == approx(-edge.fun, abs=1e-7)


@pytest.mark.parametrize(
    "definition",
    [
        {"parameters": "a b", "cdf": "(exp(a * exp(-b * x)) - exp(a)) / (1 - exp(a))"},
        {"parameters": {"m": "real", "s": P}, "cdf": "(Phi((x - m) / s) - Phi(-m / s)) / (1 - Phi(-m / s))"},
        {"parameters": "a b", "cdf": "(a * exp(b * x) + exp(b * x) - a - 1) / (a * exp(b * x) + exp(b * x))"},
    ],
)
def test_rounding_near_a_limit_is_not_taken_for_a_high_likelihood(definition):
    """Each becomes the exponential where its formula is 0 / 0, and survivors must still count there."""
    life = 1e4 * stats.expon.ppf(np.arange(0.5, 60) / 60) ** 1.3
    data = LifeData.from_times(np.minimum(life, 2000), life < 2000)
    best = fit_quietly(family := define(**definition), Sample.of(data))
    with mp.workdps(700):
        step, values = mp.mpf(10) ** -30, best.distribution.values
        ends = [
            (x, x + step if failed else mp.inf) for x, failed in zip(data.lower, data.is_exact, strict=True)
        ]
        shares = [
            (literal_cdf(family, values, b) if b < mp.inf else 1) - literal_cdf(family, values, a)
            for a, b in ends
        ]
        assert best.loglik == approx(float(sum(map(mp.log, shares)) - data.failures * mp.log(step)), abs=1e-4)
    assert best.loglik > fit(FAMILIES["exponential"], data).loglik - 0.01


def test_parameters_that_cannot_be_identified_are_named():
    error = problem(define("a c s", survival="exp(-a * (x / s)**c)"), LIGHT)
    assert error.status == Status.RIDGE
    assert "a and s cannot be identified" in str(error)
    assert error.best.loglik == approx(fit(FAMILIES["weibull"], LifeData.from_times(LIGHT)).loglik)
    once = LifeData(np.array([0.0, 5]), np.array([5, np.inf]), np.array([3.0, 7]))
    assert problem(family_named("lomax"), once).status == Status.RIDGE


@pytest.mark.parametrize("shift", ["real", P, [0, LIGHT[0] + 50]])
def test_a_threshold_makes_the_likelihood_unbounded(shift):
    family = define({"t": shift, "c": P, "s": P}, cdf="1 - exp(-((x - t) / s)**c)")
    error = problem(family, LIGHT + 50)
    assert error.status == Status.UNBOUNDED
    assert f"t → {LIGHT[0] + 50:.6g}" in str(error)
    c, t, s = stats.weibull_min.fit(LIGHT + 50, 2.5, loc=50, scale=100)
    assert error.best.distribution.values == approx((t, c, s), rel=1e-3)


@pytest.mark.parametrize(
    "definition",
    [
        {"parameters": "a b c d", "cumulative_hazard": "a * x**b + c * x**d"},
        {
            "parameters": {"p": [0, 1], "m": "real", "s": P, "n": "real", "t": P},
            "cdf": "p * Phi((log(x) - m) / s) + (1 - p) * Phi((log(x) - n) / t)",
        },
    ],
)
def test_a_spike_makes_the_likelihood_unbounded(definition):
    error = problem(define(**definition), np.append(LIGHT[::2] / 30, LIGHT[1::2]))
    assert error.status == Status.UNBOUNDED
    assert "spike" in str(error)


# Aarset (1987), and 20 made-up times.
AARSET = [0.1, 0.2, *[1] * 5, 2, 3, 6, 7, 11, 12, *[18] * 5, 21, 32, 36, 40, 45, 46, 47, 50, 55, 60, 63, 63]
AARSET += [*[67] * 4, 72, 75, 79, 82, 82, 83, *[84] * 3, *[85] * 5, 86, 86]
TWENTY = [13.6, 13.67, 8.17, 5.06, 1.64, 6.35, 6.69, 1.47, 1.54, 34.05, 10.35, 4.38, 7.04, 22.49, 16.74]
TWENTY += [14.74, 6.47, 7.85, 10.79, 1.77]


def test_a_spike_that_outruns_floating_point_is_no_finite_limit():
    error = problem(define("c s d u", survival="exp(-(x/s)**c - (x/u)**d)"), AARSET)
    assert (error.status, error.reached) == (Status.UNBOUNDED, True)
    assert error.best.loglik == approx(-206.09628, abs=1e-5)
    step = define("l k a m", cumulative_hazard="x * (1 - exp(-(x / k)**a) + m) / l")
    assert problem(step, TWENTY).status == Status.UNBOUNDED


def test_a_local_climb_stays_at_the_peak_near_its_start():
    step = define({"l": P, "k": P, "a": P, "m": [0, 9]}, cumulative_hazard="x * (1 - exp(-(x/k)**a) + m) / l")
    sample = Sample.of(LifeData.from_times(TWENTY))
    with pytest.raises(NoMaximum) as caught:
        climb_from(Distribution(step, (8.0, 5.4, 0.73, 0.0)), sample)
    assert (caught.value.status, caught.value.best.loglik) == (Status.LIMIT, approx(-64.26, abs=1e-3))
    steep = climb_from(Distribution(step, (26.0, 6.6, 50.0, 1.8)), sample)
    assert steep.loglik == approx(log_likelihood(steep.distribution, LifeData.from_times(TWENTY)))
    assert steep.loglik > -63


def test_a_limit_says_whether_it_was_reached():
    assert problem(family_named("lomax"), LIGHT).reached
    # The Fréchet is approached only like 1 / ln² a, and a user's own family does not know that limit.
    heavy = stats.invweibull.ppf(np.arange(0.5, 40) / 40, 2) ** np.linspace(1, 1.5, 40)
    error = problem(define("a c s", cdf="(1 - exp(-(x/s)**c))**a"), heavy)
    assert (error.status, error.reached) == (Status.LIMIT, False)
    assert error.best.loglik < fit(family_named("frechet"), LifeData.from_times(heavy)).loglik


@pytest.mark.parametrize("name", ["burr12", "expweibull", "gengamma"])
def test_a_bounded_likelihood_is_never_called_unbounded(name):
    for seed, n in enumerate((7,)):
        sample = Sample(Times(x=np.random.default_rng(seed).weibull(1.5, (n, 1))))
        assert fit_batch(family_named(name), sample, polish=True).status[0] in (
            Status.CONVERGED,
            Status.LIMIT,
        )


def test_nor_is_an_edge_that_only_rounding_makes():
    base = "(1 - exp(-(x/s)**c))"
    family = define("a b g t c s", cdf=f"(1 - (1 - ({base} / (t + (1 - t) * {base}))**a)**b)**g")
    sample = Sample(Times(x=LIGHT[:, None]))
    with np.errstate(all="ignore"):
        assert at_an_edge(family, sample, starts(family, sample, 16)) is None


@pytest.mark.parametrize(("true", "shape"), [("invgauss", 0.28282), ("frechet", 1.2825)])
def test_nor_is_the_likelihood_of_a_smooth_density(true, shape):
    assert lifepick.limits(true, "gompertz", shape=shape).am > 0


def test_replicates_at_a_limit_are_scored_with_it():
    """The Lomax has a maximum if the sample's coefficient of variation is above 1. If not, it seldom has."""
    true = Distribution(FAMILIES["exponential"], (1.0,))
    life = true.draw(np.random.default_rng(9), (30, 200))
    shapes = np.exp(np.linspace(-3, 14, 3000))[:, None, None]  # of the scale; the best shape follows from it
    total = np.log1p(life / shapes).sum(axis=1)
    profile = 30 * np.log(30 / total / shapes[:, 0]) - 30 - total
    supremum = np.maximum(profile.max(axis=0), -30 * (np.log(life.mean(axis=0)) + 1))
    for family in (family_named("lomax"), define("a b", survival="(1 + b * x)**-a")):
        fits = fit_batch(family, Sample(Times(x=life)), near=true)
        assert_allclose(fits.loglik, supremum, atol=2e-5)
        assert 80 < np.sum(fits.status == Status.LIMIT) < 160


def test_replicates_reach_a_limit_that_a_lower_peak_hides():
    """As a → 0 and c → ∞, the family becomes a power function that ends at the last failure."""
    true = Distribution(FAMILIES["lognormal"], (0.5, 1.0))
    y = true.draw_log(np.random.default_rng(10), (12, 100))
    power = -12 / (y - y.max(axis=0)).sum(axis=0)
    limit = 12 * np.log(power) - 12 - y.sum(axis=0)
    gap = fit_batch(family_named("expweibull"), Sample(Times(y=y)), near=true).loglik - limit
    assert gap.min() > -1e-3
    assert np.sum(gap < 1e-3) > 10


@pytest.mark.parametrize("name", [name for name in CATALOGUE if family_named(name).contains])
def test_the_catalogue_holds_what_it_says(name):
    outer = family_named(name)
    assert all(outer.holds(innermost) for f in outer.inner for innermost in map(family_named, f.contains))
    for inner in map(family_named, (*FAMILIES, "frechet", "lomax", "burr10")):
        implied = any(other.holds(inner) for other in outer.inner)
        slow = (name, inner.name) == ("expweibull", "frechet")  # the distance falls only like 1 / ln² a
        if len(inner.parameters) < len(outer.parameters) and not (implied or slow):
            assert nesting.reaches(outer, inner, inner.examples()[0]) == outer.holds(inner), inner


def test_nesting_of_a_users_family_is_found():
    own = define("a b", survival="(1 + b * x)**-a")
    held = [name for name in ("exponential", "rayleigh", "weibull", "lomax") if own.holds(family_named(name))]
    assert held == ["exponential", "lomax"]
    assert family_named("burr12").holds(own)
    assert FAMILIES["weibull"].holds(define("rate", cdf="1 - exp(-rate * x)"))
    assert not define("s", name="weibull", cdf="x / (x + s)").holds(FAMILIES["exponential"])
    assert Distribution(family_named("gengamma"), (0.0, 2.0, 1.0)).lies_in(FAMILIES["weibull"])
    assert not Distribution(family_named("gengamma"), (0.0, 2.0, 0.99)).lies_in(FAMILIES["weibull"])
