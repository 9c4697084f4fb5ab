"""Fitting a formula to a batch of replicates, from starts that are found once for them all."""

from functools import lru_cache
from typing import Any

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.fits import Fits, Status, obstacles
from lifepick.families.formula.search import is_peak, moderate, search, tethered
from lifepick.families.formula.starts import pooled
from lifepick.numerics.arrays import Array
from lifepick.numerics.newton import Climb, ascend

_SEARCHED = 3  # in a batch of no more columns, each has a search of its own
_TOLERANCE = 1e-8  # per failure
# With this curvature, ln L falls by 8 within 2 of the maximum. A flatter one may have a rival down its ridge.
_FIRM = 4.0
_PILOT = 24


def _guides(family: Any, sample: Sample) -> Array:
    """The first column is the usual start. The rest lie out along the ridge, each way in each coordinate."""
    found, k = search(family, sample, explain=False), family.coordinates
    if found.start is None:
        return np.empty((k, 0))
    regular = found.status == Status.CONVERGED and not found.remark
    usual = (found.theta if regular else moderate(family, sample, found.start))[:, None]
    axes = np.hstack([np.eye(k), -np.eye(k)])
    centre = usual + 3 * axes * np.where(family.linear[:, None], np.maximum(np.abs(usual), 1), 1)
    pull = sample.failures[0] * (np.abs(axes) + 1e-4)
    return np.hstack([usual, tethered(family, sample, np.tile(usual, 2 * k), centre, pull)])


@lru_cache(maxsize=256)
def _guides_near(family: Any, near: Any, share: float) -> Array:
    """From an ideal sample of 100 failures, in a test that sees this share of its units fail."""
    y = near.log_time(-np.log1p(-share * np.append(np.arange(0.5, 100), 100)[:, None] / 100))
    survivors = Times(y=y[-1:], weights=np.full((1, 1), 100 / share - 100)) if share < 1 else None
    return _guides(family, Sample(Times(y=y[:-1]), survivors))


def _climb(family: Any, sample: Sample, start: Array, tolerance: float, steps: int = 120) -> Climb:
    size = sample.failures
    return ascend(family.log_likelihood, sample, start, tolerance * size, steps, family.linear, size)


def _score(found: Climb, size: Array) -> Array:
    """The value of a climb that reached a maximum or levelled off; one that is still rising has none."""
    return np.where(found.converged | (found.gain < 1e-4 * size), found.value, -np.inf)


def _improve(family: Any, sample: Sample, found: Climb, columns: Array, guides: Array) -> Array:
    """Climb these columns again from each guide, keep what is higher, and return the guides that helped."""
    helped, tried = [], np.tile(columns, guides.shape[1])
    again = _climb(family, sample.take(tried), np.repeat(guides, len(columns), axis=1), _TOLERANCE)
    size = sample.failures
    scores = _score(again, size[tried]).reshape(guides.shape[1], len(columns))
    while (gains := scores > _score(found, size)[columns] + 1e-6 * size[columns]).any():
        helped.append(guide := int(gains.sum(axis=1).argmax()))
        for whole, part in zip(found, again, strict=True):
            whole[..., columns[gains[guide]]] = part[..., guide * len(columns) + np.flatnonzero(gains[guide])]
    return guides[:, helped]


def _fit_replicates(family: Any, sample: Sample, polish: bool, near: Any) -> tuple[Array, Array, Array]:
    size, first = sample.failures, np.arange(min(sample.columns, 40))
    if near is None or near.family.mass_below_zero:
        guides = _guides(family, pooled(sample.take(first)))
    else:
        guides = _guides_near(family, near, float(f"{np.mean(size / sample.n):.1g}"))
    guides = guides if guides.size else np.full((family.coordinates, 1), np.nan)
    found = _climb(family, sample, np.tile(guides[:, :1], sample.columns), 1e-14 if polish else _TOLERANCE)
    firmness = np.where(is_peak(found, size), found.curvature, np.where(_score(found, size) > -np.inf, 0, -1))
    doubtful = np.flatnonzero(firmness < _FIRM * (family.coordinates > 2) + 1e-3)
    if doubtful.size and guides.shape[1] > 1:
        # Most guides lead back to the same point, so each must prove itself on a few replicates first.
        pilot = np.union1d(doubtful[:_PILOT], np.flatnonzero(firmness < 0)[:_PILOT])
        useful, rest = _improve(family, sample, found, pilot, guides[:, 1:]), np.setdiff1d(doubtful, pilot)
        if useful.size and rest.size:
            _improve(family, sample, found, rest, useful)
    theta, value = found.theta, _score(found, size)
    status = np.where(is_peak(found, size), Status.CONVERGED, Status.LIMIT)
    if (limits := np.flatnonzero(status == Status.LIMIT)).size:
        for inner in family.inner:
            if not any(other.holds(inner) for other in family.inner):
                value[limits] = np.fmax(
                    value[limits],
                    np.where(
                        value[limits] > -np.inf, inner.fit(sample.take(limits), False, near).loglik, -np.inf
                    ),
                )
    lost = ~(value > -np.inf)
    theta[:, lost], value[lost], status[lost] = np.nan, np.nan, Status.STALLED
    for column in np.flatnonzero(lost)[:_SEARCHED]:
        outcome = search(family, sample.take(np.array([column])), explain=False)
        if outcome.status != Status.STALLED:
            theta[:, column], value[column], status[column] = outcome[:3]
    return theta, value, status


def fit_columns(family: Any, sample: Sample, polish: bool, near: Any) -> Fits:
    status = obstacles(sample, free_spread=False)
    theta, value = np.full((family.coordinates, sample.columns), np.nan), np.full(sample.columns, np.nan)
    columns, remark = np.flatnonzero(status == 0), None
    if sample.columns <= _SEARCHED and (polish or near is None):
        start = np.array(family.theta(near.values)) if near is not None and near.family is family else None
        for column in columns:
            found = search(family, sample.take(np.array([column])) if sample.columns > 1 else sample, start)
            theta[:, column], value[column], status[column], remark = found[:4]
    elif columns.size:
        part = sample if columns.size == sample.columns else sample.take(columns)
        theta[:, columns], value[columns], status[columns] = _fit_replicates(family, part, polish, near)
    return Fits(
        family.natural,
        theta,
        np.zeros(sample.columns),
        value,
        status,
        remark if sample.columns == 1 else None,
    )
