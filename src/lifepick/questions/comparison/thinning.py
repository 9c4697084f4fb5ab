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
    """About `most` rows of each kind, or more with entry ages. Neighbours merge at their mean log times."""
    if len(data.count) <= most * (1 if data.entry is None else 6):
        return data
    late = data.entry is not None and data.entry > 0
    parts = []
    for kind in (data.is_exact, data.is_right, data.is_left, data.is_interval):
        for rows in (kind & late, kind & np.logical_not(late)):
            if rows.any():
                parts.append(_merged(data.take(rows), most))
    lower, upper, entry, count = map(np.concatenate, zip(*parts, strict=True))
    return LifeData(lower, upper, count, entry=np.minimum(entry, np.nextafter(lower, 0)))


def _merged(data: LifeData, most: int) -> tuple[Array, ...]:
    """Rows of one kind, that all entered late or all from new."""
    ages = (data.lower, data.upper, np.zeros(len(data.count)) if data.entry is None else data.entry)
    # Rows may differ in two or three ages, and combinations of landmarks are many.
    marks = most // 8 if data.is_interval[0] else most if data.entry is None else most // 4
    key = sum(
        (most + 1) ** place * np.searchsorted(landmarks(ends, data.count, size), ends)
        for place, (ends, size) in enumerate(zip(ages, (marks, marks, max(most // 12, 4)), strict=True))
    )
    group = np.unique(key, return_inverse=True)[1]
    total = np.bincount(group, data.count)
    with np.errstate(divide="ignore"):
        return *(np.exp(np.bincount(group, data.count * np.log(ends)) / total) for ends in ages), total
