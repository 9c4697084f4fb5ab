"""Simulating a statistic in blocks, each with a random stream of its own.

A block's stream is keyed by the seed, what the cell is, and the block's number. So neither the number of
cores, the size of the shards nor the other cells of a study can change a result.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample
from lifepick.engine.criteria import supremum
from lifepick.engine.fitting import climb_batch, fit_batch
from lifepick.engine.order_statistics import misalignment
from lifepick.engine.stopping import Design, Rule
from lifepick.engine.tally import FineTally, Tally
from lifepick.families import Family, family_from_key
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Fits
from lifepick.numerics.arrays import Array

if TYPE_CHECKING:
    from lifepick.engine.statistic import Statistic  # loaded only for a cell that has one

DEFAULT_SEED = 1
_BLOCK_VALUES = 300_000  # large enough to hide Python's overhead, small enough to stay in cache
CERTAIN = 1e10  # stands for an infinite T, where a family gives a sample no likelihood
_SAME_FIT = 1e-6  # a formula reaches a limit, such as one that two families share, only to about this


def stream(seed: int, key: str, block: int) -> np.random.Generator:
    identity = int.from_bytes(hashlib.sha256(key.encode()).digest()[:16], "big")
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(identity, block))))


def block_columns(rows: int) -> int:
    return max(1, min(_BLOCK_VALUES // rows, 5000))


def _rounded(values: tuple[float, ...] | Array) -> tuple[float, ...]:
    """To 9 digits, so that the last bits of a fitted parameter do not choose the stream."""
    return tuple(float(f"{value:.9g}") for value in values)


def likelihood_ratio(families: Sequence[Family], fits: Sequence[Fits]) -> Array:
    """T of the first family against the best of the others: 0 where no unit failed, NaN where a fit did."""
    first, least = families[0], np.full(len(fits[0].loglik), np.inf)
    for rival, fitted in zip(families[1:], fits[1:], strict=True):
        gap = supremum(fits[0]) - supremum(fitted)
        # Rounding must not let a family beat one that holds it.
        if rival.holds(first):
            gap = np.minimum(gap, 0)
        if first.holds(rival):
            gap = np.maximum(gap, 0)
        if not (first.tuned and rival.tuned):
            gap[np.abs(gap) < _SAME_FIT] = 0
        least = np.minimum(least, gap)
    return np.clip(least, -CERTAIN, CERTAIN)


@dataclass(frozen=True)
class Cell:
    """One simulation: of T, of the misalignment with `scores`, or of any `statistic`.

    T sets the first family of `pair` against the best of the others. If `local`, the true family is fitted by
    one climb from the true parameters.
    """

    true: Distribution
    design: Design
    pair: tuple[Family, ...] = ()
    scores: tuple[float, ...] = ()
    statistic: Statistic | None = None
    local: bool = False

    @classmethod
    def ratio(
        cls, true: Distribution, first: Family, second: Family | Sequence[Family], n: int, rule: Rule = 1.0
    ) -> Cell:
        """T = max ln L(first) - max ln L(second). Parameters on which T does not depend are set to 1."""
        rivals = (
            [second] if isinstance(second, Family) else sorted(set(second), key=lambda family: family.key)
        )
        values, families = true.values, (true.family, first, *rivals)
        if true.family.scale and all(family.tuned for family in families):
            shape_free = all(family.log_location_scale for family in families)
            values = true.family.standard(1.0 if shape_free else values[0])
        return cls(Distribution(true.family, _rounded(values)), Design.of(n, rule), families[1:])

    @classmethod
    def correlation(cls, true: Distribution, scores: Array) -> Cell:
        design = Design.of(len(scores))
        if not np.isfinite(scores).all() or not np.any(scores):
            raise InputError("scores must be finite and not all zero")
        return cls(Distribution(true.family, _rounded(true.values)), design, scores=_rounded(scores))

    @classmethod
    def of_statistic(
        cls, true: Distribution, design: Design, statistic: Statistic, local: bool = False
    ) -> Cell:
        return cls(Distribution(true.family, _rounded(true.values)), design, statistic=statistic, local=local)

    @property
    def n(self) -> int:
        return self.design.n

    @property
    def failures(self) -> int:
        """The most that a test can see."""
        return self.design.failures

    @property
    def fitted(self) -> tuple[Family, ...]:
        """The families that are fitted to each replicate."""
        return self.statistic.fitted if self.statistic else self.pair

    @property
    def label(self) -> str:
        if self.statistic:
            return f"expression {hashlib.sha256(self.statistic.text.encode()).hexdigest()[:8]}"
        first, *rivals = [family.name for family in self.pair] or ["correlation"]
        return " - ".join([first, f"max({', '.join(rivals)})"] if len(rivals) > 1 else [first, *rivals])

    @property
    def columns(self) -> int:
        """Replicates in a block. A statistic keeps many arrays at once."""
        rows = self.design.rows
        return block_columns(3 * max(rows, self.statistic.longest_list) if self.statistic else rows)

    @cached_property
    def key(self) -> str:
        """It holds every definition. What most cells lack comes last, and only if they have it."""
        design, pair = self.design, [family.key for family in self.pair]
        parts = [self.true.family.key, self.true.values, design.n, design.failures, pair, self.scores]
        if design.until < 1 or design.removals or self.statistic:
            parts += [design.until, design.removals, self.statistic and self.statistic.steps]
        return json.dumps(parts + ["local"] * self.local)

    @classmethod
    def from_key(cls, key: str) -> Cell:
        name, values, n, failures, pair, scores, *rest = json.loads(key)
        until, removals, steps, *local = rest or (1.0, (), None)
        if steps:
            from lifepick.engine.statistic import Statistic
        return cls(
            Distribution(family_from_key(name), tuple(values)),
            Design(n, failures, until, tuple(removals)),
            tuple(map(family_from_key, pair)),
            tuple(scores),
            Statistic.of(steps) if steps else None,
            bool(local),
        )

    def fit(self, family: Family, sample: Sample) -> Fits:
        if self.local and family is self.true.family:
            return climb_batch(self.true, sample)
        return fit_batch(family, sample, near=self.true)

    def draw(self, rng: np.random.Generator, columns: int) -> tuple[Array, int]:
        """The statistic in fresh samples, NaN where it has no value; and how many saw no failure."""
        if self.pair:
            sample = self.design.draw(self.true, rng, columns)
            fits = [self.fit(family, sample) for family in self.pair]
            return likelihood_ratio(self.pair, fits), int(np.sum(sample.failures == 0))
        outcomes = self.design.run(self.true, rng, columns)
        if self.statistic:
            return self.statistic(outcomes, self.fit), int(np.sum(outcomes.sample.failures == 0))
        return misalignment(outcomes.x, np.array(self.scores)), 0

    def tally(self, values: Array, empty: int = 0) -> Tally:
        return (FineTally if self.statistic else Tally).of(values, empty)


def _draws(cell: Cell, seed: int, replications: int, shard: range | None) -> Iterator[tuple[Array, int]]:
    """A shard takes the blocks that begin in its range of replicates."""
    columns = cell.columns
    start, stop = (shard.start, min(shard.stop, replications)) if shard is not None else (0, replications)
    for block in range(-(-start // columns), -(-stop // columns)):
        yield cell.draw(stream(seed, cell.key, block), min(columns, replications - block * columns))


def blocks(cell: Cell, seed: int, replications: int, shard: range | None = None) -> Iterator[Array]:
    """The statistic, block by block."""
    return (values for values, _ in _draws(cell, seed, replications, shard))


def simulate(
    cell: Cell,
    seed: int,
    replications: int,
    shard: range | None = None,
    progress: Callable[[int], object] | None = None,
) -> Tally:
    tally, waiting, size, empty = cell.tally(np.zeros(0)), [np.zeros(0)], 0, 0
    for values, none_failed in _draws(cell, seed, replications, shard):
        waiting.append(values)
        size, empty = size + values.size, empty + none_failed
        if size > _BLOCK_VALUES:  # adding tallies costs more than a small block does
            tally, waiting, size = tally + cell.tally(np.concatenate(waiting)), waiting[:1], 0
        if progress:
            progress(values.size)
    return tally + cell.tally(np.concatenate(waiting), empty)
