"""The Anderson-Darling distance between a sample and its fit, under any censoring.

A censored unit is spread over the times at which it may have failed, as the fit itself says. The excess of
failures by each time then has mean 0 under any scheme that is independent of life.
"""

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families import Family
from lifepick.numerics.arrays import Array, Real

_POINTS = 48
_ANGLES = (np.arange(_POINTS) + 0.5) * (np.pi / 2 / _POINTS)
_GRID, _WIDTHS = np.sin(_ANGLES) ** 2, np.sin(2 * _ANGLES) * (np.pi / 2 / _POINTS)


def _exact_failures(times: Times, position: Array) -> Array:
    """How many have a position below each point of the grid."""
    cell = np.searchsorted(_GRID, position) * times.columns + np.arange(times.columns)
    weights = None if times.weights is None else np.broadcast_to(times.weights, cell.shape).ravel()
    counts = np.bincount(cell.ravel(), weights, (_POINTS + 1) * times.columns)
    return np.cumsum(counts.reshape(-1, times.columns)[:-1], axis=0)


def distance(family: Family, parameters: tuple[Real, ...], sample: Sample, has_survivors: bool) -> Array:
    """One value for each replicate. With survivors, it is the mean over the probabilities that were seen."""

    def cdf(y: Array) -> Array:
        return np.exp(family.log_cdf(y, *parameters))

    with np.errstate(all="ignore"):
        latest = np.max([times.last for times, _ in sample.parts()], axis=0)
        top = cdf(latest) if has_survivors else np.ones(sample.columns)
        points = _GRID[:, None] * top
        excess = -sample.n * points
        if sample.exact:
            excess += _exact_failures(sample.exact, cdf(sample.exact.y) / top)
        for opens, closes in ((sample.right, None), (None, sample.left), (sample.opens, sample.closes)):
            if times := opens or closes:
                low, high = cdf(opens.y) if opens else 0.0, cdf(closes.y) if closes else 1.0
                slope = 1 / np.maximum(high - low, 1e-300)
                excess += [times.total(np.clip((point - low) * slope, 0, 1)) for point in points]
        return _WIDTHS @ (excess * excess / (sample.n * points * (1 - points)))
