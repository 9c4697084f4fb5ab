"""One climb in each replicate from the same member, as most authors run an optimiser from the true value."""

from dataclasses import replace

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.formula.climbs import climb_columns, is_peak, trustworthy
from lifepick.families.formula.family import Formula
from lifepick.families.formula.knots import knots_of
from lifepick.numerics.arrays import Array
from lifepick.numerics.gauss import gauss_rule
from lifepick.numerics.newton import Climb, ascend

_NODES, _KEPT = 10, 4  # of the rule, and the failures at each end that stay as they are
_FARTHEST = 10.0  # a replicate is given up once a parameter has moved by a factor of e to this power
_STEPS = 50


def _start(family: Formula, values: tuple[float, ...]) -> Array:
    """At the very end of a range ln L has no slope, so such a parameter starts a little inside."""
    theta, ranges = np.array(family.theta(values)), family.model.ranges.values()
    on_end = [value in (span.low, span.high) for value, span in zip(values, ranges, strict=True)]
    return np.where(on_end, np.clip(theta, -12, 12), theta)[:, None]


def _within_reach(family: Formula, sample: Sample, start: Array, theta: Array, tolerance: float) -> Climb:
    """`ascend` measures its reach from 0, so the coordinates are counted from the start."""
    size, origin = sample.failures, np.where(family.linear[:, None], 0, start)

    def objective(moved: Array, batch: Sample) -> Array:
        return family.log_likelihood(origin + moved, batch)

    found = ascend(
        objective, sample, theta - origin, tolerance * size, _STEPS, family.linear, size, _FARTHEST
    )
    return found._replace(theta=found.theta + origin)


def _in_few_rows(family: Formula, sample: Sample, start: Array, theta: Array) -> Climb:
    """The log density is smooth, so a Gauss rule for the failures gives nearly the same sum in a few rows.

    The climb is made on those, and each peak is then finished on all the rows. A climb that ran off to
    where the rule no longer holds begins again.
    """
    assert sample.exact
    ordered = np.sort(sample.exact.y, axis=0)
    nodes, weights = gauss_rule(ordered[_KEPT:-_KEPT], _NODES)
    y = np.vstack([ordered[:_KEPT], nodes, ordered[-_KEPT:]])
    weights = np.pad(weights, ((_KEPT, _KEPT), (0, 0)), constant_values=1)
    found = _within_reach(family, replace(sample, exact=Times(y=y, weights=weights)), start, theta, 1e-6)
    ran_off = np.flatnonzero(np.abs(found.theta - start)[~family.linear].max(axis=0, initial=0) > _FARTHEST)
    astray, again = np.isnan(found.value), np.ones(sample.columns, bool)
    if ran_off.size:
        true_value = family.log_likelihood(found.theta[:, ran_off], sample.take(ran_off))[0]
        astray[ran_off] = again[ran_off] = ~(np.abs(true_value - found.value[ran_off]) < 0.05)
        found.value[ran_off] = true_value
    if (i := np.flatnonzero(again)).size:
        finished = _within_reach(
            family, sample.take(i), start, np.where(astray, theta, found.theta)[:, i], 1e-8
        )
        for whole, part in zip(found, finished, strict=True):
            whole[..., i] = part
    return found


def climb_locally(family: Formula, sample: Sample, polish: bool, values: tuple[float, ...]) -> Climb:
    """With `polish`, as for one data set, the climb goes on as far as it can."""
    start = _start(family, values)
    theta, exact = np.tile(start, sample.columns), sample.exact
    if polish or knots_of(family):
        found = climb_columns(family, sample, theta, 1e-14 if polish else 1e-8, 160)
    elif exact and exact.weights is None and exact.rows >= 40 and not family.model.support_may_end:
        found = _in_few_rows(family, sample, start, theta)
    else:
        found = _within_reach(family, sample, start, theta, 1e-8)
    if (odd := np.flatnonzero(np.isfinite(found.value) & ~is_peak(found, sample.failures))).size:
        found.value[odd[~trustworthy(family, sample.take(odd), found.theta[:, odd])]] = np.nan
    return found
