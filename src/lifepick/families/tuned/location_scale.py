"""Families in which z = b ln x - a has a fixed distribution.

With a log-concave density for z, the log-likelihood is concave in (a, b) under any censoring.
"""

from abc import abstractmethod

import numpy as np

from lifepick.data.samples import Times
from lifepick.families.tuned.base import TunedFamily
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Curve, Jet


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


def only_positive(b: Array) -> Real:
    """0, or NaN where b has left its range. Censored terms alone would not notice."""
    return 0 * np.sqrt(b)


def _each(curve: Curve, theta: Array, y: Array) -> Jet:
    value, slope, bend = curve
    return value + only_positive(theta[1]), -slope, slope * y, bend, -bend * y, bend * y * y
