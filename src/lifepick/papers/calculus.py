"""The part of the expression language that is plain mathematics."""

import math
import operator
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.expressions.limits import check_length
from lifepick.expressions.values import (
    Truth,
    Undefined,
    central,
    compare,
    elementwise,
    every,
    is_list,
    pack,
    propagate,
    some,
)
from lifepick.families.distribution import Distribution
from lifepick.numerics.elementary import OF_ONE_NUMBER
from lifepick.numerics.quadrature import probability_rule

Function = Callable[[Any], Any]


def _converged_sum(values: Any, weights: Any) -> float:
    """The quadrature sum, if its terms die away at both ends. Only there may the integrand overflow."""
    terms = np.broadcast_to(values, weights.shape) * weights
    finite = np.flatnonzero(np.isfinite(terms))
    if finite.size < 20 or finite[-1] - finite[0] >= finite.size:
        raise Undefined("the integrand is not finite")
    kept = terms[finite]
    if max(abs(kept[0]), abs(kept[-1])) > 1e-8 * np.abs(kept).sum():
        raise Undefined("the integral does not converge")
    return float(kept.sum())


def integral(function: Function, low: float, high: float) -> float:
    """By the double-exponential rules, for a finite `low` and any `high`."""
    t = np.linspace(-4.5, 4.5, 1153)
    s, ds = np.pi * np.sinh(t), np.pi * np.cosh(t) * (t[1] - t[0])
    if high == math.inf:
        return _converged_sum(function(low + np.exp(s)), np.exp(s) * ds)
    share = special.expit(s)
    return _converged_sum(function(low + (high - low) * share), (high - low) * share * special.expit(-s) * ds)


def expectation(distribution: Distribution, function: Function, upto: float = 1.0) -> float:
    """E[f(X); X below its `upto` quantile]."""
    if not 0 < upto <= 1:
        raise InputError("upto is a probability, above 0 and at most 1")
    hazard, weights = probability_rule(upto)
    values = np.broadcast_to(function(np.exp(distribution.log_time(hazard))), weights.shape)
    if upto < 1:  # nothing need die away at a finite end
        values, weights = np.append(values, 0.0 * values[-1]), np.append(weights, 0.0)
    return _converged_sum(values, weights)


def covariance(distribution: Distribution, first: Function, second: Function) -> float:
    one, other = expectation(distribution, first), expectation(distribution, second)
    return expectation(distribution, lambda x: (first(x) - one) * (second(x) - other))


def derivative(function: Function, x: float) -> float:
    h = 1e-3 * (abs(x) or 1)
    return (8 * (function(x + h) - function(x - h)) - function(x + 2 * h) + function(x - 2 * h)) / (12 * h)


def root(function: Function, low: float, high: float) -> float:
    rising = function(low) < 0
    if rising == (function(high) < 0):
        raise Undefined(f"the function does not change sign between {low:g} and {high:g}")
    for _ in range(52):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) < 0) == rising else (low, middle)
    return (low + high) / 2


def argmax(function: Function, low: float, high: float) -> float:
    """The best point of a grid, refined between its neighbours by golden section."""
    grid = np.linspace(low, high, 41)
    heights = [function(float(x)) for x in grid]
    place = int(np.nanargmax(heights))
    best, height, low, high = grid[place], heights[place], grid[max(place - 1, 0)], grid[min(place + 1, 40)]
    for _ in range(48):
        trial = best + 0.381966 * (high - best if abs(high - best) > abs(best - low) else low - best)
        if (found := function(float(trial))) > height:
            best, trial, height = trial, best, found
        low, high = (trial, high) if abs(trial - low) < abs(best - low) else (low, trial)
    return float(best)


def sequence(first: float, last: float, step: float = 1.0) -> Any:
    check_length(count := np.floor((last - first) / step + 1e-9) + 1)
    if not count > 0:
        raise InputError("no number lies between these ends, going by this step")
    return first + step * np.arange(count)


def joined(*lists: Any) -> Any:
    check_length(sum(map(len, lists)))
    return np.concatenate(lists)


def total(items: Any) -> Any:
    if items.dtype != object:
        return float(items.sum())
    if len(items) > 2:  # by halves, since a running sum would copy the sources of error at every item
        items = [total(items[: len(items) // 2]), total(items[len(items) // 2 :])]
    return reduce(partial(elementwise, np.add), items, 0.0)


def polynomial_fit(x: Any, y: Any, powers: Any) -> Any:
    """Least-squares coefficients of the given powers of x."""
    if len(powers) > min(len(x), 12):
        raise InputError("polyfit takes at most 12 powers, and no more than it has points")
    solution = np.linalg.pinv(x[:, None] ** powers)
    return pack([total(elementwise(np.multiply, row, y)) for row in solution])


def crossing(sizes: Any, shares: Any, level: float) -> Any:
    """The n at which a simulated PCS last rises through `level`: linear in √n against the probit."""
    below = [i for i, share in enumerate(shares) if central(share) < level]
    if not below or below[-1] == len(shares) - 1:
        raise Undefined(f"the PCS does not cross {level:g} between n = {sizes[0]:g} and {sizes[-1]:g}")
    i = below[-1]

    def between(low: float, high: float) -> float:
        start, goal, end = special.ndtri(np.clip([low, level, high], 1e-9, 1 - 1e-9))
        first, last = np.sqrt(sizes[i : i + 2])
        return float(first + (last - first) * (goal - start) / (end - start)) ** 2

    return propagate(between, shares[i], shares[i + 1])


def _ordered(test: Callable[[Any, Any], Any], items: Any) -> Truth:
    return every([compare(test, *pair) for pair in pairwise(items)])


def _extreme(pick: Callable[..., Any], items: tuple[Any, ...]) -> Any:
    return pick(items[0] if len(items) == 1 and is_list(items[0]) else items, key=central)


def _of_one(function: Function) -> Function:
    return lambda x: elementwise(function, x)


MATHEMATICS: dict[str, Any] = {
    **{name: _of_one(function) for name, function in OF_ONE_NUMBER.items()},
    "pi": math.pi,
    "inf": math.inf,
    "round": lambda x, decimals=0: np.round(x, round(decimals)),
    "min": lambda *items: _extreme(min, items),
    "max": lambda *items: _extreme(max, items),
    "sum": total,
    "cumsum": lambda items: items.cumsum(),
    "len": lambda items: float(items.n if isinstance(items, LifeData) else len(items)),
    "sort": lambda items: np.sort(items),
    "join": joined,
    "seq": sequence,
    "all": every,
    "any": some,
    "finite": lambda x: Truth.of(math.isfinite(central(x))),
    "increasing": lambda items: _ordered(operator.lt, items),
    "decreasing": lambda items: _ordered(operator.gt, items),
    "E": expectation,
    "Var": lambda distribution, function: covariance(distribution, function, function),
    "Cov": covariance,
    "integral": integral,
    "derivative": derivative,
    "root": root,
    "argmax": argmax,
    "polyfit": polynomial_fit,
    "crossing": crossing,
}
