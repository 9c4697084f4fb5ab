"""What can be wrong with a formula's likelihood: how each defect is found, and what is said of it."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.formula.starts import placed, rough_curve
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.jets import unpacked
from lifepick.numerics.newton import Climb, spans

NO_START = "no fit was found: no member that was tried gives these data a finite likelihood"
_SPIKE = 30.0  # times the density that the gap to the next failure would suggest


def _listed(items: Iterable[str]) -> str:
    *rest, last = items
    return f"{', '.join(rest)} and {last}" if rest else last


def _leading(family: Any, direction: Array) -> str:
    return _listed(
        name
        for name, part in zip(family.parameters, np.abs(direction), strict=True)
        if part > 0.1 * np.abs(direction).max()
    )


def _values(family: Any, sample: Sample, theta: Array) -> Array:
    return family.log_likelihood(theta, sample.take(np.zeros(theta.shape[1], int)))[0]


def trustworthy(family: Any, sample: Sample, theta: Array) -> Mask:
    """Whether ln L is smooth around each point. Where rounding rules it, a height means nothing."""
    before, value, after = (_values(family, sample, theta * (1 + by)) for by in (-3e-13, 0, 3e-13))
    return ~(np.abs(before - 2 * value + after) > 1e-5 * sample.failures[0])


def unidentified(family: Any, sample: Sample, members: Array) -> str | None:
    """That is so if, for every member, some change in the parameters moves nothing that was observed."""
    seen = [times.y[:, 0] for times, _ in sample.parts()] + ([sample.entry.y[:, 0]] if sample.entry else [])
    y = np.unique(np.concatenate([*seen, *([sample.exact.y[:, 0] + 0.02] if sample.exact else [])]))
    members, weakest = members[:, :24], None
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


def spikes(family: Any, sample: Sample, theta: Array) -> tuple[Mask, Array]:
    """Whether each member has a peak on one failure far narrower than the gap to the next, and where."""
    if not sample.exact or len(y := np.unique(sample.exact.y)) < 2:
        return np.zeros(theta.shape[1], bool), np.zeros(theta.shape[1])
    weights = None if sample.exact.weights is None else sample.exact.weights[:, 0]
    share = np.bincount(np.searchsorted(y, sample.exact.y[:, 0]), weights) / sample.n
    gap = np.minimum(np.diff(y, prepend=-np.inf), np.diff(y, append=np.inf))
    height = family.model.value(family.model.density, y[:, None], theta) + (y + np.log(gap / share))[:, None]
    height = np.nan_to_num(height, nan=-np.inf)
    return height.max(axis=0) > np.log(_SPIKE), np.exp(y[height.argmax(axis=0)])


def _towards_an_edge(family: Any, sample: Sample, members: Array) -> str | None:
    """Follow each coordinate until the support meets a failure, and see if ln L grows like -ln distance."""
    k, members = family.coordinates, members[:, :48]
    axis, side, column = (part.ravel() for part in np.meshgrid(range(k), (-1, 1), range(members.shape[1])))
    origin = members[:, column]
    move = (
        np.eye(k)[:, axis]
        * side
        * np.where(family.linear[:, None], np.abs(origin) + np.exp(sample.log_mean), 1)
    )
    inside, outside = np.zeros(len(axis)), np.full(len(axis), 45.0)
    for _ in range(52):
        middle = (inside + outside) / 2
        sound = np.isfinite(_values(family, sample, origin + move * middle))
        inside, outside = np.where(sound, middle, inside), np.where(sound, outside, middle)
    # The edge is at a finite coordinate, or at the end of a range, where the coordinate is -ln distance.
    for near in ([inside - 10.0**-power for power in (5, 8, 11)], [inside - back for back in (24, 17, 10)]):
        first, second = np.diff([_values(family, sample, origin + move * at) for at in near], axis=0)
        if (growing := (first > 0.01) & (np.abs(second / first - 1) < 0.05) & (near[0] > 0)).any():
            i = int(growing.argmax())
            end = family.natural(origin[:, i] + move[:, i] * inside[i], np.zeros(1))[axis[i]]
            return f"as {family.parameters[axis[i]]} → {end:.6g}, where the density becomes infinite at a failure"
    return None


def _spiked_starts(family: Any, sample: Sample, members: Array) -> Array:
    """Members moved so that they jump at the first or the last failure, and keep their place in between."""
    y, logit = rough_curve(sample)
    middle, width = len(y) // 2, 1e-3 * min(np.diff(np.unique(y))[[0, -1]])
    targets = [
        ([y[middle], y[end] - side * 4 * width, y[end]], [logit[middle], logit[end] - side * 1.5, logit[end]])
        for end, side in ((-1, 1), (0, -1))
    ]
    at, goal = (np.repeat(np.array(part).T, members.shape[1], axis=1) for part in zip(*targets, strict=True))
    theta = np.tile(members, 2)
    for wider in (1000, 100, 10, 1):
        theta, _ = placed(family, theta, at[2] + (at - at[2]) * np.array([[1], [wider], [1]]), goal, 40)
    return theta


def unbounded(
    family: Any, sample: Sample, members: Array, found: Climb, climb: Callable[..., Climb]
) -> str | None:
    """How the likelihood grows without bound, if a way is found."""
    if not sample.exact:
        return None
    how = _towards_an_edge(family, sample, members) if family.model.support_may_end else None
    for attempt in range(2 if family.coordinates > 2 and len(np.unique(rough_curve(sample)[0])) > 2 else 1):
        if how:
            break
        if attempt:
            found = climb(family, sample, _spiked_starts(family, sample, found.theta), 1e-7, 25, 1e9)
        spiky, times = spikes(family, sample, found.theta)
        if (spiky := spiky & ~found.converged & np.isfinite(found.value)).any():
            # At a finite limit the gain dies away as the spike narrows.
            theta = found.theta[:, spiky]
            if (growing := _grows_with_spike(family, sample, theta, times[spiky], climb)).any():
                how = f"as the density forms a spike on the failure at {times[spiky][growing][0]:.6g}"
    return how and f"no maximum exists: the likelihood grows without bound {how}"


def _grows_with_spike(
    family: Any, sample: Sample, theta: Array, times: Array, climb: Callable[..., Climb]
) -> Mask:
    before, after = (climb(family, sample, theta, 1e-9, steps, 1e9) for steps in (10, 60))
    heights = [family.model.value(family.model.density, np.log(times), end.theta) for end in (before, after)]
    gain = after.value - before.value
    return (
        ~after.converged
        & (gain > 0.01)
        & (np.abs(gain / (heights[1] - heights[0]) - 1) < 0.3 + (gain > heights[1] - heights[0]) * 9)
    )


def limit(family: Any, theta: Array, drift: Array, value: float, becomes: str | None) -> str:
    running = np.abs(drift) / np.where(family.linear, np.maximum(np.abs(theta - drift), 1), 1)
    ends = {
        name: span.high if by > 0 else span.low
        for (name, span), by, size in zip(family.model.ranges.items(), drift, running, strict=True)
        if size >= min(1.5, running.max() / 2)
    }
    finite = all(np.isfinite(end) and family.model.ranges[name].closed for name, end in ends.items())
    moves = _listed(f"{name} → {end:g}".replace("inf", "∞") for name, end in ends.items())
    place = (
        "on the boundary"
        if finite
        else "at infinity"
        if np.isinf(list(ends.values())).any()
        else "on the boundary"
    )
    ending = f", where the family becomes the {becomes}" if becomes else ""
    return f"no maximum exists: the supremum, ln L = {value:.7g}, lies {place}, as {moves}{ending}"


def on_an_edge(family: Any, theta: Array) -> str:
    values = zip(family.parameters, family.natural(theta, np.zeros(1)), strict=True)
    point = ", ".join(f"{name} = {value:.6g}" for name, value in values)
    return (
        f"no regular maximum was found: the likelihood still rises at {point}, "
        "a boundary beyond which it is 0 or cannot be computed"
    )


def flat_ridge(family: Any, sample: Sample, theta: Array) -> str:
    hessian = unpacked(family.log_likelihood(theta[:, None], sample), family.coordinates)[2]
    span = spans(theta[:, None], hessian, family.linear, sample.failures)[0]
    flattest = np.linalg.eigh(-hessian[0] * np.outer(span, span))[1][:, 0]
    return f"the maximum lies on a very flat ridge, so the data hardly identify {_leading(family, flattest)}"
