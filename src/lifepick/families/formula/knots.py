"""Maxima at which the likelihood has a corner, and Newton's method cannot settle.

A knot is a time, set by the parameters, at which the density jumps or has a kink: the start of a Pareto,
or the middle of a Laplace. The likelihood has a corner wherever a knot meets an observed time. So the knot
is held at one such time after another, while the other coordinates climb as usual. The slopes on its two
sides say where it goes next.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.formula.derivatives import derivative
from lifepick.families.formula.family import Formula
from lifepick.families.formula.graph import Node, walk
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.jets import index_pairs, unpacked
from lifepick.numerics.newton import Climb, ascend

_MARGIN = 1e-13  # by which a knot keeps to one side of an observed time


class Knot(NamedTuple):
    """`gap` is 0 at the knot, and the coordinate `pivot` is solved for to put it at a given time."""

    gap: Node
    side: int  # -1 at the start of the support, 1 at its end, and 0 at a kink
    pivot: int


def _solved(matrix: Array, right: Array) -> Array:
    if matrix.shape[1] == 1:
        return right / matrix
    sound = np.abs(np.linalg.det(matrix))[:, None, None] > 0
    return np.where(sound, np.linalg.solve(np.where(sound, matrix, np.eye(matrix.shape[1])), right), np.nan)


@dataclass(frozen=True)
class _Held:
    """A batch whose knots are held at the log times `y`, a row for each knot."""

    family: Formula
    knots: tuple[Knot, ...]
    sample: Sample
    y: Array

    @property
    def columns(self) -> int:
        return self.y.shape[1]

    @property
    def pivots(self) -> list[int]:
        return [knot.pivot for knot in self.knots]

    def take(self, columns: Array) -> _Held:
        return replace(self, sample=self.sample.take(columns), y=self.y[:, columns])

    def placed(self, theta: Array) -> tuple[Array, Array, Array]:
        """The point with its knots in place, and the gradients and Hessians of their gaps there."""
        theta, model, pivots = theta.copy(), self.family.model, self.pivots
        longest = np.where(self.family.linear[pivots], np.inf, 2)[:, None]
        for _ in range(40):
            jets = (
                model.unit_jets(k.gap, y[None], theta)[:, 0] for k, y in zip(self.knots, self.y, strict=True)
            )
            gap, slope, bend = (
                np.stack(part, axis=1)
                for part in zip(*(unpacked(jet, len(theta)) for jet in jets), strict=True)
            )
            step = np.clip(_solved(slope[:, :, pivots], gap[..., None])[..., 0].T, -longest, longest)
            theta[pivots] -= step
            if not (moving := np.abs(step) > 1e-10 * (1 + np.abs(theta[pivots]))).any():
                break
        theta[:, moving.any(axis=0)] = np.nan
        return theta, slope, bend

    def jet(self, theta: Array) -> tuple[Array, Array]:
        """The jet of ln L in the other coordinates, and the Lagrange multiplier of each knot."""
        (theta, slope, bend), k, pivots = self.placed(theta), len(theta), self.pivots
        value, gradient, hessian = unpacked(self.family.log_likelihood(theta, self.sample), k)
        multiplier = _solved(slope[:, :, pivots].transpose(0, 2, 1), gradient[:, pivots, None])[..., 0]
        follow = np.tile(np.eye(k), (self.columns, 1, 1))  # how each coordinate moves with the free ones
        follow[:, pivots] -= _solved(slope[:, :, pivots], slope)
        gradient = np.einsum("cij,ci->jc", follow, gradient)
        hessian = follow.transpose(0, 2, 1) @ (hessian - np.einsum("cm,cmij->cij", multiplier, bend)) @ follow
        # A pivot stays where it is put. The step of a real one is measured against its own size.
        span = np.where(self.family.linear[pivots, None], np.maximum(np.abs(theta[pivots]), 1), 1)
        hessian[:, pivots, pivots] = (-self.sample.failures / span**2).T
        return np.array([value, *gradient, *(hessian[:, i, j] for i, j in index_pairs(k))]), multiplier.T

    def rise(self, theta: Array, which: int) -> Array:
        """The slope of ln L in the place of one knot; NaN where the likelihood is 0."""
        jet, multiplier = self.jet(theta)
        speed = self.family.model.value(derivative(self.knots[which].gap, -1), self.y[which], theta)
        return np.where(np.isfinite(jet[0]), -multiplier[which] * speed, np.nan)

    def moved(self, which: int, y: Array, side: int) -> _Held:
        """With one knot just to this side of `y`."""
        places = self.y.copy()
        places[which] = y + side * _MARGIN * np.maximum(np.abs(y), 1)
        return replace(self, y=places)

    def climb(self, theta: Array, tolerance: Array, steps: int) -> Climb:
        start, size = self.placed(theta)[0], self.sample.failures
        found = ascend(
            lambda at, held: held.jet(at)[0], self, start, tolerance, steps, self.family.linear, size
        )
        return found._replace(theta=self.placed(found.theta)[0])


@cache
def knots_of(family: Formula) -> tuple[Knot, ...]:
    """An end of the support counts only if the density is neither 0 nor infinite there."""
    model, theta = family.model, family.probes[:, 6:18]
    kinks = {node.arguments[0] for node in walk(model.law.density) if node.operation == "where"}
    knots: list[Knot] = []
    for side, gap in (*model.law.ends, *((0, gap) for gap in sorted(kinks, key=lambda node: node.rank))):
        free = sorted(
            gap.variables - {-1, *(knot.pivot for knot in knots)}, key=lambda i: (~family.linear[i], i)
        )
        if not (free and gap.timed):
            continue
        knot = Knot(gap, side, free[0])
        with np.errstate(all="ignore"):
            there = _Held(family, (knot,), Sample(), np.full((1, theta.shape[1]), -0.5)).placed(theta)[0]
            near, nearer = (model.value(model.law.density, -0.5 - side * by, there) for by in (1e-7, 1e-11))
            if not side or (np.abs(near - nearer) < 1e-4).any():
                knots.append(knot)
    return tuple(knots)


def observed_times(sample: Sample) -> Array:
    """The log times at which the likelihood may have a corner, in order down each column."""
    parts = [times for times in (sample.entry, *(times for times, _ in sample.parts())) if times]
    return np.sort(np.concatenate([np.broadcast_to(t.y, (t.rows, sample.columns)) for t in parts]), axis=0)


def _nearest(family: Formula, knot: Knot, sample: Sample, times: Array, theta: Array) -> Array:
    """The row of the time next to the knot. An end of the support does not pass a unit that failed."""
    row = np.nan_to_num(np.abs(family.model.value(knot.gap, times, theta)), nan=np.inf).argmin(axis=0)
    if knot.side < 0:
        return np.minimum(row, (times < sample.earliest_dead).sum(axis=0)).clip(max=len(times) - 1)
    return np.maximum(row, (times <= sample.latest_alive).sum(axis=0) - 1).clip(0) if knot.side else row


def _put(found: Climb, columns: Array, other: Climb, kept: Mask) -> None:
    for whole, part in zip(found, other, strict=True):
        whole[..., columns[kept]] = part[..., kept]


def _settle(
    held: _Held, which: int, times: Array, row: Array, found: Climb, tolerance: Array, steps: int
) -> tuple[Mask, Mask]:
    """Move one knot uphill by strides that double, and then by halves. `found` and `held` follow it.

    Returns the columns in which it ended on no observed time, and those of them that lie between two.
    """
    side, last = held.knots[which].side or -1, len(times) - 1
    low, high, stride = np.full(held.columns, -1), np.full(held.columns, last + 1), 1
    flat = 1e-10 * held.sample.failures / np.maximum(times[-1] - times[0], 1e-300)
    running, free = np.arange(held.columns), np.zeros(held.columns, bool)
    while running.size:
        y, part = times[row[running], running], held.take(running)
        part = part.moved(which, y, side)
        climbed = part.climb(found.theta[:, running], tolerance[running], steps)
        _put(found, running, climbed, sound := np.isfinite(climbed.value))
        held.y[:, running[sound]] = part.y[:, sound]
        # Beyond an edge the likelihood is 0, so the way up leads back inside.
        before, after = (
            np.nan_to_num(part.moved(which, y, by).rise(climbed.theta, which), nan=side * np.inf)
            for by in (-1, 1)
        )
        later = after > -flat[running]
        earlier = ~later & (before < flat[running])
        low[running[later]], high[running[earlier]] = row[running[later]], row[running[earlier]]
        running = running[later | earlier]
        free[running] = high[running] - low[running] == 1
        running = running[~free[running]]
        onward = np.where(low < 0, high - stride, np.where(high > last, low + stride, (low + high) // 2))
        row, stride = onward.clip(0, last), 2 * stride
    if (i := np.flatnonzero(between := free & (low >= 0) & (high <= last))).size:
        pair = times[[low[i], high[i]], i]
        middle = pair.mean(axis=0) if held.family.is_on_line else np.logaddexp(*pair) - np.log(2)
        part = held.take(i).moved(which, middle, 0)
        climbed = part.climb(found.theta[:, i], tolerance[i], steps)
        _put(
            found,
            i,
            climbed,
            higher := ~(climbed.value < found.value[i] - tolerance[i]) & (climbed.value > -np.inf),
        )
        held.y[:, i[higher]] = part.y[:, higher]
    return free, between


def _held_nearby(family: Formula, sample: Sample, times: Array, theta: Array) -> tuple[_Held, Array]:
    knots = knots_of(family)
    rows = np.array([_nearest(family, knot, sample, times, theta) for knot in knots])
    held = _Held(family, knots, sample, times[rows, np.arange(sample.columns)])
    for which, knot in enumerate(knots):
        held = held.moved(which, held.y[which], knot.side)
    return held, rows


def on_observed_times(family: Formula, sample: Sample, theta: Array) -> Array:
    """Each member with its knots moved to the nearest observed times at which the likelihood is not 0."""
    return _held_nearby(family, sample, observed_times(sample), theta)[0].placed(theta)[0]


def climb_over_knots(family: Formula, sample: Sample, theta: Array, tolerance: Array, steps: int) -> Climb:
    """Like an ordinary climb, with a column of the sample for each start."""
    times, columns = observed_times(sample), np.arange(sample.columns)
    held, rows = _held_nearby(family, sample, times, theta)
    found = Climb(
        theta.copy(), np.full(len(columns), np.nan), columns < 0, *np.full((2, len(columns)), np.nan)
    )
    free, outside = columns < 0, columns < 0
    for which, row in enumerate(rows):
        loose, between = _settle(held, which, times, row, found, tolerance, steps)
        free, outside = free | loose, outside | (loose & ~between)
    if (i := np.flatnonzero(free)).size:
        part, size = sample.take(i), sample.failures[i]
        climbed = ascend(
            family.log_likelihood, part, found.theta[:, i], tolerance[i], steps, family.linear, size
        )
        # Between two times ln L may be level, as for the Laplace at an even n. The middle then stands.
        _put(found, i, climbed, outside[i] | (climbed.value > found.value[i] + 10 * tolerance[i]))
    return found
