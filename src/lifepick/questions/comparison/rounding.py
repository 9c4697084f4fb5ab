"""Tied failure times have been rounded, which no continuous family should be blamed for."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import NoMaximum, fit_sample
from lifepick.families import Family
from lifepick.numerics.arrays import Array

_MOST_ROWS = 20_000  # with more distinct times, the rounding is too fine to matter


def step(data: LifeData) -> float:
    """The smallest gap between failure times if any are tied, and otherwise 0. `data` must be grouped."""
    times = data.lower[data.is_exact]
    return float(np.diff(times).min()) if len(times) > 1 and data.count[data.is_exact].max() > 1 else 0.0


def with_ties_spread(data: LifeData) -> LifeData:
    """Each tie is spread halfway to the nearest other failure time, on both sides."""
    if not step(data):
        return data
    gaps, half = np.diff(data.lower[data.is_exact]), np.zeros(len(data.count))
    half[data.is_exact] = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps)) / 2
    half *= data.count > 1
    return LifeData(np.maximum(data.lower - half, 0), data.upper + half, data.count)


def unrounded_logliks(data: LifeData, families: Sequence[Family]) -> list[Array]:
    """The families' maxima if the failure times were rounded up, to the nearest step, or down."""
    width, logliks = step(data) * data.is_exact, []
    for share in (1, 0.5, 0) if width.any() and len(width) <= _MOST_ROWS else ():
        lower, upper = np.maximum(data.lower - share * width, 0), data.upper + (1 - share) * width
        sample = Sample.of(LifeData(lower, upper, data.count))
        with suppress(NoMaximum):  # such a reading cannot be compared
            logliks.append(np.array([fit_sample(family, sample).loglik for family in families]))
    return logliks


def caution(data: LifeData) -> str | None:
    """A warning if the rounding is coarse enough to move the early lives."""
    times, count = data.lower[data.is_exact], data.count[data.is_exact]
    if not step(data):
        return None
    tenth = times[np.searchsorted(np.cumsum(count), 0.1 * count.sum())]
    if step(data) < 0.1 * min(tenth, np.ptp(times)):
        return None
    return (
        f"the failure times look rounded to steps of {step(data):.3g}, but are fitted as exact, which can "
        "distort the best family and its B1 life; give each as lower and upper instead"
    )
