"""Testing each family against the rest and against the data. The evidence of several groups is summed."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families import Family
from lifepick.numerics.arrays import Array
from lifepick.questions.comparison import rounding
from lifepick.questions.comparison.bootstrap import FEWEST, Contest, p_value, rejects, replicate
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.goodness import distance


@dataclass(frozen=True)
class Test:
    """One family's p-values. `p_screen` goes on below the least `p_rivals` that the samples can give."""

    p_rivals: float
    p_screen: float
    p_fit: float | None = None
    picked: dict[str, float] = field(default_factory=dict)
    samples: int | None = None  # in which the family had a fit; None if none were drawn
    without_rival: int = 0


@dataclass(frozen=True)
class Evidence:
    """The `groups` in which all the `families` have an estimate. The families are in order of AIC."""

    groups: Sequence[Fitted]
    families: Sequence[Family]

    @classmethod
    def of(cls, groups: Sequence[Fitted]) -> Evidence:
        families = list(max(groups, key=lambda group: len(group.estimates)).estimates)
        whole = cls([group for group in groups if set(families) <= set(group.estimates)], families)
        # Rounded, so that families which fit equally well keep the order in which they were named.
        return cls(whole.groups, sorted(families, key=lambda family: round(whole.aic(family), 7)))

    @cached_property
    def contest(self) -> Contest:
        return Contest(self.families, len(self.groups))

    def loglik(self, family: Family) -> float:
        return sum(group.estimates[family].fit.loglik for group in self.groups)

    def aic(self, family: Family) -> float:
        return 2 * len(self.groups) * len(family.parameters) - 2 * self.loglik(family)

    def has_fit(self, family: Family) -> bool:
        """In at least one group."""
        return any(group.estimates[family].is_fit for group in self.groups)

    @cached_property
    def _readings(self) -> Array:
        """The log-likelihoods, with a column for each way in which the times may have been rounded."""
        plain = [np.array([g.estimates[family].fit.loglik for family in self.families]) for g in self.groups]
        others = [
            rounding.unrounded_logliks(group.data, [group.estimates[f].member for f in self.families])
            for group in self.groups
        ]
        ways = 1 + max(map(len, others))
        padded = ([first, *rest, *[first] * ways][:ways] for first, rest in zip(plain, others, strict=True))
        return np.sum([np.transpose(columns) for columns in padded], axis=0)

    @cached_property
    def _unrounded(self) -> list[Sample]:
        return [Sample.of(rounding.with_ties_spread(group.data)) for group in self.groups]

    def behind(self, family: Family) -> float:
        """A family is ruled out only if it is so however the times may have been rounded."""
        return (
            float(self.contest.behind(family, self._readings).min()) if self._has_rival(family) else -np.inf
        )

    def _has_rival(self, family: Family) -> bool:
        return bool(self.contest.rivals(family))

    def test(
        self, family: Family, replications: int, advance: Callable[[int], object] = lambda _: None
    ) -> Test:
        cautious = (
            float(self.contest.p_bound(family, self._readings).max()) if self._has_rival(family) else 1.0
        )
        members = [group.estimates[family].member for group in self.groups]
        if not replications or any(member.reaches_below_zero for member in members):
            return Test(cautious, cautious)
        parts, observed = [], 0.0
        for group, true, sample in zip(self.groups, members, self._unrounded, strict=True):
            parts.append(replicate(group.design, true, self.families, replications, advance))
            observed += float(distance(family, true.values, sample, group.design.scheme.has_survivors)[0])
        found = reduce(operator.add, parts)
        samples, p_rivals, p_screen = len(found.distances), cautious, cautious
        if samples >= FEWEST and all(group.design.n == group.data.n for group in self.groups):
            p_rivals = p_value(self.behind(family), self.contest.behind(family, found.logliks)) or cautious
            p_screen = min(p_rivals, cautious) if p_rivals == 1 / (1 + samples) else p_rivals
        shares = self.contest.picked(found.logliks).tolist() if samples else []
        picked = {rival.name: share for rival, share in zip(self.families, shares, strict=False)}
        without_rival = int(np.isnan(found.logliks).any(axis=0).sum())
        return Test(p_rivals, p_screen, p_value(observed, found.distances), picked, samples, without_rival)

    def choice(
        self, replications: int, screen: float, advance: Callable[[int], object] = lambda _: None
    ) -> Choice:
        return Choice(
            self, {family: self.test(family, replications, advance) for family in self.families}, screen
        )

    def surviving(self, passes: Callable[[Family], bool]) -> list[Family]:
        """The family with the lowest AIC always stays, and so does any that holds one which stays."""
        kept = [family for family in self.families if family is self.families[0] or passes(family)]
        return [family for family in self.families if family in kept or any(map(family.holds, kept))]


@dataclass(frozen=True)
class Choice:
    """What the tests say of the families."""

    evidence: Evidence
    tests: dict[Family, Test]
    screen: float

    @cached_property
    def plausible(self) -> list[Family]:
        kept = self.evidence.surviving(lambda family: not rejects(self.tests[family].p_rivals))
        return [family for family in kept if self.evidence.has_fit(family)]

    @cached_property
    def counted(self) -> list[Family]:
        """The families that the bounds allow for."""
        return self.evidence.surviving(lambda family: self.tests[family].p_screen > self.screen)

    def allows(self, family: Family) -> bool:
        """A family that could not be tested is not ruled out either."""
        return family in self.counted or family not in self.tests

    @property
    def trusted(self) -> bool:
        """Unless every family that the bounds allow for fails its goodness-of-fit test."""
        return not self.counted or not all(rejects(self.tests[family].p_fit) for family in self.counted)

    @cached_property
    def none_fits(self) -> bool | None:
        """None if nothing was simulated."""
        if all(test.samples is None for test in self.tests.values()):
            return None
        return all(rejects(test.p_fit) for test in self.tests.values())
