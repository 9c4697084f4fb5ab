"""Families on the real line, handled as the lifetimes e^X.

Such a change of variable multiplies every density by the same factor. So it changes no estimate,
likelihood ratio or K-S distance, and everything that works in log time then works in x itself.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Fits, Status

Member = TypeVar("Member", bound=Distribution)


class SignedSample(Sample):
    """Values of either sign, which stand where a sample of lifetimes has its log times."""

    def as_lifetimes(self) -> Sample:
        return self.map(lambda times: Times(y=np.log(times.y), weights=times.weights))


@dataclass(frozen=True)
class Axis:
    """The variable (x - `origin`) / `unit`, in which the true distribution has location 0 and scale 1."""

    origin: float = 0.0
    unit: float = 1.0

    @classmethod
    def of(cls, true: Distribution | None, *others: Family) -> Axis:
        """It is x itself unless all the families have a location and a scale."""
        names = true and true.family.location_and_scale
        if not (true and names and all(family.location_and_scale for family in others)):
            return cls()
        return cls(*(true.parameters[name] for name in names))

    def _moved(self, family: Family, member: Member, shift: float, stretch: float) -> tuple[float, ...]:
        values = member.parameters
        if names := family.location_and_scale:
            values |= {names[0]: shift + stretch * values[names[0]], names[1]: stretch * values[names[1]]}
        return tuple(values.values())

    def onto(self, member: Member) -> Member:
        values = self._moved(member.family, member, -self.origin / self.unit, 1 / self.unit)
        return replace(member, family=member.family.checked_on_line, values=values)

    def back(self, member: Member) -> Member:
        """A location that is 0 to the seven digits of the limits is made exactly so."""
        family = member.family.off_line
        if (names := family.location_and_scale) and abs(
            member.parameters[names[0]]
        ) < 1e-8 * member.parameters[names[1]]:
            member = replace(member, values=tuple((member.parameters | {names[0]: 0.0}).values()))
        return replace(member, family=family, values=self._moved(family, member, self.origin, self.unit))


def are_on_line(*families: Family) -> bool:
    return all(family.mass_below_zero for family in families)


def _fit_on_line(family: Family, sample: Sample, near: Distribution | None, local: bool) -> Fits:
    near = near if near and near.family.mass_below_zero else None
    axis = Axis.of(near, family)
    moved = sample.map(lambda times: Times(y=(times.y - axis.origin) / axis.unit, weights=times.weights))
    start = near and axis.onto(near)
    fits = (
        family.checked_on_line.fit_from(moved, False, start.values)
        if local and start
        else family.checked_on_line.fit(moved, False, start)
    )
    if names := family.location_and_scale:
        place, spread = (family.parameters.index(name) for name in names)
        fits.theta[place] = axis.origin + axis.unit * fits.theta[place]
        fits.theta[spread] += math.log(axis.unit)
    jacobian = moved.exact.sum_y - moved.exact.count * math.log(axis.unit) if moved.exact else 0
    return replace(fits, loglik=fits.loglik + jacobian)


def fit_signed(family: Family, sample: SignedSample, near: Distribution | None, local: bool = False) -> Fits:
    """Under a family of lifetimes, a failure at or below 0 has no likelihood. `local` climbs from `near`."""
    if family.mass_below_zero:
        return _fit_on_line(family, sample, near, local)
    possible = np.flatnonzero((sample.earliest_dead > 0) & (sample.failures > 0))
    theta, unit = np.full((family.coordinates, sample.columns), np.nan), np.zeros(sample.columns)
    loglik = np.where(sample.failures > 0, -np.inf, np.nan)
    status = np.where(sample.failures > 0, Status.STALLED, Status.NO_FAILURES)
    if possible.size:
        part = sample.as_lifetimes().take(possible)
        fits = family.fit(part, False, None if not near or near.reaches_below_zero else near)
        theta[:, possible], unit[possible] = fits.theta, fits.unit
        loglik[possible], status[possible] = fits.loglik, fits.status
    return Fits(family.natural, theta, unit, loglik, status)
