"""The simulated distribution of a statistic, kept as whole counts in bins.

Counts add exactly and in any order, so shards of any size merge to the same bytes, and the size of a tally
does not grow with the replications. Every summary of an empty tally is NaN.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from lifepick.numerics.arrays import Array

_TIE = 1e-9
_PER_E_FOLD = 512
_SIDE = 46 * _PER_E_FOLD  # reaches 1e11
BINS = 2 * _SIDE + 1
_POSITIVE_EDGES = _TIE * np.exp(np.arange(_SIDE + 1) / _PER_E_FOLD)
EDGES = np.concatenate([-_POSITIVE_EDGES[::-1], _POSITIVE_EDGES])
_MOST_BINS = 2**15


def bin_of(values: Array) -> Array:
    steps = np.ceil(np.log(np.clip(np.abs(values), _TIE, EDGES[-1]) / _TIE) * _PER_E_FOLD)
    return (_SIDE + np.copysign(np.minimum(steps, _SIDE), values)).astype(np.intp)


@dataclass(frozen=True)
class Tally:
    """Of T. Bins are 0.2% wide on either side of 0, and the middle one holds the ties of nested families."""

    bins: Array  # the occupied ones, in order
    counts: Array
    failed: int = 0  # replicates that gave no value, as when a fit did not reach its maximum
    empty: int = 0  # replicates in which no unit failed, whether or not they gave a value
    tie: ClassVar[float] = _TIE

    @classmethod
    def from_dense(cls, counts: Array, failed: int, empty: int = 0) -> Tally:
        bins = np.flatnonzero(counts)
        return cls(bins, counts[bins], failed, empty)

    @classmethod
    def of(cls, values: Array, empty: int = 0) -> Tally:
        good = values[np.isfinite(values)]
        return cls.from_dense(np.bincount(bin_of(good)), values.size - good.size, empty)

    def __add__(self, other: Tally) -> Tally:
        counts = np.zeros(BINS, np.int64)
        counts[self.bins] = self.counts
        counts[other.bins] += other.counts
        return Tally.from_dense(counts, self.failed + other.failed, self.empty + other.empty)

    def negated(self) -> Tally:
        return Tally(BINS - 1 - self.bins[::-1], self.counts[::-1], self.failed, self.empty)

    @cached_property
    def _edges(self) -> Array:
        """The two ends of each occupied bin."""
        return np.column_stack([EDGES[self.bins], EDGES[self.bins + 1]])

    @cached_property
    def size(self) -> int:
        """The replicates that gave a value."""
        return int(self.counts.sum())

    @property
    def ties(self) -> int:
        return int(self.counts[(self._edges[:, 0] <= 0) & (self._edges[:, 1] >= 0)].sum())

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        """Corners of the cumulative count, which is linear within a bin."""
        cumulative = np.cumsum(self.counts)
        return self._edges.ravel(), np.column_stack([cumulative - self.counts, cumulative]).ravel().astype(
            float
        )

    def above(self, threshold: float = 0.0) -> float:
        """The share of values above the threshold. Exact at 0, where a tie is not above."""
        if not self.size:
            return math.nan
        at = self.tie if abs(threshold) < self.tie else threshold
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
        return 0.0 if abs(value) <= self.tie else value

    def central_moment(self, order: int) -> float:
        return float(np.sum(self.counts * (self._centres - self.mean) ** order) / (self.size or math.nan))

    @cached_property
    def _centres(self) -> Array:
        return self._edges[:, 0] / 2 + self._edges[:, 1] / 2

    @cached_property
    def mean(self) -> float:
        return float(np.sum(self.counts * self._centres) / (self.size or math.nan))


def _ranks(values: Array) -> Array:
    """Each float's place among all floats, counted from 0."""
    return np.where(values < 0, -1, 1) * np.abs(values).view(np.int64)


@dataclass(frozen=True)
class FineTally(Tally):
    """Of a statistic whose place and spread are not known beforehand.

    A bin is a run of 2^`bits` neighbouring floats, for the fewest `bits` that leave at most 32,768 occupied.
    That depends on the values alone, not on their order or shards. A narrow distribution gets narrow bins,
    and one with few distinct values is kept exactly. A round number is the upper end of its bin.
    """

    bits: int = 0
    tie: ClassVar[float] = 0.0

    @classmethod
    def of(cls, values: Array, empty: int = 0) -> FineTally:
        ranks = _ranks(values[np.isfinite(values)])
        return cls._coarsened(ranks, np.ones_like(ranks), values.size - ranks.size, empty, 0)

    @classmethod
    def _coarsened(cls, bins: Array, counts: Array, failed: int, empty: int, bits: int) -> FineTally:
        order = np.argsort(bins, kind="stable")
        bins, counts, more = bins[order], counts[order], 0
        while np.count_nonzero(first := np.append(True, bins[1:] != bins[:-1])[: len(bins)]) > _MOST_BINS:
            bins, more = -(-bins >> 1), more + 1
        return cls(bins[first], np.add.reduceat(counts, np.flatnonzero(first)), failed, empty, bits + more)

    def __add__(self, other: Tally) -> FineTally:
        assert isinstance(other, FineTally)
        bits = max(self.bits, other.bits)
        bins = np.concatenate([-(-part.bins >> (bits - part.bits)) for part in (self, other)])
        counts = np.append(self.counts, other.counts)
        return self._coarsened(bins, counts, self.failed + other.failed, self.empty + other.empty, bits)

    @cached_property
    def _edges(self) -> Array:
        ranks = np.column_stack([((self.bins - 1) << self.bits) + 1, self.bins << self.bits])
        return np.copysign(np.abs(ranks).view(np.float64), ranks)
