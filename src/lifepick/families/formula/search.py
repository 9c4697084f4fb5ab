"""The highest point of a formula's likelihood on one data set, from many starts climbed as one batch."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.fits import Status
from lifepick.families.formula import defects
from lifepick.families.formula.starts import pooled, starts
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.jets import index_pairs
from lifepick.numerics.newton import Climb, ascend

_STARTS = (6, 16, 48, 160, 256, 320)  # by the number of parameters
# A flatter maximum, per failure, is not told from a limit: a step of 1 along it loses under 1e-8 a failure.
_LEVEL = 1e-8
_VERY_FLAT = 0.01  # a curvature that makes one standard error a factor of e^10


class Outcome(NamedTuple):
    theta: Array
    value: float
    status: Status
    remark: str | None = None
    start: Array | None = None  # from which `theta` was reached


def is_peak(found: Climb, size: Array | float) -> Mask:
    return found.converged & (found.curvature > _LEVEL * size)


@dataclass(frozen=True)
class _Tethered:
    """A sample, with a pull on each column's coordinates towards `centre`."""

    sample: Sample
    centre: Array
    pull: Array

    @property
    def columns(self) -> int:
        return self.sample.columns

    def take(self, columns: Array) -> _Tethered:
        return _Tethered(self.sample.take(columns), self.centre[:, columns], self.pull[:, columns])


def tethered(family: Any, sample: Sample, start: Array, centre: Array, pull: Array) -> Array:
    """The maxima of ln L - Σ pull · (theta - centre)² / 2, which stay clear of any limit."""

    def objective(theta: Array, batch: _Tethered) -> Array:
        jet, away = family.log_likelihood(theta, batch.sample), theta - batch.centre
        jet[0] -= np.sum(batch.pull * away * away, axis=0) / 2
        jet[1 : 1 + len(theta)] -= batch.pull * away
        jet[1 + len(theta) :] -= [batch.pull[i] * (i == j) for i, j in index_pairs(len(theta))]
        return jet

    pull = pull / np.where(family.linear[:, None], np.maximum(start * start, 1), 1)
    batch, size = (
        _Tethered(sample.take(np.zeros(start.shape[1], int)), centre, pull),
        float(sample.failures[0]),
    )
    return ascend(objective, batch, start, 1e-6 * size, 60, family.linear, size).theta


def moderate(family: Any, sample: Sample, start: Array) -> Array:
    """A good fit within a few steps of this start."""
    pull = np.full((len(start), 1), 3e-4 * sample.failures[0])
    return tethered(family, sample, start[:, None], start[:, None], pull)[:, 0]


def climb(
    family: Any, sample: Sample, theta: Array, tolerance: float, steps: int, reach: float = 600
) -> Climb:
    """From several starts on one column. `tolerance` is per failure."""
    copies, size = sample.take(np.zeros(theta.shape[1], int)), float(sample.failures[0])
    return ascend(family.log_likelihood, copies, theta, tolerance * size, steps, family.linear, size, reach)


def _unlike(found: Climb, most: int, size: float) -> Array:
    """The highest columns, without those that ended level with a higher one."""
    order = np.argsort(-found.value, kind="stable")[: np.count_nonzero(np.isfinite(found.value))]
    fresh = np.append(True, -np.diff(found.value[order]) > 1e-7 * size) | (np.arange(len(order)) < 2)
    return order[fresh[: len(order)]][:most]


def _candidates(family: Any, sample: Sample, origins: Array) -> tuple[Climb, Array]:
    """The ends of the best climbs, and their starts. Fewer go on at each stage, and for longer."""
    theta, size = origins, float(sample.failures[0])
    for tolerance, steps, most in ((1e-7, 30, 8 * family.coordinates), (1e-10, 60, 3 * family.coordinates)):
        found = climb(family, sample, theta, tolerance, steps)
        peaks = np.flatnonzero(is_peak(found, size))
        keep = np.union1d(_unlike(found, most, size), peaks[np.argsort(-found.value[peaks])[:1]]).astype(int)
        theta, origins = found.theta[:, keep], origins[:, keep]
    return climb(family, sample, theta, 1e-13, 300), origins


def _at_limit(
    family: Any, sample: Sample, small: Sample, found: Climb, start: Array, explain: bool
) -> Outcome:
    theta, value, size = found.theta[:, 0], float(found.value[0]), float(sample.failures[0])
    if (
        np.abs(theta[~family.linear]).max(initial=0) > 600
    ):  # the coordinates reach on where parameters overflow
        value = float(
            np.fmax(
                value,
                climb(family, small, found.theta, 1e-11, 150, 1e6).value[0] if small is sample else value,
            )
        )
    drift = theta - moderate(family, small, start) if explain else np.zeros_like(theta)
    stuck = found.gain[0] > 1e-3 * size and np.abs(theta[~family.linear]).max(initial=0) < 600
    inner = {other.label: float(other.fit(sample, True, None).loglik[0]) for other in family.inner}
    value = float(np.fmax.reduce([value, *inner.values()]))
    becomes = next((label for label, loglik in inner.items() if loglik > value - 1e-9 * size), None)
    if stuck and not becomes:
        return Outcome(theta, value, Status.STALLED, defects.on_an_edge(family, theta), start)
    return Outcome(theta, value, Status.LIMIT, defects.limit(family, theta, drift, value, becomes), start)


def _peak(family: Any, sample: Sample, found: Climb, start: Array) -> Outcome:
    theta, weights_are_units = found.theta[:, 0], sample.failures[0] > 1
    flat = weights_are_units and found.curvature[0] < _VERY_FLAT
    remark = defects.flat_ridge(family, sample, theta) if flat else None
    return Outcome(theta, float(found.value[0]), Status.CONVERGED, remark, start)


def search(family: Any, sample: Sample, near: Array | None = None, explain: bool = True) -> Outcome:
    """`explain` also looks for an unbounded likelihood that the climbs did not meet, and for its cause."""
    small, size = pooled(sample), float(sample.failures[0])
    if sum(t.rows for t, _ in small.parts()) == sum(t.rows for t, _ in sample.parts()) and not sample.entry:
        small = sample
    origins = starts(family, small, _STARTS[family.coordinates - 1])
    origins = origins if near is None else np.column_stack([near, origins])
    nothing = Outcome(np.full(family.coordinates, np.nan), np.nan, Status.STALLED, defects.NO_START)
    found, came_from = _candidates(family, small, origins)
    if not np.isfinite(found.value).any():
        return nothing
    spiky = defects.spikes(family, small, found.theta)[0] & ~found.converged
    unbounded = defects.unbounded(family, small, origins, found, climb) if explain or spiky.any() else None
    peak = is_peak(found, size)
    eligible = (peak if unbounded else ~spiky) & np.isfinite(found.value)
    eligible &= defects.trustworthy(family, small, found.theta)
    if not eligible.any():
        return nothing._replace(status=Status.UNBOUNDED, remark=unbounded) if unbounded else nothing
    score = np.where(eligible, found.value + 1e-9 * size * peak, -np.inf)
    best = int(score.argmax())
    if small is not sample:  # merged rows may have swapped two near rivals
        close = np.flatnonzero(score > score[best] - 1e-3 * size)
        values = [
            family.log_likelihood(found.theta[:, [i]], sample)[0, 0] + 1e-9 * size * peak[i] for i in close
        ]
        best = int(close[np.nan_to_num(values, nan=-np.inf).argmax()])
    last = climb(
        family, sample, found.theta[:, [best]], 1e-19 if peak[best] else 1e-13, 12 if peak[best] else 40
    )
    if peak[best] and not last.converged[0]:  # rounding may keep the tighter tolerance out of reach
        last = climb(family, sample, last.theta, 1e-12, 40)
    if not np.isfinite(last.value[0]):
        return nothing
    start = came_from[:, best]
    if tied := defects.unidentified(family, small, origins):
        return Outcome(last.theta[:, 0], float(last.value[0]), Status.RIDGE, tied, start)
    if not is_peak(last, size)[0]:
        return _at_limit(family, sample, small, last, start, explain)
    outcome = _peak(family, sample, last, start)
    if unbounded:
        remark = f"{unbounded}; its best regular local maximum is ln L = {outcome.value:.7g}"
        return outcome._replace(status=Status.UNBOUNDED, remark=remark)
    return outcome
