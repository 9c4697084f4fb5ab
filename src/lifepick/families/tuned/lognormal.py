"""Log-normal: ln x is normal with mean ln(scale) and standard deviation `shape`."""

from typing import Any

import numpy as np
from scipy import special

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.location_scale import LogLocationScale, only_positive, standardised, summed
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Curve, Jet
from lifepick.numerics.special import normal_hazard, rough_normal_survival

_LOG_ROOT_TWO_PI = 0.5 * float(np.log(2 * np.pi))


def _z(y: Real, shape: Real, scale: Real) -> Real:
    return (y - np.log(scale)) / shape


class LogNormal(LogLocationScale):
    name = "lognormal"
    label = "log-normal"
    quantile_cost = 2.5

    def log_density(self, y: Real, *parameters: Real) -> Real:
        return -0.5 * _z(y, *parameters) ** 2 - _LOG_ROOT_TWO_PI - np.log(parameters[0]) - y

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        return special.log_ndtr(_z(y, *parameters))

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        return special.log_ndtr(-_z(y, *parameters))

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        z = _z(y, *parameters)
        early = self.log_density(y, *parameters) - special.log_ndtr(-z)
        return np.where(z < 0, early, np.log(normal_hazard(z) / parameters[0]) - y)

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return np.log(scale) - shape * special.ndtri_exp(-hazard)

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...], *parameters: float) -> Array:
        return rng.normal(np.log(parameters[1]), parameters[0], size)

    def mode(self, *parameters: float) -> float:
        shape, scale = parameters
        return float(scale * np.exp(-shape * shape))

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.lognorm(parameters[0], scale=parameters[1])

    def moment(self, order: float, *parameters: float) -> float:
        shape, scale = parameters
        return float(np.exp(order * np.log(scale) + (order * shape) ** 2 / 2))

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        shape, z = parameters[0], _z(y, *parameters)
        beyond = np.exp(special.log_ndtr(shape - z) - special.log_ndtr(-z))
        early = self.moment(1, *parameters) * beyond - np.exp(y)
        # Far out the two hazards differ by `shape`, which their ratio would lose to rounding.
        ratio = np.where(
            z - shape < 1e5, normal_hazard(z) / normal_hazard(z - shape) - 1, shape / (z - shape)
        )
        return np.where(z < shape, early, np.exp(y + np.log(ratio)))

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        b, scale = super().natural(theta, unit)
        return 1 / b, scale

    def density_jet(self, theta: Array, times: Times) -> Jet:
        (a, b), count, sum_y, sum_yy = theta, times.count, times.sum_y, times.sum_yy
        sum_z, sum_zy = b * sum_y - a * count, b * sum_yy - a * sum_y
        value = 0.5 * (a * sum_z - b * sum_zy) - count * _LOG_ROOT_TWO_PI
        return value, sum_z, -sum_zy, np.zeros_like(a) - count, sum_y, -sum_yy

    def like_pareto(self, power: Array, depth: float) -> tuple[Array, int]:
        b = power / np.sqrt(power * depth + 1)  # the normal hazard at z is about √(z² + 1)
        return np.array([-depth * b, b]), 0

    def rough_steps(self, sample: Sample) -> bool:
        return sample.randomly_censored

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        z = standardised(theta, times)
        if not times.single_units or np.fmax.reduce(z, axis=None) > 12:  # S would underflow float32
            return super().survivors_jet(theta, times)
        density = np.exp(-0.5 * z * z - _LOG_ROOT_TWO_PI)
        survival = rough_normal_survival(z, density) if z.dtype == np.float32 else special.ndtr(-z)
        hazard = np.divide(density, survival, out=density)
        z -= hazard
        z *= hazard
        return summed(times, times.total_log(survival) + only_positive(theta[1]), -hazard, z)

    def survival_curve(self, z: Array) -> Curve:
        value = special.log_ndtr(-z)
        hazard = np.exp(-0.5 * z * z - _LOG_ROOT_TWO_PI - value)
        if (far := z > 30).any():
            hazard[far] = normal_hazard(z[far])
        return value, -hazard, hazard * (z - hazard)
