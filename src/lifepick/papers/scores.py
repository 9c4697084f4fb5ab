"""The log-likelihood and the criteria in a row of fits. Set against each other, they show k and n."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lifepick.engine.criteria import PENALTIES
from lifepick.papers.fit_tables import STATISTICS
from lifepick.papers.printed import Printed

NEED_N = frozenset({"aicc", "caic", "bic", "hqic"})
ANY_COUNT = range(1, 13)
_MOST_UNITS = 10**7


def penalty(key: str, k: int, n: int | None) -> float:
    """What the statistic adds to its multiple of log L. NaN if that does not exist, or needs an n."""
    if key in NEED_N and not n:
        return math.nan
    if key == "caic":
        return penalty("bic", k, n) + k
    return PENALTIES[key](k, n or 0) if key in PENALTIES else 0.0


class Score(NamedTuple):
    """The log-likelihood that one entry implies, and how far its rounding can move that."""

    key: str
    loglik: float
    rounding: float

    def agrees(self, other: Score) -> bool:
        return abs(self.loglik - other.loglik) <= self.rounding + other.rounding


class Accord(NamedTuple):
    """The entries that agree with the first of them, if the row has k parameters."""

    k: int
    scores: tuple[Score, ...]

    @property
    def keys(self) -> frozenset[str]:
        return frozenset(score.key for score in self.scores)


class Scores:
    """`counts` are the numbers of parameters that the row may have, the likeliest first."""

    def __init__(self, printed: Mapping[str, Printed], counts: Sequence[int]):
        self.counts = counts
        self.printed = {
            key: entry
            for key, entry in printed.items()
            if key in STATISTICS and STATISTICS[key].weight and entry.is_plain
        }

    def under(self, k: int, n: int | None) -> list[Score]:
        scores = []
        for key, entry in self.printed.items():
            weight = STATISTICS[key].weight
            loglik = ((entry.number or 0.0) - penalty(key, k, n)) / weight
            rounding = entry.unit / 2 / abs(weight) * (1 + 1e-9) + 1e-11 * abs(loglik)
            scores += [Score(key, loglik, rounding)] * math.isfinite(loglik)
        return scores

    def accords(self, n: int | None) -> list[Accord]:
        """The largest groups that agree, under any of the counts."""
        found = [
            Accord(k, (one, *(other for other in scores if other is not one and one.agrees(other))))
            for k in self.counts
            for scores in [self.under(k, n)]
            for one in scores
        ]
        most = max((len(accord.scores) for accord in found), default=0)
        return [accord for accord in found if len(accord.scores) == most]

    def agreeing(self, n: int | None) -> int:
        return max((len(accord.scores) for accord in self.accords(n)), default=0)

    def sizes(self) -> Iterator[int]:
        """The sample sizes at which a criterion agrees best with the log-likelihood or AIC."""
        for k in self.counts:
            for known in self.under(k, None):
                for key in self.printed.keys() & NEED_N:
                    wanted = (self.printed[key].number or 0) + 2 * known.loglik
                    low, high = k + 2, _MOST_UNITS
                    while high - low > 1:  # AICc's penalty falls with n, and the others rise
                        middle = (low + high) // 2
                        below = (penalty(key, k, middle) < wanted) != (key == "aicc")
                        low, high = (middle, high) if below else (low, middle)
                    yield from (low, high)


def implied_size(rows: Sequence[Scores], expected: Sequence[int] = ()) -> int | None:
    """The n that most entries bear out. It takes two, since one would bear out some n whatever it held.

    An `expected` size is taken unless another gains two entries more.
    """
    rows = [row for row in rows if row.printed.keys() & NEED_N][:40]
    without = sum(row.agreeing(None) for row in rows)

    def support(n: int) -> int:
        return sum(row.agreeing(n) for row in rows) - without

    likeliest = max(expected, key=support, default=None)
    if likeliest and all(row.agreeing(likeliest) == len(row.printed) for row in rows):
        return likeliest if support(likeliest) else None
    supports = {n: support(n) for n in sorted({n for row in rows[:12] for n in row.sizes()})}
    most = max(supports.values(), default=0)
    possible = sum(len(row.printed) for row in rows) - sum(max(row.agreeing(None), 1) for row in rows)
    if likeliest and support(likeliest) >= most - 1 and 2 * support(likeliest) >= possible > 0:
        return likeliest
    best = [n for n in supports if supports[n] == most >= 2]
    return best[len(best) // 2] if best and 2 * most > possible else None
