"""Climbing a formula's likelihood from several starts on one data set."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.formula.family import Formula
from lifepick.families.formula.knots import climb_over_knots, knots_of
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.jets import index_pairs
from lifepick.numerics.newton import Climb, ascend

REACH = 600.0  # a little further, a parameter with this logarithm would overflow
# A flatter maximum is not told from a limit: a step of 1 along it loses under 1e-8 a failure.
_LEVEL = 1e-8


def is_peak(found: Climb, failures: Array | float) -> Mask:
    return found.converged & (found.curvature > _LEVEL * failures)


def copies(sample: Sample, theta: Array) -> Sample:
    """A sample of one column, once for each point. A batch already has a column for each."""
    return sample if sample.columns == theta.shape[1] else sample.take(np.zeros(theta.shape[1], int))


def values(family: Formula, sample: Sample, theta: Array) -> Array:
    return family.log_likelihood(theta, copies(sample, theta))[0]


def trustworthy(family: Formula, sample: Sample, theta: Array) -> Mask:
    """Whether ln L at each point survives worse rounding. Where rounding rules it, a height means nothing."""
    error = values(family.roughened, sample, theta) - values(family, sample, theta)
    return np.abs(error) < 1e-5 * sample.failures


def climb_columns(family: Formula, sample: Sample, theta: Array, tolerance: float, steps: int) -> Climb:
    """Each column of the sample from its own start. `tolerance` is per failure."""
    size = sample.failures
    if knots_of(family):
        return climb_over_knots(family, sample, theta, tolerance * size, steps)
    return ascend(family.log_likelihood, sample, theta, tolerance * size, steps, family.linear, size, REACH)


def climb(family: Formula, sample: Sample, theta: Array, tolerance: float, steps: int) -> Climb:
    return climb_columns(family, copies(sample, theta), theta, tolerance, steps)


def smooth_climb(
    family: Formula, sample: Sample, theta: Array, tolerance: float, steps: int, reach: float = REACH
) -> Climb:
    """A climb that takes no heed of corners."""
    batch, size = copies(sample, theta), float(sample.failures[0])
    return ascend(family.log_likelihood, batch, theta, tolerance * size, steps, family.linear, size, reach)


@dataclass(frozen=True)
class _Tethered:
    """A sample, with a pull on each column's coordinates towards `centre`."""

    sample: Sample
    centre: Array
    pull: Array

    @property
    def columns(self) -> int:
        return self.sample.columns

    def take(self, columns: Array) -> _Tethered:
        return _Tethered(self.sample.take(columns), self.centre[:, columns], self.pull[:, columns])


def tethered(family: Formula, sample: Sample, start: Array, centre: Array, pull: Array) -> Array:
    """The maxima of ln L - Σ pull · (theta - centre)² / 2, which stay clear of any limit."""

    def objective(theta: Array, batch: _Tethered) -> Array:
        jet, away = family.log_likelihood(theta, batch.sample), theta - batch.centre
        jet[0] -= np.sum(batch.pull * away * away, axis=0) / 2
        jet[1 : 1 + len(theta)] -= batch.pull * away
        jet[1 + len(theta) :] -= [batch.pull[i] * (i == j) for i, j in index_pairs(len(theta))]
        return jet

    pull = pull / np.where(family.linear[:, None], np.maximum(start * start, 1), 1)
    batch, size = _Tethered(copies(sample, start), centre, pull), float(sample.failures[0])
    return ascend(objective, batch, start, 1e-6 * size, 60, family.linear, size).theta


def moderate(family: Formula, sample: Sample, start: Array, members: Array) -> Array:
    """A good fit, reached from `start`, that is not far from the middle of these members."""
    centre, pull = (
        np.median(members, axis=1, keepdims=True),
        np.full((len(start), 1), 3e-4 * sample.failures[0]),
    )
    return tethered(family, sample, start[:, None], centre, pull)[:, 0]
