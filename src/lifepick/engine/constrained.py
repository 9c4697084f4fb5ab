"""Maximum likelihood with a quantile, a reliability or a parameter held fixed, for a batch of columns.

Each Newton step is taken along the surface g(u) = level, and then brought back onto it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lifepick.data.samples import Sample
from lifepick.engine.constraints import Chart, Held, Quadratic
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.newton import spans

_TRUSTED = 3.0  # along one axis, so that a flat one does not take up the whole step
_STALLED = 1e-3  # a climb that rounding stops counts as finished if it promised less than this


class ConstrainedFits(NamedTuple):
    """`slope` is the derivative of `loglik` in the level. `loglik` is NaN if the constraint was never met,
    and only the height reached where the climb has not `converged`."""

    theta: Array
    loglik: Array
    slope: Array
    converged: Mask


def _onto_constraint(chart: Chart, u: Array, held: Held, tolerance: float) -> tuple[Array, Quadratic, Array]:
    """The point or NaN, g there and the direction taken, by Newton's method within a bracket."""
    g = chart.constraint(u, held)
    direction, moved = chart.uphill(g, held), np.zeros(u.shape[1])
    low, high = np.full_like(moved, -np.inf), np.full_like(moved, np.inf)
    for _ in range(60):
        miss = g.value - held.level
        lost = np.isnan(miss) & (moved == 0)
        if not (off := np.flatnonzero(~(np.abs(miss) < tolerance) & ~lost)).size:
            break
        above = np.where(np.isnan(miss), moved > 0, miss > 0)  # an undefined point has gone too far
        low, high = np.where(above, low, moved), np.where(above, moved, high)
        reach = 2 + np.abs(moved)
        newton = moved - np.clip(miss / (g.gradient * direction).sum(axis=0), -reach, reach)
        halved = np.clip((low + high) / 2, moved - reach, moved + reach)
        moved[off] = np.where((low < newton) & (newton < high), newton, halved)[off]
        g.put(off, chart.constraint((u + moved * direction)[:, off], held.take(off)))
    return np.where(np.abs(g.value - held.level) < tolerance, u + moved * direction, np.nan), g, direction


def _tangent_step(
    chart: Chart, u: Array, f: Quadratic, g: Quadratic, multiplier: Array
) -> tuple[Array, Mask]:
    """Z |Zᵀ W Z|⁻¹ Zᵀ ∇f, where W = ∇²f - λ ∇²g and Z spans the surface; and whether f is concave on it."""
    k, curvature = len(f.gradient), f.hessian - multiplier * g.hessian
    if k == 1:
        return np.zeros_like(f.gradient), np.ones(len(multiplier), bool)
    if k == 2:
        tangent = np.array([-g.gradient[1], g.gradient[0]])
        bend = (curvature * tangent * tangent[:, None]).sum(axis=(0, 1))
        return tangent * (tangent * f.gradient).sum(axis=0) / np.maximum(np.abs(bend), 1e-100), bend <= 0
    span = spans(u, f.hessian.T, chart.linear, np.ones(len(multiplier))).T
    mirror = span * g.gradient / np.linalg.norm(span * g.gradient, axis=0)  # Householder's reflection
    mirror[0] += np.copysign(1, mirror[0])
    basis = span[:, None] * (np.eye(k)[:, :, None] - mirror * mirror[:, None] / np.abs(mirror[0]))[:, 1:]
    reduced = np.einsum("iac,ijc,jbc->cab", basis, curvature, basis)
    bends, axes = np.linalg.eigh(np.nan_to_num(reduced, posinf=0, neginf=0))
    axes = np.einsum("iac,cab->ibc", basis, axes)
    floor = 1e-12 * np.abs(bends).max(axis=1) + 1e-100
    along = np.einsum("ibc,ic->bc", axes, f.gradient) / np.maximum(np.abs(bends.T), floor)
    return np.einsum("ibc,bc->ic", axes, np.clip(along, -_TRUSTED, _TRUSTED)), bends[:, -1] <= floor


def _bounded(chart: Chart, step: Array, u: Array) -> Array:
    """The step, shortened where it would leave the region in which its quadratic model may hold."""
    excess = (np.abs(step) / (2 + np.abs(u))).max(axis=0)
    if chart.is_location_scale:
        excess = np.maximum(excess, -step[1] / (0.9 * u[1]))
    return step / np.maximum(excess, 1)


def constrained_fits(
    chart: Chart,
    sample: Sample,
    held: Held,
    start: Array,
    tolerance: float,
    steps: int,
    floor: Array | None = None,
) -> ConstrainedFits:
    """Climb from the coordinates `start` until a step promises less than `tolerance`.

    `sample` is in the unit of time in which `start` and `held` are meant. A supremum on the boundary is
    approached to the same tolerance. A climb that starts below `floor` is given up.
    """
    with np.errstate(all="ignore"):
        close = max(tolerance / 100, 1e-9)
        u, g, direction = _onto_constraint(chart, chart.point(start), held, close)
        f = chart.log_likelihood(u, sample)
        loglik, slope = np.full((2, sample.columns), np.nan)
        converged, damping = np.zeros(sample.columns, bool), np.ones(sample.columns)
        running = np.arange(sample.columns)
        for remaining in range(steps, -1, -1):
            here, surface, uphill = f.take(running), g.take(running), direction[:, running]
            multiplier = (here.gradient * uphill).sum(axis=0) / (surface.gradient * uphill).sum(axis=0)
            step, concave = _tangent_step(chart, u[:, running], here, surface, multiplier)
            step = _bounded(chart, step, u[:, running])
            promise = (step * here.gradient).sum(axis=0)
            arrived = promise < np.where(concave, tolerance, tolerance / 1e4)
            # Taken to the surface itself, from which rounding leaves the point a little off.
            height = here.value - multiplier * (surface.value - held.level[running])
            loglik[running], slope[running] = height + np.where(arrived, promise / 2, 0), multiplier
            stalled = (damping[running] < 1e-4) | (remaining == 0)
            # Along a single line, a climb that can go no further has reached the top of a kink.
            at_kink = chart.family.has_one_kink and remaining > 0
            converged[running] = arrived | (stalled & (at_kink | (promise < _STALLED)))
            goes_on = ~arrived & ~stalled & np.isfinite(promise)
            if floor is not None:
                goes_on &= height > floor[running]
            if not (running := running[goes_on]).size:
                break
            trial = u[:, running] + damping[running] * step[:, goes_on]
            trial, surface, uphill = _onto_constraint(chart, trial, held.take(running), close)
            there = chart.log_likelihood(
                trial, sample if running.size == len(loglik) else sample.take(running)
            )
            off = multiplier[goes_on] * (surface.value - held.level[running])
            better = (there.value - off > height[goes_on]) & np.isfinite(there.hessian.sum(axis=(0, 1)))
            damping[running] = np.where(better, np.minimum(4 * damping[running], 1), damping[running] / 3)
            kept = np.flatnonzero(better)
            u[:, running[kept]], direction[:, running[kept]] = trial[:, kept], uphill[:, kept]
            f.put(running[kept], there.take(kept))
            g.put(running[kept], surface.take(kept))
        return ConstrainedFits(chart.theta(u), loglik, slope, converged & np.isfinite(loglik))
