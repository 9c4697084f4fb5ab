"""The censoring scheme that a data set seems to come from, and new samples under it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Mask
from lifepick.questions.comparison.nonparametric import Spans, segment_masses
from lifepick.questions.comparison.thinning import landmarks

_MOST_TIMES = 40  # censoring and inspection times kept; a simulated sample has a row for each


@dataclass(frozen=True)
class Scheme:
    """How a lifetime is recorded, whatever its distribution.

    `log_times` cut the time axis into segments. A lifetime within one of the `spans` is recorded as that
    span with probability `chance`, and a lifetime in a segment is recorded exactly with probability
    `exact`; in the data that was the share `exact_share` of the units.
    A Type-II test instead stops when the share `stop` has failed.
    """

    description: str
    log_times: Array
    spans: Spans
    chance: Array
    exact: Array
    exact_share: float
    stop: float | None = None

    @property
    def has_survivors(self) -> bool:
        return bool(self.stop or (self.spans.last == len(self.log_times)).any())

    def segment_probabilities(self, true: Distribution) -> Array:
        cdf = np.exp(true.in_log_time(true.family.log_cdf, self.log_times))
        return np.maximum(np.diff(np.concatenate([[0], cdf, [1]])), 0)

    def rows(self, n: int) -> int:
        """The cost of fitting one sample of n units, in exact failures."""
        bounded = (self.spans.first > 0) & (self.spans.last < len(self.log_times))
        return round(self.exact_share * n + 2 * len(bounded) + 6 * bounded.sum()) + 10

    def sample(self, exact: Times | None, counts: Array) -> Sample:
        """`counts` has a row for each span and a column for each replicate."""
        first, last = self.spans.first, self.spans.last
        right, left = last == len(self.log_times), first == 0

        def part(rows: Mask, index: Array) -> Times | None:
            rows = rows & counts.any(axis=1)
            if not rows.any():
                return None
            y = np.repeat(self.log_times[index[rows], None], counts.shape[1], axis=1)
            return Times(y=y, weights=counts[rows].astype(float))

        between = ~right & ~left
        return Sample(
            exact, part(right, first - 1), part(left, last), part(between, first - 1), part(between, last)
        )

    def draw(self, rng: np.random.Generator, true: Distribution, n: int, columns: int) -> Sample:
        """Censored units are only counted, so the cost follows the failures and not n."""
        if self.stop:
            failures = max(round(self.stop * n), 1)
            return Sample.type2(true.draw_log_order_statistics(rng, n, failures, columns), n)
        if not len(self.log_times):
            return Sample(Times(y=true.draw_log(rng, (n, columns))))
        segments = self.segment_probabilities(true)
        seen = np.append(0, np.cumsum(segments * self.exact))
        outcomes = np.append(seen[-1], self.chance * self.spans.mass(segments))
        counts = rng.multinomial(n, outcomes / outcomes.sum(), columns).T
        exact = None
        if rows := counts[0].max():
            used = np.arange(rows)[:, None] < counts[0]
            cdf = np.interp(rng.random(used.sum()) * seen[-1], seen, np.append(0, np.cumsum(segments)))
            y = np.full(used.shape, self.log_times[0])
            y[used] = true.log_time(-np.log1p(-np.clip(cdf, 1e-300, 1 - 1e-16)))
            exact = Times(y=y, weights=used.astype(float))
        return self.sample(exact, counts[1:])


def _nearest(log_times: Array, times: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.searchsorted((log_times[1:] + log_times[:-1]) / 2, np.log(times))


def _describe(data: LifeData, times: int) -> str:
    censored = data.lower[data.is_right]
    if (data.is_exact | data.is_right).all():
        if times == 1 and censored[0] >= data.lower.max():
            return f"Type-I, stopping at time {censored[0]:.6g}"
        return "random right censoring, independent of life, at times estimated by reverse Kaplan-Meier"
    if not data.is_exact.any():
        ends = np.union1d(data.lower, data.upper)
        closed = ~data.is_right
        if (np.searchsorted(ends, data.upper[closed]) - np.searchsorted(ends, data.lower[closed]) == 1).all():
            return f"all units are inspected at the same {times:,} times until they fail or are withdrawn"
    return "mixed censoring, independent of life, with each recorded interval as likely as the data suggest"


def _inspected_once(data: LifeData, log_times: Array) -> Scheme:
    size = len(log_times)
    moment = _nearest(log_times, np.where(data.is_left, data.upper, data.lower))
    share, index = np.bincount(moment, data.count, size) / data.n, np.arange(size)
    spans = Spans(np.append(0 * index, index + 1), np.append(index, 0 * index + size), size + 1)
    description = "each unit is inspected once, at a time drawn from those in the data"
    return Scheme(description, log_times, spans, np.tile(share, 2), np.zeros(size + 1), 0.0)


def _coarsened(data: LifeData, log_times: Array, description: str) -> Scheme:
    """The nonparametric estimate for coarsening at random: a record's share over its span's probability."""
    segments = len(log_times) + 1
    first = np.where(data.is_left, 0, _nearest(log_times, data.lower) + 1)
    last = np.where(data.is_right, segments - 1, _nearest(log_times, data.upper))
    exact = data.is_exact | (first > last)  # an interval much narrower than a segment is as good as exact
    first[exact] = last[exact] = np.searchsorted(log_times, np.log(data.upper[exact]))
    keys, group = np.unique((first * segments + last) * 2 + exact, return_inverse=True)
    count, recorded = np.bincount(group, data.count), keys % 2 == 0
    first, last = np.divmod(keys // 2, segments)
    every = Spans(first, last, segments)
    chance = (count / every.mass(segment_masses(every, count)) / data.n)[recorded]
    spans = Spans(first[recorded], last[recorded], segments)
    chance /= spans.cover(chance).max(initial=1)
    rest = 1 - spans.cover(chance)
    rest[rest < 1e-9] = 0
    if exact.any():
        return Scheme(description, log_times, spans, chance, rest, float(data.count[exact].sum()) / data.n)
    # No time is ever exact, so a lifetime that no recorded span claims falls between two inspections.
    gaps = np.flatnonzero(rest)
    spans = Spans(np.append(spans.first, gaps), np.append(spans.last, gaps), segments)
    return Scheme(description, log_times, spans, np.append(chance, rest[gaps]), np.zeros(segments), 0.0)


def _precise(data: LifeData) -> Mask:
    """Narrow intervals with wide gaps between them: times read to some precision, and no inspections."""
    lower, upper = data.lower[data.is_interval], data.upper[data.is_interval]
    precise = np.zeros(len(data.count), bool)
    if len(lower) > 1:
        order = np.argsort(lower)
        gaps = np.maximum(lower[order][1:] - np.maximum.accumulate(upper[order])[:-1], 0)
        if gaps.sum() > (upper.max() - lower.min()) / 2:
            precise[data.is_interval] = np.log(upper) - np.log(lower) < 0.2 * np.log(upper).std()
    return precise


def scheme_of(data: LifeData) -> Scheme:
    if not (precise := _precise(data)).any():
        return _scheme_as_recorded(data)
    middles = data.lower / 2 + data.upper / 2
    lower, upper = (np.where(precise, middles, end) for end in (data.lower, data.upper))
    scheme = _scheme_as_recorded(LifeData(lower, upper, data.count))
    return replace(scheme, description=f"{scheme.description}; narrow intervals count as exact times")


def _scheme_as_recorded(data: LifeData) -> Scheme:
    nothing = np.zeros(0, int)
    if data.is_exact.all():
        description = "none, with every unit run until it fails"
        return Scheme(description, np.zeros(0), Spans(nothing, nothing, 1), np.zeros(0), np.ones(1), 1.0)
    ends = np.concatenate([data.lower, data.upper])
    recorded = np.tile(~data.is_exact, 2) & (ends > 0) & np.isfinite(ends)
    log_times = np.unique(np.log(landmarks(ends[recorded], np.tile(data.count, 2)[recorded], _MOST_TIMES)))
    if (data.is_left | data.is_right).all() and data.failures:
        return _inspected_once(data, log_times)
    scheme = _coarsened(data, log_times, _describe(data, len(np.unique(ends[recorded]))))
    last_failure = data.lower[data.is_exact].max(initial=0)
    # Several failures at the last moment point to a test that stopped by the clock.
    stopped_by_failure = data.count[data.is_exact & (data.lower == last_failure)].sum() == 1
    if stopped_by_failure and (data.is_exact | (data.is_right & (data.lower == last_failure))).all():
        description = f"Type-II, stopping at failure {data.failures:,} of {data.n:,}"
        return replace(scheme, description=description, stop=data.failures / data.n)
    return scheme
