"""The profile likelihood for the further life of a unit that has reached an age.

The constraint is then on ln(ln S(age) - ln S(age + t)), and y is the log of the further time t.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifepick.data.samples import Times
from lifepick.engine.constraints import Chart, Quadratic
from lifepick.engine.profile import Profile
from lifepick.families.distribution import Distribution
from lifepick.families.tuned.loglogistic import LogLogistic
from lifepick.numerics.arrays import Array, Real


def further_time(member: Distribution, age: float, hazard: Real) -> Real:
    """How long after the age the cumulative hazard has grown by this much."""
    reached = member.in_log_time(member.family.log_time, hazard - member.logsf(age))
    with np.errstate(over="ignore"):
        return age * np.maximum(np.expm1(reached - math.log(age)), 0)


@dataclass(frozen=True)
class _AgedChart(Chart):
    age: float

    @property
    def _log_age(self) -> float:
        return math.log(self.age) - self.fit.unit

    @cached_property
    def hastening(self) -> Array | None:
        """Far out in a power tail the scale no longer matters, so the shape must move too."""
        if isinstance(self.family, LogLogistic):
            steeper = self.fit.theta[1] * float(self.fit.distribution.cdf(self.age))
            return np.array([steeper * self._log_age - 1, steeper])
        return Chart(self.fit).hastening if self.family.tuned else None

    def _log_cumulative_hazard(self, u: Array, y: Array) -> Quadratic:
        theta, now = self.theta(u), np.full(len(y), self._log_age)
        later, before = (
            self._unpacked(self.family.survival_jet(theta, Times(y=moment[None])), theta)
            for moment in (np.logaddexp(now, y), now)
        )
        value, gradient, hessian = (end - start for end, start in zip(later, before, strict=True))
        gradient = gradient / value
        return Quadratic(np.log(np.abs(value)), gradient, hessian / value - gradient * gradient[:, None])


@dataclass(frozen=True)
class AgedProfile(Profile):
    age: float = 0.0

    @cached_property
    def chart(self) -> Chart:
        return _AgedChart(self.fit, self.age)

    def log_time(self, level: Array) -> Array:
        further = further_time(self.fit.distribution, self.age, np.exp(level))
        return np.log(np.maximum(further, 1e-15 * self.age)) - self.fit.unit
