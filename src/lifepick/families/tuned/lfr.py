"""Linear failure rate: hazard a + bx, with a, b >= 0 and not both zero."""

from importlib import import_module
from typing import Any

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.tuned.base import SAME_SHAPE, Climb
from lifepick.families.tuned.exponential import Exponential
from lifepick.families.tuned.linear_hazard import LinearHazard
from lifepick.families.tuned.rayleigh import Rayleigh
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.solver import Ascent


class LinearFailureRate(LinearHazard):
    name = "lfr"
    label = "linear failure rate"
    parameters = ("a", "b")
    contains = ("exponential", "rayleigh")

    def log_coefficients(self, *parameters: Real) -> tuple[Real, Real]:
        with np.errstate(divide="ignore"):
            return np.log(parameters[0]), np.log(parameters[1])

    def special_case(self, *parameters: float) -> str | None:
        a, b, _ = self._rescaled(*parameters)
        return "exponential" if b < SAME_SHAPE else "rayleigh" if a < SAME_SHAPE else None

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        frozen = import_module("lifepick.families.frozen")  # which imports this family
        return frozen.LinearFailureRate(a=0.0, name="lfr", shapes="a, b")(*parameters)

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        values = np.exp(np.log(theta) - np.array([unit, 2 * unit]))
        # A coefficient that has underflowed must not pass for a maximum on an edge.
        return tuple(np.where((theta > 0) & (values < np.finfo(float).tiny), np.nan, values))

    def has_ridge(self, sample: Sample) -> Mask:
        """Whether a whole line of (a, b) fits equally well, as after a single inspection.

        A failure depends on the hazard at the middle of its interval, and survival on the hazard at one
        mean time. If all these times agree, only the hazard at that time is determined.
        """
        time = sample.exposure(lambda times: times.sum_xx / 2) / sample.exposure(lambda times: times.sum_x)
        dead = [times for times in (sample.left, sample.opens, sample.closes) if times]
        total = sum(times.sum_x / 2 for times in dead) + (sample.exact.sum_x if sample.exact else 0)
        ridge = np.abs(total / sample.failures - time) < 1e-12 * time
        if ridge.any():
            middles = [
                (times, times.x * share) for times, share in ((sample.exact, 1), (sample.left, 0.5)) if times
            ]
            if sample.opens and sample.closes:
                middles.append((sample.opens, (sample.opens.x + sample.closes.x) / 2))
            for times, middle in middles:
                ridge &= times.total(np.abs(middle - time) > 1e-9 * time) == 0
        return ridge

    def maximise(self, sample: Sample, start: Array, climb: Climb) -> Ascent:
        """By concavity the maximum is on an edge if the slope there points outwards, and inside if not."""
        flat, rising = (edge.maximise(sample, start, climb) for edge in (Exponential(), Rayleigh()))
        noise = 1e-11 * sample.failures
        across = rising.theta - flat.theta
        on_flat = (self.log_likelihood(flat.theta, sample)[1:3] * across).sum(axis=0) <= noise
        on_rising = (self.log_likelihood(rising.theta, sample)[1:3] * across).sum(axis=0) >= -noise
        best = Ascent(*(np.where(on_flat, *pair) for pair in zip(flat, rising, strict=True)))
        inside = np.flatnonzero(~on_flat & ~on_rising)
        if inside.size:
            found = climb(self, sample.take(inside), (flat.theta + rising.theta)[:, inside] / 2, None)
            for whole, part in zip(best, found, strict=True):
                whole[..., inside] = part
            np.maximum(best.theta, 0, out=best.theta)
        return best
