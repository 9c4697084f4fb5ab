"""Maximum likelihood for any family under any censoring: for a batch of replicates, or one data set."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import partial

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.numerics.solver import Ascent, approach, ascend

# Newton decrements per failure. The step that follows squares the error again, so FINE leaves about
# 1e-8 in the coordinates and 1e-12 per failure in the log-likelihood.
ROUGH, FINE = 1e-4, 3e-8

# Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise each temporary of a
# batch is mapped afresh, and the page faults double the time of a fit. The block itself is never touched.
np.empty(30 * 2**20, np.uint8)


class Status(IntEnum):
    CONVERGED = 0
    NO_FAILURES = 1
    NO_SURVIVAL = 2
    ONE_POINT = 3
    NO_TREND = 4
    STALLED = 5
    RIDGE = 6


REASONS = {
    Status.NO_FAILURES: "no maximum exists: no unit has failed",
    Status.NO_SURVIVAL: "no maximum exists: every unit had failed before it was first seen",
    Status.ONE_POINT: "no maximum exists: all units may have failed at one moment, leaving no spread",
    Status.NO_TREND: "no maximum exists: units inspected later had not failed more often",
    Status.STALLED: "the maximum was not reached: it lies beyond floating-point range or precision",
    Status.RIDGE: "no single maximum exists: a whole line of parameter values fits equally well",
}


class NoMaximum(ArithmeticError):
    def __init__(self, status: Status):
        super().__init__(REASONS[status])
        self.status = status


@dataclass(frozen=True)
class Fits:
    """One entry per replicate. Entries that did not converge are NaN, and `status` says why."""

    family: Family
    theta: Array
    unit: Array
    loglik: Array
    status: Array

    @property
    def parameters(self) -> tuple[Array, ...]:
        with np.errstate(all="ignore"):
            return self.family.natural(self.theta, self.unit)


def obstacles(family: Family, sample: Sample) -> Array:
    """Which replicates have no maximum, decided from the pattern of the data and not by a failed search."""
    status = np.zeros(sample.columns, np.int8)
    if family.free_spread:
        if sample.left and sample.right:
            inspected_once = sample.left.count + sample.right.count == sample.n
            trend = sample.left.sum_y / sample.left.count - sample.right.sum_y / sample.right.count
            status[inspected_once & (trend <= 1e-12)] = Status.NO_TREND
        status[sample.latest_alive <= sample.earliest_dead] = Status.ONE_POINT
    status[family.has_ridge(sample.centred)] = Status.RIDGE
    status[sample.latest_alive == -np.inf] = Status.NO_SURVIVAL
    status[sample.failures == 0] = Status.NO_FAILURES
    return status


def _climb(polish: bool, family: Family, sample: Sample, start: Array, free: int | None) -> Ascent:
    climb = partial(ascend, family.log_likelihood, free=free)
    # Tied units, or units that failed somewhere in an interval, may say little however many they are.
    exact = np.minimum(sample.exact.count, sample.exact.rows) if sample.exact else 0
    evidence = np.maximum(exact, np.minimum(sample.failures, 0.1))
    if family.rough_steps(sample) and not polish:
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


def _start(family: Family, sample: Sample) -> Array:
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


def fit_batch(family: Family, sample: Sample, polish: bool = False) -> Fits:
    """Fit every column. `polish` goes on to the last digit that rounding allows."""
    with np.errstate(all="ignore"):
        np.setbufsize(256)  # until errstate ends; a larger buffer makes NumPy copy each broadcast row
        status = obstacles(family, sample)
        theta, loglik = np.full((2, sample.columns), np.nan), np.full(sample.columns, np.nan)
        columns = np.flatnonzero(status == 0)
        if columns.size:
            part = sample if columns.size == sample.columns else sample.take(columns)
            where = slice(None) if part is sample else columns
            found = family.maximise(part.centred, _start(family, part), partial(_climb, polish))
            jacobian = part.exact.count * part.log_mean if part.exact else 0
            theta[:, where] = np.where(found.converged, found.theta, np.nan)
            loglik[where] = found.value - jacobian
            status[columns[~found.converged]] = Status.STALLED
        return Fits(family, theta, sample.log_mean, loglik, status)


@dataclass(frozen=True)
class Fit:
    distribution: Distribution
    loglik: float
    theta: Array  # the family's coordinates, in the time unit e^unit
    unit: float


def fit_sample(family: Family, sample: Sample) -> Fit:
    """The fit to a batch of one. Raises NoMaximum with the reason if there is none."""
    fits = fit_batch(family, sample, polish=True)
    if fits.status[0]:
        raise NoMaximum(Status(fits.status[0]))
    values = tuple(float(value[0]) for value in fits.parameters)
    if not np.isfinite(values).all() or (0 in values and "scale" in family.parameters):
        raise NoMaximum(Status.STALLED)
    return Fit(Distribution(family, values), float(fits.loglik[0]), fits.theta[:, 0], float(fits.unit[0]))


def fit(family: Family, data: LifeData) -> Fit:
    return fit_sample(family, Sample.of(data))
