"""Finding a path on which a likelihood grows without bound.

Such growth is only logarithmic, and starts far below the regular maximum, so no ordinary climb meets it. It
takes an infinite density at a failure: at an end of the support, or in a spike.
"""

from dataclasses import replace

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.formula.climbs import smooth_climb, trustworthy, values
from lifepick.families.formula.family import Formula
from lifepick.numerics.arrays import Array

# Heights, as logs of the ratio to the density on either side, and to that which the next gap suggests.
SPIKE, _NEEDLE = np.log(30), np.log(1e4)
_ROUNDS = 5


def has_failure_times(sample: Sample) -> bool:
    """Of real units. The nodes of a quadrature rule stand for a smooth density, where no spike gains."""
    return bool(sample.exact and (sample.exact.weights is None or sample.exact.weights.min() >= 1))


def spikes(family: Formula, sample: Sample, theta: Array) -> tuple[Array, Array]:
    """The height of each member's sharpest peak on a single failure, and the log time of that failure."""
    assert sample.exact
    y, rows = np.unique(sample.exact.y[:, 0], return_inverse=True)
    share = np.bincount(rows, None if sample.exact.weights is None else sample.exact.weights[:, 0]) / sample.n
    gap = np.minimum(np.diff(y, prepend=y[0] - 1), np.diff(y, append=y[-1] + 1))
    before, at, after = (family.model.log_density((y + by * gap)[:, None], theta) for by in (-0.5, 0, 0.5))
    height = np.minimum(at + (y + np.log(gap / share))[:, None], at - np.maximum(before, after))
    height = np.nan_to_num(height, nan=-np.inf)
    return height.max(axis=0), y[height.argmax(axis=0)]


def growing_spike(family: Formula, sample: Sample, theta: Array) -> str | None:
    """Climb on from each spike. It grows without bound if ln L keeps pace with the log of its height.

    A climb may also arrive with a spike too narrow to follow in floating point. That counts if ln L is still
    rising steeply, since at a finite limit it would have levelled off long before.
    """
    if not has_failure_times(sample) or not (spiky := spikes(family, sample, theta)[0] > SPIKE).any():
        return None
    path = [smooth_climb(family, sample, theta[:, spiky], 1e-9, 0, np.inf)]
    for _ in range(_ROUNDS):
        for _ in range(4):
            path.append(smooth_climb(family, sample, path[-1].theta, 1e-9, 4, np.inf))
        end, (height, y) = path[-1], spikes(family, sample, path[-1].theta)
        rising = (height > SPIKE) & ~end.converged
        densities = np.array([family.model.value(family.model.density, y, point.theta) for point in path])
        # The last stretch over which the height grew 50-fold.
        since = len(path) - 1 - (densities[-1] - densities[::-1] > 4).argmax(axis=0), np.arange(len(y))
        rise = densities[-1] - densities[since]
        gain = end.value - np.array([point.value for point in path])[since]
        needle = (height > _NEEDLE) & (end.gain > 0.05)
        if (growing := rising & np.where(rise > 4, gain > 0.5 * rise, needle)).any():
            return f"as the density forms a spike on the failure at {np.exp(y[growing][0]):.6g}"
        if not rising.any():
            break
    return None


def lured(family: Formula, sample: Sample, members: Array) -> tuple[Array, str | None]:
    """Fits in which the first or the last failure counts many times, and any spike that they lead to.

    Those that make no spike are starts from which to find a narrow peak at that end.
    """
    assert sample.exact
    y, found = sample.exact.y, []
    for end in (y.argmax(), y.argmin()):
        twin = family.centred_at(float(y[end, 0]))
        theta = twin.model.recentred(members, -1)
        for times in (0.2, 2.0):
            weights = np.ones_like(y) if sample.exact.weights is None else sample.exact.weights.copy()
            weights[end] += times * sample.failures[0]
            heavier = replace(sample, exact=Times(y=y, weights=weights))
            for _ in range(10):
                if (free := spikes(twin, sample, theta)[0] <= SPIKE).any():
                    theta[:, free] = smooth_climb(twin, heavier, theta[:, free], 1e-5, 4).theta
            if times < 1:
                found.append(twin.model.recentred(smooth_climb(twin, sample, theta, 1e-6, 25).theta, 1))
        if how := growing_spike(twin, sample, theta):
            break
    return np.hstack(found), how


def _lines(family: Formula, sample: Sample, members: Array) -> tuple[Array, Array, Array]:
    """Each way along each coordinate from each member: the coordinate, the origin, and a unit step."""
    k = family.coordinates
    # Good fits seldom have an infinite density, so each shape is tried smaller and larger too.
    members = np.hstack([members + 3 * by[:, None] for by in np.vstack([np.zeros(k), np.eye(k), -np.eye(k)])])
    axis, sign, column = (part.ravel() for part in np.meshgrid(range(k), (-1, 1), range(members.shape[1])))
    span = np.where(family.linear[:, None], np.abs(members[:, column]) + np.exp(sample.log_mean), 1)
    return axis, members[:, column], np.eye(k)[:, axis] * sign * span


def at_an_edge(family: Formula, sample: Sample, members: Array) -> str | None:
    """Follow each coordinate until the support meets a failure, and see if ln L grows like -ln distance."""
    assert sample.exact
    axis, origin, move = _lines(family, sample, members)
    model, ends = family.model, np.array([sample.exact.first, sample.exact.last])

    def logs(distance: Array) -> Array:
        """ln f, and the log of the tail beyond, at the first and the last failure."""
        theta = origin + move * distance
        beyond = [model.value(model.tails[side], y, theta) for side, y in zip((-1, 1), ends, strict=True)]
        return np.array([model.value(model.density, ends, theta), beyond])

    inside, outside = np.zeros(len(axis)), np.full(len(axis), 45.0)
    for _ in range(52):
        middle = (inside + outside) / 2
        sound = np.isfinite(logs(middle)).all(axis=(0, 1))
        inside, outside = np.where(sound, middle, inside), np.where(sound, outside, middle)
    # The edge is at a finite coordinate, or at the end of a range, where the coordinate is -ln distance.
    ranges = list(model.ranges.values())
    limits = [
        ranges[i].high if by > 0 else ranges[i].low for i, by in zip(axis, move.sum(axis=0), strict=True)
    ]
    has_end = np.isfinite(limits) & np.not_equal(limits, 0) & (outside < 45)
    for near, possible in (
        (inside - 10.0 ** -np.array([[5], [8], [11]]), True),
        (inside - np.array([[24], [17], [10]]), has_end),
    ):
        density, beyond = logs(near[2]) - logs(near[1])
        singular = ((density > 0.01) & (beyond < -0.01)).any(axis=0)
        if not (lines := np.flatnonzero(singular & possible & (near[0] > 0))[:100]).size:
            continue
        points = [(origin + move * at)[:, lines] for at in near]
        first, second = np.diff([values(family, sample, point) for point in points], axis=0)
        steady = (first > 0.01) & (np.abs(second / first - 1) < 0.05)
        for i in lines[steady & trustworthy(family, sample, points[0])]:  # rounding makes edges of its own
            name, end = (
                family.parameters[axis[i]],
                ranges[axis[i]].value((origin + move * inside)[axis[i], i]),
            )
            return f"as the support closes in on a failure, for example as {name} → {end:.6g}"
    return None
