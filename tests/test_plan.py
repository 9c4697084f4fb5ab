"""`plan`, held against separate simulations, closed forms and a curve whose answer is known."""

import json
import math
import re

import numpy as np
import pytest
from scipy import stats

import lifepick
from lifepick.cli import main
from lifepick.engine.tolerance import shapes_at_distance
from lifepick.families import FAMILIES
from lifepick.questions.planning.search import Trial, smallest_size


def lesser_pcs(a, b, n, threshold=0.0, **options):
    sides = ((a, b, threshold), (b, a, -threshold))
    return min(lifepick.pcs(*pair, n, threshold=c, seed=9, **options).simulated for *pair, c in sides)


def test_weibull_against_loglogistic_has_a_simulated_n_only():
    result = lifepick.plan("weibull", "loglogistic", 0.9)
    assert (result.n_asymptotic, result.threshold) == (None, 0)
    assert "AV is infinite" in result.notes[0]
    assert lesser_pcs("weibull", "loglogistic", result.n - 3) < 0.9
    assert lesser_pcs("weibull", "loglogistic", result.n + 2) > 0.9


def test_the_balanced_rule_equalises_the_errors_and_needs_fewer_units():
    pair, options = ("lognormal", "loglogistic"), {"replications": 20_000}
    classical, balanced = (
        lifepick.plan(*pair, 0.7, rule=rule, **options) for rule in ("classical", "balanced")
    )
    assert balanced.n < classical.n
    assert balanced.pcs["lognormal"] == pytest.approx(balanced.pcs["loglogistic"], abs=1e-3)
    assert lesser_pcs(*pair, balanced.n, balanced.threshold) == pytest.approx(0.7, abs=0.015)
    assert classical.n_asymptotic == math.ceil(stats.norm.ppf(0.7) ** 2 * 0.0486059 / 0.0143623**2)


def test_a_type2_plan_is_the_first_n_with_its_number_of_failures():
    result = lifepick.plan("weibull", "lognormal", 0.75, observed=0.7, replications=20_000)
    assert math.floor(0.7 * (result.n - 1) + 1e-9) < result.failures == math.floor(0.7 * result.n + 1e-9)
    assert lesser_pcs("weibull", "lognormal", result.n, observed=0.7) == pytest.approx(0.75, abs=0.02)


def test_a_missing_shape_is_that_of_the_closest_member():
    result = lifepick.plan("weibull", "gamma", 0.7, shape=3, replications=2000)
    assert result.members["gamma"] == [lifepick.limits("weibull", "gamma", shape=3).rival]


def test_a_tolerance_gives_the_shapes_on_its_border():
    shapes = shapes_at_distance(FAMILIES["weibull"], FAMILIES["genexp"], 0.036)
    assert shapes[0] < 1 < shapes[1]
    times = np.geomspace(1e-6, 50, 200_000)
    for shape in shapes:
        rival = lifepick.limits("weibull", "genexp", shape=shape).rival
        gap = stats.weibull_min.cdf(times, shape) - stats.exponweib.cdf(
            times, rival["shape"], 1, 0, rival["scale"]
        )
        assert np.abs(gap).max() == pytest.approx(0.036, abs=1e-7)
    result = lifepick.plan("weibull", "genexp", 0.7, tolerance=0.036, replications=1000)
    assert [member["shape"] for member in result.members["weibull"]] == shapes


def test_nested_families_take_the_balanced_rule_unasked():
    result = lifepick.plan("weibull", "exponential", 0.9, shape=1.3, replications=10_000)
    assert result.rule == "balanced"
    assert result.threshold == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=0.15)
    power = lifepick.pcs("weibull", "exponential", result.n, shape=1.3, threshold=result.threshold, seed=2)
    assert power.simulated == pytest.approx(0.9, abs=0.015)
    assert lifepick.plan("weibull", "exponential", 0.9, shape=1.3, rule="classical").n is None


@pytest.mark.parametrize("rule", [{"until": 0.3}, {"until": 0.6, "observed": 0.5}, {"removals": [2, 0, 1]}])
def test_a_plan_under_another_rule_reaches_its_pcs(rule):
    result = lifepick.plan("exponential", "rayleigh", 0.9, replications=10_000, **rule)
    options = {**rule, "removals": result.removals, "replications": 20_000}
    assert lesser_pcs("exponential", "rayleigh", result.n, **options) == pytest.approx(0.9, abs=0.015)


def test_a_plan_says_when_it_stops_at_the_smallest_test():
    result = lifepick.plan("weibull", "exponential", 0.6, shape=4, until=0.2, replications=1000)
    assert result.n == 15 and "no test of under 3 expected failures was tried" in result.notes


def test_a_large_size_is_rounded_to_its_precision():
    result = lifepick.plan("weibull", "gamma", 0.7, shape=1.1, replications=300)
    assert 10 <= result.n_se < 100 and result.n % 10 == 0
    assert result.n == pytest.approx(result.n_asymptotic, abs=4 * result.n_se)


@pytest.mark.parametrize(("shape", "reason"), [(1, "no number of units"), (1.001, "too many to simulate")])
def test_families_that_meet_have_no_n(shape, reason):
    result = lifepick.plan("weibull", "gamma", 0.9, shape=shape)
    assert result.n is None
    assert reason in result.notes[-1]


@pytest.mark.parametrize("guess", [3, 150, 4000])
def test_the_search_finds_a_known_answer_within_its_stated_error(guess):
    def curve(size):
        return stats.norm.cdf(0.1 * math.sqrt(size) - 0.2)

    def run(size, full):
        count = 20_000 if full else 2000
        share = rng.binomial(count, curve(size)) / count
        return Trial(0, (share, share), 0, count, 0)

    rng, exact = np.random.default_rng(guess), (10 * (stats.norm.ppf(0.9) + 0.2)) ** 2
    sizes = [smallest_size(0.9, guess, 50_000, run) for _ in range(200)]
    errors = np.array([(size.failures - 0.5 - exact) / size.se for size in sizes])
    assert abs(errors.mean()) < 0.3
    assert 0.7 < errors.std() < 1.35
    assert smallest_size(0.9, guess, 100, run) is None


def test_the_command_prints_the_result(capsys):
    arguments = ["plan", "weibull", "lognormal", "--pcs", "0.8", "--replications", "2000"]
    assert main([*arguments, "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    harder = lifepick.limits("weibull", "lognormal")
    assert record["n_asymptotic"] == math.ceil(stats.norm.ppf(0.8) ** 2 * harder.av / harder.am**2)
    assert main(arguments) == 0
    assert capsys.readouterr().out.startswith(f"With {record['n']} units")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("weibull weibull --pcs 0.9", "two different"),
        ("weibull lognormal --pcs 90", "probability"),
        ("weibull lognormal --pcs 0.9 --observed 0", "observed"),
        ("weibull gamma --pcs 0.9", "--shape"),
        ("weibull gamma --pcs 0.9 --shape -2", "positive"),
        ("weibull gamma --pcs 0.9 --shape 2 --tolerance 0.02", "not both"),
        ("gamma genexp --pcs 0.9 --tolerance 0.5", "lower the tolerance"),
        ("loglogistic gamma --pcs 0.9 --shape 0.8", "--shape-b"),
        ("weibull gengamma --pcs 0.9 --shape 2", "gengamma holds weibull.*--parameters-b"),
        ("gengamma weibull --pcs 0.9", "give --parameters$"),
        ("exponential weibull --pcs 0.9", "give --shape,"),
        ("burr12 lognormal --pcs 0.9 --tolerance 0.02", "one shape at most"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause, capsys):
    assert main(["plan", *arguments.split()]) == 2
    assert re.search(cause, capsys.readouterr().err)
