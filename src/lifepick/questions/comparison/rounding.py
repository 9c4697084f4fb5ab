"""Tied failure times have been rounded, which no continuous family should be blamed for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.data.units import with_unit
from lifepick.engine.fitting import NoMaximum, climb_from, fit_quietly
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

_MOST_ROWS = 20_000  # with more distinct times, the rounding is too fine to matter
_FINEST = 1e-6  # and so it is with a step that is a smaller share of the first time


def step(data: LifeData) -> float:
    """The coarsest grid on which all failure times lie, if any are tied; else 0. `data` must be grouped."""
    times, count = _failures(data)
    if len(times) < 2 or count.max() == 1:
        return 0.0
    # A grid in other units, such as days written as months, or of class middles, takes times to show.
    gap = np.diff(times).min()
    steps = np.append(0, np.cumsum(np.rint(np.diff(times) / gap)))
    gap = np.ptp(times) / steps[-1]
    off_grid = np.append(times - times[0] - gap * steps, (2 * times[0] + gap / 2) % gap - gap / 2)
    if len(times) > 5 and np.abs(off_grid).max() < 0.02 * gap:
        return float(gap)
    unit = 10.0 ** (np.floor(np.log10(times[-1])) - 11)
    return float(np.gcd.reduce(np.rint(times / unit).astype(np.int64)) * unit)


def _failures(data: LifeData) -> tuple[Array, Array]:
    """The distinct failure times, and the units at each."""
    times, count = data.lower[data.is_exact], data.count[data.is_exact]
    first = np.flatnonzero(np.diff(times, prepend=0))  # under late entry, one time may have several rows
    return times[first], np.add.reduceat(count, first) if len(first) else count


def _is_coarse(data: LifeData) -> bool:
    times, count = _failures(data)
    if not (width := step(data)):
        return False
    return bool(
        width >= 0.1 * min(times[np.searchsorted(np.cumsum(count), 0.1 * count.sum())], np.ptp(times))
    )


def _is_crowded(data: LifeData) -> bool:
    """Whether failures pile up on a few times that are far apart for their grid, as at uneven inspections."""
    times, count = _failures(data)
    return bool(1 < len(times) <= min(count.sum() / 3, 50) and np.median(np.diff(times)) > 2.5 * step(data))


def _widened(data: LifeData, below: Array, above: Array) -> LifeData:
    """Each distinct failure time as an interval that reaches so far, but not back beyond entry."""
    times = _failures(data)[0]
    place = np.minimum(np.searchsorted(times, data.lower), len(times) - 1)
    lower = np.maximum(data.lower - data.is_exact * below[place], 0 if data.entry is None else data.entry)
    return replace(data, lower=lower, upper=data.upper + data.is_exact * above[place])


def with_ties_spread(data: LifeData) -> LifeData:
    """Each tie is spread halfway to the nearest other failure time, on both sides."""
    if not step(data):
        return data
    times, count = _failures(data)
    gaps = np.diff(times)
    half = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps)) / 2 * (count > 1)
    return _widened(data, half, half)


def _refitted(member: Distribution, sample: Sample) -> float:
    """Rounding moves a peak only a little, so a search is needed only if the climb to it fails."""
    try:
        return climb_from(member, sample).loglik
    except NoMaximum:
        return fit_quietly(member.family, sample).loglik


def unrounded_logliks(data: LifeData, fits: Sequence[Distribution]) -> list[Array]:
    """The maxima near these fits if the failure times were rounded up, to the nearest step, or down."""
    times, logliks = _failures(data)[0], []
    if not (width := step(data)) or len(data.count) > _MOST_ROWS or width < _FINEST * times[0]:
        return []
    gaps = np.diff(times) if _is_crowded(data) else np.full(len(times) - 1, width)
    below, above = np.append(times[0] if _is_crowded(data) else width, gaps), np.append(gaps, gaps[-1])
    for share in (1, 0.5, 0):
        sample = Sample.of(_widened(data, share * below, (1 - share) * above))
        with suppress(NoMaximum):  # such a reading cannot be compared
            logliks.append(np.array([_refitted(member, sample) for member in fits]))
    return logliks


def caution(data: LifeData, unit: str | None = None) -> str | None:
    """A warning if the rounding is coarse enough to move the early lives."""
    if _is_crowded(data):
        times, count = _failures(data)
        look = f"the {count.sum():,.0f} failures share only {len(times)} times, as if found at inspections"
    elif _is_coarse(data):
        look = f"the failure times look rounded to steps of {with_unit(f'{step(data):.3g}', unit)}"
    else:
        return None
    return (
        f"{look}, but are fitted as exact, which can distort the best family and its B1 life; "
        "give each as lower and upper instead"
    )
