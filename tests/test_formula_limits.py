"""Limits, PCS and plans with formula families: against the tuned ones, closed forms and quadrature."""

import math

import pytest
from pytest import approx
from scipy import integrate, special, stats

import lifepick
from lifepick.audit.second_route import SecondEngine
from lifepick.engine.asymptotics import limit
from lifepick.engine.simulation import Cell, likelihood_ratio, stream
from lifepick.engine.stopping import Stopping
from lifepick.families import family_named
from lifepick.families.distribution import Distribution
from lifepick.papers.engine import Engine
from lifepick.pipeline.computing import store
from lifepick.reading.definitions import defined_families

TWO = {"shape": "positive", "scale": "positive"}
DEFINE = {
    "my_weibull": {"parameters": TWO, "cumulative_hazard": "(x / scale)**shape"},
    "my_loglogistic": {"parameters": TWO, "survival": "1 / (1 + (x / scale)**shape)"},
    "my_gamma": {"parameters": TWO, "cdf": "gammainc(shape, x / scale)"},
    "normal": {"parameters": {"mu": "real", "sigma": "positive"}, "cdf": "Phi((x - mu) / sigma)"},
    "mixture": {
        "parameters": {"p": [0, 1], "a": "positive"},
        "survival": "p * exp(-x**4) + (1 - p) * exp(-(x / a)**3)",
    },
    "pareto2": {"parameters": {"a": "positive", "b": "positive"}, "survival": "(1 + b * x)**-a"},
}
DEFINED = defined_families(DEFINE)


def member(name, *values):
    return Distribution(family_named(name, DEFINED), tuple(map(float, values)))


def numbers(result):
    moments = [math.inf if value is None else value for value in (result.am, result.av, result.ks)]
    return [*(result.rival or {}).values(), *moments]


@pytest.mark.parametrize(
    ("true", "rival", "options"),
    [
        ("weibull", "loglogistic", {"shape": 2}),
        ("loglogistic", "weibull", {"shape": 3}),  # AV is infinite
        ("loglogistic", "gamma", {"shape": 2.2}),  # and here only just finite
        ("loglogistic", "gamma", {"shape": 0.9}),  # no gamma is closest
        ("gamma", "weibull", {"shape": 0.5, "observed": 0.6}),
        ("weibull", "gamma", {"shape": 3, "until": 0.4}),
        ("gamma", "loglogistic", {"shape": 4, "removals": [3, 0, 1, 0]}),
        ("weibull", "gamma", {"shape": 1}),  # they meet
    ],
)
def test_a_formula_has_the_limits_of_its_tuned_twin(true, rival, options):
    tuned = numbers(lifepick.limits(true, rival, **options))
    for pair in ((f"my_{true}", rival), (true, f"my_{rival}")):
        assert numbers(lifepick.limits(*pair, define=DEFINE, **options)) == approx(tuned, rel=1e-6)


@pytest.mark.parametrize("rule", [1.0, Stopping(until=0.5)])
@pytest.mark.parametrize(("true", "rival"), [("weibull", "gamma"), ("loglogistic", "weibull")])
def test_a_formula_has_the_pcs_of_its_tuned_twin(true, rival, rule):
    names = ((true, rival), (f"my_{true}", f"my_{rival}"))
    pairs = [[family_named(name, DEFINED) for name in pair] for pair in names]
    cells = [Cell.ratio(Distribution(pair[0], (2.0, 1.0)), *pair, 25, rule) for pair in pairs]
    sample = cells[1].design.draw(cells[1].true, stream(1, "", 0), 300)
    tuned, formula = (likelihood_ratio(c.pair, [c.fit(family, sample) for family in c.pair]) for c in cells)
    assert formula == approx(tuned, abs=1e-5)
    options = {"shape": 2, "until": Stopping.of(rule).until, "define": DEFINE, "replications": 2000}
    tuned, formula = (lifepick.pcs(*pair, 25, **options) for pair in names)
    assert formula.simulated == approx(tuned.simulated, abs=4 * math.sqrt(2) * tuned.se)
    assert (formula.asymptotic, formula.failed) == (approx(tuned.asymptotic), 0)


def test_a_truth_with_two_humps():
    true = member("mixture", 0.3, 5)
    found = limit(true, family_named("exponential"))
    mean = 0.3 * special.gamma(1.25) + 3.5 * special.gamma(4 / 3)
    entropy = integrate.quad(lambda x: special.entr(true.pdf(x)), 0, 30, points=[1, 2, 5, 10])[0]
    assert (*found.rival.values, found.am) == approx((mean, math.log(mean) + 1 - entropy), rel=1e-7)


def test_the_early_tail_decides_as_the_late_one_does_for_the_reciprocal():
    early, late = (
        limit(member("weibull", 2, 1), family_named("frechet")),
        limit(member("frechet", 2, 1), family_named("weibull")),
    )
    assert (early.am, early.av) == (approx(late.am), math.inf) and late.av == math.inf
    # The inverse Gaussian's ln f holds 1/x, whose moments under a Weibull stop at its shape.
    assert limit(member("weibull", 0.9, 1), family_named("invgauss")).rival is None
    found = limit(member("weibull", 1.1, 1), family_named("invgauss"))
    mean, inverse = special.gamma(1 + 1 / 1.1), special.gamma(1 - 1 / 1.1)
    assert found.rival.values[1] == approx(1 / (inverse - 1 / mean), rel=1e-6) and found.av == math.inf


@pytest.mark.parametrize(
    ("true", "twin", "rival"),
    [
        (("gamma", 3, 1), stats.gamma(3), "gompertz"),
        (("gamma", 9, 1), stats.gamma(9), "normal"),
        (("burr12", 3, 2, 1), stats.burr12(3, 2), "lognormal"),
        (("lognormal", 0.6, 1), stats.lognorm(0.6), "burr12"),
    ],
)
def test_limits_against_quadrature_and_the_second_route(true, twin, rival):
    pair = member(*true), family_named(rival, DEFINED), 1.0
    found, again = limit(*pair), SecondEngine(1, 0).limit(pair)

    def moment(k):
        return integrate.quad(
            lambda x: (twin.logpdf(x) - found.rival.logpdf(x)) ** k * twin.pdf(x), 0, 300, points=[1, 5, 30]
        )[0]

    assert (found.am, found.av) == approx((moment(1), moment(2) - moment(1) ** 2), rel=1e-5)
    assert again.ks == approx(found.ks, rel=1e-4)
    assert (*again.rival.values, again.am, again.av) == approx(
        (*found.rival.values, found.am, found.av), rel=1e-5
    )


@pytest.mark.parametrize("rival", ["lomax", "pareto2"])
def test_a_closest_rival_at_infinity_is_named_and_not_passed_off(rival):
    result = lifepick.limits("weibull", rival, shape=2, define=DEFINE)
    assert numbers(result) == approx(numbers(lifepick.limits("weibull", "exponential", shape=2))[1:])
    assert result.rival is None and "its limit exponential(scale=0.886" in result.notes[0]


def test_a_tail_that_defeats_the_theory_is_not_decided():
    result = lifepick.limits("lognormal", "gompertz", shape=0.6)
    assert (result.am, result.av) == (approx(lifepick.limits("lognormal", "exponential", shape=0.6).am), None)
    assert "not decided" in result.notes[-1]
    with pytest.raises(lifepick.InputError, match="not decided"):
        lifepick.limits("lognormal", "gompertz", shape=0.02)


@pytest.mark.parametrize(
    ("true", "rival"), [("lognormal", "gengamma"), ("weibull", "burr12"), ("exponential", "pareto2")]
)
def test_a_family_never_beats_one_that_holds_it(true, rival):
    result = lifepick.pcs(true, rival, 30, replications=100, define=DEFINE)
    assert (result.simulated, result.asymptotic, result.failed) == (0, None, 0)
    assert any("coincide" in note for note in result.notes) and "never above 0" in result.notes[-1]
    if rival != "gengamma":  # about half of the suprema are the limit itself, and must be scored
        assert 30 < result.ties < 80


def test_a_nested_plan_with_a_formula():
    result = lifepick.plan("exponential", "lomax", 0.8, shape=1.5, replications=600)
    assert (result.rule, result.members["lomax"]) == ("balanced", [{"shape": 1.5, "scale": 1}])
    options = {"threshold": -result.threshold, "replications": 2000, "seed": 2}
    assert lifepick.pcs("lomax", "exponential", result.n, shape=1.5, **options).simulated == approx(
        0.8, abs=0.06
    )


def test_stored_limits_and_cells_carry_their_definitions(tmp_path):
    engine, again, lomax = Engine(1, 0), Engine(1, 0), DEFINED["pareto2"]
    engine.limit((member("my_gamma", 2, 1), family_named("weibull"), Stopping(0.6, 0.9, (1, 0, 1))))
    engine.limit((member("weibull", 2, 1), lomax, 1.0))
    engine.limit((member("lognormal", 0.02, 1), family_named("gompertz"), 1.0))
    store.write_limits(tmp_path / "moments.csv", engine)
    store.read_limits(tmp_path / "moments.csv", again)
    assert repr(again.limits) == repr(engine.limits) and again.rivals == engine.rivals
    other = defined_families({"pareto2": {**DEFINE["pareto2"], "survival": "(1 + x / b)**-a"}})["pareto2"]
    first, second = (
        Cell.ratio(member("weibull", 2, 1), family_named("weibull"), f, 9) for f in (lomax, other)
    )
    assert first.key != second.key and Cell.from_key(first.key) == first
