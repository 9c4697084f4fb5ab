"""The functions of the expression language that only approximate their value.

Each can also give a value that is off by its estimated error. The audit evaluates a claim both ways, and so
learns how far the errors move it, whatever the expression does with them.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.expressions.values import Unchecked, Undefined, is_list
from lifepick.families.distribution import Distribution
from lifepick.numerics.quadrature import probability_rule
from lifepick.papers.integrals import Function, integral


def _expectation(distribution: Distribution, function: Function, upto: float, order: int) -> float:
    """The quadrature sum, if its terms die away at both ends. Only there may the integrand overflow."""
    hazard, weights = probability_rule(upto, order)
    terms = np.broadcast_to(function(np.exp(distribution.log_time(hazard))), weights.shape) * weights
    finite = np.flatnonzero(np.isfinite(terms))
    if finite.size < 20 or finite[-1] - finite[0] >= finite.size:
        raise Unchecked("the integrand is not a finite number throughout its range")
    sizes = np.abs(terms[finite])
    for end, inner in ((0, order), (-1, -1 - order))[: 1 + (upto == 1)]:  # a finite end need not die away
        if sizes[end] > 1e-8 * sizes.sum():
            if sizes[end] < 0.9 * sizes[inner]:
                raise Unchecked("the integrand dies away too slowly for us to follow")
            raise Undefined("the integral does not converge")
    return float(terms[finite].sum())


def _derivative(function: Function, x: float) -> tuple[float, float]:
    from scipy import differentiate

    found = differentiate.derivative(
        np.vectorize(function, otypes=[float]), x, order=4, initial_step=2e-3 * (abs(x) or 1), maxiter=2
    )
    return float(found.df), float(found.error)


def _argmax(function: Function, low: float, high: float, points: int) -> float:
    """The best point of a grid, refined between its neighbours by golden section."""
    grid = np.linspace(low, high, points)
    heights = [function(float(x)) for x in grid]
    place = int(np.nanargmax(heights))
    best, height = grid[place], heights[place]
    low, high = grid[max(place - 1, 0)], grid[min(place + 1, points - 1)]
    for _ in range(48):
        trial = best + 0.381966 * (high - best if abs(high - best) > abs(best - low) else low - best)
        if (found := function(float(trial))) > height:
            best, trial, height = trial, best, found
        low, high = (trial, high) if abs(trial - low) < abs(best - low) else (low, trial)
    return float(best)


class Approximate:
    """With `signs`, each value is moved by its error, in the direction of the next sign."""

    def __init__(self, signs: Iterator[float] | None = None):
        self._signs = signs

    def functions(self) -> dict[str, Any]:
        return {
            **{"E": self.expectation, "Var": self.variance, "Cov": self.covariance},
            **{"integral": self.integral, "derivative": self.derivative},
            **{"root": self.root, "argmax": self.argmax},
        }

    def _given(self, value: float, error: Callable[[], float]) -> float:
        return value + next(self._signs) * error() if self._signs else value

    def integral(self, function: Function, low: float, high: float) -> float:
        value, error = integral(function, low, high)
        return self._given(value, lambda: error)

    def expectation(self, distribution: Distribution, function: Function, upto: float = 1.0) -> float:
        """E[f(X); X below its `upto` quantile]."""
        if not 0 < upto <= 1:
            raise InputError("upto is a probability, above 0 and at most 1")
        value = _expectation(distribution, function, upto, 16)
        return self._given(value, lambda: 2 * abs(_expectation(distribution, function, upto, 101) - value))

    def covariance(self, distribution: Distribution, first: Function, second: Function) -> float:
        one, other = self.expectation(distribution, first), self.expectation(distribution, second)
        return self.expectation(distribution, lambda x: (first(x) - one) * (second(x) - other))

    def variance(self, distribution: Distribution, function: Function) -> float:
        return self.covariance(distribution, function, function)

    def derivative(self, function: Function, x: float) -> Any:
        at = cache(lambda point: function(float(point)))
        if is_list(items := at(x + 2e-3 * (abs(x) or 1))):
            each = (partial(lambda i, point: at(point)[i], i) for i in range(len(items)))
            return np.array([self.derivative(item, x) for item in each])
        value, error = _derivative(at, x)
        if math.isnan(value):
            raise Unchecked("the function is not a finite number on both sides of that point")
        return self._given(value, lambda: error)

    def root(self, function: Function, low: float, high: float) -> float:
        rising = function(low) < 0
        if rising == (function(high) < 0):
            raise Undefined(f"the function does not change sign between {low:g} and {high:g}")
        for _ in range(52):
            middle = (low + high) / 2
            low, high = (middle, high) if (function(middle) < 0) == rising else (low, middle)
        return self._given((low + high) / 2, lambda: abs(high - low))

    def argmax(self, function: Function, low: float, high: float) -> float:
        value = _argmax(function, low, high, 41)
        return self._given(value, lambda: abs(_argmax(function, low, high, 200) - value))


APPROXIMATE = frozenset(Approximate().functions())
