"""Fitting a formula to a batch of replicates, from starts that are found once for them all."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status
from lifepick.families.formula.climbs import climb_columns, is_peak, tethered, trustworthy
from lifepick.families.formula.family import Formula
from lifepick.families.formula.search import search
from lifepick.families.formula.starts import placed, pooled
from lifepick.numerics.arrays import Array
from lifepick.numerics.newton import Climb

_STEPS = 120
_SEARCHED = 3  # of the replicates that no start could fit
_TOLERANCE = 1e-8  # per failure
# With this curvature, ln L falls by 8 within 2 of the maximum. A flatter one may have a rival down its ridge.
_FIRM = 4.0
_PILOT = 32
_MOST_VALUES = 400_000
# With few failures, another peak that comes this close in ln L will be the higher in some other replicate.
_CLOSE, _FEW = 1.5, 40


class _Guides(NamedTuple):
    """The usual start, and further ones far out along the ridge, each way in each coordinate.

    Out there the support often ends sharply, at the first or last unit. So a far start is first moved until
    it gives those two units of the replicate the `logits` that it gave those of the sample it came from.
    """

    usual: Array
    far: Array
    logits: Array

    def take(self, which: list[int]) -> "_Guides":
        return _Guides(self.usual, self.far[:, which], self.logits[:, which])


def _ends(sample: Sample) -> Array:
    return np.array([sample.earliest_dead, sample.latest_alive])


def _guides(family: Formula, sample: Sample) -> _Guides:
    usual, k = search(family, sample, thorough=False).usual, family.coordinates
    if usual is None:
        return _Guides(np.full((k, 1), np.nan), np.empty((k, 0)), np.empty((2, 0)))
    usual, axes = usual[:, None], np.hstack([np.eye(k), -np.eye(k)])
    far = [np.tile(usual, 2 * k)]
    for distance in (2.5, 5):
        pull = sample.failures[0] * (np.abs(axes) + 1e-4)
        centre = np.where(
            family.linear[:, None], np.sinh(np.arcsinh(usual) + distance * axes), usual + distance * axes
        )
        far.append(tethered(family, sample, far[-1], centre, pull))
    return _Guides(usual, np.hstack(far[1:]), family.model.logit(_ends(sample), np.hstack(far[1:]))[0])


def _climb(family: Formula, sample: Sample, start: Array, tolerance: float) -> Climb:
    size = sample.failures
    found = climb_columns(family, sample, start, tolerance, _STEPS)
    if (odd := np.flatnonzero(~is_peak(found, size))).size:
        found.value[odd[~trustworthy(family, sample.take(odd), found.theta[:, odd])]] = np.nan
    return found


def _held(family: Formula, sample: Sample, near: Distribution | None) -> Array:
    """The highest maximum among the families that this one holds. Its own supremum is no lower."""
    widest = (f for f in family.inner if not any(other.holds(f) for other in family.inner))
    maxima = [inner.fit(sample, False, near).loglik for inner in widest]
    return np.fmax.reduce([np.full(sample.columns, -np.inf), *maxima])


def _first_climb(
    family: Formula, sample: Sample, guides: _Guides, tolerance: float, near: Distribution | None
) -> Climb:
    found = _climb(family, sample, np.tile(guides.usual, sample.columns), tolerance)
    if (limits := np.flatnonzero(~is_peak(found, sample.failures))).size:  # a slow one may be a known family
        found.value[limits] = np.maximum(found.value[limits], _held(family, sample.take(limits), near))
    return found


def _score(found: Climb, size: Array) -> Array:
    """The value of a climb that reached a maximum or levelled off; one that is still rising has none."""
    return np.where(found.converged | (found.gain < 1e-4 * size), np.fmax(found.value, -np.inf), -np.inf)


def _improve(family: Formula, sample: Sample, found: Climb, columns: Array, guides: _Guides) -> list[int]:
    """Climb these columns again from each far start, and keep what is higher.

    Returns the fewest starts that lead to all the other peaks which were met.
    """
    count, size = guides.far.shape[1], sample.failures[columns]
    if not count:
        return []
    part = sample.take(np.tile(columns, count))
    start, logits = (np.repeat(values, len(columns), axis=1) for values in (guides.far, guides.logits))
    again = _climb(family, part, placed(family, start, _ends(part), logits)[0], _TOLERANCE)
    before, scores = _score(found, sample.failures)[columns], _score(again, part.failures).reshape(count, -1)
    higher = np.flatnonzero(scores.max(axis=0) > before + 1e-6 * size)
    for whole, ended in zip(found, again, strict=True):
        whole[..., columns[higher]] = ended[..., scores.argmax(axis=0)[higher] * len(columns) + higher]
    useful, other = [], (scores > before - _CLOSE * (size < _FEW)) & (np.abs(scores - before) > 1e-4 * size)
    other &= (scores > before) | (again.curvature > 0).reshape(count, -1)
    other &= before > -np.inf  # a replicate with no score tries every start anyway
    while other.any():
        useful.append(best := int(other.sum(axis=1).argmax()))
        other &= np.abs(scores - scores[best]) > 1e-4 * size
    return useful


def _improve_in_pieces(
    family: Formula, sample: Sample, found: Climb, columns: Array, guides: _Guides
) -> None:
    """Each column is copied for each start, so a whole block at once would take many times its memory."""
    values = sum(times.rows for times, _ in sample.parts()) * max(guides.far.shape[1], 1)
    width = max(_MOST_VALUES // values, 1)
    for first in range(0, len(columns), width):
        _improve(family, sample, found, columns[first : first + width], guides)


def _doubtful(family: Formula, found: Climb, size: Array) -> Array:
    return np.flatnonzero(~is_peak(found, size) | ((found.curvature < _FIRM) & (family.coordinates > 2)))


def _proven(family: Formula, guides: _Guides, pilot: Sample, near: Distribution | None) -> list[int]:
    """Most far starts lead back to the same point, so each must first prove itself on a few replicates."""
    found = _first_climb(family, pilot, guides, _TOLERANCE, near)
    doubtful = _doubtful(family, found, pilot.failures)
    return _improve(family, pilot, found, doubtful, guides) if doubtful.size else []


@lru_cache(maxsize=256)
def _guides_near(family: Formula, near: Distribution, share: float) -> _Guides:
    """From an ideal sample of 100 failures, in a test that sees this share of its units fail."""
    y = near.log_time(-np.log1p(-share * np.append(np.arange(0.5, 100), 100)[:, None] / 100))
    survivors = Times(y=y[-1:], weights=np.full((1, 1), 100 / share - 100)) if share < 1 else None
    return _guides(family, Sample(Times(y=y[:-1]), survivors))


@lru_cache(maxsize=1024)
def _proven_near(family: Formula, near: Distribution, share: float, failures: int) -> list[int]:
    n = round(failures / share)
    pilot = Sample.type2(near.draw_log_order_statistics(np.random.default_rng(0), n, failures, _PILOT), n)
    return _proven(family, _guides_near(family, near, share), pilot, near)


def outcomes(found: Climb, size: Array) -> tuple[Array, Array, Array]:
    """The coordinates, ln L and status of each replicate."""
    theta, value = found.theta, _score(found, size)
    lost = value == -np.inf
    status = np.select([lost, is_peak(found, size)], [Status.STALLED, Status.CONVERGED], Status.LIMIT)
    theta[:, lost], value[lost] = np.nan, np.nan
    return theta, value, status


def fit_replicates(
    family: Formula, sample: Sample, polish: bool, near: Distribution | None
) -> tuple[Array, Array, Array]:
    size = sample.failures
    if near is None or near.reaches_below_zero:
        pilot = sample.take(np.arange(min(sample.columns, _PILOT)))
        guides = _guides(family, pooled(pilot))
        proven = partial(_proven, family, guides, pilot, None)
    else:  # rounded, so that the blocks of a simulation share this work
        share, failures = (float(f"{np.mean(value):.1g}") for value in (size / sample.n, size))
        guides = _guides_near(family, near, share)
        proven = partial(_proven_near, family, near, share, int(np.clip(failures, 3, 300)))
    found = _first_climb(family, sample, guides, 1e-14 if polish else _TOLERANCE, near)
    if (doubtful := _doubtful(family, found, size)).size and (useful := proven()):
        _improve_in_pieces(family, sample, found, doubtful, guides.take(useful))
    if (astray := np.flatnonzero(_score(found, size) == -np.inf)).size:
        _improve_in_pieces(family, sample, found, astray, guides)
    theta, value, status = outcomes(found, size)
    for column in np.flatnonzero(status == Status.STALLED)[:_SEARCHED]:
        outcome = search(family, sample.take(np.array([column])), thorough=False)
        if outcome.status != Status.STALLED:
            theta[:, column], value[column], status[column] = outcome[:3]
    return theta, value, status
