"""Type-I, hybrid and progressive tests, and several rivals, against plain simulations and quadrature."""

import json
import math

import numpy as np
import pytest
from plain import life_test, power_loglik, weibull_fit
from pytest import approx
from scipy import integrate, stats

import lifepick
from lifepick.audit.second_route import SecondEngine
from lifepick.cli import main
from lifepick.engine.asymptotics import limit
from lifepick.engine.simulation import Cell, blocks, simulate
from lifepick.engine.stopping import Design, Stopping, stopping_rule
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution

WEIBULL, EXPONENTIAL, RAYLEIGH = (FAMILIES[name] for name in ("weibull", "exponential", "rayleigh"))
TRUE, TWIN = Distribution.standard(WEIBULL, 1.5), stats.weibull_min(1.5)
REMOVALS = [4, 0, 0, 3, 0, 1, 0, 4]
RULES = {
    "Type-I": {"until": 0.4},
    "Type-I, often empty": {"until": 0.06},
    "hybrid": {"until": 0.5, "observed": 0.4},
    "hybrid, due together": {"until": 0.5, "observed": 0.5},
    "progressive": {"removals": REMOVALS},
    "progressive, to the end": {"removals": [12, 0, 0, 0, 0, 0, 0, 0]},
    "progressive with a time limit": {"removals": REMOVALS, "until": 0.3},
}


def plain_tests(count, observed=1.0, until=1.0, removals=None):
    rng = np.random.default_rng(7)
    failures = len(removals) if removals else round(20 * observed)
    lifetimes = TWIN.rvs((count, 20), random_state=rng)
    return [
        life_test(rng, units, failures, time, removals) for time in [TWIN.ppf(until)] for units in lifetimes
    ]


@pytest.mark.parametrize("name", RULES)
def test_the_statistic_is_that_of_a_plain_simulation(name):
    tests = plain_tests(3000, **RULES[name])
    plain = np.array([power_loglik(1, *test) - power_loglik(2, *test) for test in tests])
    cell = Cell.ratio(TRUE, EXPONENTIAL, RAYLEIGH, 20, stopping_rule(**RULES[name]))
    assert Cell.from_key(cell.key) == cell
    assert stats.ks_2samp(np.concatenate(list(blocks(cell, 1, 10_000))), plain).pvalue > 1e-3
    for tally in (simulate(cell, 1, 10_000), SecondEngine(1, 10_000).tally(cell)):
        assert tally.mean == approx(plain.mean(), abs=4.5 * plain.std() / math.sqrt(2300))
        assert tally.empty / 10_000 == approx((1 - RULES[name].get("until", 1)) ** 20, abs=0.015)
        assert (tally.failed, tally.ties) == (0, tally.empty)


def test_pcs_against_several_rivals_is_that_of_a_plain_simulation():
    tests = plain_tests(1500, removals=REMOVALS)
    gaps = np.array([[weibull_fit(*test)[2] - power_loglik(k, *test) for k in (1, 2)] for test in tests])
    options = {"shape": 1.5, "removals": REMOVALS, "threshold": 0.3, "replications": 20_000}
    result = lifepick.pcs("weibull", ["rayleigh", "exponential"], 20, **options)
    assert result.simulated == approx(np.mean(gaps.min(axis=1) > 0.3), abs=0.045)
    assert result.simulated < np.mean(gaps > 0.3, axis=0).min() - 0.1
    assert lifepick.pcs("weibull", "exponential,rayleigh", 20, **options).simulated == result.simulated


def test_the_normal_approximation_against_several_rivals_allows_for_their_correlation():
    options = {"shape": 2, "replications": 4000}
    both = lifepick.pcs("gamma", ["weibull", "lognormal"], 150, **options)
    each = [
        lifepick.pcs("gamma", rival, 150, shape=2, replications=1).asymptotic
        for rival in ("weibull", "lognormal")
    ]
    assert both.asymptotic == approx(both.simulated, abs=0.03)
    # The gamma lies between these two, so the errors hardly ever come together.
    assert both.asymptotic == approx(sum(each) - 1, abs=1e-3)


@pytest.mark.parametrize("rival", ["lognormal", "gamma", "rayleigh"])
def test_type1_limits_are_the_mean_and_variance_of_one_unit(rival):
    found, stop = limit(TRUE, FAMILIES[rival], Stopping(until=0.4)), TWIN.ppf(0.4)
    other = found.rival.to_scipy()

    def moment(k):
        failed = integrate.quad(lambda x: (TWIN.logpdf(x) - other.logpdf(x)) ** k * TWIN.pdf(x), 0, stop)[0]
        return failed + 0.6 * (TWIN.logsf(stop) - other.logsf(stop)) ** k

    assert (found.am, found.av) == approx((moment(1), moment(2) - moment(1) ** 2), rel=1e-5)
    assert found.rival.values == approx(limit(TRUE, FAMILIES[rival], 0.4).rival.values, rel=1e-9)


@pytest.mark.parametrize("name", [name for name in RULES if "empty" not in name])
def test_limits_are_the_moments_of_a_large_test(name):
    # So wrong a rival makes each rule's variance differ well beyond the error of the simulation.
    true, stopping = Distribution.standard(WEIBULL, 0.6), Stopping.of(stopping_rule(**RULES[name]))
    found, design = limit(true, RAYLEIGH, stopping), Design.of(600, stopping.stretched(600))
    sample = design.draw(true, np.random.default_rng(2), 4000)
    gaps = [
        times.total(
            true.in_log_time(getattr(WEIBULL, f), times.y)
            - found.rival.in_log_time(getattr(RAYLEIGH, f), times.y)
        )
        for times, f in ((sample.exact, "log_density"), (sample.right, "log_survival"))
    ]
    assert sum(gaps).mean() / 600 == approx(found.am, rel=0.035)
    assert sum(gaps).var() / 600 == approx(found.av, rel=0.08)
    again = SecondEngine(1, 0).limit((true, RAYLEIGH, stopping))
    assert (again.am, again.av) == approx((found.am, found.av), rel=1e-5)


def test_rules_that_are_one_test_share_a_cell_and_a_limit():
    late = stopping_rule(removals=[0] * 7 + [12])
    assert Design.of(20, late) == Design.of(20, 0.4)
    type2, hybrid = (limit(TRUE, RAYLEIGH, rule) for rule in (0.4, Stopping(0.4, 0.9)))
    assert limit(TRUE, RAYLEIGH, late).av == approx(type2.av) == hybrid.av
    assert limit(TRUE, RAYLEIGH, Stopping(0.9, 0.4)).av == approx(
        limit(TRUE, RAYLEIGH, Stopping(until=0.4)).av
    )


def test_a_pattern_of_removals_stretches_to_any_size():
    pattern = stopping_rule(removals=[2, 0, 1])
    assert pattern.stretched(6).removals == (2, 0, 1)
    assert pattern.stretched(12).removals == (0, 4, 0, 0, 0, 2)
    assert all(Design.of(n, pattern.stretched(n)).failures == n // 2 for n in range(4, 60))


def test_samples_with_no_failure_are_counted_and_said(capsys):
    arguments = ["pcs", "weibull", "lognormal", "--n", "10", "--until", "0.1", "--replications", "4000"]
    assert main([*arguments, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["no_failures"] / 4000 == approx(0.9**10, abs=0.03)
    assert result["failed"] == 0 and result["simulated"] <= 1 - result["no_failures"] / 4000
    assert main(arguments) == 0
    assert f"{result['no_failures']:,} samples had no failure; T is 0 there" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("lognormal --until 0", "until is the share"),
        ("lognormal --until 40", "until is the share"),
        ("lognormal --removals 3,3", "add up to 8 units, but n is 10"),
        ("lognormal --removals 9", "2 at least"),
        ("lognormal --removals 9,-1", "removals"),
        ("lognormal --removals 4,x", "'x'"),
        ("lognormal --removals 4,4 --observed 0.5", "not both"),
        ("lognormal,gamma,lognormal", "lognormal twice"),
        ("lognormal,", "unknown family"),
        ("gamma --parameters shape", "like c=3"),
        ("gamma --parameters k=2", "no parameter 'k'"),
        ("gamma --parameters shape=2,shape=3", "twice"),
        ("gamma --parameters shape=2 --shape 2", "not both"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause, capsys):
    assert main(["pcs", "weibull", *arguments.split(), "--n", "10"]) == 2
    assert cause in capsys.readouterr().err
