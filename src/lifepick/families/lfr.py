"""Linear failure rate: hazard a + bx, with a, b >= 0 and not both zero."""

from typing import Any

import numpy as np

from lifepick.arrays import Array, Real
from lifepick.families.base import Climb
from lifepick.families.exponential import Exponential
from lifepick.families.linear_hazard import LinearHazard
from lifepick.families.rayleigh import Rayleigh
from lifepick.samples import Sample
from lifepick.solver import Ascent


class LinearFailureRate(LinearHazard):
    name = "lfr"
    label = "linear failure rate"
    parameters = ("a", "b")
    contains = ("exponential", "rayleigh")

    def coefficients(self, *parameters: Real) -> tuple[Real, Real]:
        return parameters[0], parameters[1]

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        family = self

        class Generator(stats.rv_continuous):
            def _argcheck(self, a: Real, b: Real) -> Real:
                return (a >= 0) & (b >= 0) & (a + b > 0)

            def _pdf(self, x: Real, a: Real, b: Real) -> Real:
                return (a + b * x) * self._sf(x, a, b)

            def _logsf(self, x: Real, a: Real, b: Real) -> Real:
                return -x * (a + b * x / 2)

            def _sf(self, x: Real, a: Real, b: Real) -> Real:
                return np.exp(self._logsf(x, a, b))

            def _cdf(self, x: Real, a: Real, b: Real) -> Real:
                return -np.expm1(self._logsf(x, a, b))

            def _ppf(self, p: Real, a: Real, b: Real) -> Real:
                return np.exp(family.log_time(-np.log1p(-p), a, b))

            def _isf(self, q: Real, a: Real, b: Real) -> Real:
                return np.exp(family.log_time(-np.log(q), a, b))

            def _munp(self, order: int, a: Real, b: Real) -> Real:
                return np.vectorize(family.moment)(order, a, b)

        return Generator(a=0.0, name="lfr", shapes="a, b")(*parameters)

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        return theta[0] * np.exp(-unit), theta[1] * np.exp(-2 * unit)

    def maximise(self, sample: Sample, start: Array, climb: Climb) -> Ascent:
        """By concavity the maximum is on an edge if the slope there points outwards, and inside if not."""
        flat, rising = (edge.maximise(sample, start, climb) for edge in (Exponential(), Rayleigh()))
        noise = 1e-11 * sample.failures
        on_flat = self.log_likelihood(flat.theta, sample)[2] * rising.theta[1] <= noise
        on_rising = self.log_likelihood(rising.theta, sample)[1] * flat.theta[0] <= noise
        best = Ascent(*(np.where(on_flat, *pair) for pair in zip(flat, rising, strict=True)))
        inside = np.flatnonzero(~on_flat & ~on_rising)
        if inside.size:
            found = climb(self, sample.take(inside), (flat.theta + rising.theta)[:, inside] / 2, None)
            for whole, part in zip(best, found, strict=True):
                whole[..., inside] = part
            np.maximum(best.theta, 0, out=best.theta)
        return best
