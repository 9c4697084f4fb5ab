"""Simulating a statistic in blocks, each with a random stream of its own.

A block's stream is keyed by the seed, what the cell is, and the block's number. So neither the number of
cores, the size of the shards nor the other cells of a study can change a result.
"""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample
from lifepick.engine.asymptotics import check_observed
from lifepick.engine.fitting import fit_batch
from lifepick.engine.order_statistics import misalignment
from lifepick.engine.tally import BINS, Tally, bin_of
from lifepick.families import FAMILIES, Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

DEFAULT_SEED = 1
MAX_UNITS = 2_000_000
_BLOCK_VALUES = 300_000  # large enough to hide Python's overhead, small enough to stay in cache


def stream(seed: int, key: str, block: int) -> np.random.Generator:
    identity = int.from_bytes(hashlib.sha256(key.encode()).digest()[:16], "big")
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(identity, block))))


def block_columns(rows: int) -> int:
    return max(1, min(_BLOCK_VALUES // rows, 5000))


def failures_observed(n: int, observed: float) -> int:
    """floor(n · observed), safe from 0.7 · 10 = 6.999…"""
    check_observed(observed)
    if not 2 <= n <= MAX_UNITS:
        raise InputError(f"n must be between 2 and {MAX_UNITS:,}, not {n}")
    failures = math.floor(n * observed + 1e-9)
    if failures < 2:
        raise InputError(f"n = {n} with observed = {observed:g} leaves fewer than 2 failures; raise either")
    return failures


def _rounded(values: tuple[float, ...] | Array) -> tuple[float, ...]:
    """To 9 digits, so that the last bits of a fitted parameter do not choose the stream."""
    return tuple(float(f"{value:.9g}") for value in values)


@dataclass(frozen=True)
class Cell:
    """One simulation: of T for a `pair` of families, or of the misalignment with `scores`."""

    true: Distribution
    n: int
    failures: int
    pair: tuple[Family, ...] = ()
    scores: tuple[float, ...] = ()

    @classmethod
    def ratio(cls, true: Distribution, first: Family, second: Family, n: int, observed: float = 1.0) -> Cell:
        """T = max ln L(first) - max ln L(second). Parameters on which T does not depend are set to 1."""
        values = true.values
        if "scale" in true.family.parameters:
            shape_free = all(family.log_location_scale for family in (true.family, first, second))
            values = true.family.standard(1.0 if shape_free else values[0])
        return cls(
            Distribution(true.family, _rounded(values)),
            int(n),
            failures_observed(n, observed),
            (first, second),
        )

    @classmethod
    def correlation(cls, true: Distribution, scores: Array) -> Cell:
        n = failures_observed(len(scores), 1.0)
        if not np.isfinite(scores).all() or not np.any(scores):
            raise InputError("scores must be finite and not all zero")
        return cls(Distribution(true.family, _rounded(true.values)), n, n, scores=_rounded(scores))

    @cached_property
    def key(self) -> str:
        pair = [family.name for family in self.pair]
        return json.dumps([self.true.family.name, self.true.values, self.n, self.failures, pair, self.scores])

    @classmethod
    def from_key(cls, key: str) -> Cell:
        name, values, n, failures, pair, scores = json.loads(key)
        true = Distribution(FAMILIES[name], tuple(values))
        return cls(true, n, failures, tuple(FAMILIES[family] for family in pair), tuple(scores))

    def draw(self, rng: np.random.Generator, columns: int) -> Array:
        """The statistic in each of `columns` fresh samples; NaN where a fit failed."""
        if self.scores or self.failures < self.n:
            y = self.true.draw_log_order_statistics(rng, self.n, self.failures, columns)
        else:
            y = self.true.draw_log(rng, (self.n, columns))
        if self.scores:
            return misalignment(np.exp(y), np.array(self.scores))
        sample = Sample.type2(y, self.n)
        first, second = (fit_batch(family, sample).loglik for family in self.pair)
        # Rounding must not let a family beat one that contains it.
        if self.pair[0].name in self.pair[1].contains:
            return np.minimum(first - second, 0)
        if self.pair[1].name in self.pair[0].contains:
            return np.maximum(first - second, 0)
        return first - second


def blocks(cell: Cell, seed: int, replications: int, shard: range | None = None) -> Iterator[Array]:
    """The statistic, block by block. A shard takes the blocks that begin in its range of replicates."""
    columns = block_columns(cell.failures)
    start, stop = (shard.start, min(shard.stop, replications)) if shard is not None else (0, replications)
    for block in range(-(-start // columns), -(-stop // columns)):
        yield cell.draw(stream(seed, cell.key, block), min(columns, replications - block * columns))


def simulate(
    cell: Cell,
    seed: int,
    replications: int,
    shard: range | None = None,
    progress: Callable[[int], object] | None = None,
) -> Tally:
    counts, failed = np.zeros(BINS, np.int64), 0
    for values in blocks(cell, seed, replications, shard):
        good = values[np.isfinite(values)]
        np.add.at(counts, bin_of(good), 1)
        failed += values.size - good.size
        if progress:
            progress(values.size)
    return Tally.from_dense(counts, failed)
