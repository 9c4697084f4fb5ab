"""`simulate` of any expression: against the ordinary interpreter, a plain simulation, and closed forms."""

import itertools
import math

import numpy as np
import pytest
from plain import life_test, weibull_fit
from pytest import approx
from scipy import stats

from lifepick.data.lifedata import LifeData
from lifepick.engine.simulation import Cell, simulate, stream
from lifepick.expressions.language import ExpressionError, Scope
from lifepick.expressions.values import Truth
from lifepick.papers.engine import Engine
from lifepick.papers.vocabulary import vocabulary
from lifepick.pipeline.computing import store

DEFINE = {"square(v)": "v * v", "W(x)": "fit(weibull, x)", "half": "1 / 2", "L": "loglik"}


def evaluate(source, engine=None, **values):
    return Scope({**vocabulary(engine or Engine(1, 20_000)), **values}).defining(DEFINE).evaluate(source)


def cell_of(f, rule=""):
    engine = Engine(1, 2)
    evaluate(f"simulate(weibull(1.5, 3), 12, lambda x: {f}, {rule})", engine)
    return Cell.from_key(next(iter(engine.tallies)).key)


ON_THE_LIST = [
    "x[0] + 2 * x[-1] - mean(x) / len(x)",
    "sum(square(x - mean(x)))**half",
    "max(abs(x[1:] - x[:-1])) + min(x[::-1][:2]) + sum(x[-3::2]) + min(x[0], 1)",
    "max((i + 1) / len(x) - cdf(weibull(2), x[i]) for i in seq(0, len(x) - 1))",
    "sum(v - u for v in x if v > 1 for u in [1, x[0]] if u < v) + len([v for v in x if not v > 2])",
    "sum(cumsum(sort(-x)) * seq(1, len(x))) + join(x, [7, x[0]])[-2] + ttt(x)[1] + count(x, 1, 2)",
    "(lambda g: g(2) + g(x[1]))(lambda v: v * x[0]) if 0.5 < x[0] < 1 or x[1] > 2 else round(log(x[0]), 2)",
    "all(v > 0.5 for v in x) and any([x[1] > 1, finite(1 / floor(x[0]))])",
    "mean([sum(abs(x - v)) for v in x]) + quantile(weibull(x[0], scale=2), 0.1)",
]
ON_THE_TEST = [
    "W(x).shape - 1.5",
    "se(weibull, x)[0] + sum(se(gamma, x)) + se(exponential, x)[0] + se(rayleigh, x)[0]",
    "L(weibull, x) - max(loglik(f, x) for f in [gamma, lognormal])",
    "loglik(weibull(2), x) + aic(rayleigh, x) - bic(W(x), x) + hqic(lfr, x) + aicc(gamma, x)",
    "ks(W(x), x) < ks(fit(lognormal, x), x)",
    "ks(weibull(2, 3), x) + anderson_darling(gamma, x) + cramer_von_mises(W(x), x)",
    "min(quantile(d, 0.1) for d in [W(x), fit(gamma, x)]) + sf(W(x), 2) + hazard(W(x), 1)",
]
COMPLETE_ONLY = [
    "a_star(W(x), x) + w_star(weibull(2), x)",
    "fit(weibull, x, 5).scale + ks(weibull, x[2:]**2)",
]
RULES = ["", "0.5", "until=0.6", "removals=[3, 0, 2, 0, 2]", "removals=[3, 0, 2, 0, 2], until=0.55"]


@pytest.mark.parametrize(
    ("f", "rule"), [*itertools.product(ON_THE_LIST + ON_THE_TEST, RULES), *((f, "") for f in COMPLETE_ONLY)]
)
def test_a_batch_gives_what_the_interpreter_gives_for_each_sample(f, rule):
    cell = cell_of(f, rule)
    tests = cell.design.run(cell.true, stream(3, "", 0), 6)
    values, sample, checked = cell.statistic(tests, cell.fit), tests.sample, 0
    for column, value in enumerate(values):
        x = np.exp(tests.y[: int(sample.failures[column]), column])
        if len(x) < 2:
            continue
        if f in ON_THE_TEST and sample.right:
            counts = np.broadcast_to(sample.right.weights, sample.right.x.shape)[:, column].astype(int)
            times = np.append(x, np.repeat(sample.right.x[:, column], counts))
            x = LifeData.from_times(times, np.arange(12) < len(x))
        expected, checked = evaluate(f, x=x), checked + 1
        assert value == approx(
            expected.value / 2 if isinstance(expected, Truth) else expected, rel=1e-5, abs=1e-6
        )
    assert checked >= 4


def test_selection_by_ks_distance_and_the_mse_of_an_estimator_against_a_plain_simulation():
    rng, removals = np.random.default_rng(4), [5, 0, 0, 0, 0, 0, 0, 0, 0, 5]
    shapes = [weibull_fit(*life_test(rng, rng.weibull(2, 20), 10, removals=removals))[0] for _ in range(1500)]
    mse = evaluate(f"mean(simulate(weibull(2), 20, lambda x: log(W(x).shape / 2)**2, removals={removals}))")
    assert mse.value == approx(np.mean(np.log(np.divide(shapes, 2)) ** 2), abs=4 * mse.se * math.sqrt(14.3))
    x, picks = np.sort(rng.exponential(size=(20_000, 8))), []
    for k in (1, 2):
        cdf = -np.expm1(-(x**k) / np.mean(x**k, axis=1, keepdims=True))
        picks.append(np.maximum(np.arange(1, 9) / 8 - cdf, cdf - np.arange(8) / 8).max(axis=1))
    share = evaluate("mean(simulate(exponential(1), 8, lambda x: ks(exponential, x) < ks(rayleigh, x)))")
    assert share.value == approx(np.mean(picks[0] < picks[1]), abs=6 * share.se)


def test_a_critical_value_and_its_power_against_closed_forms():
    null = "percentile(simulate(exponential(1), 10, sum), 0.95)"
    critical, power = evaluate(f"[{null}, above(simulate(exponential(2), 10, sum), {null})]")
    assert critical.value == approx(stats.gamma.ppf(0.95, 10), abs=4 * critical.se)
    assert power.value == approx(stats.gamma.sf(stats.gamma.ppf(0.95, 10) / 2, 10), abs=4 * power.se)


@pytest.mark.parametrize(("centre", "unit"), [(1e6, 1e-3), (-5e14, 1e6), (0, 1e-20)])
def test_a_small_spread_about_a_large_value_keeps_its_moments_and_percentiles(centre, unit):
    s = f"simulate(exponential(1), 4, lambda x: {centre} + {unit} * sum(x))"
    found = evaluate(f"[mean({s}), percentile({s}, 0.1), variance({s})]", Engine(1, 100_000))
    exact = [centre + 4 * unit, centre + unit * stats.gamma.ppf(0.1, 4), 4 * unit**2]
    for estimate, value, size in zip(found, exact, [unit, unit, unit**2], strict=True):
        assert abs(estimate.value - value) < 4 * estimate.se < 0.12 * size


def test_tests_with_no_failure_are_counted_and_keep_any_value_that_they_have():
    engine = Engine(1, 20_000)
    failures, first = (f"simulate(weibull(2), 10, lambda x: {f}, until=0.1)" for f in ("len(x)", "x[0]"))
    none, mean = evaluate(f"[1 - above({failures}, 0), mean({failures})]", engine)
    evaluate(first, engine)
    counted, left_out = engine.tallies.values()
    assert (counted.failed, counted.empty / 20_000) == (0, approx(none.value))
    assert none.value == approx(0.9**10, abs=4 * none.se) and mean.value == approx(1, abs=4 * mean.se)
    guarded = evaluate("simulate(weibull(2), 10, lambda x: len(x) > 0 and x[0] > 0, until=0.1)")
    assert (guarded.tally.failed, guarded.mean().value) == (0, approx(1 - 0.9**10, abs=0.015))
    assert left_out.failed == left_out.empty > 6000


def test_shards_merge_to_the_same_bytes(tmp_path):
    cell, stored = cell_of("1e5 + log(sum(x))", "until=0.2"), []
    for cuts in ((0, 90_000), (0, 7, 41_000, 55_000, 90_000)):
        parts = []
        for ends in reversed(list(itertools.pairwise(cuts))):
            store.write_tallies(tmp_path / "shard.npz", {cell: simulate(cell, 1, 90_000, range(*ends))}, {})
            parts.append(store.read_tallies(tmp_path / "shard.npz")[0][cell])
        store.write_tallies(tmp_path / "all.npz", {cell: (merged := sum(parts[1:], parts[0]))}, {})
        stored.append((tmp_path / "all.npz").read_bytes())
    assert stored[0] == stored[1] and merged.bits > 0 and merged.empty == merged.failed > 0


def test_a_cell_is_its_steps_whatever_the_names_and_fits_each_family_once():
    cell = cell_of("W(x).shape * half + square(W(x).scale)")
    assert cell == cell_of("fit(weibull, x).shape * 0.5 + fit(weibull, x).scale * fit(weibull, x).scale")
    assert [family.name for family in cell.fitted] == ["weibull"]


@pytest.mark.parametrize(
    ("f", "rule", "cause"),
    [
        ("x", "", "one number"),
        ("W(x)", "", "one number"),
        ("mean(W(x))", "", "in terms of its parameters"),
        ("W(x).k", "", "no parameter k"),
        ("x.shape", "", "not a distribution"),
        ("root(lambda k: k - x[0], 0, 9)", "", "root cannot be applied"),
        ("x[0] > pcs(weibull(2), gamma, 5)", "", "compare outside"),
        ("sum(x * [1, 2])", "", "different lengths"),
        ("sum(x * seq(1, 12))", "until=0.5", "len.x. varies"),
        ("fit(weibull, 2 * x).shape", "0.5", "the sample itself"),
        ("a_star(weibull, x)", "0.5", "complete data only"),
        ("sum(seq(1, 1e9 * x[0]))", "", "too long"),
        ("sum(x[0])", "", "a list is needed"),
        ("x > 1", "", "all"),
        ("exp(x[0], x[1])", "", "wrong arguments"),
        ("(lambda g: g(g, x))(lambda g, v: g(g, v))", "", "refers to itself|too long"),
    ],
)
def test_what_cannot_be_simulated_is_refused_with_its_cause(f, rule, cause):
    with pytest.raises(ExpressionError, match=cause):
        cell_of(f, rule)
