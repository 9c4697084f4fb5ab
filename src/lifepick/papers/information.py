"""Standard errors at any member of a family, from differences of its log-likelihood.

Papers take the observed information in their own parameters, and at their own estimates, which need not
be a maximum. So this needs only values of the log-likelihood, from either route.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

Quantity = Callable[[Distribution], float]
_STEP = 1e-3  # in standard errors, where truncation and rounding both cost about 1e-7


def _near(member: Distribution, quantity: Quantity) -> Callable[[Array], float]:
    """The quantity after a move u, which multiplies each parameter by e^u, or adds u to one that is 0."""
    values = np.array(member.values)

    def moved(u: Array) -> float:
        try:
            return quantity(Distribution(member.family, tuple(np.where(values, values * np.exp(u), u))))
        except InputError:  # outside the family
            return np.nan

    return moved


def _slopes(function: Callable[[Array], float], steps: Array) -> Array:
    return np.array([function(step) - function(-step) for step in steps.T]) / 2


def _curvature(function: Callable[[Array], float], steps: Array) -> Array:
    """Minus the second differences along the columns of `steps`."""
    centre = function(0 * steps[0])

    def along(step: Array) -> float:
        return 2 * centre - function(step) - function(-step)

    bends = np.diag([along(step) for step in steps.T])
    for i, j in combinations(range(len(steps)), 2):
        bends[i, j] = bends[j, i] = (along(steps[:, i] + steps[:, j]) - bends[i, i] - bends[j, j]) / 2
    return bends


def standard_errors(member: Distribution, loglik: Quantity, quantities: list[Quantity]) -> Array | None:
    """By the delta method. None unless the observed information is positive definite."""
    function, steps = _near(member, loglik), 1e-5 * np.eye(len(member.values))
    # Each pass turns the steps to the axes of the likelihood, so that a narrow ridge keeps its digits.
    for _ in range(6):
        if not np.isfinite(bends := _curvature(function, steps)).all():
            return None
        sizes, axes = np.linalg.eigh(bends)
        if np.allclose(np.abs(sizes), _STEP**2, rtol=0.5, atol=0):
            break
        steps = steps @ axes * _STEP / np.sqrt(np.maximum(np.abs(sizes), 1e-4 * _STEP**2))
        steps /= np.maximum(np.abs(steps).max(axis=0) / 0.1, 1)
    else:
        return None
    bends = (16 * _curvature(function, steps / 2) - bends) / 3  # a straight step leaves a curved ridge
    # With θ = e^u, θᵢθⱼ ∂²L/∂θᵢ∂θⱼ = ∂²L/∂uᵢ∂uⱼ - δᵢⱼ ∂L/∂uᵢ.
    rises = (80 * _slopes(function, steps / 20) - 10 * _slopes(function, steps / 10)) / 3
    gradient = np.linalg.solve(steps.T, rises) * (np.array(member.values) != 0)
    sizes, axes = np.linalg.eigh(bends + steps.T * gradient @ steps)
    if not sizes.min() > 0:
        return None
    slopes = np.array([_slopes(_near(member, quantity), steps / 100) * 100 for quantity in quantities])
    return np.hypot.reduce(slopes @ axes / np.sqrt(sizes), axis=1, initial=0.0)
