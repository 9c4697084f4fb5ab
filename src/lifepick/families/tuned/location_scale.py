"""Families in which z = b ln x - a has a fixed distribution.

With a log-concave density for z, the log-likelihood is concave in (a, b) under any censoring, though
not under late entry.
"""

from abc import abstractmethod

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.base import Climb, TunedFamily
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Curve, Jet
from lifepick.numerics.solver import Ascent

_FAR = 300.0  # -ln scale of the member that stands for a limit; it must stay within floating point


def standardised(theta: Array, times: Times) -> Array:
    z = theta[1] * times.y
    z -= theta[0]
    return z


def plus_z(theta: Array, times: Times, jet: Jet) -> Jet:
    """The jet with the sum of z over units added to it."""
    value, d1, d2, *second = jet
    return (
        value + (theta[1] * times.sum_y - theta[0] * times.count),
        d1 - times.count,
        d2 + times.sum_y,
        *second,
    )


def summed(times: Times, value: Array, slope: Array, bend: Array) -> list[Array]:
    """The jet in (a, b) of a sum over units: `value` is already summed, the derivatives in z are not."""
    bend_y = bend * times.y
    return [
        value,
        -times.total(slope),
        times.total(slope, times.y),
        times.total(bend),
        -times.total(bend_y),
        times.total(bend_y, times.y),
    ]


class LogLocationScale(TunedFamily):
    log_location_scale = True

    @abstractmethod
    def density_jet(self, theta: Array, times: Times) -> Jet:
        """The log density of z, summed over units."""

    @abstractmethod
    def survival_curve(self, z: Array) -> Curve: ...

    @abstractmethod
    def like_pareto(self, power: Array, depth: float) -> tuple[Array, int]:
        """The member of scale e^-depth with hazard `power` at time 1, and the coordinate that sets that."""

    def late_limit(self, sample: Sample, climb: Climb) -> tuple[Ascent, Ascent]:
        """As the scale goes to 0, the hazard tends to Pareto's, power / x."""
        power, value = _pareto_fit(sample)
        edge = Ascent(self.like_pareto(power, _FAR)[0], value, np.isfinite(value))
        return edge, climb(self, sample, *self.like_pareto(power, _FAR / 10))

    def cdf_curve(self, z: Array) -> Curve:
        """By symmetry, unless overridden."""
        value, slope, bend = self.survival_curve(-z)
        return value, -slope, bend

    def start(self, spread: Array, share: float) -> Array:
        mean, deviation = self.censored_log_moments(share, (1.0,))
        return np.array([np.full_like(spread, -mean[0]), deviation[0] / spread])

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        return theta[1], np.exp(theta[0] / theta[1] + unit)

    def exact_jet(self, theta: Array, times: Times) -> Jet:
        value, d1, d2, d11, d12, d22 = self.density_jet(theta, times)
        b, count = theta[1], times.count
        return value + count * np.log(b) - times.sum_y, d1, d2 + count / b, d11, d12, d22 - count / (b * b)

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        value, slope, bend = self.survival_curve(standardised(theta, times))
        return summed(times, times.total(value) + only_positive(theta[1]), slope, bend)

    def survival_jet(self, theta: Array, times: Times) -> Jet:
        return _each(self.survival_curve(standardised(theta, times)), theta, times.y)

    def cdf_jet(self, theta: Array, times: Times) -> Jet:
        return _each(self.cdf_curve(standardised(theta, times)), theta, times.y)


def _pareto_fit(sample: Sample) -> tuple[Array, Array]:
    """The best p, and ln L = Σ exact (ln p - y) - p · exposure in log time + Σ intervals ln(1 - e^(-p w))."""
    exposure, opens = sample.exposure(lambda times: times.sum_y), sample.opens
    exact, sum_y = (sample.exact.count, sample.exact.sum_y) if sample.exact else (0, 0)
    if not opens:
        power = exact / exposure
        return power, exact * (np.log(power) - 1) - sum_y
    widths = sample.log_widths
    power = sample.failures / (exposure + opens.total(widths) / 2)
    for _ in range(50):  # the slope is convex and falling, and this start is below its root
        slope = widths / np.expm1(power * widths)
        bend = exact / power**2 + opens.total(slope, slope + widths)
        power = power + (step := (exact / power - exposure + opens.total(slope)) / bend)
        if not (np.abs(step) > 1e-9 * power).any():
            break
    return power, exact * np.log(power) - sum_y - power * exposure + opens.total(
        np.log(-np.expm1(-power * widths))
    )


def only_positive(b: Array) -> Real:
    """0, or NaN where b has left its range. Censored terms alone would not notice."""
    return 0 * np.sqrt(b)


def _each(curve: Curve, theta: Array, y: Array) -> Jet:
    value, slope, bend = curve
    return value + only_positive(theta[1]), -slope, slope * y, bend, -bend * y, bend * y * y
