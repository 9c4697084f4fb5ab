"""The smallest number of failures at which two families are both picked often enough.

The probit of the PCS is close to linear in the square root of the size. Cheap trials bracket the answer and
give that slope; full ones near the answer then give its place.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scipy import special

from lifepick.engine.tally import Tally

FEWEST_FAILURES = 3  # two failures fit any two-parameter family perfectly


@dataclass(frozen=True)
class Trial:
    """How often each of two families was picked when true, at its hardest shape. T > `threshold` picks A."""

    threshold: float
    pcs: tuple[float, float]
    se: float  # of the smaller PCS
    replications: int
    failed: int
    empty: int = 0

    @classmethod
    def of(cls, under_a: Sequence[Tally], under_b: Sequence[Tally], balanced: bool) -> Trial:
        def shares(threshold: float) -> tuple[float, float]:
            # A test with no failure has T = 0, and picks neither family.
            first = min(t.above(threshold) - (threshold <= -t.tie) * t.empty / (t.size or 1) for t in under_a)
            second = min(
                1 - t.above(threshold) - (threshold > -t.tie) * t.empty / (t.size or 1) for t in under_b
            )
            return first, second

        tallies, threshold = [*under_a, *under_b], 0.0
        if balanced:
            low, high = min(t.quantile(0) for t in tallies), max(t.quantile(1) for t in tallies)
            for _ in range(60):
                threshold = (low + high) / 2
                first, second = shares(threshold)
                low, high = (threshold, high) if first > second else (low, threshold)
        pcs, smallest = shares(threshold), min(tallies, key=lambda tally: tally.size)
        failed = sum(tally.failed for tally in tallies)
        return cls(
            threshold,
            pcs,
            smallest.standard_error(min(pcs)),
            smallest.size,
            failed,
            sum(tally.empty for tally in tallies),
        )

    @property
    def probit(self) -> float:
        edge = 0.5 / max(self.replications, 1)
        return float(special.ndtri(min(max(min(self.pcs), edge), 1 - edge))) if self.replications else -3.0


@dataclass(frozen=True)
class Size:
    failures: int
    se: float


Run = Callable[[int, bool], Trial]  # (failures, at full precision)


def _bracket(target: float, guess: float, fewest: int, most: int, run: Run) -> tuple[float, float] | None:
    """A rough square root of the answer and the slope there, or None if `most` is too few."""
    size = min(max(round(guess), fewest), most)
    probit = run(size, False).probit
    upwards = probit < target
    while True:
        other = min(2 * size, most) if upwards else max(size // 2, fewest)
        if other == size:
            return None if upwards else (math.sqrt(size), target / math.sqrt(size))
        other_probit = run(other, False).probit
        if (other_probit < target) != upwards:
            slope = (other_probit - probit) / (math.sqrt(other) - math.sqrt(size))
            root = math.sqrt(size) + (target - probit) / slope
            return root, max(slope, target / root / 2)  # noise must not flatten the slope
        size, probit = other, other_probit


def smallest_size(
    level: float, guess: float, most: int, run: Run, trials_wanted: int = 1, fewest: int = FEWEST_FAILURES
) -> Size | None:
    """The mean answer of that many full trials near it, or None if over `most` failures are needed."""
    target = float(special.ndtri(level))
    if (found := _bracket(target, guess, fewest, most, run)) is None:
        return None
    root, slope = found
    trials: dict[int, Trial] = {}
    for _ in range(6):
        size = min(max(math.ceil(root * root), fewest), most)
        if size in trials:
            break
        trials[size] = run(size, True)
        reach = max(1.0, 0.1 * size)
        near = {other: trial for other, trial in trials.items() if abs(other - size) <= reach}
        roots = [math.sqrt(other) + (target - trial.probit) / slope for other, trial in near.items()]
        root = max(sum(roots) / len(roots), 0.0)
        probit_se = math.sqrt(level * (1 - level) / (len(near) * max(trials[size].replications, 1)))
        se = 2 * root / slope * probit_se * math.sqrt(2 * math.pi) * math.exp(target * target / 2)
        if len(near) >= trials_wanted and abs(root * root - size) <= max(1.0, 0.04 * size, 2 * se):
            break
    return Size(max(math.ceil(root * root), fewest), se)
