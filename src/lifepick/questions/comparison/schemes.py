"""How lifetimes are recorded, and new samples that are recorded so."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Mask
from lifepick.questions.comparison.nonparametric import Spans


@dataclass(frozen=True)
class Scheme:
    """How a lifetime is recorded, whatever its distribution.

    `log_times` cut the time axis into segments. A lifetime within one of the `spans` is recorded as that
    span with probability `chance`, and a lifetime in a segment is recorded exactly with probability
    `exact`; in the data that was the share `exact_share` of the units.
    A Type-II test instead stops when the share `stop` has failed. Units that enter `late` do so at the first
    of the times, and are seen only if they live to it.
    """

    description: str
    log_times: Array
    spans: Spans
    chance: Array
    exact: Array
    exact_share: float
    stop: float | None = None
    late: bool = False

    @property
    def cohorts(self) -> Sequence[tuple[float, Scheme]]:
        """The share of the units that enter at each age, and how those are recorded."""
        return [(1.0, self)]

    @property
    def has_survivors(self) -> bool:
        return bool(self.stop or (self.spans.last == len(self.log_times)).any())

    def segment_probabilities(self, true: Distribution) -> Array:
        if self.late:
            log_survival = true.in_log_time(true.family.log_survival, self.log_times)
            cdf = -np.expm1(log_survival - log_survival[0])
        else:
            cdf = np.exp(true.in_log_time(true.family.log_cdf, self.log_times))
        return np.maximum(np.diff(np.concatenate([[0], cdf, [1]])), 0)

    def log_quantile(self, true: Distribution, share: Array) -> Array:
        """The log time by which this share of the units has failed."""
        at_entry = -true.in_log_time(true.family.log_survival, self.log_times[0]) if self.late else 0
        return true.log_time(at_entry - np.log1p(-share))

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
        parts = part(right, first - 1), part(left, last), part(between, first - 1), part(between, last)
        if not self.late:
            return Sample(exact, *parts)
        units = counts.sum(axis=0, dtype=float) + (exact.count if exact else 0)
        entry = Times(y=np.full((1, len(units)), self.log_times[0]), weights=units[None])
        return Sample(exact, *parts, entry=entry)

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
            y[used] = self.log_quantile(true, np.clip(cdf, 1e-300, 1 - 1e-16))
            exact = Times(y=y, weights=used.astype(float))
        return self.sample(exact, counts[1:])

    def entering_at(self, age: float) -> Scheme:
        """The same records, with times counted from that age."""
        if not age:
            return self
        log_times = np.logaddexp(np.append(-np.inf, self.log_times), np.log(age))
        spans = Spans(self.spans.first + 1, self.spans.last + 1, self.spans.segments + 1)
        return replace(self, log_times=log_times, spans=spans, exact=np.append(0, self.exact), late=True)


@dataclass(frozen=True)
class Fleet(Scheme):
    """Units that enter at several ages. Its own fields describe all of them, with time counted from entry."""

    parts: Sequence[tuple[float, Scheme]] = ()

    @property
    def cohorts(self) -> Sequence[tuple[float, Scheme]]:
        return self.parts

    def _sized(self, n: int) -> list[tuple[int, Scheme]]:
        sizes = np.diff(np.rint(n * np.cumsum([0, *(share for share, _ in self.parts)]))).astype(int)
        return [(int(size), scheme) for size, (_, scheme) in zip(sizes, self.parts, strict=True) if size]

    def rows(self, n: int) -> int:
        return 10 + sum(2 + min(scheme.rows(size) - 10, 4 * size) for size, scheme in self._sized(n))

    def draw(self, rng: np.random.Generator, true: Distribution, n: int, columns: int) -> Sample:
        return Sample.joined([scheme.draw(rng, true, size, columns) for size, scheme in self._sized(n)])
