"""Estimates, with their standard errors, from the tally of a simulated statistic."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.engine.simulation import CERTAIN
from lifepick.engine.tally import Tally
from lifepick.expressions.values import Estimate, Undefined, propagate


@dataclass(frozen=True)
class Simulated:
    """The statistic is `origin` plus what was tallied: a correlation is tallied by its distance from 1."""

    key: str
    tally: Tally
    origin: float = 0.0

    def __post_init__(self) -> None:
        if not self.tally.size:
            raise Undefined("no simulated sample gave a value")

    def _estimate(self, what: str, value: float, se: float, shares: Any = None) -> Estimate:
        return Estimate(value, {f"{self.key} {what}": se}, self.tally.size, shares)

    def above(self, threshold: Any = 0.0) -> Estimate:
        def at(level: float) -> Estimate:
            share = self.tally.above(level - self.origin)
            se = self.tally.standard_error(share)
            return self._estimate(f"above {level}", share, se, lambda printed: (printed, share))

        return propagate(at, threshold)

    def between(self, low: Any, high: Any) -> Estimate:
        def at(start: float, end: float) -> Estimate:
            share = self.above(start).value - self.above(end).value
            se = self.tally.standard_error(share)
            return self._estimate(f"between {start} {end}", share, se, lambda printed: (printed, share))

        return propagate(at, low, high)

    def percentile(self, p: float) -> Estimate:
        if not 0 < p < 1:
            raise InputError(f"a percentile's level must be between 0 and 1, not {p:g}")
        tally = self.tally
        reach = 2 * tally.standard_error(p)
        low, high = max(p - reach, 0), min(p + reach, 1)
        se = (tally.quantile(high) - tally.quantile(low)) / (high - low) * reach / 2

        def shares(printed: float) -> tuple[float, float]:
            # Beyond all our values, counts cannot tell near from far. A whole range beyond is impossible.
            least, most = tally.quantile(0), tally.quantile(1)
            absurd = tally.size >= 1000 and not 2 * least - most <= printed - self.origin <= 2 * most - least
            return math.nan if absurd else p, 1 - tally.above(printed - self.origin)

        return self._estimate(f"percentile {p}", self.origin + tally.quantile(p), se, shares)

    def _need_moments(self) -> None:
        if type(self.tally) is Tally and max(-self.tally.quantile(0), self.tally.quantile(1)) >= CERTAIN:
            raise Undefined("T is infinite in some samples, to which a family gives no likelihood")

    def mean(self) -> Estimate:
        self._need_moments()
        se = math.sqrt(self.tally.central_moment(2) / self.tally.size)
        return self._estimate("mean", self.origin + self.tally.mean, se)

    def variance(self) -> Estimate:
        """Part of its error is that of the mean, which matters where the two are added, as in an MSE."""
        self._need_moments()
        second, third, fourth = (self.tally.central_moment(order) for order in (2, 3, 4))
        shared = third / math.sqrt(second) if second else 0.0
        own, root = math.sqrt(max(fourth - second**2 - shared**2, 0)), math.sqrt(self.tally.size)
        errors = {f"{self.key} mean": shared / root, f"{self.key} variance": own / root}
        return Estimate(second, errors, self.tally.size)
