"""Newton ascent in any number of coordinates, on a whole batch at once, for functions that are not concave.

A step is Newton's along each eigenvector of the Hessian, cut to a trusted radius. So it is whole across a
ridge, however flat the ridge is along its length.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.jets import unpacked
from lifepick.numerics.solver import Batch

Objective = Callable[[Array, Any], Array]  # coordinates (k, replicates) -> packed jets
_PATIENCE = 4  # steps, after which one that falls short is taken to have left a curved ridge


class Climb(NamedTuple):
    """Where each climb ended. One that has little to `gain` but has not `converged` is on a level ridge."""

    theta: Array
    value: Array  # NaN if the function does not exist at the start
    converged: Mask
    gain: Array  # about what one more step would add
    curvature: Array  # in the flattest direction; positive at a maximum


def spans(theta: Array, hessian: Array, linear: Mask | None, size: Array) -> Array:
    """The length of a unit step in each coordinate: 1 for a logarithm, and read from the data if `linear`."""
    span = np.ones_like(theta.T)
    if linear is not None and linear.any():
        natural = np.sqrt(size[:, None] / np.abs(np.diagonal(hessian, axis1=1, axis2=2)))
        span[:, linear] = np.fmin(natural, np.maximum(np.abs(theta.T), 1))[:, linear]
    return span


def _eigensystem(gradient: Array, information: Array) -> tuple[Array, Array, Array, Array]:
    """Curvatures, their directions, and the slope and Newton's step along each."""
    curvature, axes = np.linalg.eigh(information)
    slope = np.einsum("cij,ci->cj", axes, gradient)
    size = np.abs(curvature)
    return curvature, axes, slope, slope / np.maximum(size, 1e-16 * size.max(axis=1, keepdims=True) + 1e-300)


def _sound(jet: Array) -> Mask:
    return np.abs(jet).sum(axis=0) < 1e150


def _back_to_ridge(
    objective: Objective, batch: Batch, theta: Array, jet: Array, span: Array, heading: Array, radius: Array
) -> tuple[Array, Array]:
    """One Newton step at right angles to the `heading`, where that gains."""
    _, gradient, hessian = unpacked(jet, len(theta))
    along = heading[:, :, None] * heading[:, None, :] / np.sum(heading**2, axis=1)[:, None, None]
    across = np.eye(len(theta)) - along
    information = across @ (-hessian * span[:, :, None] * span[:, None, :]) @ across
    information += along * np.abs(information).max(axis=(1, 2), keepdims=True)
    _, axes, _, step = _eigensystem(np.einsum("cij,cj->ci", across, gradient * span), information)
    step = np.clip(step, -radius[:, None], radius[:, None])
    trial = theta + (np.einsum("cij,cj->ci", axes, step) * span).T
    trial_jet = objective(trial, batch)
    higher = _sound(trial_jet) & (trial_jet[0] > jet[0])
    return np.where(higher, trial, theta), np.where(higher, trial_jet, jet)


def ascend(
    objective: Objective,
    batch: Batch,
    theta: Array,
    tolerance: Array | float,
    steps: int,
    linear: Mask | None = None,
    size: Array | float = 1.0,
    reach: float = 600.0,
) -> Climb:
    """Climb until a step would gain less than `tolerance`, or a logarithmic coordinate passes `reach`.

    `size` is about how many observations the function sums. The last, small step is taken on trust.
    """
    k, count = theta.shape
    found = Climb(theta.copy(), np.full(count, np.nan), np.zeros(count, bool), *np.full((2, count), np.nan))
    logarithmic = np.ones(k, bool) if linear is None else ~linear
    jet, radius, columns = objective(theta, batch), np.full(count, 2.0), np.arange(count)
    tolerance, size = (np.broadcast_to(value, count) for value in (tolerance, size))
    keep = np.flatnonzero(_sound(jet))
    for taken in range(steps + 1):
        if not keep.size:
            break
        if keep.size < len(columns):
            batch = batch.take(keep)
            theta, jet, radius, columns = (
                state.take(keep, axis=-1) for state in (theta, jet, radius, columns)
            )
        value, gradient, hessian = unpacked(jet, k)
        span = spans(theta, hessian, linear, size[columns])
        curvature, axes, slope, step = _eigensystem(
            gradient * span, -hessian * span[:, :, None] * span[:, None, :]
        )
        far = np.abs(theta[logarithmic]).max(axis=0, initial=0)
        gain = np.sum(np.abs(slope) * np.minimum(np.abs(step), 1 + far[:, None] / 8), axis=1)
        # Far out on a plateau that falls away from a peak, the gain is small too, but the ridge is convex.
        enough = tolerance[columns] * np.where(curvature[:, 0] > 0, 1, 1e-5)
        level = gain < np.maximum(enough, np.minimum(tolerance[columns], 1e-15 * size[columns]))
        ended = level | (radius < 1e-10) | (far > reach) | (taken == steps)
        if ended.any():
            # Towards a limit the gain dies away, but the steps do not.
            peak = level & (curvature[:, 0] > 0) & (np.abs(step).max(axis=1) < 0.05)
            last = peak * (np.einsum("cij,cj->ci", axes, step) * span).T
            outcome = (theta + last, value + peak * gain / 2, peak, gain, curvature[:, 0])
            for whole, part in zip(found, outcome, strict=True):
                whole[..., columns[ended]] = part[..., ended]
            if ended.all():
                break
            keep = np.flatnonzero(~ended)
            batch = batch.take(keep)
            theta, jet, radius, columns, far = (
                s.take(keep, axis=-1) for s in (theta, jet, radius, columns, far)
            )
            span, curvature, axes, slope, step = (s[keep] for s in (span, curvature, axes, slope, step))
        step = np.clip(step * np.where(curvature < 0, 2, 1), -radius[:, None], radius[:, None])
        promise = np.sum(slope * step - np.maximum(curvature, 0) * step * step / 2, axis=1)
        heading, length = np.einsum("cij,cj->ci", axes, step), np.abs(step).max(axis=1)
        trial = theta + (heading * span).T
        trial_jet = objective(trial, batch)
        rounding = 4e-15 * (np.abs(jet[0]) + size[columns])
        for _ in range(2 if k > 1 and taken >= _PATIENCE else 0):
            short = np.flatnonzero(_sound(trial_jet) & (trial_jet[0] + rounding < jet[0] + promise / 2))
            if short.size:
                state = (trial[:, short], trial_jet[:, short], span[short], heading[short], length[short])
                trial[:, short], trial_jet[:, short] = _back_to_ridge(objective, batch.take(short), *state)
        kept = np.where(_sound(trial_jet), (trial_jet[0] + rounding - jet[0]) / promise, -1)
        theta, jet = np.where(kept > 0, trial, theta), np.where(kept > 0, trial_jet, jet)
        grown = np.minimum(np.maximum(radius, 2.5 * length), 3 + far / 8)
        radius = np.where(kept > 0.5, grown, length * np.where(kept > 0, 0.6, 0.25))
        keep = np.arange(len(columns))
    return found
