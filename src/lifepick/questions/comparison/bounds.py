"""One bound on a quantity for all the families together, and a bound that needs no family."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array
from lifepick.questions.comparison.intervals import Uncertainty
from lifepick.questions.comparison.quantities import Life, Quantity, Reliability
from lifepick.questions.comparison.results import Bound


def span(data: LifeData) -> tuple[float, float]:
    """The first time by which a unit had failed, and the last at which one was seen."""
    return float(data.upper.min()), float(np.where(data.is_right, data.lower, data.upper).max())


def envelope(quantity: Quantity, families: Sequence[Uncertainty], data: LifeData) -> Bound:
    """It misses only if the true family's own bound does, or if that family is not among these."""
    lowest = min(families, key=lambda family: family.bounds[quantity][0])
    lower, upper = lowest.bounds[quantity][0], max(family.bounds[quantity][1] for family in families)
    first, last = span(data)
    early, late = (quantity.point(value)[0] for value in (lower, quantity.under(lowest.estimate.member)))
    extrapolation = "late" if late > last else "early" if early < first else None
    return Bound(
        lower, upper if upper < math.inf else None, lowest.estimate.member.family.name, extrapolation
    )


def _below(ages: Array, count: Array, times: Array) -> Array:
    """How many units have an age below each time."""
    order = np.argsort(ages)
    return np.append(0, np.cumsum(count[order]))[np.searchsorted(ages[order], times)]


def _least_reliability(data: LifeData, times: Array, confidence: float) -> Array:
    """Clopper and Pearson's bound, from the units that outlived each time and those that may have failed.

    With m units at risk throughout and no failure it is (1 - confidence)^(1/m).
    """
    failed = _below(data.lower, data.count * ~data.is_right, times)
    outlived = data.n - _below(data.lower, data.count, times)
    if data.entry is not None:  # the number at risk is at its least just before an entry, or at the end
        entries = np.unique(data.entry[data.entry > 0])
        at_entry, at_end = (
            _below(data.entry, data.count, t) - _below(data.lower, data.count, t) for t in (entries, times)
        )
        fewest = np.append(np.inf, np.minimum.accumulate(at_entry))[np.searchsorted(entries, times)]
        outlived = np.where(failed, 0, np.minimum(fewest, at_end))
    return np.where(outlived > 0, special.betaincinv(np.maximum(outlived, 1), failed + 1, 1 - confidence), 0)


def distribution_free(quantity: Quantity, data: LifeData, confidence: float) -> Bound:
    if isinstance(quantity, Life):
        times = np.unique(data.lower)
        shown = times[_least_reliability(data, times, confidence) >= 1 - quantity.share]
        return Bound(float(shown.max(initial=0)), None, None)
    return Bound(float(_least_reliability(data, np.array([quantity.time]), confidence)[0]), 1.0, None)


def typical_reliability(data: LifeData) -> Reliability | None:
    """At the time that half of the units are known to have outlived, or else the first that any is."""
    times = np.unique(data.lower[data.lower > 0])
    reached = times[_below(data.lower, data.count, times) <= data.n / 2]
    return Reliability(float(reached[-1] if reached.size else times[0])) if times.size else None


def units_without_failure(share: float, confidence: float) -> int:
    """How many must all survive a time, to show that at most this share fails by then."""
    return math.ceil(math.log1p(-confidence) / math.log1p(-share) - 1e-9)
