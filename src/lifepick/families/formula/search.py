"""The highest point of a formula's likelihood on one data set, from many starts climbed as one batch."""

from typing import Any, NamedTuple

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.fits import Status
from lifepick.families.formula import defects, unbounded
from lifepick.families.formula.climbs import REACH, climb, is_peak, moderate, trustworthy, values
from lifepick.families.formula.starts import pooled, starts
from lifepick.numerics.arrays import Array
from lifepick.numerics.newton import Climb

_STARTS = (6, 16, 48, 160, 256, 320)  # by the number of parameters
_VERY_FLAT = 0.01  # a curvature that makes one standard error a factor of e^10


class Outcome(NamedTuple):
    theta: Array
    value: float
    status: Status
    remark: str | None = None
    usual: Array | None = None  # a good fit that is clear of any limit, from which to fit similar samples


def _unlike(found: Climb, most: int, size: float) -> Array:
    """The highest columns and the highest peak, without those that ended level with a higher one."""
    order = np.argsort(-found.value, kind="stable")[: np.count_nonzero(np.isfinite(found.value))]
    fresh = -np.diff(found.value[order], prepend=np.inf) > 1e-7 * size
    fresh[:2] = True
    return np.union1d(order[fresh][:most], order[is_peak(found, size)[order]][:1])


def _candidates(
    family: Any, sample: Sample, origins: Array, how: str | None
) -> tuple[Climb, Array, str | None]:
    """The ends of the best climbs, their starts, and `how` ln L is unbounded. Fewer go on at each stage."""
    theta, size = origins, float(sample.failures[0])
    for tolerance, steps, most in ((1e-7, 30, 8 * family.coordinates), (1e-10, 60, 3 * family.coordinates)):
        found = climb(family, sample, theta, tolerance, steps)
        found.value[~trustworthy(family, sample, found.theta)] = np.nan
        keep = _unlike(found, most, size)
        if not keep.size:
            return found, origins, how
        how = how or unbounded.growing_spike(family, sample, found.theta[:, keep[~found.converged[keep]]])
        theta, origins = found.theta[:, keep], origins[:, keep]
    return climb(family, sample, theta, 1e-13, 300), origins, how


def _finished(family: Any, sample: Sample, theta: Array, peak: bool) -> Climb:
    last = climb(family, sample, theta, 1e-19 if peak else 1e-13, 12 if peak else 40)
    # Rounding may keep the tighter tolerance out of reach.
    return climb(family, sample, last.theta, 1e-12, 40) if peak and not last.converged[0] else last


def _at_limit(family: Any, sample: Sample, small: Sample, found: Climb, usual: Array) -> Outcome:
    size, theta = float(sample.failures[0]), found.theta[:, 0]
    if np.abs(theta[~family.linear]).max(initial=0) > REACH and small is sample:
        # The coordinates go on where the parameters overflow.
        further = climb(family, sample, found.theta, 1e-11, 150, 1e6)
        found = further if trustworthy(family, sample, further.theta)[0] else found
    inner = {other.label: float(other.fit(sample, True, None).loglik[0]) for other in family.inner}
    value = float(np.fmax.reduce([found.value[0], *inner.values()]))
    becomes = next((label for label, loglik in inner.items() if loglik > value - 1e-9 * size), None)
    drift, reached = theta - usual, bool(becomes or found.gain[0] < 1e-9 * size)
    if found.gain[0] > 1e-3 * size and not becomes and np.abs(drift[~family.linear]).max(initial=0) < 10:
        return Outcome(theta, value, Status.STALLED, defects.on_an_edge(family, theta), usual)
    return Outcome(
        theta, value, Status.LIMIT, defects.limit(family, theta, drift, value, reached, becomes), usual
    )


def search(family: Any, sample: Sample, near: Array | None = None, thorough: bool = True) -> Outcome:
    """`thorough` also looks for narrow peaks, and for an unbounded likelihood that no climb met."""
    small, size = pooled(sample), float(sample.failures[0])
    if sum(t.rows for t, _ in small.parts()) == sum(t.rows for t, _ in sample.parts()) and not sample.entry:
        small = sample
    origins = starts(family, small, _STARTS[family.coordinates - 1])
    members = origins
    origins, how = origins if near is None else np.column_stack([near, origins]), None
    nothing = Outcome(np.full(family.coordinates, np.nan), np.nan, Status.STALLED, defects.NO_START)
    if not members.size:
        return nothing
    tied = defects.unidentified(family, small, origins[:, :24])
    if thorough and small.exact and family.coordinates > 2:
        narrow, how = unbounded.lured(family, small, origins[:, : origins.shape[1] // 6 + 1].copy())
        origins = np.hstack([origins, narrow])
    if thorough and small.exact and family.model.support_may_end:
        how = unbounded.at_an_edge(family, small, members[:, :16]) or how
    found, origins, how = _candidates(family, small, origins, how)
    peak, endless = (
        is_peak(found, size),
        how and f"no maximum exists: the likelihood grows without bound {how}",
    )
    eligible = trustworthy(family, small, found.theta) & (peak if how else True)
    if not eligible.any():
        return nothing._replace(status=Status.UNBOUNDED, remark=endless) if how else nothing
    score = np.where(eligible, found.value + 1e-9 * size * peak, -np.inf)
    if small is not sample:  # merged rows may have swapped two near rivals
        close = score > score.max() - 1e-3 * size
        score[close] += [
            values(family, sample, theta[:, None])[0] for theta in found.theta.T[close]
        ] - found.value[close]
        score[~close | np.isnan(score)] = -np.inf
    best = int(score.argmax())
    last = _finished(family, sample, found.theta[:, [best]], bool(peak[best]))
    firm = is_peak(last, size)[0] and last.curvature[0] > _VERY_FLAT * min(size, 1)
    usual = last.theta[:, 0] if firm else moderate(family, small, origins[:, best], members)
    outcome = Outcome(last.theta[:, 0], float(last.value[0]), Status.CONVERGED, None, usual)
    if not np.isfinite(
        outcome.value
    ):  # merging hid times so extreme that only a limit of the family reaches them
        limit = _at_limit(family, sample, small, last, usual)
        return limit if np.isfinite(limit.value) else nothing
    if how:
        remark = f"{endless}; its best regular local maximum is ln L = {outcome.value:.7g}"
        return outcome._replace(status=Status.UNBOUNDED, remark=remark)
    if tied:
        return outcome._replace(status=Status.RIDGE, remark=tied)
    if not is_peak(last, size)[0]:
        return _at_limit(family, sample, small, last, usual)
    if not firm:
        return outcome._replace(remark=defects.flat_ridge(family, sample, outcome.theta))
    return outcome
