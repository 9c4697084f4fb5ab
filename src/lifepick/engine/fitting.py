"""Maximum likelihood for any family under any censoring: for a batch of replicates, or one data set."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.real_line import SignedSample, fit_signed
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.families.fits import REASONS, Fits, Status
from lifepick.numerics.arrays import Array


@dataclass(frozen=True)
class Fit:
    distribution: Distribution
    loglik: float
    theta: Array  # the family's coordinates, in the time unit e^unit
    unit: float
    caution: str | None = None
    corner: bool = False  # ln L is not smooth at this maximum


class NoMaximum(ArithmeticError):
    """`best` is the best point found, with the supremum as its log-likelihood.

    Where the likelihood is unbounded, it is the best regular local maximum instead. If the search ended
    while ln L was still rising, `reached` is False, and the true supremum is only known to be higher.
    """

    def __init__(
        self, status: Status, remark: str | None = None, best: Fit | None = None, reached: bool = True
    ):
        super().__init__(remark or REASONS[status])
        self.status, self.best = status, best
        self.reached = reached and best is not None and status != Status.STALLED


def fit_batch(family: Family, sample: Sample, polish: bool = False, near: Distribution | None = None) -> Fits:
    """Fit every column. `polish` goes on to the last digit that rounding allows.

    `near` is a distribution, of any family, like the one that the columns came from. It spares a formula
    family its search for a start.
    """
    with np.errstate(all="ignore"):
        np.setbufsize(256)  # until errstate ends; a larger buffer makes NumPy copy each broadcast row
        if isinstance(sample, SignedSample):
            return fit_signed(family, sample, near)
        return family.fit(sample, polish, near)


def fit_sample(family: Family, sample: Sample, near: Distribution | None = None) -> Fit:
    """The fit to a batch of one. Raises NoMaximum with the reason if there is none."""
    return _only_fit(family, fit_batch(family, sample, True, near))


def climb_batch(start: Distribution, sample: Sample, polish: bool = False) -> Fits:
    """The local maximum of each column that a climb from `start` leads to, as most authors compute it."""
    with np.errstate(all="ignore"):
        np.setbufsize(256)
        if isinstance(sample, SignedSample):
            return fit_signed(start.family, sample, start, local=True)
        return start.family.fit_from(sample, polish, start.values)


def climb_from(start: Distribution, sample: Sample) -> Fit:
    """`climb_batch` for a batch of one. Raises NoMaximum if the climb ends on no peak."""
    return _only_fit(start.family, climb_batch(start, sample, True))


def _only_fit(family: Family, fits: Fits) -> Fit:
    status, best = Status(fits.status[0]), None
    values = tuple(float(value[0]) for value in fits.parameters)
    if np.isfinite(values).all() and not (family.tuned and family.scale and 0 in values):
        member = Distribution(family, values)
        best = Fit(
            member, float(fits.loglik[0]), fits.theta[:, 0], float(fits.unit[0]), fits.remark, fits.corner
        )
    if status:
        raise NoMaximum(status, fits.remark, best, fits.reached)
    if best is None:
        raise NoMaximum(Status.STALLED)
    return best


def fit_quietly(family: Family, sample: Sample) -> Fit:
    """The fit or, where there is none, the best point found, whose `caution` says what is wrong."""
    try:
        return fit_sample(family, sample)
    except NoMaximum as error:
        if error.best is None:
            raise
        return error.best


def fit(family: Family, data: LifeData) -> Fit:
    return fit_sample(family, Sample.of(data))
