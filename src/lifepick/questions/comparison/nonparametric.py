"""Turnbull's estimate of a distribution from censored data. For right censoring it is Kaplan-Meier's.

Times t[0] < … < t[k-1] cut the time axis into segments 0 … k. Segment s is (t[s-1], t[s]].
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array


@dataclass(frozen=True)
class Spans:
    """Runs of segments, from `first` to `last` inclusive."""

    first: Array
    last: Array
    segments: int

    def mass(self, masses: Array) -> Array:
        """The probability of each span, from those of the segments."""
        cumulative = np.append(0, np.cumsum(masses))
        return np.maximum(cumulative[self.last + 1] - cumulative[self.first], masses[self.first])

    def cover(self, values: Array) -> Array:
        """For each segment, the sum of `values` over the spans that hold it."""
        size = self.segments + 1
        steps = np.bincount(self.first, values, size) - np.bincount(self.last + 1, values, size)
        return np.maximum(np.cumsum(steps)[:-1], 0)


def _product_limit(deaths: Array, at_risk: Array, highest: float = 1.0) -> Array:
    hazard = np.minimum(np.divide(deaths, at_risk, out=np.zeros(len(deaths)), where=at_risk > 1e-9), highest)
    hazard[-1] = 1
    return hazard * np.append(1, np.cumprod(1 - hazard[:-1]))


def _from_here_on(values: Array) -> Array:
    return np.cumsum(values[::-1])[::-1]


def segment_masses(spans: Spans, count: Array, waiting: Array | None = None) -> Array:
    """By self-consistency. The product-limit start is already the answer unless intervals overlap.

    `waiting` counts, for each segment, the units that have not entered by its start.
    """
    open_ended = spans.last == spans.segments - 1
    deaths = spans.cover(count * ~open_ended / (spans.last - spans.first + 1))
    leaving = deaths + np.bincount(spans.first, count * open_ended, spans.segments + 1)[1:]
    if waiting is not None:
        return _late_masses(spans, count, waiting, deaths, leaving)
    masses = _product_limit(deaths, _from_here_on(leaving))
    for _ in range(2000):
        growth = spans.cover(count / spans.mass(masses)) / count.sum()
        if growth.max() < 1 + 1e-5:
            break
        masses *= growth
    return masses


def _late_masses(spans: Spans, count: Array, waiting: Array, deaths: Array, leaving: Array) -> Array:
    """EM on the hazards: each failure is shared among its segments, and is at risk until then."""
    closed = spans.last < spans.segments - 1
    failures, withdrawn = Spans(spans.first[closed], spans.last[closed], spans.segments), leaving - deaths
    for _ in range(2000 if (failures.first < failures.last).any() else 0):
        # A hazard of 1 would leave no mass for the units that enter afterwards.
        masses = _product_limit(deaths, _from_here_on(deaths + withdrawn) - waiting, 1 - 1e-4) + 1e-13
        before, deaths = deaths, masses * failures.cover(count[closed] / failures.mass(masses))
        if np.abs(deaths - before).max() < 1e-7 * count[closed].sum():
            break
    return _product_limit(deaths, _from_here_on(deaths + withdrawn) - waiting)


def first_age(data: LifeData) -> float:
    """The age from which the data can estimate a distribution: 0, unless units entered late.

    Nothing is known of an age at which no unit was under observation. Of the unbroken runs of ages, this
    starts the one with the most units.
    """
    if data.entry is None:
        return 0.0
    order = np.argsort(data.entry)
    entry, leaves = data.entry[order], np.where(data.is_right, data.lower, data.upper)[order]
    # A survivor hands over to a unit that enters as it leaves; after a last failure the estimate is 1.
    reach = np.maximum.accumulate(np.where(data.is_right[order], np.nextafter(leaves, np.inf), leaves))
    starts = np.flatnonzero(np.append(True, entry[1:] >= reach[:-1]))
    return float(entry[starts[np.add.reduceat(data.count[order], starts).argmax()]])


def estimated_cdf(data: LifeData) -> tuple[Array, Array]:
    """The recorded times in order, and the share that fails by each, of units that reach `first_age`."""
    if data.entry is not None:
        data = data.take(data.entry >= first_age(data))
    ends = np.concatenate([data.lower, data.upper, () if data.entry is None else data.entry])
    times = np.unique(ends[(ends > 0) & np.isfinite(ends)])
    last = np.searchsorted(times, data.upper)
    first = np.where(data.is_exact, last, np.searchsorted(times, data.lower, side="right"))
    waiting = None
    if data.entry is not None:
        entered = np.bincount(np.searchsorted(times, data.entry, side="right"), data.count, len(times) + 1)
        waiting = data.n - np.cumsum(entered)
    masses = segment_masses(Spans(first, last, len(times) + 1), data.count, waiting)
    return times, np.minimum(np.cumsum(masses)[:-1], 1)
