"""Generators: one contract for each on several baselines, against their definitions in mpmath."""

import math

import mpmath as mp
import numpy as np
import pytest
from formula_truth import P, define
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

import lifepick
from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Times
from lifepick.engine.fitting import NoMaximum, fit
from lifepick.expressions.language import Scope
from lifepick.families import FAMILIES, GENERATORS, family_from_key, family_named, nesting
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status
from lifepick.families.formula.loading import catalogue, generator_key
from lifepick.numerics.jets import unpacked
from lifepick.papers.engine import Engine
from lifepick.papers.vocabulary import vocabulary
from lifepick.reading.definitions import defined_families


def beta(a, b, u):
    return mp.betainc(a, b, 0, u, regularized=True)


# Each is a CDF in terms of the baseline's, with values for its parameters.
PRINTED = {
    "exponentiated": (lambda G, x, a: G(x) ** a, (0.6,)),
    "exp_generalized": (lambda G, x, a, b: (1 - (1 - G(x)) ** a) ** b, (2.5, 0.7)),
    "marshall_olkin": (lambda G, x, a: G(x) / (a + (1 - a) * G(x)), (30,)),
    "kumaraswamy_g": (lambda G, x, a, b: 1 - (1 - G(x) ** a) ** b, (3, 0.6)),
    "beta_g": (lambda G, x, a, b: beta(a, b, G(x)), (0.7, 2.5)),
    "mcdonald_g": (lambda G, x, a, b, c: beta(a, b, G(x) ** c), (2.5, 0.8, 0.6)),
    "gamma_g": (lambda G, x, a: mp.gammainc(a, 0, -mp.log(1 - G(x)), regularized=True), (2.5,)),
    "weibull_g": (lambda G, x, a, b: 1 - mp.exp(-a * (G(x) / (1 - G(x))) ** b), (0.3, 0.8)),
    "transmuted": (lambda G, x, w: (1 + w) * G(x) - w * G(x) ** 2, (-0.7,)),
    "alpha_power": (lambda G, x, a: (a ** G(x) - 1) / (a - 1), (0.2,)),
    "topp_leone_g": (lambda G, x, a: (1 - (1 - G(x)) ** 2) ** a, (1.7,)),
    "odd_loglogistic": (lambda G, x, a: G(x) ** a / (G(x) ** a + (1 - G(x)) ** a), (0.6,)),
    "poisson_g": (lambda G, x, w: (1 - mp.exp(-w * G(x))) / (1 - mp.exp(-w)), (4,)),
    "sine": (lambda G, x: mp.sin(mp.pi * G(x) / 2), ()),
    "inverse": (lambda G, x: 1 - G(1 / x), ()),
    "power": (lambda G, x, a: G(x**a), (1.6,)),
    "unit": (lambda G, x: 1 - G(-mp.log(x)), ()),
    "unit_ratio": (lambda G, x: G(x / (1 - x)), ()),
}
BASELINES = {
    "weibull": (lambda x, c, s: 1 - mp.exp(-((x / s) ** c)), (1.7, 2)),
    "lognormal": (lambda x, c, s: mp.ncdf(mp.log(x / s) / c), (0.6, 2)),
    "lindley": (lambda x, t: 1 - (1 + t * x / (1 + t)) * mp.exp(-t * x), (0.8,)),
    "inverse(lomax)": (lambda x, c, s: (1 + 1 / (x * s)) ** -c, (3, 0.5)),
    "by_density": (lambda x, a, r: 1 - ((a + 1) * mp.exp(-r * x) - mp.exp(-(a + 1) * r * x)) / a, (2, 0.5)),
}
OWN = defined_families(
    {
        "by_density": {
            "parameters": {"a": P, "r": P},
            "density": "(a + 1) / a * r * exp(-r*x) * (1 - exp(-a*r*x))",
        }
    }
)


def printed_cdf(generator, baseline, values, x):
    (outer, own), inner = PRINTED[generator], BASELINES[baseline][0]
    values = [mp.mpf(value) for value in values]
    return outer(lambda t: inner(t, *values[len(own) :]), mp.mpf(x), *values[: len(own)])


def composed(generator, baseline):
    values = (*PRINTED[generator][1], *BASELINES[baseline][1])
    return Distribution(family_named(f"{generator}({baseline})", OWN), tuple(map(float, values)))


@pytest.mark.parametrize("baseline", BASELINES)
@pytest.mark.parametrize("generator", GENERATORS)
def test_a_composed_family_agrees_with_mpmath_in_both_tails(generator, baseline):
    d, checked = composed(generator, baseline), 0
    for p in (1e-40, 1e-7, 0.4):
        for tail, x in ((1, d.quantile(p)), (2, d.upper_quantile(p))):
            if not 1e-300 < x < (1 - 1e-5 if "unit" in generator else 1e300):
                continue
            with mp.workdps(160):
                step = mp.mpf(x) * mp.mpf(10) ** -20
                before, cdf, after = (
                    printed_cdf(generator, baseline, d.values, x + i * step) for i in (-1, 0, 1)
                )
                logs = [float(mp.log(value)) for value in ((after - before) / (2 * step), cdf, 1 - cdf)]
            assert logs[tail] == approx(math.log(p), abs=1e-7)
            assert d.logpdf(x) == approx(logs[0], abs=1e-8)
            assert_allclose([d.logcdf(x), d.logsf(x)], logs[1:], rtol=1e-8)
            checked += 1
    assert checked >= 2


@pytest.mark.parametrize(("generator", "baseline"), list(zip(GENERATORS, [*BASELINES] * 4, strict=False)))
def test_and_so_do_its_derivatives(generator, baseline):
    d = composed(generator, baseline)
    family, theta, h = d.family, np.array(d.family.theta(d.values)), mp.mpf(10) ** -12
    direction = np.random.default_rng(2).uniform(0.3, 1, len(theta)) * (-1) ** np.arange(len(theta))

    def along(t):
        point = [mp.mpf(c) + t * step for c, step in zip(theta, direction, strict=True)]
        return [
            mp.tanh(c / 2) if (generator, i) == ("transmuted", 0) else mp.exp(c) for i, c in enumerate(point)
        ]

    for x in (d.quantile(1e-8), d.quantile(0.4), d.upper_quantile(1e-8)):
        with mp.workdps(90), np.errstate(all="ignore"):
            cdf = [
                [printed_cdf(generator, baseline, along(t), x * (1 + by * h)) for by in (-1, 0, 1)]
                for t in (-h, 0, h)
            ]
            for method, truth in (
                (family.exact_jet, [mp.log((after - before) / (2 * h * x)) for before, _, after in cdf]),
                (family.cdf_jet, [mp.log(row[1]) for row in cdf]),
                (family.survival_jet, [mp.log(1 - row[1]) for row in cdf]),
            ):
                jet = np.array(method(theta[:, None], Times(x=np.full((1, 1), x)))).reshape(-1, 1)
                _, gradient, hessian = (part[0] for part in unpacked(jet, len(theta)))
                slope, bend = (truth[2] - truth[0]) / (2 * h), (truth[0] - 2 * truth[1] + truth[2]) / h**2
                assert gradient @ direction == approx(float(slope), rel=1e-5, abs=1e-7)
                assert direction @ hessian @ direction == approx(float(bend), rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_tuned_baseline_is_the_tuned_family(name):
    tuned = Distribution(FAMILIES[name], (1.7, 0.4)[: len(FAMILIES[name].parameters)])
    twice, x = Distribution(family_named(f"inverse(inverse({name}))"), tuned.values), np.array([0.01, 0.5, 3])
    assert twice.family.parameters == tuned.family.parameters
    assert_allclose([twice.logcdf(x), twice.logpdf(x)], [tuned.logcdf(x), tuned.logpdf(x)], rtol=1e-10)


def test_the_generators_that_ship_pass_the_checks_on_users_generators():
    assert tuple(catalogue("generators")) == GENERATORS == tuple(PRINTED)
    for name, definition in catalogue("generators").items():
        assert name in generator_key(name, {"parameters": {}, **definition})


@pytest.mark.parametrize("name", [name for name in GENERATORS if "contains" in catalogue("generators")[name]])
def test_a_composed_family_holds_what_it_says(name):
    outer = family_named(f"{name}(rayleigh)")
    assert outer.holds(FAMILIES["rayleigh"])
    assert all(nesting.reaches(outer, inner, inner.examples()[0]) for inner in outer.inner)


def test_what_else_it_holds_is_found():
    assert family_named("exponentiated(weibull)").holds(FAMILIES["genexp"])
    assert family_named("kumaraswamy_g(weibull)").holds(FAMILIES["exponential"])
    assert family_named("expweibull").holds(family_named("topp_leone_g(weibull)"))
    assert not family_named("sine(weibull)").holds(FAMILIES["weibull"])


def test_a_generator_at_its_identity_is_the_baseline():
    for name, value in (("alpha_power", 1), ("transmuted", 0), ("marshall_olkin", 1)):
        d = Distribution(family_named(f"{name}(weibull)"), (value, 2.0, 3.0))
        assert (d.cdf(2), d.pdf(2)) == approx(
            (stats.weibull_min.cdf(2, 2, 0, 3), stats.weibull_min.pdf(2, 2, 0, 3))
        )


@pytest.mark.parametrize(
    ("name", "values", "twin"),
    [
        ("exponentiated(normal)", (3, 1, 2), lambda x: stats.norm.cdf(x, 1, 2) ** 3),
        ("sine(laplace)", (1, 2), lambda x: np.sin(np.pi / 2 * stats.laplace.cdf(x, 1, 2))),
        ("inverse(pareto)", (2, 0.25), lambda x: stats.powerlaw.cdf(x, 2, scale=4)),
        ("exponentiated(kumaraswamy)", (2, 3, 1), lambda x: stats.powerlaw.cdf(x, 6)),
    ],
)
def test_the_support_of_the_baseline_carries_over(name, values, twin):
    d, x = Distribution(family_named(name), tuple(map(float, values))), np.array([-3, 0, 0.5, 0.99, 3, 7])
    assert_allclose(d.cdf(x), twin(x), rtol=1e-10)
    assert_allclose(d.pdf(x + 0.001), (twin(x + 0.001001) - twin(x + 0.000999)) / 2e-6, rtol=1e-5)
    assert twin(d.quantile(0.01)) == approx(0.01)


LIFE = stats.weibull_min.ppf(np.arange(0.5, 40) / 40, 1.5, scale=100) + 20 * np.sin(np.arange(40)) ** 2


def test_a_composed_family_is_fitted_like_any_other():
    found = lifepick.compare(LIFE, families="Exponentiated(Weibull), inverse(gamma)", replications=0).fits
    for name, peer in (("exponentiated(weibull)", stats.exponweib), ("inverse(gamma)", stats.invgamma)):
        start = peer.fit(LIFE, floc=0)

        def loss(v, peer=peer):
            return -peer.logpdf(LIFE, *np.exp(v[:-1]), scale=np.exp(v[-1])).sum()

        best = optimize.minimize(loss, np.log([*start[:-2], start[-1]]), method="Nelder-Mead", tol=1e-9)
        assert found[name].loglik == approx(-best.fun, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "tied", "same"),
    [
        ("exponentiated(frechet)", "a and scale", "frechet"),
        ("power(weibull)", "a, shape and scale", "weibull"),
        ("exponentiated(exponentiated(exponential))", "a2 and a", "genexp"),
        ("marshall_olkin(loglogistic)", "a and scale", "loglogistic"),
    ],
)
def test_parameters_that_composing_ties_together_are_named(name, tied, same):
    with pytest.raises(NoMaximum, match=f"{tied} cannot be identified") as caught:
        fit(family_named(name), LifeData.from_times(LIFE))
    assert caught.value.status == Status.RIDGE
    assert caught.value.best.loglik == approx(fit(family_named(same), LifeData.from_times(LIFE)).loglik)


def test_also_where_the_likelihood_is_unbounded():
    with pytest.raises(NoMaximum, match=r"cannot be identified.* and the likelihood grows without bound"):
        fit(family_named("exponentiated(power(pareto))"), LifeData.from_times(LIFE))


def test_a_users_generator(tmp_path):
    file = tmp_path / "mine.yaml"
    file.write_text(
        "generators:\n  Lehmann-2: {parameters: {b: positive}, cdf: 1 - (1 - G)**b}\n"
        "  log_of: {cdf: G(log(x))}\n  sine: {cdf: 1 - cos(pi / 2 * G)}\n"
    )
    own = defined_families(file)
    d = Distribution(family_named("lehmann2(loglogistic)", own), (2.0, 3.0, 4.0))
    assert d.cdf(5) == approx(stats.burr12.cdf(5, 3, 2, scale=4))
    assert family_from_key(d.family.key) is d.family
    assert d.family.holds(FAMILIES["loglogistic"])
    d = Distribution(family_named("log_of(normal)", own), (1.0, 0.5))
    assert d.pdf(0.4) == approx(stats.lognorm.pdf(0.4, 0.5, scale=math.e))
    assert Distribution(family_named("sine(exponential)", own), (1.0,)).cdf(math.log(3)) == approx(0.5)


def test_a_users_family_hides_a_new_name():
    for name in ("normal", "beta", "power", "pareto"):
        mine = define("r", name=name, cdf="1 - exp(-r * x)")
        assert family_named(name, {name: mine}) is mine
        assert family_named(f"inverse({name})", {name: mine}).parameters == ("r",)
    assert define("G sin", cdf="1 - exp(-(G * x)**sin)").parameters == ("G", "sin")


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"cdf": "1 - exp(-a * x)"}, "generators.mine: its formula must take G"),
        ({"cdf": "a * G"}, r"generators.mine.cdf: with a = \S+, it is 1.\d+ at G = 0.\d+, but it must rise"),
        ({"cdf": "1 - G**a"}, "must rise|never positive"),
        ({"cdf": "(a + G) / (a + 1)"}, "starts at"),
        ({"cdf": "G / (1 + a * G)"}, "levels off"),
        ({"cdf": "G**2"}, "does not depend on the parameter a"),
        ({"cdf": "G * (1 - exp(-a * x))"}, "has x only there"),
        ({"cdf": "G(x) * G(a * x)"}, "at one time"),
        ({"cdf": "G**a", "density": "G**a"}, "density: .* where the cdf gives"),
    ],
)
def test_a_generator_that_makes_no_distribution_is_refused(definition, message):
    with pytest.raises(InputError, match=message):
        defined_families({"generators": {"mine": {"parameters": {"a": P}, **definition}}})


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("exponentiated", r"is a generator, .* exponentiated\(weibull\)"),
        ("exponential(weibull)", "unknown generator 'exponential'"),
        ("sine(wiebull)", "unknown family 'wiebull'"),
        ("sine(weibull", "unknown family"),
        ("inverse(normal)", r"inverse\(normal\) is no distribution"),
        ("mcdonald_g(mcdonald_g(burr12))", "more than 8 parameters"),
    ],
)
def test_a_name_that_makes_no_family_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        family_named(name)


def test_in_a_papers_expressions():
    own = defined_families(
        {
            "families": {"Exp-W": {"parameters": {"r": P}, "cdf": "1 - exp(-r * x)"}},
            "generators": {"squared": {"cdf": "G**2"}},
        }
    )
    scope = Scope(vocabulary(Engine(1, 100), own) | {"times": LIFE})
    assert scope.evaluate("cdf(squared(Exp_W)(2), 1)") == approx((1 - math.exp(-2)) ** 2)
    assert scope.evaluate("cdf(exponentiated(normal)(a=3), 0)") == approx(1 / 8)
    assert scope.evaluate("fit(inverse(exponential), times).scale") == approx(np.mean(1 / LIFE))
