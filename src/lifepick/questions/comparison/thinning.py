"""Standing in for many distinct times with a few."""

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array


def landmarks(times: Array, count: Array, most: int) -> Array:
    """At most `most` of the times, in order: all if they are few, else quantiles that crowd at both ends."""
    distinct, index = np.unique(times, return_inverse=True)
    if len(distinct) <= most:
        return distinct
    share = np.sin(np.linspace(0, np.pi / 2, most // 2)) ** 2
    cumulative = np.cumsum(np.bincount(index, count))
    # Quantiles of the units find the heavy ties; quantiles of the distinct times find the rest.
    by_units = np.searchsorted(cumulative, share * cumulative[-1])
    by_rank = np.rint(np.sin(np.linspace(0, np.pi / 2, most - most // 2)) ** 2 * (len(distinct) - 1))
    return distinct[np.union1d(by_units, by_rank.astype(int))]


def thinned(data: LifeData, most: int) -> LifeData:
    """About `most` rows of each kind. Neighbouring rows merge at their mean log times."""
    if len(data.count) <= most:
        return data
    parts = []
    for kind in (data.is_exact, data.is_right, data.is_left, data.is_interval):
        if not kind.any():
            continue
        lower, upper, count = data.lower[kind], data.upper[kind], data.count[kind]
        # Intervals differ in two ends, and pairs of landmarks are many.
        marks = most // 8 if data.is_interval[kind][0] else most
        key = sum(
            place * np.searchsorted(landmarks(ends, count, marks), ends)
            for place, ends in ((1, lower), (most + 1, upper))
        )
        group = np.unique(key, return_inverse=True)[1]
        total = np.bincount(group, count)
        with np.errstate(divide="ignore"):
            means = [np.exp(np.bincount(group, count * np.log(ends)) / total) for ends in (lower, upper)]
        parts.append((*means, total))
    return LifeData(*map(np.concatenate, zip(*parts, strict=True)))  # type: ignore[arg-type]
