"""Simulating the test that a plan proposes, at each size that the search asks for."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from lifepick.basics.errors import InputError
from lifepick.engine.simulation import Cell, simulate
from lifepick.engine.stopping import MAX_UNITS, Stopping
from lifepick.questions.planning.search import FEWEST_FAILURES, Trial, smallest_size
from lifepick.questions.planning.truths import Truths

MOST_FAILURES = 50_000
_LIFETIMES_A_TRIAL = 20_000_000
_FORMULA_COST = 8  # of a lifetime, against the tuned families


def most_failures(stopping: Stopping) -> int:
    return min(MOST_FAILURES, math.floor(MAX_UNITS * stopping.failing))


def rounded_up(n: int, se: float) -> int:
    """To the digit in which its standard error begins."""
    unit = 10 ** math.floor(math.log10(max(se, 1)))
    return -(-n // unit) * unit


@dataclass(frozen=True)
class Trials:
    truths: Truths
    level: float
    stopping: Stopping
    balanced: bool
    replications: int | None
    seed: int

    @property
    def fewest_failures(self) -> int:
        return max(FEWEST_FAILURES, *(len(members[0].family.parameters) + 1 for members in self.truths))

    def _count(self, n: int, full: bool) -> int:
        families = [members[0].family for members in self.truths]
        cost = sum(map(len, self.truths)) * (1 if all(family.tuned for family in families) else _FORMULA_COST)
        # The incomplete gamma function makes a censored gamma dearer than any other sample.
        cost *= 2 if self.stopping.failing < 1 and any(family.name == "gamma" for family in families) else 1
        affordable = _LIFETIMES_A_TRIAL // (cost * (math.floor(n * self.stopping.failing + 1e-9) + 20))
        count = self.replications or max(min(affordable, 100_000), math.ceil(40 / (1 - self.level)))
        return count if full else min(count, max(count // 10, math.ceil(10 / (1 - self.level))))

    def _trial(self, n: int, full: bool, advance: Callable[[int], object]) -> Trial:
        first, second = (members[0].family for members in self.truths)
        rule, count = self.stopping.stretched(n), self._count(n, full)
        under_a, under_b = (
            [
                simulate(Cell.ratio(true, first, second, n, rule), self.seed, count, progress=advance)
                for true in side
            ]
            for side in self.truths
        )
        trial = Trial.of(under_a, under_b, self.balanced)
        if not trial.replications:
            raise InputError(f"no simulated sample of {n:,} units could be fitted by both families")
        return trial

    def search(self, guess: float, advance: Callable[[int], object]) -> tuple[int, float, Trial] | None:
        """The number of units, its standard error and the trial there; None if too many are needed."""
        failing = self.stopping.failing
        # The search counts failures, unless there is a time limit: then every unit adds something.
        counted = self.stopping.observed if self.stopping.until == 1 else 1.0
        fewest = math.ceil(self.fewest_failures * counted / failing - 1e-9)
        most = math.floor(most_failures(self.stopping) * counted / failing + 1e-9)
        trial = cache(lambda n, full: self._trial(n, full, advance))

        def units(size: int) -> int:
            return math.ceil(size / counted - 1e-9)

        if guess * counted > 2 * most:
            return None
        size = smallest_size(
            self.level, guess * counted, most, lambda s, full: trial(units(s), full), 2, fewest
        )
        if size is None or size.failures > most:
            return None
        se = size.se / counted
        n = min(rounded_up(units(size.failures), se), MAX_UNITS)
        return n, se, trial(n, True)
