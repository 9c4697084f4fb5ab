"""Bounds for a unit that fails by whichever of its modes comes first.

The modes' cumulative hazards add up, and their likelihoods are independent. So each mode's distance from its
estimate to its bound counts as an error, and the errors add in squares (Zou and Donner 2008).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array, Mask
from lifepick.questions.comparison.intervals import Uncertainty
from lifepick.questions.comparison.observed import observe
from lifepick.questions.comparison.quantities import Life, Quantity

_LEVELS = np.linspace(-14, 2.8, 43)  # of the log cumulative hazard, at which a family's bounds are found
_FINE = np.linspace(_LEVELS[0], _LEVELS[-1], 1 + 20 * (len(_LEVELS) - 1))
_OPEN = 600.0  # the log time that stands for 0 or infinity


class Hazards(NamedTuple):
    """A mode's cumulative hazard at some times: its two bounds, and between them the range of estimates."""

    lower: Array
    least: Array
    most: Array
    upper: Array


Part = Callable[[Array], Hazards]


def _log_times(found: Uncertainty, age: float) -> Array:
    """When the upper bound, the estimate and the lower bound on the hazard reach each of the fine levels."""
    shares = -np.expm1(-np.exp(_FINE))
    with np.errstate(divide="ignore"):
        estimate, band = (
            np.clip(np.log(np.maximum(times, 0)), -_OPEN, _OPEN)
            for times in (Life.times(found.estimate.member, shares, age), found.band(shares[::20]))
        )
    # The distance from the estimate changes slowly, even where the estimate itself bends.
    early, late = (estimate + np.interp(_FINE, _LEVELS, side - estimate[::20]) for side in band)
    return np.array([np.maximum.accumulate(early), estimate, np.minimum.accumulate(late[::-1])[::-1]])


def under_families(families: Sequence[Uncertainty], age: float) -> list[Part]:
    """One part for each family."""

    def part(early: Array, estimate: Array, late: Array) -> Part:
        def hazards(times: Array) -> Hazards:
            y = np.log(times)
            lower, upper = np.interp(y, late, _FINE, left=-np.inf), np.interp(y, early, _FINE, right=np.inf)
            middle = np.exp(np.clip(np.interp(y, estimate, _FINE, left=-np.inf), lower, upper))
            return Hazards(np.exp(lower), middle, middle, np.exp(upper))

        return hazards

    return [part(*_log_times(found, age)) for found in families]


def whichever(parts: Sequence[Part]) -> Part:
    """The whole unit's bounds rise with each of these four values, so their extremes cover every family."""

    def hazards(times: Array) -> Hazards:
        each = np.array([part(times) for part in parts])
        return Hazards(*each[:, :2].min(axis=0), *each[:, 2:].max(axis=0))

    return hazards


def without_family(data: LifeData, confidence: float, age: float) -> Part:
    """The two bounds at a confidence of a half stand for the estimate."""
    outer, inner = (observe(data, level, age) for level in (confidence, 0.5))

    def hazards(times: Array) -> Hazards:
        with np.errstate(divide="ignore"):
            (upper, lower), (most, least) = (-np.log(each.reliability(times)) for each in (outer, inner))
        return Hazards(lower, least, np.where(np.isinf(upper), least, most), upper)

    return hazards


def _crossing(is_past: Callable[[Array], Mask]) -> tuple[float, float]:
    """Two close times, between which `is_past` first holds; 0 or infinity if it always or never does."""
    low, high = 100 - _OPEN, _OPEN - 100
    for _ in range(8):
        grid = np.linspace(low, high, 33)
        if (past := is_past(np.exp(grid)))[0] or not past.any():
            return (0.0, 0.0) if past[0] else (math.inf, math.inf)
        low, high = grid[past.argmax() - 1], grid[past.argmax()]
    return math.exp(low), math.exp(high)


@dataclass(frozen=True)
class WholeUnit:
    parts: Sequence[Part]

    def hazard(self, times: Array) -> tuple[Array, Array]:
        """A count's lower error is not symmetric, so it is measured in cube roots, where it nearly is."""
        lower, least, most, upper = np.transpose([part(times) for part in self.parts], (1, 0, 2))
        total = least.sum(axis=0)
        with np.errstate(invalid="ignore"):
            errors = np.nan_to_num(least / total * (1 - np.cbrt(lower / least)))
        low = np.maximum(total * (1 - np.linalg.norm(errors, axis=0)) ** 3, lower.sum(axis=0))
        return low, most.sum(axis=0) + np.linalg.norm(upper - most, axis=0)

    def reliability(self, times: Array) -> tuple[Array, Array]:
        low, high = self.hazard(times)
        return np.exp(-high), np.exp(-low)

    def bounds(self, quantity: Quantity) -> tuple[float, float]:
        if not isinstance(quantity, Life):
            lower, upper = self.reliability(np.array([quantity.time]))
            return float(lower[0]), float(upper[0])
        hazard = -math.log1p(-quantity.share)
        return (
            _crossing(lambda times: self.hazard(times)[1] > hazard)[0],
            _crossing(lambda times: self.hazard(times)[0] >= hazard)[1],
        )

    def limiting(self, time: float) -> int:
        """The part whose hazard may be the largest just after this time."""
        times = np.array([max(time * (1 + 1e-6), math.exp(100 - _OPEN))])
        return int(np.argmax([part(times).upper[0] for part in self.parts]))
