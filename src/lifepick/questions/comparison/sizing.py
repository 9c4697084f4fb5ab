"""How many units a test like this one needs to decide a requirement, if one of the fits is true.

The test decides when every family that it has not screened out puts the quantity on one side. That is
simulated at a size near the answer, or at the largest that is cheap. From there each statistic is moved to
other sizes along its drift, which the expected data give without sampling error. A test that is large
enough for the data alone to decide is sized as a binomial one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from lifepick.data.samples import Sample
from lifepick.engine.fitting import fit_batch
from lifepick.engine.profile import Targets
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Mask
from lifepick.questions.comparison.bootstrap import MOST_EXACT, Contest
from lifepick.questions.comparison.calibration import LEAST, Calibration, signed_roots, tail_quantiles
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.expected import Expected
from lifepick.questions.comparison.observed import Observed
from lifepick.questions.comparison.quantities import Demand, Life, Question, Reliability, as_targets
from lifepick.questions.comparison.separation import HOPELESS, rounded_up
from lifepick.questions.planning.search import FEWEST_FAILURES

POWER = 0.8
_SIMULATED = 4 * 2 ** np.arange(6)  # failures


class _Statistics(NamedTuple):
    """A row for each family: its log-likelihood less the true family's, and its root at the requirement."""

    gains: Array
    roots: Array


def _binomial_units(observed: Observed, true: Distribution, time: float, share: float) -> float:
    """For the distribution-free bounds to decide, by the normal approximation corrected for continuity."""
    failed, watch = 1 - Reliability(time, observed.age).under(true), observed.watch(time)
    if (gap := abs(share - failed) - watch.blur) <= 0:
        return math.inf
    # Greenwood's variance weighs the units that were watched evenly in the odds of failure.
    odds = failed / max(1 - failed, 1e-9) * (np.arange(10) + 0.5) / 10
    times = np.minimum(Life.times(true, odds / (1 + odds), observed.age), time)
    worth = 1 / np.mean([1 / max(observed.watch(t).units, watch.units) for t in times])
    spreads = np.sqrt([share * (1 - share), failed * (1 - failed)]) @ special.ndtri(
        [1 - observed.tail, POWER]
    )
    correction = worth / watch.units - 0.5 if failed < share else 0.5
    root = (spreads + math.sqrt(spreads**2 + 4 * gap * correction)) / (2 * gap)
    return float(root**2 * observed.data.n / worth)


@dataclass(frozen=True)
class Sizing:
    """`observed` is None if the families alone decide."""

    group: Fitted
    observed: Observed | None
    families: Sequence[Family]
    question: Question
    demand: Demand
    replications: int
    advance: Callable[[int], object]
    _drifts: dict[Family, _Statistics] = field(default_factory=dict)
    _simulated: dict[tuple[Family, int], _Statistics] = field(default_factory=dict)
    _critical: dict[int, Array] = field(default_factory=dict)

    @cached_property
    def _score(self) -> float:
        return float(-special.ndtri(self.question.tail(len(self.families) > 1)))

    @cached_property
    def _required(self) -> dict[Family, tuple[Targets, Array, Array]]:
        """The requirement as a reliability, its level, and each family's fit constrained to it."""
        time, share = self.demand.quantity.point(self.demand.value)
        level, found = np.log([-math.log1p(-share)]), {}
        for family in self.families:
            profile = self.group.estimates[family].profile
            target = as_targets([Reliability(time)], profile.fit.unit)
            found[family] = target, level, profile.constrained(target.at(level)).theta[:, 0]
        return found

    def _can_draw(self, family: Family) -> bool:
        return not self.group.estimates[family].member.reaches_below_zero

    def _statistics(self, true: Family, sample: Sample, precise: bool = False) -> _Statistics:
        logliks, roots = [], []
        for family in self.families:
            estimate = self.group.estimates[family]
            fits = fit_batch(family, sample, near=self.group.estimates[true].member)
            logliks.append(fits.loglik)
            roots.append(signed_roots(estimate.profile, sample, fits, *self._required[family], precise)[0])
        return _Statistics(np.array(logliks) - logliks[self.families.index(true)], np.array(roots))

    def _drift(self, true: Family) -> _Statistics:
        """Gains grow as n times this, and roots as √n times this."""
        if true not in self._drifts:
            expected = Expected.of(self.group.design.scheme, self.group.estimates[true].member)
            gains, roots = self._statistics(true, expected.sample, precise=True)
            self._drifts[true] = _Statistics(
                np.fmin(gains, 0) / expected.units, roots / math.sqrt(expected.units)
            )
        return self._drifts[true]

    def _at(self, true: Family, simulated: int, n: float) -> _Statistics:
        """The statistics in tests of n units, from those in tests of the size `simulated`."""
        if (true, simulated) not in self._simulated:
            design, blocks = replace(self.group.design, n=simulated), []
            member, samples = self.group.estimates[true].member, max(self.replications // 2, LEAST)
            for sample in design.samples("decide", member, samples):
                blocks.append(self._statistics(true, sample))
                self.advance(sample.columns)
            self._simulated[true, simulated] = _Statistics(*np.concatenate(blocks, axis=-1))
        (gains, roots), drift = self._simulated[true, simulated], self._drift(true)
        mean = np.nansum(gains, axis=1) / np.maximum(np.isfinite(gains).sum(axis=1), 1)
        # The gain of a family that holds the true one is chi-square at any size; the others spread as √n.
        spreads = np.array([[not family.holds(true)] for family in self.families])
        wider = spreads * (math.sqrt(n / simulated) - 1) * (gains - mean[:, None])
        return _Statistics(
            gains + (n - simulated) * drift.gains + wider,
            roots + (math.sqrt(n) - math.sqrt(simulated)) * drift.roots,
        )

    def _critical_values(self, simulated: int) -> Array:
        """For each family, below and above."""
        if simulated not in self._critical:
            design, scores = replace(self.group.design, n=simulated), self._score * np.array([-1, 1])
            settings, rows = (design, self.replications, self.question.confidence, self.advance), []
            for family, (target, level, theta) in self._required.items():
                calibration = Calibration(self.group.estimates[family].profile, *settings)
                found = calibration.at_end(target, level[0], theta, scores)
                rows.append(np.where(np.isnan(found), scores, found))
            self._critical[simulated] = np.array(rows)
        return self._critical[simulated]

    def _counted(self, family: Family, gains: Array, simulated: int, n: float) -> Mask:
        """The replicates in which the screen lets this family stay."""
        contest = Contest(self.families)
        if n * self.group.design.scheme.exact_share > MOST_EXACT or not self._can_draw(family):
            return contest.p_bound(family, gains) > self.question.screen
        own = contest.behind(family, self._at(family, simulated, n).gains)
        limit = tail_quantiles(own, -special.ndtri([self.question.screen]))[0]
        return ~(contest.behind(family, gains) > np.fmax(limit, 0)) | np.isnan(limit)

    def _power(self, true: Family, simulated: int, n: float) -> float:
        (gains, roots), critical = self._at(true, simulated, n), self._critical_values(simulated)
        above = self._drift(true).roots[self.families.index(true), 0] > 0
        doubts = np.isfinite(gains) & ~(roots >= critical[:, 1:] if above else roots <= critical[:, :1])
        with np.errstate(invalid="ignore"):
            for row, family in enumerate(self.families):
                if family is not true and not family.holds(true) and doubts[row].mean() > 0.01:
                    doubts[row] &= self._counted(family, gains, simulated, n)
        return float(np.mean(np.isfinite(gains).any(axis=0) & ~doubts.any(axis=0)))

    def _large_sample(self, true: Family) -> float:
        """Each family must either agree with the truth, or fall so far behind it that it is screened out."""
        (gains, roots), z = self._drift(true), special.ndtri(POWER)
        agreement = np.fmax(roots * np.sign(roots[self.families.index(true)]), 0)
        limit = special.chdtri(1, self.question.screen / max(len(self.families) - 1, 1)) / 2
        # A gain with mean m has a variance of about 2m, so m - z √(2m) must reach the limit.
        behind = (z + math.sqrt(z * z + 2 * limit)) ** 2 / 2
        with np.errstate(divide="ignore"):
            return float(np.minimum(((self._score + z) / agreement) ** 2, behind / np.abs(gains)).max())

    def units(self, true: Family) -> int | None:
        """None if it would take over ten million failures, or if the member cannot be drawn from."""
        if not self._can_draw(true):
            return None
        member = self.group.estimates[true].member
        time, share = self.demand.quantity.point(self.demand.value)
        above = Reliability(time, self.question.age).under(member) > 1 - share
        reach = self.observed.fewest_to_decide(time, share, above) if self.observed else math.inf
        n = self._by_families(true, reach)
        if self.observed and n >= reach < math.inf:
            n = max(_binomial_units(self.observed, member, time, share), reach)
        return rounded_up(n) if n * self.group.data.failures / self.group.data.n <= HOPELESS else None

    def _by_families(self, true: Family, reach: float) -> float:
        """Nothing is simulated for a size far beyond `reach`, from which on the families do not decide."""
        failing = self.group.data.failures / self.group.data.n
        fewest, most = FEWEST_FAILURES / failing, HOPELESS / failing
        n, tried = max(self._large_sample(true), fewest), set()
        while self.replications and n < 4 * reach:
            simulated = math.ceil(_SIMULATED[np.abs(np.log(_SIMULATED / (n * failing))).argmin()] / failing)
            if simulated in tried:
                break
            tried.add(simulated)
            low, n = max(fewest, simulated / 4), 2 * most
            while n > 1.01 * low:
                middle = math.sqrt(low * n)
                low, n = (low, middle) if self._power(true, simulated, middle) >= POWER else (middle, n)
        return n
