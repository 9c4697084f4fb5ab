"""Bounds that need no family, for units that have reached an age. Times are counted from that age.

They are the beta product bounds of Fay, Brittain and Proschan (2013), which are Clopper and Pearson's where
no unit is withdrawn. A failure in an interval is put wherever in it the bound comes out weakest.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array, Real
from lifepick.questions.comparison.thinning import landmarks

_MOST_WINDOWS = 400


class Watch(NamedTuple):
    """The `units` that were watched up to a time, and the share that may or may not have failed by then."""

    units: float
    blur: float


class _Counts:
    """Units by age."""

    def __init__(self, ages: Array, count: Array):
        order = np.argsort(ages, kind="stable")
        self.ages, self.total = ages[order], np.append(0, np.cumsum(count[order]))

    def before(self, ages: Real) -> Array:
        return self.total[np.searchsorted(self.ages, ages)]

    def by(self, ages: Real) -> Array:
        return self.total[np.searchsorted(self.ages, ages, side="right")]

    def between(self, low: Real, high: Real) -> Array:
        return np.maximum(self.before(high) - self.by(low), 0)


def _log_moments(a: Real, b: Real) -> Array:
    """ln E X and ln(E X² / (E X)²) for X ~ Beta(a, b). Both add up over the factors of a product."""
    return np.array([-np.log1p(b / a), np.log1p(b / (a * (a + b + 1)))])


def _running_moments(survivors: Array, failures: Array) -> Array:
    """Of the product of the first 0, 1, 2, … factors."""
    return np.cumsum(np.hstack([np.zeros((2, 1)), _log_moments(survivors + 1, failures)]), axis=1)


def _quantile(moments: Array, share: float) -> Array:
    """Of the beta distribution with these moments, and 1 for an empty product."""
    with np.errstate(all="ignore"):
        mean, rest = np.exp(moments[0]), -np.expm1(moments[0])
        size = rest / (mean * np.expm1(moments[1])) - 1
        found = special.betaincinv(mean * size, rest * size, share)
    return np.where(rest > 0, np.nan_to_num(found), 1.0)


class Observed(ABC):
    """One-sided bounds on the reliability: 0 and 1 where the data say nothing."""

    def __init__(self, data: LifeData, confidence: float, age: float):
        self.data, self.tail, self.age = data, 1 - confidence, age

    @abstractmethod
    def _lower(self, ages: Array) -> Array: ...

    @abstractmethod
    def _upper(self, ages: Array) -> Array: ...

    @abstractmethod
    def _life(self, share: float) -> tuple[float, float]: ...

    @abstractmethod
    def watch(self, time: float) -> Watch: ...

    def _ages(self, times: Real) -> Array:
        return np.maximum(self.age + np.atleast_1d(times), np.nextafter(self.age, np.inf))

    def reliability(self, times: Array) -> tuple[Array, Array]:
        return self._lower(self._ages(times)), self._upper(self._ages(times))

    def fewest_to_decide(self, time: float, share: float, above: bool) -> float:
        """How many units, watched as these were, could put the reliability above or below 1 - share.

        No number could if too many failures may lie on either side of the time.
        """
        units, blur = self.watch(time)
        if not units or blur > min(share, 1 - share) / 2:
            return math.inf
        return math.log(self.tail) / math.log(1 - share if above else share) * self.data.n / units

    def life(self, share: float) -> tuple[float, float]:
        """Bounds on the time by which this share has failed: 0 and infinity where the data say nothing."""
        lower, upper = self._life(share)
        return lower - self.age, upper - self.age


class _Followed(Observed):
    """Each unit was followed until it failed or was withdrawn."""

    def __init__(self, data: LifeData, confidence: float, age: float):
        super().__init__(data, confidence, age)
        running, ended = data.is_right & (data.lower > age), ~data.is_right & (data.upper > age)
        entry = np.zeros(len(data.count)) if data.entry is None else data.entry
        self.entered = _Counts(np.maximum(entry, age)[running | ended], data.count[running | ended])
        self.withdrawn = _Counts(data.lower[running], data.count[running])
        rows = np.flatnonzero(ended)[np.argsort(data.upper[ended], kind="stable")]
        low, high, count = np.maximum(data.lower[rows], age), data.upper[rows], data.count[rows]
        self.failed, wide = _Counts(high, count), low < high
        self.opened, self.closed = _Counts(low[wide], count[wide]), _Counts(high[wide], count[wide])
        self.earliest_open = np.minimum.accumulate(np.append(low, np.inf)[::-1])[::-1]
        # A failure is put at the end of its interval. Had it come at the start, the units that entered in
        # between would not have been at risk, and those that were withdrawn in between would.
        survivors = self.entered.before(high) - self.withdrawn.before(high) - self.failed.total[1:]
        self.worst = _running_moments(np.maximum(survivors - self.entered.between(low, high), 0), count)
        surely_later = data.lower[rows] >= age
        self.maybe_earlier = _Counts(high[~surely_later], count[~surely_later])
        self.best = _running_moments(survivors + self.withdrawn.between(low, high), count * surely_later)

    def _maybe_failed(self, ages: Array) -> Array:
        return self.opened.before(ages) - self.closed.by(ages)

    def _running(self, ages: Array) -> Array:
        gone = self.withdrawn.before(ages) + self.failed.by(ages) + self._maybe_failed(ages)
        return self.entered.before(ages) - gone

    @cached_property
    def _fewest_at_entries(self) -> tuple[Array, Array]:
        entries = np.unique(self.entered.ages[self.entered.ages > self.age])
        return entries, np.minimum.accumulate(np.append(np.inf, self._running(entries)))

    def _fewest(self, ages: Array) -> Array:
        """The number running is at its least just before an entry, or at the end."""
        entries, fewest = self._fewest_at_entries
        return np.minimum(fewest[np.searchsorted(entries, ages)], self._running(ages))

    def watch(self, time: float) -> Watch:
        ages = self._ages(time)
        fewest, maybe = self._fewest(ages)[0], self._maybe_failed(ages)[0]
        units = float(fewest and fewest + maybe + self.failed.by(ages)[0])
        return Watch(units, float(maybe + self.maybe_earlier.by(ages)[0]) / max(units, 1))

    def _lower(self, ages: Array) -> Array:
        """One more failure is allowed for, at the moment when the fewest units were running."""
        done, fewest = np.searchsorted(self.failed.ages, ages, side="right"), self._fewest(ages)
        survivors = self._running(ages) - self.entered.between(self.earliest_open[done], ages)
        pending = _log_moments(np.maximum(survivors, 0) + 1, self._maybe_failed(ages))
        moments = self.worst[:, done] + pending + _log_moments(np.maximum(fewest, 1), 1)
        return np.where(fewest > 0, _quantile(moments, self.tail), 0)

    def _upper(self, ages: Array) -> Array:
        return _quantile(self.best[:, np.searchsorted(self.failed.ages, ages, side="right")], 1 - self.tail)

    def _life(self, share: float) -> tuple[float, float]:
        seen = np.sort(np.append(self.data.lower[self.data.lower > self.age], self.age), kind="stable")
        failed = np.append(self.failed.ages, np.inf)
        # A failure at the very time does not count against a life of at least that time.
        short = bisect_left(seen, True, 1, key=lambda t: self._lower(np.nextafter([t], 0))[0] < 1 - share)
        past = bisect_left(failed[:-1], True, key=lambda t: self._upper(np.array([t]))[0] <= 1 - share)
        return float(seen[short - 1]), float(failed[past])


class _InspectedOnce(Observed):
    """Units inspected after a time are at least as likely to have failed as they were by that time.

    So the next n^(2/3) give a binomial lower bound, and as many before the time give an upper one.
    """

    def __init__(self, data: LifeData, confidence: float, age: float):
        super().__init__(data, confidence, age)
        times = np.where(data.is_left, data.upper, data.lower)
        self.units, self.failed = _Counts(times, data.count), _Counts(times, data.count * data.is_left)
        self.width = data.n ** (2 / 3)
        self.tail /= 2 if age else 1  # a reliability from an age is the ratio of two

    def _window(self, first: Array, last: Array) -> tuple[Array, Array]:
        """The survivors and the failures among the units of these ranks, and those tied with them."""
        units, rows = self.units, len(self.units.ages)
        ends = np.searchsorted(units.total, first, side="right"), np.searchsorted(units.total, last)
        low, high = (units.ages[np.clip(end - 1, 0, rows - 1)] for end in ends)
        size, failed = (
            (counts.by(high) - counts.before(low)) * ((first < self.data.n) & (last > 0))
            for counts in (units, self.failed)
        )
        return size - failed, failed

    def _after(self, ages: Array) -> tuple[Array, Array]:
        return self._window(self.units.before(ages), self.units.before(ages) + self.width)

    def _before(self, ages: Array) -> tuple[Array, Array]:
        return self._window(self.units.by(ages) - self.width, self.units.by(ages))

    def _least(self, ages: Array) -> Array:
        running, failed = self._after(ages)
        return np.where(running > 0, special.betaincinv(np.maximum(running, 1), failed + 1, self.tail), 0)

    def _most(self, ages: Array) -> Array:
        running, failed = self._before(ages)
        return np.where(failed > 0, special.betaincinv(running + 1, np.maximum(failed, 1), 1 - self.tail), 1)

    def watch(self, time: float) -> Watch:
        before, after = (np.ravel(window(self._ages(time))) for window in (self._before, self._after))
        rise = after[1] / max(after.sum(), 1) - before[1] / max(before.sum(), 1)
        # A ratio of two such bounds is too wide to stand in for the families.
        return Watch(float(after.sum()), 1.0 if self.age else max(float(rise), 0))

    def _lower(self, ages: Array) -> Array:
        return np.minimum(self._least(ages) / self._most(np.array([self.age])), 1)

    def _upper(self, ages: Array) -> Array:
        at_age = self._least(np.array([self.age])) if self.age else 1
        return np.minimum(self._most(ages) / np.maximum(at_age, 1e-300), 1)

    def _life(self, share: float) -> tuple[float, float]:
        """The bounds need not fall with time, so every earlier window must agree, or every later one."""
        ages = landmarks(self.units.ages, np.diff(self.units.total), _MOST_WINDOWS)
        ages = ages[ages > self.age]
        outlived = np.logical_and.accumulate(self._lower(ages) >= 1 - share)
        passed = np.logical_and.accumulate(self._upper(ages)[::-1] <= 1 - share)[::-1]
        return float(ages[outlived].max(initial=self.age)), float(ages[passed].min(initial=np.inf))


def _is_inspected_once(data: LifeData) -> bool:
    """If the failures were not found later than the survivors, the survivors may have been seen before."""
    left, right = data.is_left, data.is_right
    if data.entry is not None or not ((left | right).all() and left.any() and right.any()):
        return False
    found, seen = (
        np.average(np.log(times[rows]), weights=data.count[rows])
        for times, rows in ((data.upper, left), (data.lower, right))
    )
    return bool(found > seen + 1e-12)


def observe(data: LifeData, confidence: float, age: float = 0.0) -> Observed:
    return (_InspectedOnce if _is_inspected_once(data) else _Followed)(data, confidence, age)
