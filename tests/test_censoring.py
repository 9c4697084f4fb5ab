"""The censoring scheme read from data, the samples drawn under it, and what is computed from it."""

import numpy as np
import pytest
from scipy import stats

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.asymptotics import limit
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison import rounding
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.censoring import scheme_of
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Evidence
from lifepick.questions.comparison.goodness import distance
from lifepick.questions.comparison.nonparametric import estimated_cdf
from lifepick.questions.comparison.separation import bhattacharyya

INF = np.inf
TRUE = Distribution(FAMILIES["weibull"], (1.5, 1.0))


def intervals(lower, upper):
    return LifeData(np.array(lower, float), np.array(upper, float), np.ones(len(lower))).grouped()


def recorded(kind, n, rng):
    life, stop = rng.weibull(1.5, n), rng.uniform(0.1, 2, n)
    gap = rng.uniform(0.1, 0.6, n)
    opened = np.floor(life / gap - (phase := rng.random(n))) * gap + phase * gap
    grid = np.minimum(np.floor(life * 4) / 4, 1.5)
    ends = {
        "none": (life, life),
        "Type-I,": (np.minimum(life, 1), np.where(life < 1, life, INF)),
        "Type-II": (np.minimum(life, last := np.sort(life)[n // 2]), np.where(life <= last, life, INF)),
        "random right": (np.minimum(life, stop), np.where(life < stop, life, INF)),
        "each unit is inspected once": (np.where(life < stop, 0, stop), np.where(life < stop, stop, INF)),
        "all units are inspected": (grid, np.where(grid < 1.5, grid + 0.25, INF)),
        "mixed censoring": (np.maximum(opened, 0), opened + gap),
        "mixed": (np.where(life < stop / 3, 0, life), np.maximum(life, stop / 3)),
    }
    return intervals(*ends[kind])


KINDS = ["none", "Type-I,", "Type-II", "random right", "each unit is inspected once"]
KINDS += ["all units are inspected", "mixed censoring", "mixed"]


@pytest.mark.parametrize("kind", KINDS)
def test_samples_under_the_scheme_are_censored_like_the_data(kind):
    rng = np.random.default_rng(1)
    data = recorded(kind, 3000, rng)
    scheme, real = scheme_of(data), Sample.of(data)
    assert scheme.description.startswith(kind)
    drawn = scheme.draw(rng, TRUE, 3000, 20)
    assert np.all(drawn.n == 3000)
    for part in ("exact", "right", "left", "opens", "closes"):
        made, seen = getattr(drawn, part), getattr(real, part)
        assert np.mean(made.count if made else 0) == pytest.approx(
            np.mean(seen.count if seen else 0), abs=120
        )
        if seen and np.mean(seen.count) > 500:
            assert np.mean(made.sum_x / made.count) == pytest.approx((seen.sum_x / seen.count)[0], rel=0.07)


@pytest.mark.parametrize("kind", ["random right", "all units are inspected", "mixed"])
def test_both_p_values_are_uniform_under_the_true_family(kind):
    rng, families = np.random.default_rng(2), [TRUE.family, FAMILIES["lognormal"]]
    sets = [recorded(kind, 60, rng) for _ in range(120)]
    fits = [
        Evidence.of([Fitted.of(data, families, Design.like(data, seed))]).test(TRUE.family, 39)
        for seed, data in enumerate(sets)
    ]
    for values in ([fit.p_fit for fit in fits], [fit.p_rivals for fit in fits]):
        assert stats.kstest(np.array(values) - 0.5 / 40, "uniform").pvalue > 0.002


def test_the_estimate_is_kaplan_meiers_under_right_censoring():
    data = recorded("random right", 50, np.random.default_rng(3))
    times, cdf = estimated_cdf(data)
    expected = stats.ecdf(stats.CensoredData.right_censored(data.lower, data.is_right)).cdf.evaluate(times)
    assert cdf == pytest.approx(expected, abs=1e-12)


def test_the_estimate_is_isotonic_regression_for_single_inspections():
    from scipy.optimize import isotonic_regression

    times, failed = np.arange(1.0, 9), np.array([0, 1, 0, 0, 1, 1, 0, 1])
    cdf = estimated_cdf(intervals(np.where(failed, 0, times), np.where(failed, times, INF)))[1]
    assert cdf == pytest.approx(isotonic_regression(failed).x, abs=2e-3)


def test_the_distance_is_anderson_darlings_for_complete_data():
    life = np.sort(np.random.default_rng(4).weibull(1.2, 400))
    u, rank = TRUE.cdf(life), np.arange(1, 401)
    expected = -400 - np.mean((2 * rank - 1) * (np.log(u) + np.log(1 - u[::-1])))
    found = distance(TRUE.family, TRUE.values, Sample.of(LifeData.from_times(life)), False)
    assert found[0] == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("observed", [1.0, 0.5])
def test_for_close_families_the_bhattacharyya_distance_is_a_quarter_of_am(observed):
    true = Distribution(FAMILIES["gamma"], (1.5, 1.0))
    times = [true.quantile(0.25), true.quantile(0.5)]
    scheme = scheme_of(LifeData.from_times(times, [True, observed == 1]))
    expected = limit(true, FAMILIES["genexp"], observed).am / 4
    assert bhattacharyya(scheme, true, FAMILIES["genexp"]) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("times", "step", "note"),
    [
        ([20, 37, 46, 63, 63], 1, None),
        ([20, 37, 46, 63], 0, None),
        ([0.3, 0.3, 0.5, 1.2], 0.1, "steps of 0.1"),
        ([40, 40, 100, 160], 20, "steps of 20"),
        ([5, 15, 15, 25, 35, 55, 65], 10, "steps of 10"),
        (np.round(np.array([1, 2, 2, 3, 5, 6, 9]) / 12, 4), 1 / 12, "steps of 0.0833"),
        (np.repeat([24, 168, 500, 1000], 5), 4, "share only 4 times"),
    ],
)
def test_the_rounding_step_divides_the_times(times, step, note):
    data = LifeData.from_times(times).grouped()
    assert rounding.step(data) == pytest.approx(step, rel=1e-3)
    assert note in rounding.caution(data) if note else rounding.caution(data) is None
