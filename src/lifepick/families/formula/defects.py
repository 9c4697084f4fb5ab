"""What to say of a likelihood that has no single regular maximum."""

import numpy as np

from lifepick.basics.words import in_series
from lifepick.data.samples import Sample
from lifepick.families.formula.climbs import is_peak, smooth_climb
from lifepick.families.formula.family import Formula
from lifepick.families.formula.knots import knots_of, observed_times
from lifepick.numerics.arrays import Array
from lifepick.numerics.jets import unpacked
from lifepick.numerics.newton import spans

NO_START = "no fit was found: no member that was tried gives these data a finite likelihood"


def _leading(family: Formula, direction: Array) -> str:
    return in_series(
        name
        for name, part in zip(family.parameters, np.abs(direction), strict=True)
        if part > 0.1 * np.abs(direction).max()
    )


def unidentified(family: Formula, sample: Sample, members: Array) -> str | None:
    """That is so if, for every member, some change in the parameters moves nothing that was observed."""
    seen = [times.y[:, 0] for times, _ in sample.parts()] + ([sample.entry.y[:, 0]] if sample.entry else [])
    y = np.unique(np.concatenate([*seen, *([sample.exact.y[:, 0] + 0.02] if sample.exact else [])]))
    weakest = None
    for jacobian in family.model.logit(y[:, None], members)[1:].T:  # a row for each time
        jacobian = jacobian[np.isfinite(jacobian).all(axis=1) & jacobian.any(axis=1)]
        if not jacobian.size:
            continue
        jacobian = jacobian / np.maximum(np.abs(jacobian).max(axis=0), 1e-300)
        _, sizes, directions = np.linalg.svd(np.vstack([jacobian, 0 * np.eye(family.coordinates)]), False)
        if sizes[-1] > 1e-7 * sizes[0]:
            return None
        weakest = directions[-1] if weakest is None else weakest
    if weakest is None:
        return None
    return (
        f"no single maximum exists: {_leading(family, weakest)} cannot be identified, "
        "since a whole ridge of values fits equally well"
    )


def limit(
    family: Formula, theta: Array, drift: Array, value: float, reached: bool, becomes: str | None
) -> str:
    running = np.abs(drift) / np.where(family.linear, np.maximum(np.abs(theta - drift), 1), 1)
    ends = {
        name: span.high if by > 0 else span.low
        for (name, span), by, size in zip(family.model.ranges.items(), drift, running, strict=True)
        if size >= min(1.5, running.max() / 2)
    }
    moves = in_series(f"{name} → {end:g}".replace("inf", "∞") for name, end in ends.items())
    place = "at infinity" if np.isinf(list(ends.values())).any() else "on the boundary"
    height = f"ln L = {value:.7g}" if reached else f"above ln L = {value:.7g}"
    ending = f", where the family becomes the {becomes}" if becomes else ""
    return f"no maximum exists: the supremum, {height}, lies {place}, as {moves}{ending}"


def on_an_edge(family: Formula, theta: Array) -> str:
    values = zip(family.parameters, family.natural(theta, np.zeros(1)), strict=True)
    point = ", ".join(f"{name} = {value:.6g}" for name, value in values)
    return (
        f"no regular maximum was found: the likelihood still rises at {point}, "
        "a boundary beyond which it is 0 or cannot be computed"
    )


def beyond_support(family: Formula, sample: Sample) -> str | None:
    """Whether a unit was seen outside a support that no parameter can move."""
    for side, inside in family.model.law.ends:
        y = sample.earliest_dead if side < 0 else sample.latest_alive
        if inside.variables == {-1} and family.model.value(inside, y, family.probes[:, :1])[0] <= 0:
            seen = "had failed by" if side < 0 else "lived to"
            return (
                f"no fit exists: a unit {seen} {np.exp(y[0]):.6g}, which is not inside the family's support"
            )
    return None


def corner(family: Formula, sample: Sample, theta: Array) -> str | None:
    """Of a maximum: whether it is one at which ln L is not smooth."""
    knots, size = knots_of(family), sample.failures
    if not knots or is_peak(smooth_climb(family, sample, theta[:, None], 1e-10, 0), size)[0]:
        return None
    times = observed_times(sample)
    knot = min(knots, key=lambda knot: np.abs(family.model.value(knot.gap, times, theta[:, None])).min())
    place = "on an edge of the support" if knot.side else "at a kink of the likelihood"
    name = family.parameters[knot.pivot]
    return f"the maximum in {name} lies {place}, where the usual standard errors do not exist"


def flat_ridge(family: Formula, sample: Sample, theta: Array) -> str:
    hessian = unpacked(family.log_likelihood(theta[:, None], sample), family.coordinates)[2]
    span = spans(theta[:, None], hessian, family.linear, sample.failures)[0]
    flattest = np.linalg.eigh(-hessian[0] * np.outer(span, span))[1][:, 0]
    return f"the maximum lies on a very flat ridge, so the data hardly identify {_leading(family, flattest)}"
