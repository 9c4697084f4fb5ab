"""When a life test stops: at a failure (Type-II), at a time (Type-I), or at whichever comes first (hybrid).

A progressive test also withdraws running units at its failures.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from lifepick.basics.arguments import number, whole_number
from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.engine.real_line import Axis, SignedSample
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Mask

MAX_UNITS = 2_000_000


def check_observed(observed: float) -> None:
    if not 0 < observed <= 1:
        raise InputError(f"observed is the share of units that fail, above 0 and at most 1, not {observed:g}")


def failures_observed(n: int, observed: float) -> int:
    """floor(n · observed), safe from 0.7 · 10 = 6.999…"""
    check_observed(observed)
    if not 2 <= n <= MAX_UNITS:
        raise InputError(f"n must be between 2 and {MAX_UNITS:,}, not {n}")
    failures = math.floor(n * observed + 1e-9)
    if failures < 2:
        raise InputError(f"n = {n} with observed = {observed:g} leaves fewer than 2 failures; raise either")
    return failures


@dataclass(frozen=True)
class Stage:
    """A stretch of a large test in which no unit is withdrawn. Counts are shares of all the units.

    It runs between the times by which the shares `start` and `end` of the true distribution have failed.
    """

    start: float
    end: float
    at_risk: float  # at its start
    withdrawn: float  # at its end
    timed: bool = False  # it ends at a fixed time, not at a failure

    @property
    def failing(self) -> float:
        return self.at_risk * (self.end - self.start) / (1 - self.start)


@dataclass(frozen=True)
class Stopping:
    """A rule for a test of any size. `until` is the share of the true distribution failed by the time limit.

    `removals` is a pattern: a test k times the size has k failures for each, and withdraws k times as many.
    """

    observed: float = 1.0
    until: float = 1.0
    removals: tuple[int, ...] = ()

    @classmethod
    def of(cls, rule: Rule) -> Stopping:
        if isinstance(rule, Stopping):
            return rule
        check_observed(rule)
        return cls(float(rule))

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        counted = [Stage(0.0, self.observed, 1.0, 1 - self.observed)]
        if self.removals:
            n, counted, start = len(self.removals) + sum(self.removals), [], 0.0
            left, ends = n, [i for i, gone in enumerate(self.removals[:-1], 1) if gone]
            for before, last in pairwise((0, *ends, len(self.removals))):
                gone, failing = self.removals[last - 1], last - before
                end = 1 - (1 - start) * (left - failing) / left
                counted.append(Stage(start, end, left / n, gone / n))
                start, left = end, left - failing - gone
        for i, stage in enumerate(counted):
            if stage.end > self.until:
                running = stage.at_risk * (1 - self.until) / (1 - stage.start)
                return (*counted[:i], replace(stage, end=self.until, withdrawn=running, timed=True))
        return tuple(counted)

    @property
    def failing(self) -> float:
        """The share of units that fail in a large test."""
        return sum(stage.failing for stage in self.stages)

    @property
    def race(self) -> Stage | None:
        """The stage whose last failure is due just at the time limit, so that either may come first."""
        stages = replace(self, until=1.0).stages
        return next(
            (s for s in stages if s.withdrawn and math.isclose(s.end, self.until, rel_tol=1e-9)), None
        )

    def stretched(self, n: int) -> Stopping:
        """The pattern of removals for a test of n units."""
        if not self.removals:
            return self
        failures = failures_observed(n, self.observed)
        places = -(-np.arange(1, len(self.removals) + 1) * failures // len(self.removals)) - 1
        gone = np.round(np.cumsum(self.removals) * (n - failures) / max(sum(self.removals), 1))
        removals = np.bincount(places, np.diff(gone, prepend=0), failures)
        return Stopping(failures / n, self.until, tuple(map(int, removals)))


Rule = float | Stopping  # a bare number is the share observed in a Type-II test


def stopping_rule(
    observed: float = 1.0, until: float | None = None, removals: Iterable[float] | str | None = None
) -> Rule:
    """The rule that a user's options describe."""
    check_observed(observed := number("observed", observed))
    if not 0 < (until := 1.0 if until is None else number("until", until)) <= 1:
        raise InputError(
            f"until is the share of the true family that has failed by the time limit, "
            f"above 0 and at most 1, not {until:g}"
        )
    if removals is None:
        return observed if until == 1 else Stopping(observed, until)
    if isinstance(removals, str):
        removals = [int(part) if part.strip().isdecimal() else part for part in removals.split(",")]  # type: ignore[misc]
    if isinstance(removals, np.ndarray):
        removals = removals.tolist()
    if not isinstance(removals, Iterable):
        raise InputError("removals must be a list: the units withdrawn at each failure")
    counts = tuple(whole_number("each of removals", count, 0, MAX_UNITS) for count in removals)
    if len(counts) < 2:
        raise InputError("removals needs an entry for each failure, 0 if none is withdrawn, and 2 at least")
    if observed != 1:
        raise InputError("give observed or removals, not both: removals fixes the number of failures")
    return Stopping(len(counts) / (len(counts) + sum(counts)), until, counts)


@dataclass(frozen=True)
class Design:
    """A test of n units, which stops at failure number `failures` or at the time limit."""

    n: int
    failures: int
    until: float = 1.0
    removals: tuple[int, ...] = ()  # only if some unit is withdrawn before the end

    @classmethod
    def of(cls, n: int, rule: Rule = 1.0) -> Design:
        stopping = Stopping.of(rule)
        removals = stopping.removals
        if removals and len(removals) + sum(removals) != n:
            raise InputError(
                f"{len(removals):,} failures and {sum(removals):,} removals add up to "
                f"{len(removals) + sum(removals):,} units, but n is {n:,}"
            )
        failures = failures_observed(n, stopping.observed)
        return cls(int(n), failures, stopping.until, removals if any(removals[:-1]) else ())

    @property
    def stopping(self) -> Stopping:
        return Stopping(self.failures / self.n, self.until, self.removals)

    @property
    def censored(self) -> bool:
        return self.failures < self.n or self.until < 1

    def __str__(self) -> str:
        if self.until == 1:
            words = f"{self.failures:,} of {self.n:,} units failing"
        else:
            words = f"{self.n:,} units run until {100 * self.until:g}% of the true family has failed"
            words += f" or to failure {self.failures:,}" if self.failures < self.n else ""
        return words + (", with progressive removals" if self.removals else "")

    @property
    def rows(self) -> int:
        """The most failures that a test can see. More by the time limit have a probability under 1e-14."""
        expected = self.n * self.until
        return min(self.failures, math.ceil(expected + 8.1 * math.sqrt(expected) + 22))

    @cached_property
    def at_risk(self) -> Array:
        """Just before each failure, as a column."""
        withdrawn = np.cumsum((0, *self.removals[: self.rows - 1])) if self.removals else 0
        return (self.n - np.arange(self.rows, dtype=float) - withdrawn)[:, None]

    def run(self, true: Distribution, rng: np.random.Generator, columns: int) -> Outcomes:
        if true.family.mass_below_zero:
            return replace(self.run(Axis().onto(true), rng, columns), signed=True)
        if self.until == 1 and not self.removals:
            return Outcomes(self, true.draw_log_order_statistics(rng, self.n, self.failures, columns))
        # At each failure the cumulative hazard rises by a unit exponential over the number at risk.
        hazard = np.cumsum(rng.standard_exponential((self.rows, columns)) / self.at_risk, axis=0)
        if self.until == 1:
            return Outcomes(self, true.log_time(hazard))
        limit = -math.log1p(-self.until)
        hazard = hazard[: np.count_nonzero(hazard.min(axis=1) < limit) + 1]
        seen, y = hazard < limit, np.full(hazard.shape, true.log_time(limit))
        y[seen] = true.log_time(hazard[seen])
        return Outcomes(self, y, seen)

    def draw(self, true: Distribution, rng: np.random.Generator, columns: int) -> Sample:
        if not (self.censored or true.family.mass_below_zero):  # a fit needs no order
            return Sample(Times(y=true.draw_log(rng, (self.n, columns))))
        return self.run(true, rng, columns).sample


@dataclass(frozen=True)
class Outcomes:
    """A batch of tests: the log failure times in order, or the time limit where a failure was not `seen`.

    If they are `signed`, `y` holds the values themselves.
    """

    design: Design
    y: Array
    seen: Mask | None = None
    signed: bool = False

    @property
    def x(self) -> Array:
        return self.y if self.signed else np.exp(self.y)

    @cached_property
    def sample(self) -> Sample:
        if self.signed:
            plain = replace(self, signed=False).sample
            return SignedSample(plain.exact, plain.right)
        design, y = self.design, self.y
        if self.seen is None and not design.removals:
            return Sample.type2(y, design.n)
        seen = np.ones((len(y), 1)) if self.seen is None else self.seen.astype(float)
        early = np.flatnonzero(design.removals[: len(y) - 1])
        withdrawn = seen[early] * np.array(design.removals)[early, None]
        at_end = design.n - seen.sum(axis=0) - withdrawn.sum(axis=0)
        rows, counts = np.append(early, len(y) - 1), np.vstack([withdrawn, at_end])
        kept = counts.any(axis=1)
        survivors = Times(y=y[rows[kept]], weights=counts[kept]) if kept.any() else None
        return Sample(Times(y=y, weights=None if self.seen is None else seen), survivors)
