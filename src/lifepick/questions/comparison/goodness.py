"""The Anderson-Darling distance between a sample and its fit, under any censoring.

A censored unit is spread over the times at which it may have failed, as the fit itself says. The excess of
failures by each time then has mean 0 under any scheme that is independent of life. A unit that
entered late is expected to fail only after its entry, and probabilities count from the first entry.
"""

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families import Family
from lifepick.numerics.arrays import Array, Real

_POINTS = 48
_LEAST_VARIANCE = 0.05
_ANGLES = (np.arange(_POINTS) + 0.5) * (np.pi / 2 / _POINTS)
_GRID, _WIDTHS = np.sin(_ANGLES) ** 2, np.sin(2 * _ANGLES) * (np.pi / 2 / _POINTS)


def _exact_failures(times: Times, position: Array) -> Array:
    """How many have a position below each point of the grid."""
    cell = np.searchsorted(_GRID, position) * times.columns + np.arange(times.columns)
    weights = None if times.weights is None else np.broadcast_to(times.weights, cell.shape).ravel()
    counts = np.bincount(cell.ravel(), weights, (_POINTS + 1) * times.columns)
    return np.cumsum(counts.reshape(-1, times.columns)[:-1], axis=0)


def _spread(times: Times, points: Array, low: Real, high: Real) -> Array:
    """How many units lie below each point, if each is spread evenly between two probabilities."""
    slope = 1 / np.maximum(high - low, 1e-300)
    return np.array([times.total(np.clip((point - low) * slope, 0, 1)) for point in points])


def distance(family: Family, parameters: tuple[Real, ...], sample: Sample, has_survivors: bool) -> Array:
    """One value for each replicate. With survivors, it is the mean over the probabilities that were seen."""

    def cdf(y: Array) -> Array:
        if not sample.entry:
            return np.exp(family.log_cdf(y, *parameters))
        return -np.expm1(np.minimum(family.log_survival(y, *parameters) - at_first_entry, 0))

    with np.errstate(all="ignore"):
        if sample.entry:
            at_first_entry = np.where(
                sample.all_late, family.log_survival(sample.entry.first, *parameters), 0
            )
        latest = np.max([times.last for times, _ in sample.parts()], axis=0)
        top = cdf(latest) if has_survivors else np.ones(sample.columns)
        points = _GRID[:, None] * top
        expected = sample.n * points
        if sample.entry:
            expected += _spread(sample.entry, points, cdf(sample.entry.y), 1.0) - sample.entry.count * points
        excess = -expected
        if sample.exact:
            excess += _exact_failures(sample.exact, cdf(sample.exact.y) / top)
        for opens, closes in ((sample.right, None), (None, sample.left), (sample.opens, sample.closes)):
            if times := opens or closes:
                low, high = cdf(opens.y) if opens else 0.0, cdf(closes.y) if closes else 1.0
                excess += _spread(times, points, low, high)
        # The variance is binomial. Late entry can leave ages at which next to no failure is expected.
        variance = np.maximum(expected * (1 - expected / sample.n), _LEAST_VARIANCE if sample.entry else 0)
        return _WIDTHS @ (excess * excess / variance)
