"""Each family's fit to one data set."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import Fit, NoMaximum, fit_sample
from lifepick.engine.profile import Profile
from lifepick.engine.remaining import AgedProfile
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status
from lifepick.families.tuned.linear_hazard import LinearHazard
from lifepick.numerics.arrays import Array
from lifepick.numerics.solver import ascend
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.thinning import thinned

_PROFILE_ROWS = 600
_CHUNK_ROWS = 25_000
_MOST_HAZARD = 1e6  # by an age; beyond it the hazard after that age is lost in rounding


@dataclass(frozen=True)
class Estimate:
    """`profile` is of merged rows if the rows are many.

    With a `problem` the likelihood has no single maximum. If it is unbounded, its best regular local maximum
    is the fit. Otherwise `fit` is only the best point, and no fit to show. The family may be true all the
    same, so it is tested and bounded like the rest.
    """

    fit: Fit
    profile: Profile
    problem: NoMaximum | None = None

    @property
    def member(self) -> Distribution:
        return self.fit.distribution

    @property
    def is_fit(self) -> bool:
        return self.problem is None or self.problem.status == Status.UNBOUNDED

    @property
    def has_intervals(self) -> bool:
        """The theory of the likelihood ratio fails on an edge of the support."""
        return not self.fit.corner or self.member.family.has_one_kink


def _refined(rough: Fit, data: LifeData) -> Fit | None:
    """From the fit to merged rows, two or three passes over all rows reach the maximum."""
    family, unit = rough.distribution.family, math.exp(rough.unit)
    chunks = [
        Sample.of(data.take(rows)).map(lambda times: Times(x=times.x / unit, weights=times.weights))
        for rows in np.split(np.arange(len(data.count)), range(_CHUNK_ROWS, len(data.count), _CHUNK_ROWS))
    ]

    def objective(theta: Array, _: Sample) -> Array:
        return np.sum([family.log_likelihood(theta, chunk) for chunk in chunks], axis=0)

    tolerance = np.array([min(1e-9 * data.failures, 1e-3)])
    with np.errstate(all="ignore"):
        found = ascend(objective, chunks[0], rough.theta[:, None], tolerance, 12)
        values = tuple(float(value[0]) for value in family.natural(found.theta, np.array([rough.unit])))
    if not found.converged[0]:
        return None
    loglik = float(found.value[0] - data.count[data.is_exact].sum() * rough.unit)
    return Fit(Distribution(family, values), loglik, found.theta[:, 0], rough.unit)


def _best(family: Family, sample: Sample) -> tuple[Fit, NoMaximum | None]:
    try:
        return fit_sample(family, sample), None
    except NoMaximum as error:
        if error.best is None:
            raise
        return error.best, error


def estimate(family: Family, data: LifeData, sample: Sample, thin: Sample | None = None) -> Estimate:
    """Raises NoMaximum if there is not even a best point."""
    if thin:
        with suppress(NoMaximum, InputError):  # the fit to all rows has the last word
            rough, problem = _best(family, thin)
            refinable = (
                len(data.count) > _CHUNK_ROWS and family.tuned and not isinstance(family, LinearHazard)
            )
            if not (refinable and (fit := _refined(rough, data))):
                fit, problem = _best(family, sample)
            return Estimate(fit, Profile.of(rough, thin), problem)
    fit, problem = _best(family, sample)
    return Estimate(fit, Profile.of(fit, sample), problem)


@dataclass(frozen=True)
class Fitted:
    """One data set or group, with the `estimates` of some families and the `problems` of the rest."""

    data: LifeData
    design: Design
    estimates: dict[Family, Estimate]
    problems: dict[Family, NoMaximum]

    @property
    def unconstrained(self) -> list[Family]:
        """The families under which no more can be said than under none.

        Either the data leave their spread free, or their fit gives no intervals.
        """
        free = [
            f for f, error in self.problems.items() if error.status in (Status.ONE_POINT, Status.NO_TREND)
        ]
        return free + [family for family, found in self.estimates.items() if not found.has_intervals]

    def at_age(self, age: float) -> Fitted:
        """With the profiles of the further life from that age."""
        if not age:
            return self
        aged = {}
        for family, found in self.estimates.items():
            if not found.member.logsf(age) > -_MOST_HAZARD:
                raise InputError(
                    f"age {age:g} is too far beyond the data: no unit of the fitted {family.name} reaches it"
                )
            aged[family] = replace(found, profile=AgedProfile(found.profile.fit, found.profile.sample, age))
        return replace(self, estimates=aged)

    @classmethod
    def of(cls, data: LifeData, families: list[Family], design: Design) -> Fitted:
        sample = Sample.of(data)
        thin = Sample.of(thinned(data, _PROFILE_ROWS)) if len(data.count) > _PROFILE_ROWS else None
        estimates, problems = {}, {}
        for family in families:
            try:
                estimates[family] = estimate(family, data, sample, thin)
            except NoMaximum as error:
                problems[family] = error
        return cls(data, design, estimates, problems)
