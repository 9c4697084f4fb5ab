"""Starts for a search: random members, each moved until it passes through two points of the data.

Two points fix the place and spread, whatever the formula calls them. Any further shapes stay as they were
drawn, so that the starts differ where the likelihood may have several peaks.
"""

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families.formula.climbs import copies, values
from lifepick.families.formula.family import Formula
from lifepick.families.formula.knots import knots_of, on_observed_times
from lifepick.numerics.arrays import Array

_ROWS, _KEPT_ENDS = 160, 10


def _weights(times: Times) -> Array:
    return np.ones(times.y.shape) if times.weights is None else np.broadcast_to(times.weights, times.y.shape)


def _merged(*ends: Times) -> list[Times]:
    """All columns as one, with neighbouring rows merged if there are many. The extreme rows stay."""
    weights = _weights(ends[0]).ravel()
    order = np.lexsort([times.y.ravel() for times in ends[::-1]])
    order = order[weights[order] > 1e-12 * weights.max()]
    weights, first = weights[order], np.arange(len(order))
    if len(order) > _ROWS:
        share = np.cumsum(weights) / weights.sum()
        inner = np.searchsorted(share, np.sin(np.linspace(0, np.pi / 2, _ROWS, endpoint=False)) ** 2)
        first = np.unique(np.concatenate([first[: _KEPT_ENDS + 1], inner, first[-_KEPT_ENDS:]]))
    total = np.add.reduceat(weights, first)[:, None]
    means = (np.add.reduceat(times.y.ravel()[order] * weights, first)[:, None] / total for times in ends)
    return [Times(y=y, weights=total / ends[0].columns) for y in means]


def pooled(sample: Sample) -> Sample:
    """One column of few rows that stands for the average column of the sample."""
    parts: dict[str, Times] = {}
    given = [times for times in (sample.entry, *(times for times, _ in sample.parts())) if times]
    if sample.columns == 1 and all(times.rows <= _ROWS and _weights(times).min() > 1e-9 for times in given):
        return sample
    for names in (("exact",), ("right",), ("left",), ("opens", "closes"), ("entry",)):
        ends = [getattr(sample, name) for name in names]
        if ends[0] and np.any(ends[0].count):
            parts.update(zip(names, _merged(*ends), strict=True))
    return Sample(**parts)


def _rough_curve(sample: Sample) -> tuple[Array, Array]:
    """Log times, and logits of the share failed by each, with a censored failure put at one typical time."""
    failed = [
        (times.y + shift, _weights(times))
        for times, shift in ((sample.exact, 0), (sample.left, -0.5))
        if times
    ]
    if sample.opens and sample.closes:
        failed.append(((sample.opens.y + sample.closes.y) / 2, _weights(sample.opens)))
    running = [(sample.right.y, _weights(sample.right))] if sample.right else []
    y, units = (np.concatenate(part)[:, 0] for part in zip(*failed, *running, strict=True))
    order = np.argsort(y, kind="stable")
    y, units, died = y[order], units[order], order < sum(len(times) for times, _ in failed)
    steps = died * units / (np.cumsum(units[::-1])[::-1] - units / 2)
    logit = np.log(np.expm1(np.cumsum(steps) - steps / 2))
    kept = died & (np.abs(logit) < np.maximum(7, np.abs(logit[died]).min() + 4))
    return y[kept], logit[kept]


def _drawn(family: Formula, rng: np.random.Generator, centre: float, count: int) -> Array:
    """A parameter may be free of the unit of time, or carry it in one of the usual ways."""
    size = (family.coordinates, count)
    theta = rng.standard_normal(size) * rng.choice([0.5, 1.2, 2.5], count)
    carried = rng.choice([0, 0, 1, -1], size) * centre
    for i, (name, span) in enumerate(family.model.ranges.items()):
        if span.linear:
            theta[i] = np.where(rng.random(count) < 0.5, theta[i] * np.exp(carried[i]), theta[i] + carried[i])
        elif np.isinf(span.high - span.low):
            theta[i] += centre if name == family.scale else carried[i]
    return theta


def _drawn_on_line(family: Formula, rng: np.random.Generator, x: Array, count: int) -> Array:
    """The unit is the spread of the values, and a real parameter may also be their place."""
    theta = _drawn(family, rng, float(np.log(np.std(x) or 1)), count)
    theta[family.linear] += np.median(x) * (rng.random((family.linear.sum(), count)) < 0.6)
    return theta


def placed(family: Formula, theta: Array, y: Array, logit: Array) -> tuple[Array, Array]:
    """Each column moved through its points by the shortest Gauss-Newton steps, and its misfit then."""

    def misfit(theta: Array) -> tuple[Array, Array, Array]:
        found = family.model.logit(y, theta)  # compared through arsinh, which tames a hazard that explodes
        gap, jacobian = np.arcsinh(logit) - np.arcsinh(found[0]), found[1:] / np.hypot(1, found[0])
        size = np.sum(gap * gap, axis=0) + 0 * np.sum(jacobian * jacobian, axis=(0, 1))
        return np.where(np.isnan(size), np.inf, size), gap, jacobian

    (size, gap, jacobian), radius = misfit(theta), np.full(theta.shape[1], 3.0)
    for _ in range(25):
        natural = np.fmin(1 / np.abs(jacobian).max(axis=1), np.maximum(np.abs(theta), 1))
        span = np.where(family.linear[:, None], natural, 1)
        scaled = np.where(np.isfinite(size), jacobian * span[:, None], 0).T  # replicate, point, coordinate
        normal = scaled @ scaled.transpose(0, 2, 1)
        normal += np.eye(len(y)) * (1e-6 * normal.max(axis=(1, 2), keepdims=True) + 1e-200)
        step = np.einsum("cpk,cp->kc", scaled, np.linalg.solve(normal, gap.T[..., None])[..., 0])
        length = np.abs(step).max(axis=0)
        trial = theta + span * step * np.minimum(radius / length, 1)
        found = misfit(trial)
        # Each step has a price, or a family that cannot reach the points would be chased to its limit.
        better = found[0] < size - 0.003 * np.minimum(radius, length)
        theta, size, gap, jacobian = (
            np.where(better, new, old)
            for new, old in zip((trial, *found), (theta, size, gap, jacobian), strict=True)
        )
        radius = np.where(better, np.minimum(2 * radius, 3), np.fmin(radius, length) / 3)
    return theta, size


def starts(family: Formula, sample: Sample, count: int) -> Array:
    """Up to `count` of them, for a sample of one column. They are the same on every run."""
    rng, (y, logit) = np.random.default_rng(0), _rough_curve(sample)
    drawn = 4 * count
    points = np.sort((rng.beta(0.7, 0.7, (2, drawn)) * len(y)).astype(int).clip(0, len(y) - 1), axis=0)
    wide = np.searchsorted(logit, logit[0] + np.ptp(logit) * np.array([[0.3], [0.85]])).clip(0, len(y) - 1)
    points[:, ::2] = wide
    members = (
        _drawn(family, rng, float(np.median(y)), drawn)
        if not family.is_on_line
        else _drawn_on_line(family, rng, y, drawn)
    )
    if family.model.support_may_end:  # only a member that reaches both ends of the data has a likelihood
        points[:, ::4] = [[0], [len(y) - 1]]
    theta, misfit = placed(family, members, y[points], logit[points])
    if knots_of(family):
        moved = on_observed_times(family, copies(sample, theta), theta)
        theta = np.where(np.isfinite(values(family, sample, theta)), theta, moved)
    usable = np.flatnonzero(np.abs(family.log_likelihood(theta, copies(sample, theta))).sum(axis=0) < 1e150)
    # Those that reached their points come first, in the order drawn, so that they stay unlike each other.
    return theta[:, usable[np.argsort(np.maximum(misfit[usable], 0.1), kind="stable")[:count]]]
