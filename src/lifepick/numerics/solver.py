"""Damped Newton ascent in two coordinates, on a whole batch of replicates at once."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from lifepick.numerics.arrays import Array, Mask

Objective = Callable[[Array, Any], Array]  # coordinates (2, replicates) -> jets (6, replicates)
_PATIENCE = 12  # steps; ordinary samples need about half as many
_COPY_BELOW = 0.7  # with a smaller share left, copying it costs less than carrying the finished along


class Batch(Protocol):
    """Whatever an objective is computed from, with a column for each replicate."""

    @property
    def columns(self) -> int: ...

    def take(self, columns: Array) -> Self: ...


class Ascent(NamedTuple):
    theta: Array
    value: Array
    converged: Mask


def newton_step(jet: Array, free: int | None) -> tuple[Array, Array, Mask]:
    """The step, twice the gain that it promises, and whether the function is concave here."""
    _, g1, g2, h11, h12, h22 = jet
    if free is not None:
        gradient, curvature = (g1, h11) if free == 0 else (g2, h22)
        step = np.zeros_like(jet[:2])
        step[free] = gradient / np.abs(curvature)
        return step, step[free] * gradient, curvature < 0
    determinant = h11 * h22 - h12 * h12
    concave = (determinant > 0) & (h11 < 0)
    if not concave.all():
        # Flip the eigenvalues that point downhill: |H| = (H² + |det H|) / trace |H|.
        determinant = np.maximum(np.abs(determinant), 1e-12 * np.abs(h11 * h22))
        cross = h12 * h12 + determinant
        trace = -np.sqrt(h11 * h11 + h22 * h22 + 2 * cross)
        h11, h12, h22 = (
            np.where(concave, kept, flipped / trace)
            for kept, flipped in (
                (h11, h11 * h11 + cross),
                (h12, h12 * (h11 + h22)),
                (h22, h22 * h22 + cross),
            )
        )
        determinant = np.where(concave, jet[3] * jet[5] - jet[4] * jet[4], determinant)
    step = np.array([h12 * g2 - h22 * g1, h12 * g1 - h11 * g2]) / determinant
    return step, g1 * step[0] + g2 * step[1], concave


def _bounded(step: Array, theta: Array) -> Array:
    """The step, shortened where it would leave the region in which its quadratic model may hold."""
    return step / np.maximum((np.abs(step) / (2 + np.abs(theta))).max(axis=0), 1)


def approach(objective: Objective, sample: Batch, theta: Array, tolerance: Array, steps: int) -> Array:
    """A start for `ascend`, from Newton steps without its safeguards. NaN where they do not settle."""
    step, decrement, _ = newton_step(objective(theta, sample), None)
    theta = theta + _bounded(step, theta)
    far = np.flatnonzero(decrement >= tolerance)
    if steps == 1:
        theta[:, far] = np.nan
    elif far.size >= _COPY_BELOW * sample.columns:
        theta = approach(objective, sample, theta, tolerance, steps - 1)
    elif far.size:
        theta[:, far] = approach(objective, sample.take(far), theta.take(far, 1), tolerance[far], steps - 1)
    return theta


def ascend(
    objective: Objective, sample: Batch, theta: Array, tolerance: Array, steps: int, free: int | None = None
) -> Ascent:
    """Climb from `theta` until the Newton decrement, a test of the gradient, is below `tolerance`.

    The last, small step is taken on trust, and its gain is added to the value. A step that loses height
    is halved. `free` names the only coordinate that may move; by default both do.
    """
    result = Ascent(
        theta.copy(), np.full(sample.columns, np.nan, theta.dtype), np.zeros(sample.columns, bool)
    )
    columns = np.arange(sample.columns)
    running = np.ones(sample.columns, bool)
    jet = objective(theta, sample)
    damping, rounding = np.ones_like(jet[0]), 16 * np.finfo(theta.dtype).eps
    for remaining in range(steps, -1, -1):
        step, decrement, concave = newton_step(jet, free)
        arrived = running & concave & (decrement < tolerance) & np.isfinite(jet[0])
        if np.count_nonzero(arrived) == len(result.value):
            return Ascent(theta + step, jet[0] + decrement / 2, arrived)
        if (done := np.flatnonzero(arrived)).size:
            where = columns[done]
            result.theta[0][where], result.theta[1][where] = (theta + step).take(done, axis=1)
            result.value[where] = (jet[0] + decrement / 2)[done]
            result.converged[where] = True
        running &= ~arrived & np.isfinite(decrement) & (damping > 1e-12)
        left = np.count_nonzero(running)
        if not left or not remaining:
            break
        if left < _COPY_BELOW * len(running):
            keep = np.flatnonzero(running)
            sample = sample.take(keep)
            theta, jet, step, damping, tolerance, columns, running = (
                state.take(keep, axis=-1)
                for state in (theta, jet, step, damping, tolerance, columns, running)
            )
        trial = theta + damping * _bounded(step, theta)
        trial_jet = objective(trial, sample)
        if free is None and steps - remaining >= _PATIENCE:
            # So slow a climb follows a curved ridge, off which each straight step falls. Step back onto it.
            back = trial + newton_step(trial_jet, 1)[0]
            back_jet = objective(back, sample)
            higher = (back_jet[0] > trial_jet[0]) & np.isfinite(back_jet.sum(axis=0))
            trial, trial_jet = np.where(higher, back, trial), np.where(higher, back_jet, trial_jet)
        slack = tolerance / 100 + rounding * np.abs(jet[0])
        better = (trial_jet[0] >= jet[0] - slack) & np.isfinite(trial_jet.sum(axis=0))
        if better.all():
            theta, jet, damping = trial, trial_jet, np.minimum(4 * damping, 1)
        else:
            theta, jet = np.where(better, trial, theta), np.where(better, trial_jet, jet)
            damping = np.where(better, np.minimum(4 * damping, 1), damping / 2)
    return result
