"""Generalised exponential: F(x) = (1 - exp(-x / scale))^shape. Coordinates: ln shape and -ln scale."""

from typing import Any

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.tuned.base import Climb, TunedFamily
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.jets import Jet, chain, plain_log_complement, unit_exponential_cdf_curve
from lifepick.numerics.quadrature import probability_rule
from lifepick.numerics.solver import Ascent
from lifepick.numerics.special import log_minus_log_cdf, log_unit_exponential_cdf

_LOG_SHAPES = np.sinh(np.linspace(-2.6, 7.2, 99))


class GenExp(TunedFamily):
    name = "genexp"
    label = "generalised exponential"
    contains = ("exponential",)

    def log_density(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        v = y - np.log(scale)
        return np.log(shape) - np.log(scale) - np.exp(v) + (shape - 1) * log_unit_exponential_cdf(v)

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return shape * log_unit_exponential_cdf(y - np.log(scale))

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return log_unit_exponential_cdf(np.log(shape) + log_minus_log_cdf(y - np.log(scale)))

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        early = self.log_density(y, *parameters) - self.log_survival(y, *parameters)
        return np.where(self._memoryless(y, *parameters), -np.log(parameters[1]), early)

    def _memoryless(self, y: Real, shape: Real, scale: Real) -> Real:
        """Where the tail is exponential to the last digit."""
        return np.exp(y) / scale > 40 + np.abs(np.log(shape))

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        shape, scale = parameters
        return log_minus_log_cdf(log_minus_log_cdf(np.log(hazard)) - np.log(shape)) + np.log(scale)

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...], *parameters: float) -> Array:
        shape, scale = parameters
        # -ln F(X) is a unit exponential.
        minus_u = rng.standard_exponential(size) * (-1 / shape)
        y = np.log(-np.log(1 - np.exp(minus_u)))
        tails = np.flatnonzero((minus_u < -7) | (minus_u > -1e-3))  # where the plain formula loses digits
        y.put(tails, log_minus_log_cdf(np.log(-minus_u.take(tails))))
        return y + np.log(scale)

    def mode(self, *parameters: float) -> float:
        return float(parameters[1] * np.log(max(parameters[0], 1)))

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.exponweib(parameters[0], 1, scale=parameters[1])

    def tail_power(self, *parameters: float) -> float:
        return 1.0

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        further, weights = probability_rule()
        reached = -self.log_survival(y, *parameters)[..., None]
        remaining = np.exp(self.log_time(reached + further, *parameters)) - np.exp(y)[..., None]
        return np.where(self._memoryless(y, *parameters), parameters[1], (remaining * weights).sum(axis=-1))

    def start(self, spread: Array, share: float) -> Array:
        return np.array(self.matched_shape(spread, share, _LOG_SHAPES))

    def safe_start(self, theta: Array, latest: Array, n: Real) -> Array:
        highest = np.log(np.log(np.maximum(n, 600)) + np.maximum(theta[0], 0) + 10) - latest
        return np.array([theta[0], np.minimum(theta[1], highest)])

    def late_limit(self, sample: Sample, climb: Climb) -> tuple[Ascent, Ascent]:
        return self.at_small_shapes(sample, climb, lift=0)

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        return np.exp(theta[0]), np.exp(unit - theta[1])

    def rough_steps(self, sample: Sample) -> bool:
        return True

    def exact_jet(self, theta: Array, times: Times) -> Jet:
        shape, rate = np.exp(theta)
        minus_u = times.x * -rate
        tail = np.exp(minus_u)
        ratio = tail - 1
        ratio /= minus_u  # (1 - e^-u) / u, whose logarithm stays finite as u underflows
        near = np.flatnonzero(minus_u > -1e-3)
        u = -minus_u.take(near)
        ratio.put(near, 1 - u * (1 / 2 - u * (1 / 6 - u * (1 / 24 - u / 120))))
        sum_log = times.total_log(ratio) + times.sum_y + times.count * theta[1]
        # A large shape magnifies the digits of e^-u that 1 - e^-u has lost.
        if (steep := np.flatnonzero(shape > 100)).size:
            part = times.take(steep)
            sum_log[steep] = part.total(log_unit_exponential_cdf(part.y + theta[1][steep]))
        slope = np.divide(tail, ratio, out=tail)  # of ln(1 - e^-u) in ln u
        sum_slope, sum_u = times.total(slope), rate * times.sum_x
        sum_bend = sum_slope + times.total(slope, minus_u) - times.total(slope, slope)
        return (
            times.count * (theta[0] + theta[1]) - sum_u + (shape - 1) * sum_log,
            times.count + shape * sum_log,
            times.count - sum_u + (shape - 1) * sum_slope,
            shape * sum_log,
            shape * sum_slope,
            (shape - 1) * sum_bend - sum_u,
        )

    def cdf_jet(self, theta: Array, times: Times) -> Jet:
        shape = np.exp(theta[0])
        value, slope, bend = (shape * part for part in unit_exponential_cdf_curve(times.y + theta[1]))
        return value, value, slope, value, slope, bend

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        return self.patched_survivors_jet(_quick_survival_jet, theta, times)

    def survival_jet(self, theta: Array, times: Times) -> Jet:
        # S = 1 - exp(-e^w), where w = ln(-ln F).
        v = times.y + theta[1]
        u = np.exp(v)
        value, slope, bend = unit_exponential_cdf_curve(v)
        late = u > 36
        w = theta[0] + np.where(late, -u, np.log(-value))
        dw = np.where(late, -u, slope / value)
        ddw = np.where(late, -u, bend / value - dw * dw)
        return chain(unit_exponential_cdf_curve(w), (w, 1, dw, 0, 0, ddw))


def _quick_survival_jet(theta: Array, times: Times) -> tuple[Jet, Mask]:
    shape, rate = np.exp(theta)
    minus_u = times.x * -rate
    tail = np.exp(minus_u)
    head = 1 - tail
    log_cdf = np.log(head)
    log_cdf += (1 - head) - tail  # restores the digits of a small e^-u that `head` has lost
    log_cdf *= shape
    cdf = np.exp(log_cdf)
    slope = np.divide(tail, head, out=tail)
    slope *= -minus_u  # of ln(head) in ln u
    d1, d2 = cdf * log_cdf, cdf * slope * shape
    # Rounding errs by eps / u in ln(head), so by about eps F / u in F; and by eps / S in ln S.
    sound = (cdf < -1e3 * minus_u) & (cdf < 0.999)
    log_cdf += 1
    second = d1 * log_cdf, d2 * log_cdf, d2 * (slope * (shape - 1) + minus_u + 1)
    return plain_log_complement(1 - cdf, (d1, d2, *second)), sound & (head > 0)
