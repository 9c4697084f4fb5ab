"""Log-logistic: S(x) = 1 / (1 + (x / scale)^shape)."""

from typing import Any

import numpy as np
from scipy import special

from lifepick.arrays import Array, Real
from lifepick.families.location_scale import LogLocationScale, standardised, summed
from lifepick.jets import Curve, Jet
from lifepick.samples import Times
from lifepick.special import log_one_minus_exp


def _z(y: Real, shape: Real, scale: Real) -> Real:
    return shape * (y - np.log(scale))


class LogLogistic(LogLocationScale):
    name = "loglogistic"
    label = "log-logistic"
    rough_steps = True

    def log_density(self, y: Real, *parameters: Real) -> Real:
        return self.log_hazard(y, *parameters) + self.log_survival(y, *parameters)

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        return special.log_expit(_z(y, *parameters))

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        return special.log_expit(-_z(y, *parameters))

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        early = np.log(shape / scale) + (shape - 1) * (y - np.log(scale)) + self.log_survival(y, *parameters)
        return np.where(y < np.log(scale), early, np.log(shape) - y + self.log_cdf(y, *parameters))

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return (hazard + log_one_minus_exp(hazard)) / shape + np.log(scale)

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...], *parameters: float) -> Array:
        return rng.logistic(np.log(parameters[1]), 1 / parameters[0], size)

    def mode(self, *parameters: float) -> float:
        shape, scale = parameters
        return scale * (max(shape - 1, 0) / (shape + 1)) ** (1 / shape)

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.fisk(parameters[0], scale=parameters[1])

    def tail_index(self, *parameters: float) -> float:
        return parameters[0]

    def moment(self, order: float, *parameters: float) -> float:
        shape, scale = parameters
        return float(np.power(scale, order) / np.sinc(order / shape)) if order < shape else np.inf

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        shape, z = parameters[0], _z(y, *parameters)
        if shape <= 1:
            return np.full_like(y, np.inf)
        survival, power = special.expit(-z), 1 / shape
        beyond = np.where(
            z < 0,
            special.betaincc(power, 1 - power, special.expit(z)),
            special.betainc(1 - power, power, survival),
        )
        return np.where(z < 40, self.moment(1, *parameters) * beyond / survival, np.exp(y) / (shape - 1))

    def density_jet(self, theta: Array, times: Times) -> Jet:
        z = standardised(theta, times)
        denominator = np.copysign(z, -1)
        value = times.total(denominator)
        np.exp(denominator, out=denominator)
        denominator += 1
        value -= 2 * times.total(np.log(denominator))
        # With c = F(z) - 1/2, the log density has slope -2c and bend 2c² - 1/2.
        c = np.reciprocal(denominator, out=denominator)
        c -= 0.5
        np.copysign(c, z, out=c)
        _, d1, d2, d11, d12, d22 = summed(times, value, c, np.square(c, out=z))
        return (
            value,
            -2 * d1,
            -2 * d2,
            2 * d11 - times.count / 2,
            2 * d12 + times.sum_y / 2,
            2 * d22 - times.sum_yy / 2,
        )

    def survival_curve(self, z: Array) -> Curve:
        small = np.exp(-np.abs(z))
        larger = 1 / (1 + small)
        smaller = small * larger
        return -np.maximum(z, 0) - np.log1p(small), -np.where(z > 0, larger, smaller), -larger * smaller
