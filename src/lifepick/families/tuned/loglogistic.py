"""Log-logistic: S(x) = 1 / (1 + (x / scale)^shape)."""

from typing import Any

import numpy as np
from scipy import special

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.location_scale import LogLocationScale, only_positive, plus_z, standardised
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Curve, Jet
from lifepick.numerics.special import log_one_minus_exp

_LINEAR = 40.0  # beyond this z, ln S is -z to the last digit


def _z(y: Real, shape: Real, scale: Real) -> Real:
    return shape * (y - np.log(scale))


class LogLogistic(LogLocationScale):
    name = "loglogistic"
    label = "log-logistic"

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
        cdf = rng.random(size)
        return np.log((cdf + 2.0**-54) / (1 - cdf)) * (1 / parameters[0]) + np.log(
            parameters[1]
        )  # never ln 0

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

    def like_pareto(self, power: Array, depth: float) -> tuple[Array, int]:
        return np.array([-depth * np.minimum(power, 0.15), power]), 1  # the limit is reached like e^a

    def rough_steps(self, sample: Sample) -> bool:
        return True

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        z, beyond = standardised(theta, times), np.zeros_like(theta[0])
        if np.fmax.reduce(z, axis=None) > _LINEAR:
            beyond = times.total(np.maximum(z - _LINEAR, 0))
            np.minimum(z, _LINEAR, out=z)
        odds = np.exp(z, out=z)
        spare = odds + 1
        hazard = times.total_log(spare) if times.single_units else times.total(np.log1p(odds))
        # In z, ln S has slope -F and bend F² - F.
        cdf = np.divide(odds, spare, out=odds)
        cdf_y = np.multiply(cdf, times.y, out=spare)
        plain, once = times.total(cdf), times.total(cdf_y)
        return (
            only_positive(theta[1]) - hazard - beyond,
            plain,
            -once,
            times.total(cdf, cdf) - plain,
            once - times.total(cdf, cdf_y),
            times.total(cdf_y, cdf_y) - times.total(cdf_y, times.y),
        )

    def density_jet(self, theta: Array, times: Times) -> Jet:
        return plus_z(theta, times, [2 * part for part in self.survivors_jet(theta, times)])

    def survival_curve(self, z: Array) -> Curve:
        small = np.exp(-np.abs(z))
        larger = 1 / (1 + small)
        smaller = small * larger
        return -np.maximum(z, 0) - np.log1p(small), -np.where(z > 0, larger, smaller), -larger * smaller
