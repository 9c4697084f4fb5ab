import math

import numpy as np
import pytest
from scipy import stats

from lifepick.expressions.language import ExpressionError, Scope
from lifepick.expressions.values import Estimate, Truth, Undefined
from lifepick.papers.engine import Engine
from lifepick.papers.vocabulary import vocabulary


def evaluate(source, **values):
    return Scope({**vocabulary(Engine(1, 4000)), **values}).evaluate(source)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("2**3 - 6 / 4", 6.5),
        ("sum(k**2 for k in seq(1, 4) if k != 2)", 26),
        ("[3, 1, 2][::-1][0] + max([1, 5]) + min(4, 7)", 11),
        ("E(lognormal(0.5, 2), lambda x: x)", 2 * math.exp(0.125)),
        ("Var(weibull(3), log)", math.pi**2 / 54),
        ("E(exponential(1), lambda x: x, 0.5)", 0.5 - 0.5 * math.log(2)),
        ("integral(lambda x: exp(-x * x), 0, inf)", math.sqrt(math.pi) / 2),
        ("integral(lambda x: 1 / sqrt(x), 0, 4)", 4),
        ("derivative(Gamma, 1)", -np.euler_gamma),
        ("root(lambda x: x**2 - 2, 0, 2)", math.sqrt(2)),
        ("argmax(lambda x: x * exp(-x), 0, 3.3)", 1),
        ("polyfit([1, 2, 4, 5], 3 / [1, 2, 4, 5] + 2, [0, -1])[1]", 3),
        ("crossing([4, 16], Phi([0.5, 1]), Phi(0.75))", 9),
        ("ttt([4, 1, 2])[1]", 5 / 7),
        ("AM(loglogistic(3), weibull)", math.log(math.pi) - 1),
        ("fit(exponential, [1, 2, 3, 10], 3).scale", 3),
        ("loglik(exponential, [1, 2, 3, 10], 3)", -3 * math.log(3) - 3),
        (
            "ks(weibull(2), [0.3, 0.9, 1.7])",
            stats.kstest([0.3, 0.9, 1.7], stats.weibull_min(2).cdf).statistic,
        ),
        ("weibull(scale=3, shape=2).scale", 3),
    ],
)
def test_values(source, expected):
    assert evaluate(source) == pytest.approx(expected, rel=2e-7)


@pytest.mark.parametrize(
    "source",
    [
        "E(loglogistic(1), lambda x: x)",
        "Var(loglogistic(1), sqrt)",
        "integral(lambda x: 1 / x, 0, 1)",
        "integral(lambda x: 1 / (1 + x), 0, inf)",
        "n_normal(loglogistic(1), weibull, 0.9)",
        "n_normal(weibull(1), gamma, 0.9)",
        "closest(loglogistic(1), gamma).shape",
        "fit(weibull, [2, 2, 2]).shape",
    ],
)
def test_what_does_not_exist_is_undefined(source):
    assert isinstance(evaluate(source), Undefined)


@pytest.mark.parametrize(
    "source",
    [
        "__import__('os')",
        "open('x')",
        "weibull.family",
        "weibull(1).__class__",
        "(x := 1)",
        "f'{pi}'",
        "{1: 2}",
        "'a' * 3",
        "exp(1, out=[1])",
        "seq(1, 1e12)",
        "(lambda f: f(f))(lambda f: f(f))",
        "sum(1 for a in seq(1, 9999) for b in seq(1, 9999))",
        "mean('text')",
        "1 +",
    ],
)
def test_nothing_else_can_be_done(source):
    with pytest.raises(ExpressionError):
        evaluate(source)


def test_errors_propagate_with_their_correlation():
    a, b = Estimate(2.0, {"a": 0.03}, 100), Estimate(1.0, {"b": 0.04}, 100)
    assert evaluate("a - b", a=a, b=b).se == pytest.approx(0.05)
    assert evaluate("a * a - 4 * a", a=a).se == pytest.approx(0, abs=1e-12)


def test_a_comparison_within_noise_is_undecided():
    a = Estimate(0.5, {"a": 0.01}, 100)
    assert [evaluate(f"a > {x}", a=a) for x in (0.4, 0.49, 0.6)] == [Truth.TRUE, Truth.UNDECIDED, Truth.FALSE]
    assert evaluate("a > 0.49 and 1 > 2", a=a) is Truth.FALSE
    assert evaluate("a > 0.49 or not 1 > 2", a=a) is Truth.TRUE


@pytest.mark.parametrize(
    "source",
    ["percentile(T, 0.1)", "mean(T)", "variance(T)", "between(T, 0, 1)", "above(U, percentile(T, 0.8))"],
)
def test_standard_errors_are_the_spread_over_seeds(source):
    define = {
        "T": "simulate_T(weibull(2), weibull, exponential, 6)",
        "U": "simulate_T(weibull(3), weibull, exponential, 6)",
    }
    runs = [Scope(vocabulary(Engine(seed, 1500))).defining(define).evaluate(source) for seed in range(60)]
    assert np.std([run.value for run in runs]) == pytest.approx(np.mean([run.se for run in runs]), rel=0.3)
