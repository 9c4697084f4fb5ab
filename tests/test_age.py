"""The further life of a unit in service, held against scipy.stats, closed forms and plain optimisation."""

import numpy as np
import pytest
from scipy import optimize, stats
from test_compare import SCIPY, STATUS, TIME, loglik

import lifepick


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("age", [30, 400])
def test_the_profile_likelihood_has_fallen_by_1_92_at_each_end(name, age):
    fit = lifepick.compare(TIME, STATUS, families=name, age=age, at=20, replications=0).fits[name]
    alive = fit.distribution.sf(age)
    assert fit.life["R(20)"] == pytest.approx(fit.distribution.sf(age + 20) / alive)
    assert fit.life["B10"] == pytest.approx(fit.distribution.isf(0.9 * alive) - age)
    held = [(20, end) for end in fit.intervals["R(20)"]] + [(end, 0.9) for end in fit.intervals["B10"]]
    for time, reliability in held:

        def gap(v, time=time, reliability=reliability):
            return np.log(np.diff(-SCIPY[name](*np.exp(v)).logsf([age, age + time])) / -np.log(reliability))

        found = optimize.minimize(
            lambda v: -loglik(SCIPY[name](*np.exp(v))),
            np.log(list(fit.parameters.values())),
            constraints={"type": "eq", "fun": gap},
        )
        assert fit.loglik + found.fun == pytest.approx(stats.chi2.ppf(0.95, 1) / 2, abs=3e-3)


def test_an_exponential_unit_does_not_age():
    new, old = (lifepick.compare(TIME, STATUS, families="exponential", at=20, age=age) for age in (None, 150))
    assert (new.age, old.age) == (None, 150)
    for name, bound in new.bounds.items():
        assert (old.bounds[name].lower, old.bounds[name].upper) == pytest.approx(
            (bound.lower, bound.upper), 0.01
        )


def test_a_formula_gets_the_intervals_of_the_tuned_family():
    power = {"parameters": {"k": "positive", "rate": "positive"}, "cumulative_hazard": "rate * x**k"}
    fits = lifepick.compare(
        TIME, STATUS, families="weibull,power", define={"power": power}, age=80, replications=0
    ).fits
    for name in ("B1", "median"):
        assert fits["power"].intervals[name] == pytest.approx(fits["weibull"].intervals[name], rel=1e-3)


def test_the_data_alone_speak_of_the_units_that_reached_the_age():
    result = lifepick.compare([10, 50, 70, 120], [1, 1, 1, 0], [99, 2, 3, 45], age=40, at=20, replications=0)
    observed = result.observed["R(20)"]
    assert (observed.lower, observed.upper) == pytest.approx(stats.binomtest(48, 50).proportion_ci(0.9))
    result = lifepick.compare([1000], [0], [59], age=400)
    assert result.bounds["R(600)"].lower == pytest.approx(0.05 ** (1 / 59))


def test_times_may_carry_a_unit():
    register = {
        "installed": ["1990-01-01"] * 4,
        "removed": [f"{year}-01-01" for year in (2002, 2010, 2014, 2030)],
    }
    days, years = (
        lifepick.compare(register, unit=unit, age="10y", at="6mo", require="median>=30y", replications=0)
        for unit in (None, "years")
    )
    assert (days.unit, days.age, days.requirement.statement) == ("days", 3652.5, "median >= 10957.5")
    assert (years.unit, years.age, years.requirement.statement) == ("years", 10, "median >= 30")
    assert days.bounds["B10"].lower == pytest.approx(365.25 * years.bounds["B10"].lower, rel=1e-4)
    assert days.bounds["R(182.625)"].lower == pytest.approx(years.bounds["R(0.5)"].lower, rel=1e-4)
    assert "R(0.5 years)" in lifepick.compare(register, unit="years", at="6mo", replications=0).summary


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"age": -1}, "0 or more"),
        ({"age": "old"}, "takes numbers"),
        ({"age": 1e9}, "too far beyond"),
        ({"age": "3y"}, "--unit"),
        ({"at": "3m", "unit": "days"}, "h, d, w, mo or y"),
    ],
)
def test_bad_ages_are_refused_with_their_cause(options, cause):
    with pytest.raises(lifepick.InputError, match=cause):
        lifepick.compare(TIME, STATUS, replications=0, **options)
