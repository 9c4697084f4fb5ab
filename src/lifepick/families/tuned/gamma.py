"""Gamma. Coordinates: ln shape and -ln mean, which are orthogonal."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.base import Climb, TunedFamily
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.jets import Jet, plain_log_complement
from lifepick.numerics.solver import Ascent
from lifepick.numerics.special import (
    log_gamma_cdf,
    log_gamma_density,
    log_gamma_hazard,
    log_gamma_kernel,
    log_gamma_peak,
    log_gamma_survival,
    lower_gamma_series,
    trigamma,
)

_LOG_SHAPES = np.linspace(-7, 25, 129)
# The incomplete gamma function has no handy derivative in the shape. A central difference with this step
# is good to about 1e-10.
_STEP = 3e-5


class Gamma(TunedFamily):
    name = "gamma"
    label = "gamma"
    contains = ("exponential",)
    quantile_cost = 20.0

    def log_density(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return log_gamma_density(shape, y - np.log(scale)) - np.log(scale)

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        return log_gamma_cdf(parameters[0], y - np.log(parameters[1]))

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        return log_gamma_survival(parameters[0], y - np.log(parameters[1]))

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return log_gamma_hazard(shape, y - np.log(scale)) - np.log(scale)

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        shape, hazard = np.broadcast_arrays(parameters[0], hazard)
        cdf, early = -np.expm1(-hazard), hazard < 5
        u = np.empty(hazard.shape)
        u[early] = special.gammaincinv(shape[early], cdf[early])
        u[~early] = special.gammainccinv(shape[~early], np.exp(-hazard[~early]))
        power_law = (np.log(cdf) + special.gammaln(shape + 1)) / shape
        return np.where(power_law < -40, power_law, np.log(u)) + np.log(parameters[1])

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...], *parameters: float) -> Array:
        shape, scale = parameters
        if shape >= 1:
            return np.log(rng.standard_gamma(shape, size)) + np.log(scale)
        # A small shape would underflow to 0, so draw the next one up and scale it down in log space.
        return self.draw_log(rng, size, shape + 1, scale) - rng.standard_exponential(size) / shape

    def mode(self, *parameters: float) -> float:
        return parameters[1] * max(parameters[0] - 1, 0)

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.gamma(parameters[0], scale=parameters[1])

    def tail_power(self, *parameters: float) -> float:
        return 1.0

    def moment(self, order: float, *parameters: float) -> float:
        return float(np.power(parameters[1], order) * special.poch(parameters[0], order))

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        shape, scale = parameters
        v = y - np.log(scale)
        u = np.exp(v)
        early = shape - u + np.exp(v + log_gamma_hazard(shape, v))
        return scale * np.where(u > 1e5 * (shape + 1), 1 + (shape - 1) / u, early)

    def start(self, spread: Array, share: float) -> Array:
        log_shape, log_rate = self.matched_shape(spread, share, _LOG_SHAPES)
        return np.array([log_shape, log_rate - log_shape])

    def safe_start(self, theta: Array, latest: Array, n: Real) -> Array:
        highest = np.log1p(8 * np.exp(-theta[0] / 2) + 30 * np.exp(-theta[0])) - latest
        return np.array([theta[0], np.minimum(theta[1], np.maximum(highest, np.log(n) - latest))])

    def late_limit(self, sample: Sample, climb: Climb) -> tuple[Ascent, Ascent]:
        return self.at_small_shapes(sample, climb, lift=1)

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        return np.exp(theta[0]), np.exp(unit - theta[0] - theta[1])

    def exact_jet(self, theta: Array, times: Times) -> Jet:
        shape, count = np.exp(theta[0]), times.count
        scaled = np.exp(theta[1]) * times.sum_x
        # Near the maximum of a narrow sample the shape is huge, and the terms that it multiplies cancel.
        growth, near = np.expm1(theta[1]), np.abs(theta[1]) < 0.1
        surplus = growth * times.sum_x + times.sum_excess + times.sum_y
        deviance = -shape * np.where(
            near,
            times.sum_excess + growth * (times.sum_excess + times.sum_y) + count * (growth - theta[1]),
            scaled - times.sum_y - count * (theta[1] + 1),
        )
        level, slope, bend = _log_normaliser(shape)
        pull = -shape * np.where(near, surplus, scaled - count)
        return (
            deviance + count * level - times.sum_y,
            deviance + count * slope,
            pull,
            deviance + count * bend,
            pull,
            -shape * scaled,
        )

    def rough_steps(self, sample: Sample) -> bool:
        return sample.randomly_censored

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        return self.patched_survivors_jet(_quick_survival_jet, theta, times)

    def survival_jet(self, theta: Array, times: Times) -> Jet:
        return _tail_jet(log_gamma_survival, -1, theta, times)

    def cdf_jet(self, theta: Array, times: Times) -> Jet:
        return _tail_jet(log_gamma_cdf, 1, theta, times)


def _log_normaliser(k: Array) -> tuple[Array, Array, Array]:
    """k ln k - k - ln Γ(k) and its derivatives in ln k, by Stirling's series where the terms would cancel."""
    large, r = k > 100, 1 / k
    slope = np.where(large, 0.5 + r / 12 - r**3 / 120 + r**5 / 252, k * (np.log(k) - special.digamma(k)))
    return (
        log_gamma_peak(k),
        slope,
        np.where(large, -r / 12 + r**3 / 40, slope + k - k * k * trigamma(k)),
    )


def _quick_survival_jet(theta: Array, times: Times) -> tuple[Jet, Mask]:
    """By the power series of the CDF, which can be differentiated in the shape k term by term."""
    k = np.exp(theta[0])
    u, w = times.x * (k * np.exp(theta[1])), times.y + theta[1]
    # Beyond this bound S is below 0.01, so that 1 - F loses digits. A huge shape needs too many terms.
    top = np.where(k < 500, np.minimum(u.max(axis=0), k + 2.4 * np.sqrt(k) + 1.5), 0)
    (plain, once, twice), complete = lower_gamma_series(k, u, top)
    excess = k - u
    kernel = np.exp(k * w + excess + log_gamma_peak(k))  # the derivative of F in ln u; F = kernel · plain / k
    w += theta[0] - special.digamma(k + 1)  # now the derivative of ln(kernel / k) in k
    in_shape = w * plain + once  # like `twice` below, a derivative of F in k, over kernel / k
    twice += w * (in_shape + once) - trigamma(k + 1) * plain
    mixed = k * w + 1
    d11 = in_shape + k * twice + 2 * mixed + excess
    d1, d11, d12, d22 = (kernel * part for part in (in_shape + 1, d11, mixed + excess, excess))
    survival = 1 - kernel * plain / k
    return plain_log_complement(survival, (d1, kernel, d11, d12, d22)), complete & (survival > 0.01)


def _tail_jet(log_tail: Callable[[Real, Real], Real], sign: int, theta: Array, times: Times) -> Jet:
    shape = np.exp(theta[0])
    v = times.y + (theta[0] + theta[1])
    value = log_tail(shape, v)
    # Differences are taken of ln(-value), which is smooth in both tails; the value itself is not.
    above, below = (
        np.where(value < -1e-250, np.log(log_tail(shape * np.exp(step), v + step) / value), 0)
        for step in (_STEP, -_STEP)
    )
    slope = (above - below) / (2 * _STEP)
    d1, d11 = value * slope, value * ((above + below) / _STEP**2 + slope * slope)
    d2 = sign * np.exp(log_gamma_kernel(shape, v) - value)
    excess = shape - np.exp(v)
    kernel_d1 = shape * (v - special.digamma(shape)) + excess
    return value, d1, d2, d11, d2 * (kernel_d1 - d1), d2 * (excess - d2)
