"""Weibull: S(x) = exp(-(x / scale)^shape)."""

from typing import Any

import numpy as np
from scipy import special

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.location_scale import LogLocationScale, plus_z, standardised
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Curve, Jet, unit_exponential_cdf_curve
from lifepick.numerics.special import log_gamma_hazard, log_gamma_survival, log_unit_exponential_cdf


class Weibull(LogLocationScale):
    name = "weibull"
    label = "Weibull"
    contains = ("exponential", "rayleigh")

    def log_density(self, y: Real, *parameters: Real) -> Real:
        return self.log_hazard(y, *parameters) + self.log_survival(y, *parameters)

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return log_unit_exponential_cdf(shape * (y - np.log(scale)))

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return -np.exp(shape * (y - np.log(scale)))

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return np.log(shape / scale) + (shape - 1) * (y - np.log(scale))

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return np.log(hazard) * (1 / shape) + np.log(scale)

    def mode(self, *parameters: float) -> float:
        shape, scale = parameters
        return scale * max(1 - 1 / shape, 0) ** (1 / shape)

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.weibull_min(parameters[0], scale=parameters[1])

    def tail_power(self, *parameters: float) -> float:
        return parameters[0]

    def moment(self, order: float, *parameters: float) -> float:
        shape, scale = parameters
        return float(np.exp(order * np.log(scale) + special.gammaln(1 + order / shape)))

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        shape, scale = parameters
        z = shape * (y - np.log(scale))
        early = np.exp(z) + log_gamma_survival(1 / shape, z) + special.gammaln(1 / shape)
        late = (1 / shape - 1) * z - log_gamma_hazard(1 / shape, z)
        return scale / shape * np.exp(np.where(z < 0, early, late))

    def safe_start(self, theta: Array, latest: Array, n: Real) -> Array:
        # From far above, Newton lowers an exponential term by only one unit of z a step.
        return np.array([theta[0], np.minimum(theta[1], (np.log(np.maximum(n, 600)) + theta[0]) / latest)])

    def like_pareto(self, power: Array, depth: float) -> tuple[Array, int]:
        shape = special.lambertw(power * depth).real / depth  # shape · e^(shape · depth) = power
        return np.array([-depth * shape, shape]), 0

    def rough_steps(self, sample: Sample) -> bool:
        return True

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        hazard = standardised(theta, times)
        np.exp(hazard, out=hazard)
        plain = times.total(hazard)
        hazard *= times.y
        once, twice = times.total(hazard), times.total(hazard, times.y)
        return -plain, plain, -once, -plain, once, -twice

    def density_jet(self, theta: Array, times: Times) -> Jet:
        return plus_z(theta, times, self.survivors_jet(theta, times))

    def survival_curve(self, z: Array) -> Curve:
        value = -np.exp(z)
        return value, value, value

    def cdf_curve(self, z: Array) -> Curve:
        return unit_exponential_cdf_curve(z)
