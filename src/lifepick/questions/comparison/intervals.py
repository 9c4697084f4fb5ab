"""One family's intervals and one-sided bounds, from its calibrated profile likelihood."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from lifepick.data.lifedata import LifeData
from lifepick.engine.profile import Ends
from lifepick.numerics.arrays import Array
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.calibration import Calibration, telling_failures
from lifepick.questions.comparison.estimates import Estimate
from lifepick.questions.comparison.quantities import Life, Quantity, Question, as_targets

Interval = tuple[float | None, float | None]
_LARGE_SAMPLE = 500  # failures a shape; the root's bias is then smaller than the error of simulating it


@dataclass(frozen=True)
class Uncertainty:
    """`bounds` are one-sided, with an open end at 0 or infinity; `critical` has the two roots that set each.

    `method` is `simulated`, `large-sample` or `uncalibrated`, and None for a fit that gives no intervals.
    """

    estimate: Estimate
    intervals: dict[str, Interval]
    bounds: dict[Quantity, tuple[float, float]]
    critical: dict[Quantity, Array]
    method: str | None

    def band(self, shares: Array) -> Array:
        """The bounds on each of these lives, as two rows. Critical values are interpolated between lives."""
        known = [q for q in self.critical if isinstance(q, Life)]
        places = special.logit(shares), special.logit([q.share for q in known])
        critical = np.array(
            [np.interp(*places, side) for side in np.transpose([self.critical[q] for q in known])]
        )
        lives = [Life(share, age=known[0].age) for share in shares]
        return np.array(_values(self.estimate, lives, _ends(self.estimate, lives, 0, critical.T).psi)).T


def _ends(estimate: Estimate, quantities: Sequence[Quantity], parameters: int, critical: Array) -> Ends:
    """`critical` has a row for each quantity and parameter, and so has the answer."""
    profile, (rows, each) = estimate.profile, critical.shape
    targets = as_targets(quantities, profile.fit.unit, parameters)
    found = profile.ends(targets.take(np.repeat(np.arange(rows), each)), critical.ravel())
    return Ends(found.psi.reshape(rows, each), found.theta.reshape(-1, rows, each))


def _values(estimate: Estimate, quantities: Sequence[Quantity], psi: Array) -> list[list[float]]:
    """The profile has the same form for merged rows, and is moved onto the estimates from all rows."""
    rough, fit = estimate.profile, estimate.fit
    if rough.fit is not fit:
        exact, merged = (
            p.estimates(as_targets(quantities, p.fit.unit)) for p in (replace(rough, fit=fit), rough)
        )
        psi = psi[: len(quantities)] + (exact - merged)[:, None]
    return [
        [quantity.value(end, fit.unit) for end in row] for quantity, row in zip(quantities, psi, strict=False)
    ]


def _in_order(quantities: Sequence[Quantity], ends: Array) -> Array:
    """A lower end on B10 holds for the median too, so it stands in where the median's own search failed.

    `ends` is indexed by quantity, side and confidence.
    """
    lives = sorted((q.share, i) for i, q in enumerate(quantities) if isinstance(q, Life))
    reliabilities = sorted((-q.time, i) for i, q in enumerate(quantities) if not isinstance(q, Life))
    for rising in ([i for _, i in kind] for kind in (lives, reliabilities)):
        ends[rising, 0] = np.maximum.accumulate(ends[rising, 0])
        ends[rising[::-1], 1] = np.minimum.accumulate(ends[rising[::-1], 1])
    return ends


def _parameter_interval(estimate: Estimate, index: int, psi: Array, theta: Array) -> Interval:
    rough, family = estimate.profile.fit, estimate.member.family
    with np.errstate(all="ignore"):
        ends = np.array(family.natural(theta, np.full(2, rough.unit))[index], float)
    near, value = rough.distribution.values[index], estimate.member.values[index]
    ends = ends * (value / near) if near * value > 0 else ends + (value - near)
    found = np.isfinite(psi) & np.isfinite(ends) & (ends != 0)
    low, high = (float(ends[i]) if found[i] else None for i in np.argsort(ends))
    # The coefficients of a linear hazard end at 0, and that is a true end of the interval.
    return low or (0.0 if family.tuned and family.scale is None else None), high


def uncertainty(
    estimate: Estimate,
    data: LifeData,
    design: Design,
    question: Question,
    tail: float,
    replications: int,
    advance: Callable[[int], object] = lambda _: None,
) -> Uncertainty:
    """Intervals at the question's confidence, and bounds that each miss with probability `tail`."""
    profile, quantities = estimate.profile, question.quantities
    if not estimate.has_intervals:
        return Uncertainty(
            estimate, {}, {q: (0, math.inf if isinstance(q, Life) else 1) for q in quantities}, {}, None
        )
    names = estimate.member.family.parameters if estimate.is_fit else ()
    scores = -special.ndtri([(1 - question.confidence) / 2, tail])
    targets = as_targets(quantities, profile.fit.unit, len(names))
    critical = np.tile([-scores, scores], (len(targets.is_quantile), 1, 1))
    plenty = telling_failures(profile.sample) >= _LARGE_SAMPLE * max(profile.chart.size - 1, 1)
    method = "large-sample" if plenty or design.n < data.n else "uncalibrated"
    if method == "uncalibrated" and replications and not estimate.member.reaches_below_zero:
        simulated = Calibration(profile, design, replications, question.confidence, advance).critical_values(
            targets, scores
        )
        # Near a limit, refits of the samples stop short and bias the roots. They may only widen a bound.
        narrower = ((simulated - critical) * critical < 0) & (not estimate.is_fit)
        critical = np.where(np.isnan(simulated) | narrower, critical, simulated)
        method = method if np.isnan(simulated[: len(quantities)]).any() else "simulated"
    # An interval always holds the estimate, however biased that is.
    critical[:, 0, 0], critical[:, 1, 0] = (
        np.minimum(critical[:, 0, 0], -0.01),
        np.maximum(critical[:, 1, 0], 0.01),
    )
    ends = _ends(estimate, quantities, len(names), critical.reshape(-1, 4))
    intervals, bounds = {}, {}
    for i, name in enumerate(names):
        row = len(quantities) + i
        intervals[name] = _parameter_interval(estimate, i, ends.psi[row, ::2], ends.theta[:, row, ::2])
    pairs = np.sort(np.reshape(_values(estimate, quantities, ends.psi), (-1, 2, 2)), axis=1)
    for quantity, ((low, lower), (high, upper)) in zip(
        quantities, _in_order(quantities, pairs).tolist(), strict=True
    ):
        intervals[quantity.name] = (
            (low or None, high if high < math.inf else None) if isinstance(quantity, Life) else (low, high)
        )
        bounds[quantity] = lower, upper
    return Uncertainty(
        estimate, intervals, bounds, dict(zip(quantities, critical[:, :, 1], strict=False)), method
    )
