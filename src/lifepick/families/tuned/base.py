"""What the tuned families share: two coordinates, a start from moments, and early steps in float32."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.families.base import Family
from lifepick.families.fits import Fits, Status, obstacles
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.jets import Jet
from lifepick.numerics.solver import Ascent, approach, ascend

Climb = Callable[
    ["TunedFamily", Sample, Array, int | None], Ascent
]  # (family, sample, start, free coordinate)
QuickJet = Callable[[Array, Times], tuple[Jet, Mask]]  # ln S of each unit, and where it is accurate
SAME_SHAPE = 1e-7  # members this close are taken to coincide
_FEW = 256  # values, for which the number of NumPy calls matters more than their cost
_HEAVY = 100  # a larger weight would magnify the absolute error of ln(1 - F)
# Newton decrements per failure. The step that follows squares the error again, so FINE leaves about
# 1e-8 in the coordinates and 1e-12 per failure in the log-likelihood.
ROUGH, FINE = 1e-4, 3e-8


class TunedFamily(Family):
    """A family whose derivatives are written out, on a sample whose typical time is 1."""

    parameters: tuple[str, ...] = ("shape", "scale")
    coordinates = 2
    tuned = True
    # Can shrink to a point or spread without bound, so that some samples have no maximum.
    free_spread = True

    def check(self, *parameters: float) -> None:
        may_be_zero = not self.scale and any(parameters)
        for name, value in zip(self.parameters, parameters, strict=True):
            if not (np.isfinite(value) and (value > 0 or (may_be_zero and value == 0))):
                raise InputError(f"{self.name}: {name} must be a positive number, not {value:g}")

    def standard(self, shape: float) -> tuple[float, ...]:
        return (shape, 1.0)

    def tail_power(self, *parameters: float) -> float:
        """The p for which -ln f(x) grows like x^p; 0 if it grows more slowly than any power."""
        return 0.0

    def tail_index(self, *parameters: float) -> float:
        """Moments exist below this order."""
        return np.inf

    def special_case(self, *parameters: float) -> str | None:
        """The nested family that this member belongs to, if any. A shape of 1 is exponential, 2 Rayleigh."""
        for name, shape in (("exponential", 1), ("rayleigh", 2)):
            if name in self.contains and abs(parameters[0] - shape) < SAME_SHAPE:
                return name
        return None

    @abstractmethod
    def start(self, spread: Array, share: float) -> Array:
        """Coordinates whose log times, censored at the quantile `share`, have mean 0 and this spread."""

    def working(self, sample: Sample) -> tuple[Sample, Array]:
        return sample.centred, sample.log_mean

    def fit(self, sample: Sample, polish: bool, near: Any) -> Fits:
        status = obstacles(sample, self.free_spread)
        status[self.has_ridge(sample.centred) & (status == 0)] = Status.RIDGE
        theta, loglik = np.full((2, sample.columns), np.nan), np.full(sample.columns, np.nan)
        columns = np.flatnonzero(status == 0)
        if columns.size:
            part = sample if columns.size == sample.columns else sample.take(columns)
            where = slice(None) if part is sample else columns
            found = self.maximise(part.centred, _start(self, part), partial(_climb, polish))
            at_limit = np.zeros(part.columns, bool)
            if part.entry and self.free_spread and part.all_late.any():
                at_limit = _or_late_limit(self, part.centred, found, partial(_climb, polish))
            jacobian = part.exact.count * part.log_mean if part.exact else 0
            theta[:, where] = np.where(found.converged, found.theta, np.nan)
            loglik[where] = found.value - jacobian
            status[columns[~found.converged]] = Status.STALLED
            status[columns[at_limit]] = Status.LIMIT
        return Fits(self.natural, theta, sample.log_mean, loglik, status)

    def patched_survivors_jet(self, quick: QuickJet, theta: Array, times: Times) -> Jet:
        """`survivors_jet` by plain formulas, with `survival_jet` for the units where they lose digits."""
        if times.y.size < _FEW:
            jet = self.survival_jet(theta.astype(float), Times(y=times.y.astype(float)))
            return [times.total(part) for part in jet]
        jet, sound = quick(theta, times)
        if not times.single_units:
            sound &= times.weights <= _HEAVY  # type: ignore[operator]
        if (hard := np.flatnonzero(~sound)).size:
            rows, columns = np.divmod(hard, times.columns)
            patch, live = np.zeros((6, hard.size)), np.arange(hard.size)
            if times.weights is not None:
                live = np.flatnonzero(np.broadcast_to(times.weights, sound.shape)[rows, columns])
            units = Times(y=times.y.take(hard[live]).astype(float)[None])
            patch[:, None, live] = self.survival_jet(theta.take(columns[live], axis=1).astype(float), units)
            for part, values in zip(jet, patch, strict=True):
                part.put(hard, values)
        return [times.total(part) for part in jet]

    def rough_steps(self, sample: Sample) -> bool:
        """Whether early steps in float32 pay, as they do if each takes an exponential per unit."""
        return False

    def has_ridge(self, sample: Sample) -> Mask:
        """Which replicates of a centred sample have many maxima, in a way peculiar to this family."""
        return np.zeros(sample.columns, bool)

    def maximise(self, sample: Sample, start: Array, climb: Climb) -> Ascent:
        return climb(self, sample, start, None)

    def late_limit(self, sample: Sample, climb: Climb) -> tuple[Ascent, Ascent]:
        """Where all units entered late: the supremum on the boundary, and the best point a little inside.

        A family can there lose nearly all its mass before the first entry, and still have a hazard after it.
        """
        raise NotImplementedError

    def at_small_shapes(self, sample: Sample, climb: Climb, lift: float) -> tuple[Ascent, Ascent]:
        """`late_limit` as the shape goes to 0, where theta is ln shape and ln rate - `lift` · ln shape."""
        rate = sample.failures / sum(share * times.sum_x for times, share in sample.parts())
        edge, inside = (
            climb(self, sample, np.array([np.full_like(rate, shape), np.log(rate) - lift * shape]), 1)
            for shape in (-21.0, -5.0)
        )
        return edge, inside

    def safe_start(self, theta: Array, latest: Array, n: Real) -> Array:
        """The start, moved if need be so that the latest log time is not absurdly unlikely."""
        return theta

    @lru_cache(maxsize=512)  # noqa: B019 - families live as long as the process
    def censored_log_moments(self, share: float, shapes: tuple[float, ...]) -> tuple[Array, Array]:
        """Mean and standard deviation of ln min(X, its `share` quantile), for each shape at unit scale."""
        t = np.linspace(-2.4, 2.4, 17)  # a short tanh-sinh rule
        failed = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
        mass = failed * (1 - failed) * np.cosh(t)
        probability = np.append(share * failed, min(share, 1 - 1e-9))[:, None]
        weights = np.append(share * mass / mass.sum(), 1 - share)[:, None]
        y = self.log_time(-np.log1p(-probability), np.array(shapes), 1.0)
        mean = (weights * y).sum(axis=0)
        return mean, np.sqrt((weights * (y - mean) ** 2).sum(axis=0))

    def matched_shape(self, spread: Array, share: float, log_shapes: Array) -> tuple[Array, Array]:
        """The log shape on a grid that gives this spread, and the mean log time that goes with it."""
        mean, deviation = self.censored_log_moments(share, tuple(np.exp(log_shapes)))
        position = -np.log(spread), -np.log(deviation)
        return np.interp(*position, log_shapes), np.interp(*position, mean)


def _climb(polish: bool, family: TunedFamily, sample: Sample, start: Array, free: int | None) -> Ascent:
    climb = partial(ascend, family.log_likelihood, free=free)
    # Tied units, or units that failed somewhere in an interval, may say little however many they are.
    exact = np.minimum(sample.exact.count, sample.exact.rows) if sample.exact else 0
    evidence = np.maximum(exact, np.minimum(sample.failures, 0.1))
    if family.rough_steps(sample) and not (polish or sample.entry):  # entry terms cancel the others
        single, tolerance = sample.map(Times.in_single_precision), ROUGH * sample.failures
        rough = approach(family.log_likelihood, single, start.astype(np.float32), tolerance, 6)
        start = np.where(np.isfinite(rough.sum(axis=0)), rough, start)
    # Far out, as at a huge genexp shape, the ridge curves, and the last step gains less than it promises.
    found = climb(
        sample, start, FINE * evidence / np.clip(np.abs(start[0]) / 10, 1, 100), 500 if polish else 200
    )
    for tight, steps in ((1e-14, 30), (1e-20, 8)) if polish else ():
        # Rounding may keep a tighter tolerance out of reach; the looser result then stands.
        again = climb(sample, found.theta, tight * evidence, steps)
        better = found.converged & again.converged
        found = Ascent(*(np.where(better, new, old) for new, old in zip(again, found, strict=True)))
    return found


def _or_late_limit(family: TunedFamily, sample: Sample, found: Ascent, climb: Climb) -> Mask:
    """Put the boundary's supremum into `found` where nothing inside is higher, and say where that is."""
    late = np.flatnonzero(sample.all_late)
    edge, inside = family.late_limit(sample.take(late), climb)
    noise = 3e-7 * np.maximum(sample.failures[late], 1)
    # A climb that fails, or ends below a point that is known, is tried again from that point.
    rises = inside.value > edge.value + noise
    if (again := np.flatnonzero(rises & ~(found.value[late] > inside.value - noise))).size:
        retried = climb(family, sample.take(late[again]), inside.theta[:, again], None)
        for whole, part in zip(found, retried, strict=True):
            whole[..., late[again]] = part
    highest = edge.converged & ~rises & ~(found.value[late] > edge.value + noise)
    for whole, part in zip(found, edge, strict=True):
        whole[..., late[highest]] = part[..., highest]
    return np.isin(np.arange(sample.columns), late[highest])


def _start(family: TunedFamily, sample: Sample) -> Array:
    share = sample.failures / sample.telling.n
    if share.min() == share.max():
        theta = family.start(sample.log_spread, float(np.clip(share[0], 1e-15, 1)))
    else:
        # Each share needs a table of moments, so they are rounded where they vary.
        logit = (2 * np.log(np.maximum(share, 1e-15) / np.maximum(1 - share, 0))).round() / 2
        theta = np.empty((2, sample.columns))
        for value in np.unique(logit):
            alike = logit == value
            theta[:, alike] = family.start(sample.log_spread[alike], float(1 / (1 + np.exp(-value))))
    latest = np.maximum(sample.latest_alive - sample.log_mean, 1e-300)
    return family.safe_start(theta, latest, sample.n)
