"""Whether the integrals of g = ln f - ln f̃ converge, decided from the tails: quadrature is finite anyway.

Where a probability e^-t lies beyond, let |g| grow like e^(rate · t). Then E|g|^k is finite if k · rate < 1.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from lifepick.engine.stopping import Stopping
from lifepick.families.distribution import Distribution
from lifepick.families.tails import Tail
from lifepick.numerics.quadrature import LEFT_REACH, RIGHT_REACH

_BORDER = 1e-9  # a rate this close to the point of divergence is taken to be on it
_DEPTHS = np.array([0.25, 0.5, 1.0])


@dataclass(frozen=True)
class Growth:
    """What is known of the rate in one tail: it lies from `low` to `high`."""

    low: float = 0.0
    high: float = 0.0

    @property
    def rate(self) -> float:
        """The rate if it is known closely enough to sum the rest of the tail in closed form, or else 0."""
        return (self.low + self.high) / 2 if self.high - self.low < 0.2 * self.low else 0.0


@dataclass(frozen=True)
class Tails:
    early: Growth = Growth()
    late: Growth = Growth()

    def diverge(self, order: int) -> bool:
        return order * max(self.early.low, self.late.low) >= 1 - _BORDER

    def converge(self, order: int) -> bool:
        """Where neither this nor `diverge` holds, the question is not decided."""
        return order * max(self.early.high, self.late.high) < 1 - _BORDER


def _measured(true: Distribution, rival: Distribution, late: bool) -> Growth:
    """From the slopes of ln|ln f̃| between three depths, the deepest that floating point reaches."""
    for reach in (RIGHT_REACH if late else LEFT_REACH) * 0.6 ** np.arange(8 if late else 3):
        depths = reach * _DEPTHS
        y = true.log_time(depths if late else np.exp(-depths))
        size = np.log1p(np.abs(rival.in_log_time(rival.family.log_density, y) + y))
        if np.isfinite(size).all():
            break
    else:  # an overflow this early is a rate far above 1, but a NaN says nothing
        return Growth(0.0 if np.isnan(size).any() else math.inf, math.inf)
    nearer, farther = np.diff(size) / np.diff(depths)
    change = farther - nearer
    if farther < 1e-6:
        return Growth()
    if abs(change) < 0.05 * farther:  # settling, with an error that at least shrinks like 1/√t
        margin = 1e-7 * farther
        return Growth(farther + min(3 * change, 0) + margin, farther + max(3 * change, 0) + margin)
    return Growth(0.0, farther) if change < 0 else Growth(farther, math.inf)


def _tail(member: Distribution, late: bool) -> Tail:
    family, values = member.family, member.values
    if late and family.tuned:  # known in closed form
        return Tail(family.tail_power(*values), family.tail_index(*values))
    return family.late_tail(*values) if late else family.early_tail(*values)


def _growth(true: Distribution, rival: Distribution, late: bool) -> Growth:
    """If -ln f̃ grows like x^power and f has moments below some order, the rate is their ratio."""
    own, other = (_tail(member, late) for member in (true, rival))
    if not math.isnan(rate := other.power / own.moments):
        return Growth(rate, rate)
    # A density that falls faster than any power, like the Gompertz, must be set against this very truth.
    # It may overtake a tail heavier than the exponential only beyond the reach of floating point.
    found = _measured(true, rival, late)
    return Growth(found.low, math.inf) if other.power == math.inf and own.power < 1 - 1e-6 else found


def tails(true: Distribution, rival: Distribution, stopping: Stopping) -> Tails:
    """The late tail counts only if the test runs to the last failure."""
    with np.errstate(all="ignore"):
        early = Growth() if true.family.tuned and rival.family.tuned else _growth(true, rival, False)
        return Tails(early, _growth(true, rival, True) if stopping.stages[-1].end == 1 else Growth())
