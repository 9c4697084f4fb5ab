"""What a constrained fit holds fixed, and the coordinates in which it does so.

A quantile and a reliability are one constraint: at the log time y, g = ln(-ln S) equals a `level`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import Fit
from lifepick.families import Family
from lifepick.families.tuned.gamma import Gamma
from lifepick.families.tuned.linear_hazard import Edge, LinearHazard
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.jets import Jet, unpacked

SURVIVAL = -1
_OFF_THE_EDGE = 1e-3  # of the larger coefficient of a linear hazard; a climb cannot start at ln 0


class Held(NamedTuple):
    """A constraint g = `level` for each column: on the `parameter` of that index, or on SURVIVAL at `y`."""

    parameter: Array
    y: Array
    level: Array

    def take(self, columns: Array) -> Held:
        return Held(*(part[columns] for part in self))


class Quadratic(NamedTuple):
    """A function near a point. The last axis runs over the columns."""

    value: Array
    gradient: Array
    hessian: Array

    def take(self, columns: Array) -> Quadratic:
        return Quadratic(*(part.take(columns, axis=-1) for part in self))

    def put(self, columns: Array, other: Quadratic) -> None:
        for whole, part in zip(self, other, strict=True):
            whole[..., columns] = part


@dataclass(frozen=True)
class Chart:
    """One coordinate u for each parameter: the family's own, or logarithms for a linear hazard."""

    fit: Fit

    @property
    def family(self) -> Family:
        return self.fit.distribution.family

    @cached_property
    def size(self) -> int:
        return len(self.family.parameters)

    @cached_property
    def _logged(self) -> list[int]:
        if isinstance(self.family, Edge):
            return [self.family.free]
        return [0, 1] if isinstance(self.family, LinearHazard) else []

    @cached_property
    def linear(self) -> Mask:
        """The coordinates that are a formula's real parameters, whose size depends on the unit of time."""
        return getattr(self.family, "linear", np.zeros(self.size, bool))

    @cached_property
    def hastening(self) -> Array | None:
        """A direction in which every life gets shorter, as it does along a scale, a rate or a location."""
        family, axes = self.family, np.eye(self.size)
        if family.tuned:
            return np.ones(self.size) if self._logged else -axes[0] if self.is_location_scale else axes[1]
        if family.scale:
            return -axes[family.parameters.index(family.scale)]
        y = self.fit.distribution.in_log_time(family.log_time, np.array([0.001, 0.1, 0.5, 1, 2, 5]))
        y = y[np.isfinite(y)]
        with np.errstate(all="ignore"):
            slopes = self._log_cumulative_hazard(
                np.repeat(self.fit.theta[:, None], len(y), axis=1), y
            ).gradient
            evenness = np.nan_to_num((slopes / slopes.mean(axis=1, keepdims=True)).min(axis=1, initial=1))
        best = evenness.argmax()
        return axes[best] / slopes[best].mean() if evenness[best] > 0 else None

    @cached_property
    def is_location_scale(self) -> bool:
        """Whether u is (a, b) with z = b ln x - a, so that b must stay positive."""
        return self.family.tuned and self.family.log_location_scale and not self._logged

    def point(self, theta: Array, margin: float = _OFF_THE_EDGE) -> Array:
        if not self._logged:
            return theta.astype(float)
        return np.log(np.maximum(theta, margin * theta.max(axis=0))[self._logged])

    def theta(self, u: Array) -> Array:
        if not self._logged:
            return u
        theta = np.zeros((2, u.shape[1]))
        theta[self._logged] = np.exp(u)
        return theta

    def _unpacked(self, jet: Jet | Array, theta: Array) -> Quadratic:
        k, rows = len(theta), np.empty((len(jet), theta.shape[1]))
        for row, part in zip(rows, jet, strict=True):
            row[:] = np.ravel(part)
        _, gradient, hessian = (part.T for part in unpacked(rows, k))
        if self._logged:  # with θ = e^u: f_i = θ_i ∂f/∂θ_i, and f_ij = θ_i θ_j ∂²f/∂θ_i∂θ_j + δ_ij f_i
            gradient = gradient * theta
            hessian = hessian * theta * theta[:, None] + np.eye(k)[:, :, None] * gradient
            gradient, hessian = gradient[self._logged], hessian[self._logged][:, self._logged]
        return Quadratic(rows[0], gradient, hessian)

    def log_likelihood(self, u: Array, sample: Sample) -> Quadratic:
        theta = self.theta(u)
        return self._unpacked(self.family.log_likelihood(theta, sample), theta)

    def _log_cumulative_hazard(self, u: Array, y: Array) -> Quadratic:
        """g = ln(-s) with s = ln S: ∇g = ∇s / s, and ∇²g = ∇²s / s - ∇g ∇gᵀ."""
        theta = self.theta(u)
        s = self._unpacked(self.family.survival_jet(theta, Times(y=y[None])), theta)
        gradient = s.gradient / s.value
        return Quadratic(
            np.log(np.abs(s.value)), gradient, s.hessian / s.value - gradient * gradient[:, None]
        )

    def _parameter(self, u: Array, index: Array) -> Quadratic:
        """A function that rises or falls with the parameter of this index, and with no other."""
        gradient = np.eye(self.size)[:, index]
        hessian = np.zeros((self.size, *gradient.shape))
        if self.is_location_scale:  # ln b for the shape, and a / b for the scale
            (a, b), zero = u, np.zeros(len(index))
            shape = np.log(b), [zero, 1 / b], [[zero, zero], [zero, -1 / b**2]]
            scale = a / b, [1 / b, -a / b**2], [[zero, -1 / b**2], [-1 / b**2, 2 * a / b**3]]
            return Quadratic(*(np.where(index, *parts) for parts in zip(scale, shape, strict=True)))
        if isinstance(self.family, Gamma):  # -ln scale = ln shape - ln mean
            gradient[0] = 1
        return Quadratic((gradient * u).sum(axis=0), gradient, hessian)

    def constraint(self, u: Array, held: Held) -> Quadratic:
        named = np.flatnonzero(held.parameter != SURVIVAL)
        if named.size == u.shape[1]:
            return self._parameter(u, held.parameter)
        g = self._log_cumulative_hazard(u, held.y)
        if named.size:
            g.put(named, self._parameter(u[:, named], held.parameter[named]))
        return g

    def uphill(self, g: Quadratic, held: Held) -> Array:
        """A direction in which g rises. Along a scale it does so however far one goes."""
        direction = g.gradient / np.abs(g.gradient).max(axis=0)
        if self.hastening is not None:
            direction[:, held.parameter == SURVIVAL] = self.hastening[:, None]
        if names := self.family.location_and_scale:  # before a threshold, only the location has any effect
            earlier = -np.eye(self.size)[self.family.parameters.index(names[0])]
            direction[:, g.value == -np.inf] = earlier[:, None] * self.fit.distribution.parameters[names[1]]
        if self.is_location_scale:
            direction[:, held.parameter == 1] = [[1], [0]]
        return direction
