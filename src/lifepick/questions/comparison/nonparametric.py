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


def segment_masses(spans: Spans, count: Array) -> Array:
    """By self-consistency. The product-limit start is already the answer unless intervals overlap."""
    open_ended = spans.last == spans.segments - 1
    deaths = spans.cover(count * ~open_ended / (spans.last - spans.first + 1))
    leaving = deaths + np.bincount(spans.first, count * open_ended, spans.segments + 1)[1:]
    at_risk = np.cumsum(leaving[::-1])[::-1]
    hazard = np.divide(deaths, at_risk, out=np.zeros(spans.segments), where=at_risk > 0)
    hazard[-1] = 1
    masses = hazard * np.append(1, np.cumprod(1 - hazard[:-1]))
    for _ in range(2000):
        growth = spans.cover(count / spans.mass(masses)) / count.sum()
        if growth.max() < 1 + 1e-5:
            break
        masses *= growth
    return masses


def estimated_cdf(data: LifeData) -> tuple[Array, Array]:
    """The recorded times in order, and the share of units estimated to have failed by each."""
    ends = np.concatenate([data.lower, data.upper])
    times = np.unique(ends[(ends > 0) & np.isfinite(ends)])
    last = np.searchsorted(times, data.upper)
    first = np.where(data.is_exact, last, np.searchsorted(times, data.lower, side="right"))
    masses = segment_masses(Spans(first, last, len(times) + 1), data.count)
    return times, np.minimum(np.cumsum(masses)[:-1], 1)
