"""The family contract for formulas: the catalogue, and awkward formulas of the kinds that papers print."""

import json
import math
import pickle
import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
from formula_truth import SCIPY, P, define, literal_cdf, literal_logs
from numpy.testing import assert_allclose
from pytest import approx
from scipy import integrate, stats

from lifepick.basics.errors import InputError
from lifepick.data.samples import Times
from lifepick.families import BUILT_IN, CATALOGUE, FAMILIES, family_from_key, family_named
from lifepick.families.distribution import Distribution
from lifepick.families.formula.loading import catalogue
from lifepick.numerics.jets import unpacked
from lifepick.reading.definitions import defined_families

INF = math.inf


def member(name, *values):
    return Distribution(family_named(name), tuple(map(float, values)))


ORDINARY = [
    *(member(name, shape, 3) for name in CATALOGUE[:6] for shape in (0.6, 4.5)),
    *(member(name, *values) for name in ("burr12", "expweibull") for values in ((3, 2, 5), (0.4, 0.7, 0.1))),
    *(member("gengamma", 1, 0.5, q) for q in (-0.8, 0, 0.3, 2)),
    *(member("lindley", theta) for theta in (0.01, 3)),
]
EXTREME = [
    *(member(name, *values) for name in CATALOGUE[:6] for values in ((0.5, 1e100), (300, 1e-100))),
    *(member("burr12", *values) for values in ((2, 1e9, 1), (500, 0.002, 1))),
    *(member("expweibull", *values) for values in ((1e50, 0.1, 1), (0.5, 1e3, 1))),
    *(member("gengamma", 0, 1, q) for q in (-5, 0.05, 5)),
    *(member("lindley", theta) for theta in (1e-12, 1e9)),
]
WEIBULL = "(1 - exp(-(x/s)**c))"
AWKWARD = {
    "marshall_olkin": ("a c s", "cdf", f"{WEIBULL} / (1 - (1 - a) * exp(-(x/s)**c))", (1e-6, 2, 3)),
    "kumaraswamy": ("a b c s", "cdf", f"1 - (1 - {WEIBULL}**a)**b", (30, 0.5, 2, 3)),
    "beta": ("a b c s", "cdf", f"betainc(a, b, {WEIBULL})", (3, 0.4, 2, 3)),
    "gamma_g": ("a c s", "cdf", "gammainc(a, -log(1 - 1 / (1 + (x/s)**-c)))", (2.5, 3, 2)),
    "power_normal": ("a c s", "cdf", "Phi(log(x/s) / c)**a", (0.3, 0.5, 2)),
    "odd_logistic": ("a c s", "cdf", f"{WEIBULL}**a / ({WEIBULL}**a + exp(-(x/s)**c)**a)", (0.4, 2, 3)),
    "alpha_power": ("a c s", "cdf", f"(a**{WEIBULL} - 1) / (a - 1)", (0.2, 2, 3)),
    "transmuted": (
        {"t": [-1, 1], "c": P, "s": P},
        "cdf",
        f"(1 + t) * {WEIBULL} - t * {WEIBULL}**2",
        (0.7, 2, 3),
    ),
    "mixture": (
        {"p": [0, 1], "a": P, "b": P},
        "cdf",
        "1 - p * exp(-a*x) - (1 - p) * exp(-b*x)",
        (0.3, 0.1, 4),
    ),
    "xgamma": ("t", "cdf", "1 - (1 + t + t*x + t**2 * x**2 / 2) / (1 + t) * exp(-t*x)", (0.7,)),
    "flexible": ("a b", "cumulative_hazard", "exp(a*x - b/x)", (0.2, 1.5)),
    "mean_weibull": ("c m", "survival", "exp(-(x * Gamma(1 + 1/c) / m)**c)", (1.7, 4)),
    "half_normal": ("s", "cdf", "2 * Phi(x/s) - 1", (2,)),
    "sine": ("c s", "cdf", f"sin(pi / 2 * {WEIBULL})", (2, 3)),
    "cosine": ("c s", "cdf", f"1 - cos(pi / 2 * {WEIBULL})", (2, 3)),
    "tangent": ("c s", "cdf", f"tan(pi / 4 * {WEIBULL})", (2, 3)),
    "arcsine": ("s", "cdf", "2 / pi * asin(x / sqrt(x**2 + s**2))", (2,)),
    "half_cauchy": ("a s", "cdf", "(2 / pi * arctan(x / s))**a", (0.5, 2)),
    "log_cauchy": ("c s", "cdf", "1 / 2 + atan(sinh(c * log(x / s))) / pi", (0.8, 2)),
    "half_logistic": ("a s", "survival", "(1 - tanh(x / s))**a", (0.5, 2)),
    "secant": ("a s", "survival", "cosh(x / s)**-a", (1.5, 2)),
    "log_normal": ("c s", "cdf", "(1 + erf(log(x / s) / c)) / 2", (0.5, 2)),
    "danish": ("b c k", "survival", "(1 - (k*x / (1 + k*x))**c)**b", (0.44, 4.2, 2.8)),
    "pareto": ({"k": "real", "s": P}, "survival", "(1 + k*x/s)**(-1/k)", (0.3, 2)),
}


def awkward(name):
    parameters, form, formula, values = AWKWARD[name]
    return Distribution(define(parameters, name, **{form: formula}), tuple(map(float, values)))


def _agrees_in_both_tails(d):
    checked = 0
    for p in (1e-100, 1e-12, 1e-5, 0.45):
        for tail, x in ((1, d.quantile(p)), (2, d.upper_quantile(p))):
            if not 1e-300 < x < 1e300:
                continue
            checked += 1
            logs = literal_logs(d.family, d.values, x, round(-math.log10(p) * 2) + 60)
            assert logs[tail] == approx(math.log(p), abs=1e-8)
            assert d.logpdf(x) == approx(logs[0], abs=1e-8)
            assert_allclose([d.logcdf(x), d.logsf(x)], logs[1:], rtol=1e-8)
            assert_allclose(d.hazard(x), math.exp(logs[0] - logs[2]), rtol=1e-8, atol=1e-300)
    assert checked >= 3


@pytest.mark.parametrize("d", ORDINARY + EXTREME, ids=str)
def test_the_catalogue_agrees_with_mpmath_in_both_tails(d):
    _agrees_in_both_tails(d)


@pytest.mark.parametrize("name", AWKWARD)
def test_formulas_that_cancel_as_written_keep_their_tails(name):
    _agrees_in_both_tails(awkward(name))


@pytest.mark.parametrize("d", ORDINARY, ids=str)
def test_the_catalogue_means_what_scipy_does(d):
    twin, p = SCIPY[d.family.name](*d.values), np.array([0.001, 0.3, 0.9, 0.9999])
    x = d.quantile(p)
    assert_allclose([twin.cdf(x), twin.sf(x), twin.pdf(x)], [p, 1 - p, d.pdf(x)], rtol=1e-8)
    assert_allclose([d.to_scipy().ppf(p), d.to_scipy().pdf(x)], [x, twin.pdf(x)], rtol=1e-8)
    assert stats.kstest(d.draw(np.random.default_rng(1), (4000,)), twin.cdf).pvalue > 0.001
    mode = d.mode()
    assert (
        twin.pdf(mode + 1e-200)
        >= twin.pdf(np.append(x, [0.999 * mode + 1e-100, 1.001 * mode + 1e-100])).max()
    )
    if d.family.tail_index(*d.values) <= 1:
        assert d.mean() == d.mean_residual_life(x[1]) == INF
        return
    for age in (0, x[1], x[3]):
        left = integrate.quad(
            lambda v, t=age: math.exp(v) * twin.sf(t + math.exp(v)),
            -40,
            (9 if d.family.name == "invgauss" else 20) + math.log(x[3]),
            limit=200,
        )
        assert d.mean_residual_life(age) == approx(left[0] / twin.sf(age), rel=1e-6)


@pytest.mark.parametrize("d", [*ORDINARY, *map(awkward, AWKWARD)], ids=str)
def test_ends_of_the_range(d):
    x = np.array([-np.inf, -1, 0, np.inf, np.nan])
    assert_allclose([d.cdf(x), d.sf(x)], [[0, 0, 0, 1, np.nan], [1, 1, 1, 0, np.nan]])
    assert_allclose(d.pdf(x)[[0, 1, 3, 4]], [0, 0, 0, np.nan])
    assert_allclose(d.quantile([-0.1, 0, 1, 1.1, np.nan]), [np.nan, 0, np.inf, np.nan, np.nan])
    for function in (d.pdf, d.cdf, d.sf):
        assert (function(np.array([[0, 5e-324], [1e308, np.inf]])) >= 0).all()
        assert np.ndim(function(1)) == 0


def test_density_at_zero_depends_on_the_shape():
    assert [member("burr12", c, 2, 4).pdf(0) for c in (0.999, 1, 1.001)] == approx([np.inf, 0.5, 0])


@pytest.mark.parametrize("q", [-1.1e-3, -9e-4, 1e-7, 9e-4, 1.1e-3])
def test_gengamma_is_smooth_through_the_log_normal(q):
    d = member("gengamma", 0, 1, q)
    for z in (-8, 0.3, 6):
        with mp.workdps(50):
            k, side = mp.mpf(q) ** -2, mp.sign(z)

            def density(t, k=k):
                return abs(q) * mp.exp(k * mp.log(k) - mp.loggamma(k) + k * (q * t - mp.exp(q * t)))

            tail = abs(mp.quad(density, [z, z + side, z + 4 * side, z + 14 * side]))
            peak = float(density(z))
        assert (d.sf if z > 0 else d.cdf)(math.exp(z)) == approx(float(tail), rel=1e-8, abs=0)
        assert d.pdf(math.exp(z)) * math.exp(z) == approx(peak, rel=1e-9, abs=0)


@pytest.mark.parametrize("d", [*ORDINARY[::2], *map(awkward, AWKWARD)], ids=str)
def test_jets_agree_with_mpmath(d):
    family, theta = d.family, np.array(d.family.theta(d.values))
    direction = np.random.default_rng(2).uniform(0.3, 1, len(theta)) * (-1) ** np.arange(len(theta))
    ranges = list(family.model.ranges.values())

    def along(t):
        point = [mp.mpf(c) + t * step for c, step in zip(theta, direction, strict=True)]
        return [
            c
            if span.linear
            else mp.exp(c)
            if span.high == INF
            else span.low + (span.high - span.low) / (1 + mp.exp(-c))
            for c, span in zip(point, ranges, strict=True)
        ]

    for x in (d.quantile(1e-9), d.quantile(0.4), d.upper_quantile(1e-9)):
        times, h = Times(x=np.full((1, 1), x)), mp.mpf(10) ** -12
        with mp.workdps(90), np.errstate(all="ignore"):
            cdf = [[literal_cdf(family, along(t), x * (1 + by * h)) for by in (-1, 0, 1)] for t in (-h, 0, h)]
            for method, truth in (
                (family.exact_jet, [mp.log((after - before) / (2 * h * x)) for before, _, after in cdf]),
                (family.cdf_jet, [mp.log(row[1]) for row in cdf]),
                (family.survival_jet, [mp.log(1 - row[1]) for row in cdf]),
            ):
                jet = np.array(method(theta[:, None], times)).reshape(-1, 1)
                value, gradient, hessian = (part[0] for part in unpacked(jet, len(theta)))
                assert value == approx(float(truth[1]), abs=1e-8)
                assert gradient @ direction == approx(
                    float((truth[2] - truth[0]) / (2 * h)), rel=1e-5, abs=1e-7
                )
                bend = float((truth[0] - 2 * truth[1] + truth[2]) / h**2)
                assert direction @ hessian @ direction == approx(bend, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize(
    ("d", "late", "early"),
    [
        (member("frechet", 2.5, 3), (0, 2.5), (2.5, INF)),
        (member("invgauss", 2, 3), (1, INF), (1, INF)),
        (member("gompertz", 0.1, 3), (INF, INF), (0, 1)),
        (member("burr12", 3, 0.5, 1e9), (0, 1.5), (0, 3)),
        (member("expweibull", 2, 0.3, 1), (0.3, INF), (0, 0.6)),
        (member("expweibull", 0.5, 80, 1), (80, INF), (0, 40)),
        (member("gengamma", 0, 0.5, -1), (0, 2), (2, INF)),
        (member("gengamma", 0, 0.5, 0), (0, INF), (0, INF)),
        (member("lindley", 2), (1, INF), (0, 1)),
        (member("weibull", 2, 1), (2, INF), (0, 2)),
    ],
    ids=str,
)
def test_tails_are_read_from_the_density(d, late, early):
    assert d.family.late_tail(*d.values) == approx(late)
    assert d.family.early_tail(*d.values) == approx(early)


def test_a_tail_that_cannot_be_read_is_not_decided():
    d = Distribution(define("c", survival="(1 + log1p(x))**-c"), (2.0,))
    assert math.isnan(d.family.tail_index(2.0))
    assert not math.isfinite(d.mean())


def test_a_support_that_ends():
    d = Distribution(awkward("pareto").family, (-0.4, 2.0))
    twin, x = stats.genpareto(-0.4, scale=2), np.array([1, 4.99, 5.01, 50])
    assert_allclose([d.cdf(x), d.pdf(x)], [twin.cdf(x), twin.pdf(x)], rtol=1e-9)
    assert_allclose([d.quantile(0.999), d.mean()], [twin.ppf(0.999), twin.mean()], rtol=1e-8)


def test_mass_below_zero_is_described_but_not_drawn():
    d = Distribution(define({"mu": "real", "sigma": P}, cdf="Phi((x - mu) / sigma)"), (1.0, 2.0))
    twin, x, p = stats.norm(1, 2), np.array([-3, 0, 2.0]), np.array([1e-6, 0.2, 0.9])
    assert_allclose([d.cdf(x), d.pdf(x), d.quantile(p)], [twin.cdf(x), twin.pdf(x), twin.ppf(p)], rtol=1e-9)
    assert (d.mean(), d.variance(), d.mode()) == approx((1, 4, 1), rel=1e-6)
    with pytest.raises(InputError, match=r"mass below 0.*0.31"):
        d.draw(np.random.default_rng(1), (3,))


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"cdf": "x / s"}, r"mine.cdf: with s = \S+, it is 1.\d+ at x = \S+, but it must rise from 0 to 1"),
        ({"cdf": "exp(-x / s)"}, "goes from .* at x = .* to .* at x = .*, but it must rise"),
        ({"survival": "1 - exp(-x / s)"}, "mine.survival: .* must fall from 1 to 0"),
        ({"cumulative_hazard": "-x / s"}, "mine.cumulative_hazard: "),
        ({"cumulative_hazard": "s * (1 - exp(-x))"}, "levels off at"),
        ({"cdf": "0.9 * (1 - exp(-x / s))"}, "levels off at 0.9,"),
        ({"cdf": "1 - exp(-x / s)", "density": "exp(-x / s)"}, "mine.density: .* where the cdf gives"),
        ({"cdf": "1 - exp(-x / s)", "density": "-exp(-x / s) / s"}, "mine.density: "),
        ({"cdf": "1 - exp(-x / s)", "density": "exp(-t)"}, "mine.density: unknown name 't'"),
        ({"cdf": "1 - exp(-x)"}, "does not depend on the parameter s"),
        ({"cdf": "s / (1 + s)"}, "does not depend on the time x"),
        ({"cdf": "1 - exp(-x ^ s)"}, r"write a power as \*\*"),
        ({"cdf": "1 - exp(-s(x))"}, r"write s \* \(…\)"),
        ({"cdf": "gammainc(x / s)"}, "gammainc takes 2 arguments"),
        ({"cdf": "1 - exp(-x s)"}, "mine.cdf: cannot read"),
        ({"cdf": "x / s / 0"}, "divides by 0"),
        ({"cdf": "x * s * 10**10**10"}, "too large|not a finite number"),
        ({"cdf": "open('made', 'w')"}, "cannot stand in a formula"),
        ({"cdf": "x.real * s"}, "cannot stand in a formula"),
        ({"cdf": " + ".join(["x * s"] * 200)}, "at most"),
        ({"cdf": "x", "survival": "x"}, "exactly one of"),
        ({"cdf": "x", "parameters": {"x": P}}, "'x' is the time"),
        ({"cdf": "x", "parameters": {"s": "big"}}, r"s must be positive, real or \[low, high\]"),
        ({"cdf": "x", "parameters": {"s": [2, 1]}}, "must be below"),
        ({"cdf": "x", "parameters": dict.fromkeys("abcdefg", P)}, "one to six"),
        ({"cdf": "1 - exp(-x / s)", "parameters": {"s": "real"}}, "with s = -"),
    ],
)
def test_a_formula_that_is_no_distribution_is_refused_with_the_place(definition, message):
    with pytest.raises(InputError, match=message):
        defined_families({"mine": {"parameters": {"s": P}, **definition}})


def test_the_catalogue_passes_the_checks_on_users_formulas():
    assert (*FAMILIES, *catalogue()) == BUILT_IN
    for name, definition in catalogue().items():
        own = defined_families({name: {k: v for k, v in definition.items() if k != "contains"}})
        assert family_named(name, own) is own[name] is not family_named(name)


def test_a_file_of_definitions(tmp_path):
    file = tmp_path / "mine.yaml"
    file.write_text(
        "families:\n  Weibull:\n    parameters: {lambda: [0, .inf]}\n    survival: exp(-lambda * x)\n"
    )
    family = family_named("weibull", defined_families(file))
    assert family.parameters == ("lambda",)
    assert Distribution.named(family, {"lambda": 2}).mean() == approx(0.5)
    assert family_from_key(family.key) is family is not FAMILIES["weibull"]
    with pytest.raises(InputError, match="needs a value for lambda"):
        Distribution.named(family, {})


def test_a_formula_may_be_pasted_as_it_is_printed():
    family = define("µ λ", cdf="1 – exp{−[λ·x]**µ}")
    assert Distribution(family, (2.0, 0.5)).cdf(3) == approx(stats.weibull_min.cdf(3, 2, scale=2))


def test_what_a_formula_turns_out_to_be():
    assert [family_named(name).scale for name in ("lomax", "gengamma", "lindley")] == ["scale", None, None]
    assert define("k b", cdf="1 - exp(-(x/b)**k)").scale == "b"
    assert [name for name in CATALOGUE if family_named(name).log_location_scale] == ["frechet"]


def test_another_process_gives_the_same_bits_whatever_it_built_before():
    d = awkward("kumaraswamy")
    program = (
        "import sys; from lifepick.families import family_from_key;"
        f"print(family_from_key(sys.argv[1]).log_density(0.3, *{d.values}).tolist())"
    )
    there = subprocess.run([sys.executable, "-c", program, d.family.key], capture_output=True, check=True)
    assert json.loads(there.stdout) == d.family.log_density(0.3, *d.values)


@pytest.mark.parametrize("name", [*BUILT_IN, "mine", "sine(inverse(lindley))", "transmuted(mine)"])
def test_a_scipy_distribution_can_be_pickled(name):
    family = family_named(name, {"mine": awkward("kumaraswamy").family})
    d = Distribution(family, family.examples()[0])
    frozen, x = pickle.loads(pickle.dumps(d.to_scipy())), d.quantile([0.1, 0.8])
    assert_allclose([frozen.cdf(x), frozen.ppf([0.1, 0.8]), frozen.pdf(x)], [[0.1, 0.8], x, d.pdf(x)], 1e-7)
    assert pickle.loads(pickle.dumps(d)) == d


def test_and_loaded_by_a_process_that_never_saw_the_definition():
    d = awkward("kumaraswamy")
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).cdf(4.0))"
    sent = pickle.dumps(d.to_scipy())
    there = subprocess.run([sys.executable, "-c", program], input=sent, capture_output=True, check=True)
    assert float(there.stdout) == d.cdf(4.0)
