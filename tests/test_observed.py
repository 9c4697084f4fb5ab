"""Distribution-free bounds and the verdicts that rest on them, held against scipy.stats and R's survival."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import lifepick
from lifepick.data.lifedata import LifeData
from lifepick.questions.comparison.nonparametric import estimated_cdf
from lifepick.questions.comparison.observed import observe
from lifepick.reading import ReadOptions, read_life_data

HERE = Path(__file__).parent
R = json.loads((HERE / "survival" / "expected.json").read_text())
INF = np.inf


def life_data(lower, upper, count=1, entry=None):
    lower, upper, count = (np.array(part, float) for part in np.broadcast_arrays(lower, upper, count))
    return LifeData(lower, upper, count, entry=None if entry is None else np.array(entry, float))


def at(data, time, confidence=0.95, age=0.0):
    return np.ravel(observe(data, confidence, age).reliability(np.array([time], float)))


def binomial(survivors, n):
    return pytest.approx(tuple(stats.binomtest(survivors, n).proportion_ci(0.9)))


def estimate(data, times):
    recorded, cdf = estimated_cdf(data)
    return 1 - cdf[np.searchsorted(recorded, times, side="right") - 1]


@pytest.mark.parametrize("n", [1, 7, 400])
def test_complete_data_get_the_binomial_bounds_and_order_statistics(n):
    life = np.sort(np.random.default_rng(n).weibull(2, n))
    data = LifeData.from_times(life)
    for time in (0.3, 1, life[0]):
        assert at(data, time) == binomial(int(np.sum(life > time)), n)
    ranks, padded = stats.binom(n, 0.4).ppf([0.05, 0.95]).astype(int), [0, *life, INF]
    assert observe(data, 0.95).life(0.4) == (padded[ranks[0]], padded[ranks[1] + 1])


def test_with_withdrawals_they_are_quantiles_of_a_product_of_betas():
    data = LifeData.from_times([1, 2, 3, 4, 5, 9], [1, 0, 1, 0, 1, 0], [2, 8, 1, 4, 2, 3])
    rng = np.random.default_rng(1)
    product = np.prod([rng.beta(at_risk, 1, 200_000) for at_risk in (20, 19, 10, 5, 4)], axis=0)
    expected = np.quantile(product * rng.beta(3, 1, 200_000), 0.05), np.quantile(product, 0.95)
    assert at(data, 6) == pytest.approx(
        expected, abs=0.01
    )  # one beta with its moments stands for the product


@pytest.mark.parametrize("name", R["curves"])
def test_a_fleet_with_late_entry_agrees_with_survfit(name):
    reading = read_life_data(HERE / "survival" / "fleet.csv", ReadOptions(mode="why"))
    data = reading.data.only(reading.modes[name]) if name in reading.modes else reading.data
    times, age, expected = np.array([600, 750, 900]), 500 * (name == "from_500"), R["curves"][name]
    assert estimate(data, times) / (estimate(data, age) if age else 1) == pytest.approx(
        expected["estimate"], 1e-8
    )
    # R's limits are for large samples. Ours allow for about one more failure among the fewest at risk.
    lower, upper = observe(data, 0.95, age).reliability(times - age)
    assert (lower, upper) == (
        pytest.approx(expected["lower"], abs=0.012),
        pytest.approx(expected["upper"], abs=0.012),
    )
    lower, upper = observe(data, 0.5, age).reliability(times - age)
    assert ((lower < expected["estimate"]) & (expected["estimate"] < upper)).all()


def test_inspections_agree_with_survfit():
    data, times = read_life_data(HERE / "survival" / "inspected.csv").data, np.array([4, 6, 12])
    assert estimate(data, times) == pytest.approx(R["turnbull"], abs=1e-3)
    assert at(data, 12) == binomial(round(150 * R["turnbull"][2]), 150)


def test_between_inspections_each_bound_takes_the_less_favourable_one():
    data = life_data([0, 10, 20], [10, 20, INF], [3, 5, 42])
    assert at(data, 10) == binomial(47, 50)
    assert at(data, 15) == pytest.approx([at(data, 20)[0], at(data, 10)[1]])


def test_bounds_from_intervals_hold_wherever_in_them_the_units_failed():
    rng = np.random.default_rng(2)
    for _ in range(100):
        entry = rng.uniform(0, 3, 30) * (rng.random(30) < 0.4)
        lower, running = entry + rng.uniform(0.01, 6, 30), rng.random(30) < 0.5
        upper, (time, age) = lower + rng.uniform(0, 3, 30), rng.uniform(0, [4, 2])
        wide = at(life_data(lower, np.where(running, INF, upper), entry=entry), time, age=age)
        exact = np.where(running, lower, lower + (upper - lower) * rng.beta(0.3, 0.3, 30))
        known = at(life_data(exact, np.where(running, INF, exact), entry=entry), time, age=age)
        assert wide[0] <= known[0] + 1e-9
        assert wide[1] >= known[1] - 1e-9


def test_units_inspected_once_vouch_for_nearby_times():
    data = life_data([0, 10, 0, 20, 0, 30], [10, INF, 20, INF, 30, INF], [5, 95, 30, 70, 60, 40])
    assert at(data, 20) == binomial(70, 100)
    assert observe(data, 0.95).life(0.45) == (20, 30)
    # These survivors were seen at 1 too, though the data do not say so.
    assert at(life_data([0, 1000], [1, INF], [20, 80]), 1) == binomial(80, 100)


def test_where_the_data_do_not_reach_there_is_no_bound():
    late = lifepick.compare(
        [5, 7, 9, 12], [1, 1, 0, 0], entry=[2] * 4, families="exponential", at="1,8,20", replications=0
    ).observed
    assert (late["R(1)"].lower, late["R(1)"].upper, late["R(8)"].lower, late["B1"].lower) == (None,) * 4
    assert (
        late["R(20)"].upper
        == late["R(8)"].upper
        == pytest.approx(stats.binomtest(2, 4).proportion_ci(0.9).high)
    )


@pytest.mark.parametrize(
    ("require", "verdict", "basis", "doubt"),
    [
        ("R(300)>=0.8", "shown", "observed", None),
        ("R(300)>=0.92", "refuted", "observed", None),
        ("R(900)>=0.9", "refuted", "observed", None),
        ("B10<=350", "shown", "observed", None),
        ("R(300)>=0.9", "undecided", None, "sampling"),
        ("median>=500", "undecided", None, "family"),
    ],
)
def test_if_no_family_fits_the_data_decide_where_they_reach(require, verdict, basis, doubt):
    path = HERE / "fleets" / "no_fit_but_data_decide.csv"
    result = lifepick.compare(path, require=require, at=300, families="weibull,lognormal", replications=19)
    found = result.requirement
    assert (result.no_candidate_fits, found.verdict, found.basis, found.doubt) == (
        True,
        verdict,
        basis,
        doubt,
    )
    assert (result.observed["R(300)"].lower, result.observed["R(300)"].upper) == binomial(2701, 3000)


def test_the_families_give_only_a_verdict_that_the_data_could_not_have_given():
    life = np.append([20, 22, 24], stats.weibull_min(4, scale=100).ppf((np.arange(57) + 0.5) / 57))

    def judged(require, families="weibull,loglogistic"):
        return lifepick.compare(life, require=require, families=families, replications=0)

    both = judged("B10>=40")
    assert both.observed["B10"].lower < 40 < both.bounds["B10"].lower
    assert (both.requirement.verdict, both.requirement.doubt) == ("undecided", "family")
    assert "the families would show it" in both.summary
    assert judged("B10>=40", "weibull").requirement.verdict == "shown"
    assert (judged("B1>=5").requirement.verdict, judged("B1>=5").requirement.basis) == ("shown", "bounds")


@pytest.mark.parametrize("required", [0.55, 0.8])
def test_the_size_that_is_named_has_the_power_of_a_binomial_test(required):
    life = stats.weibull_min(2).ppf((np.arange(20) + 0.5) / 20)
    result = lifepick.compare(life, families="weibull,gamma", require=f"R(0.6)>={required}", replications=0)
    n, true = result.requirement.units["weibull"], result.fits["weibull"].life["R(0.6)"]
    low, high = stats.binom(n, required).ppf([0.05, 0.95])
    assert stats.binom.cdf(low - 1, n, true) + stats.binom.sf(high, n, true) == pytest.approx(0.8, abs=0.05)
