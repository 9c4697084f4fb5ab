"""The simulated distribution of a statistic, kept as whole counts in fixed bins.

Counts add exactly and in any order, so shards of any size merge to the same bytes, and the size of a tally
does not grow with the replications. Bins are 0.2% wide on a logarithmic scale on either side of 0. The
middle bin holds ties at 0, which nested families produce. Every summary of an empty tally is NaN.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifepick.numerics.arrays import Array

_TIE = 1e-9
_PER_E_FOLD = 512
_SIDE = 46 * _PER_E_FOLD  # reaches 1e11
BINS = 2 * _SIDE + 1
_POSITIVE_EDGES = _TIE * np.exp(np.arange(_SIDE + 1) / _PER_E_FOLD)
EDGES = np.concatenate([-_POSITIVE_EDGES[::-1], _POSITIVE_EDGES])


def bin_of(values: Array) -> Array:
    steps = np.ceil(np.log(np.clip(np.abs(values), _TIE, EDGES[-1]) / _TIE) * _PER_E_FOLD)
    return (_SIDE + np.copysign(np.minimum(steps, _SIDE), values)).astype(np.intp)


@dataclass(frozen=True)
class Tally:
    bins: Array  # the occupied ones, in order
    counts: Array
    failed: int = 0  # replicates in which a fit had no maximum or did not reach it

    @classmethod
    def from_dense(cls, counts: Array, failed: int) -> Tally:
        bins = np.flatnonzero(counts)
        return cls(bins, counts[bins], failed)

    @classmethod
    def of(cls, values: Array) -> Tally:
        good = values[np.isfinite(values)]
        return cls.from_dense(np.bincount(bin_of(good)), values.size - good.size)

    def __add__(self, other: Tally) -> Tally:
        counts = np.zeros(BINS, np.int64)
        counts[self.bins] = self.counts
        counts[other.bins] += other.counts
        return Tally.from_dense(counts, self.failed + other.failed)

    def negated(self) -> Tally:
        return Tally(BINS - 1 - self.bins[::-1], self.counts[::-1], self.failed)

    @cached_property
    def size(self) -> int:
        """The replicates that gave a value."""
        return int(self.counts.sum())

    @property
    def ties(self) -> int:
        return int(self.counts[self.bins == _SIDE].sum())

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        """Corners of the cumulative count, which is linear within a bin."""
        cumulative = np.cumsum(self.counts)
        edges = np.column_stack([EDGES[self.bins], EDGES[self.bins + 1]])
        return edges.ravel(), np.column_stack([cumulative - self.counts, cumulative]).ravel().astype(float)

    def above(self, threshold: float = 0.0) -> float:
        """The share of values above the threshold. Exact at 0, where a tie is not above."""
        if not self.size:
            return math.nan
        at = _TIE if abs(threshold) < _TIE else threshold
        return (self.size - float(np.interp(at, *self._curve))) / self.size

    def standard_error(self, share: float) -> float:
        """Of a simulated share. It is never 0: a share of 0 or 1 counts as half a replicate from it."""
        if not self.size:
            return math.nan
        share = min(max(share, 0.5 / self.size), 1 - 0.5 / self.size)
        return math.sqrt(share * (1 - share) / self.size)

    def quantile(self, p: float) -> float:
        if not self.size:
            return math.nan
        edges, cumulative = self._curve
        value = float(np.interp(p * self.size, cumulative, edges))
        return 0.0 if abs(value) <= _TIE else value

    def central_moment(self, order: int) -> float:
        return float(np.sum(self.counts * (self._centres - self.mean) ** order) / (self.size or math.nan))

    @cached_property
    def _centres(self) -> Array:
        return (EDGES[self.bins] + EDGES[self.bins + 1]) / 2

    @cached_property
    def mean(self) -> float:
        return float(np.sum(self.counts * self._centres) / (self.size or math.nan))
