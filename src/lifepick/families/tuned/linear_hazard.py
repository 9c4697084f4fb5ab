"""Families with hazard a + bx. Their log-likelihood is concave in the coordinates (a, b)."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.base import Climb, TunedFamily
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Jet, log_complement
from lifepick.numerics.solver import Ascent
from lifepick.numerics.special import log_unit_exponential_cdf, normal_hazard


class LinearHazard(TunedFamily):
    free_spread = False

    @abstractmethod
    def log_coefficients(self, *parameters: Real) -> tuple[Real, Real]:
        """ln a and ln b. The plain b would overflow for a scale of 1e-160."""

    def _rescaled(self, *parameters: Real) -> tuple[Real, Real, Real]:
        """a and b in the unit of time that makes the larger of them 1, and the log of that unit."""
        log_a, log_b = self.log_coefficients(*parameters)
        unit = -np.maximum(log_a, log_b / 2)
        return np.exp(log_a + unit), np.exp(log_b + 2 * unit), unit

    def _log_cumulative(self, y: Real, *parameters: Real) -> Real:
        log_a, log_b = self.log_coefficients(*parameters)
        return y + np.logaddexp(log_a, log_b - np.log(2) + y)

    def log_density(self, y: Real, *parameters: Real) -> Real:
        return self.log_hazard(y, *parameters) + self.log_survival(y, *parameters)

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        return log_unit_exponential_cdf(self._log_cumulative(y, *parameters))

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        return -np.exp(self._log_cumulative(y, *parameters))

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        log_a, log_b = self.log_coefficients(*parameters)
        return np.logaddexp(log_a, log_b + y)

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        a, b, unit = self._rescaled(*parameters)
        return np.log(hazard / (a / 2 + np.sqrt(a * a / 4 + b / 2 * hazard))) + unit

    def mode(self, *parameters: float) -> float:
        a, _, unit = self._rescaled(*parameters)
        return float((1 - a) * np.exp(unit))

    def tail_power(self, *parameters: float) -> float:
        return 2.0 if self.log_coefficients(*parameters)[1] > -np.inf else 1.0

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        log_hazard, log_b = self.log_hazard(y, *parameters), self.log_coefficients(*parameters)[1]
        z = np.exp(log_hazard - log_b / 2)
        return np.where(z < 1e8, np.exp(-log_b / 2) / normal_hazard(z), np.exp(-log_hazard))

    def start(self, spread: Array, share: float) -> Array:
        return np.zeros((2, len(spread)))  # unused: each edge has a start in closed form

    def exact_jet(self, theta: Array, times: Times) -> Jet:
        inverse = 1 / (theta[0] + theta[1] * times.x)
        ratio = inverse * times.x
        value, d1, d2, *_ = self.survivors_jet(theta, times)
        return (
            value
            - times.total_log(inverse)
            + 0 * np.sqrt(inverse.min(axis=0)),  # NaN if a hazard is negative
            d1 + times.total(inverse),
            d2 + times.total(ratio),
            -times.total(inverse, inverse),
            -times.total(inverse, ratio),
            -times.total(ratio, ratio),
        )

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        return _linear_jet(theta, -times.sum_x, -times.sum_xx / 2)

    def survival_jet(self, theta: Array, times: Times) -> Jet:
        return _linear_jet(theta, -times.x, -times.x * times.x / 2)

    def cdf_jet(self, theta: Array, times: Times) -> Jet:
        return log_complement(self.survival_jet(theta, times))


def _linear_jet(theta: Array, d1: Array, d2: Array) -> Jet:
    flat = np.zeros_like(d1)
    return theta[0] * d1 + theta[1] * d2, d1, d2, flat, flat, flat


class Edge(LinearHazard):
    """The one-parameter families in which only a, or only b, is not zero."""

    parameters = ("scale",)
    free: ClassVar[int]

    def standard(self, shape: float) -> tuple[float, ...]:
        return (1.0,)

    def log_coefficients(self, *parameters: Real) -> tuple[Real, Real]:
        log_rate = -np.log(parameters[0])
        return (-np.inf, 2 * log_rate) if self.free else (log_rate, -np.inf)

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        return (np.exp(unit) * theta[self.free] ** (-1 / (1 + self.free)),)

    def maximise(self, sample: Sample, start: Array, climb: Climb) -> Ascent:
        start = np.zeros((2, sample.columns))
        exposure = sum(share * self._exposure(times) for times, share in sample.parts())
        start[self.free] = sample.failures / (
            exposure - (self._exposure(sample.entry) if sample.entry else 0)
        )
        return climb(self, sample, start, self.free)

    def _exposure(self, times: Times) -> Array:
        return times.sum_xx / 2 if self.free else times.sum_x

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        jet = np.zeros((6, times.columns))
        jet[1 + self.free] = -self._exposure(times)
        jet[0] = theta[self.free] * jet[1 + self.free]
        return list(jet)

    def exact_jet(self, theta: Array, times: Times) -> Jet:
        jet, rate = list(self.survivors_jet(theta, times)), theta[self.free]
        jet[0] += times.count * np.log(rate) + self.free * times.sum_y
        jet[1 + self.free] += times.count / rate
        jet[5 if self.free else 3] -= times.count / rate / rate
        return jet
