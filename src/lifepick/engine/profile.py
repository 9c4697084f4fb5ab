"""The profile likelihood of one data set, and where its signed root reaches a critical value.

For a quantity ψ the signed root is r(ψ) = sign(ψ - ψ̂) √(2 (ln L̂ - ln L(ψ))), with L(ψ) the constrained
maximum. ψ is the log time of a quantile, ln(-ln S) of a reliability, or a parameter's coordinate.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifepick.data.samples import Sample
from lifepick.engine.constrained import ConstrainedFits, constrained_fits
from lifepick.engine.constraints import SURVIVAL, Chart, Held
from lifepick.engine.fitting import Fit
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.bracketing import Bracketing

_LEVELS = (-40.0, 7.0)  # of ln(-ln S); beyond them a reliability is 1 or 0 to the last digit
_REACH = 690.0  # of a logarithm, short of overflow


class Targets(NamedTuple):
    """A quantity for each column. It varies the time of `held` where it `is_quantile`, and else its level."""

    held: Held
    is_quantile: Mask

    def take(self, columns: Array) -> Targets:
        return Targets(self.held.take(columns), self.is_quantile[columns])

    def at(self, psi: Array) -> Held:
        parameter, y, level = self.held
        return Held(parameter, np.where(self.is_quantile, psi, y), np.where(self.is_quantile, level, psi))

    def signed_roots(self, top: Array | float, fits: ConstrainedFits) -> Array:
        """The profile falls away from the estimate, so its slope gives the sign."""
        sign = np.where(self.is_quantile, 1, -1) * np.sign(fits.slope)
        return sign * np.sqrt(2 * np.maximum(top - fits.loglik, 0))


class Ends(NamedTuple):
    """`psi` is infinite where the critical value is never reached; `theta` is then the last fit."""

    psi: Array
    theta: Array


@dataclass(frozen=True)
class Profile:
    fit: Fit
    sample: Sample  # one column, in the unit of time of the fit's coordinates

    @classmethod
    def of(cls, fit: Fit, sample: Sample) -> Profile:
        return cls(fit, fit.distribution.family.working(sample)[0])

    @cached_property
    def chart(self) -> Chart:
        return Chart(self.fit)

    @cached_property
    def top(self) -> float:
        exact = self.sample.exact
        return self.fit.loglik + (float(np.sum(exact.count)) * self.fit.unit if exact else 0.0)

    def _estimate(self, columns: int) -> Array:
        return np.repeat(self.fit.theta[:, None], columns, axis=1)

    def log_time(self, level: Array) -> Array:
        """At which the fit reaches these levels. One reached before time 0 is put far below the data."""
        member = self.fit.distribution
        y = member.in_log_time(member.family.log_time, np.exp(level)) - self.fit.unit
        return np.where(y == -np.inf, self.sample.earliest_dead[0] - 30, y)

    def estimates(self, targets: Targets) -> Array:
        """ψ at the fit."""
        theta = self._estimate(len(targets.is_quantile))
        with np.errstate(all="ignore"):
            level = self.chart.constraint(self.chart.point(theta, margin=1e-12), targets.held).value
        level = np.where(targets.held.parameter == SURVIVAL, np.clip(level, -_REACH, _REACH), level)
        return np.where(targets.is_quantile, self.log_time(targets.held.level), level)

    def _climb(self, held: Held, starts: Array, floor: Array | None = None) -> ConstrainedFits:
        copies = self.sample.take(np.zeros(len(held.level), int))
        return constrained_fits(self.chart, copies, held, starts, 1e-6, 50, floor)

    @property
    def _may_have_peaks(self) -> bool:
        return not self.chart.family.tuned and self.chart.size > 1

    def constrained(self, held: Held, start: Array | None = None) -> ConstrainedFits:
        """A formula's likelihood may have several peaks, or be flat at the fit, so it gets more starts."""
        chart, columns = self.chart, len(held.level)
        starts = [self._estimate(columns) if start is None else start]
        if self._may_have_peaks:
            shapes = (~chart.linear & (chart.hastening is None or chart.hastening == 0))[:, None]
            starts += [np.where(shapes, np.clip(starts[0], -most, most), starts[0]) for most in (3, 0.5)]
            moves = np.random.default_rng(0).normal(0, 1.5, (2 * (chart.size - 2), chart.size, 1))
            starts += list(self._estimate(columns) + moves * shapes)
        found = self._climb(held.take(np.tile(np.arange(columns), len(starts))), np.hstack(starts))
        # A climb that passes the maximum is on a spike of an unbounded likelihood.
        height = np.where(found.loglik < self.top + 0.01, found.loglik + 1e-6 * found.converged, -np.inf)
        best = height.reshape(-1, columns).argmax(axis=0) * columns + np.arange(columns)
        return ConstrainedFits(*(part[..., best] for part in found))

    def _first_steps(self, targets: Targets, psi: Array) -> Array:
        """About one standard error: that of ln(-ln S) is seldom below 1 / √failures."""
        step = 1 / math.sqrt(self.sample.failures[0])
        later = self.log_time(targets.held.level + step) - psi
        return np.where(targets.is_quantile & (later > 0) & np.isfinite(later), later, step)

    def _root(self, found: ConstrainedFits) -> Array:
        return np.sqrt(2 * np.maximum(self.top - found.loglik, 0))

    def ends(self, targets: Targets, critical: Array, precision: float = 1e-5) -> Ends:
        """The ψ of each column at which r equals `critical`. A higher peak found there is followed."""
        centre = self.estimates(targets)
        first = np.abs(critical) * self._first_steps(targets, centre)
        psi, theta = self._search(targets, critical, first, self._estimate(len(centre)), precision)
        doubtful = np.flatnonzero(np.isfinite(psi) & self._may_have_peaks)
        for _ in range(3):
            if not doubtful.size:
                break
            found = self.constrained(targets.take(doubtful).at(psi[doubtful]), theta[:, doubtful])
            higher = self._root(found) < np.abs(critical[doubtful]) - 2 * precision - 1e-3
            i = doubtful[higher]
            reached = np.abs(psi[i] - centre[i])
            psi[i], theta[:, i] = self._search(
                targets.take(i), critical[i], reached, found.theta[:, higher], precision
            )
            doubtful = i[np.isfinite(psi[i])]
        before_support = ~targets.is_quantile & (targets.held.parameter == SURVIVAL) & (centre == -_REACH)
        for row in np.flatnonzero(before_support & (psi == np.inf)):
            psi[row], theta[:, row] = self._through_quantiles(targets.held.y[row], critical[row], precision)
        if self.chart.family.mass_below_zero:  # a life that far below the data stands for one before time 0
            psi[targets.is_quantile & (critical < 0) & (psi < self.sample.earliest_dead[0] - 25)] = -np.inf
        return Ends(psi, theta)

    def _through_quantiles(self, y: float, critical: float, precision: float) -> tuple[float, Array]:
        """Before a threshold S is 1, with no slope. Its end is then the level whose quantile ends at y."""
        levels = np.linspace(-14, 2, 49)
        lives = Targets(Held(np.full(len(levels), SURVIVAL), 0 * levels, levels), levels < np.inf)
        psi, theta = self.ends(lives, np.full(len(levels), -critical), precision)
        first = int(np.argmax(psi >= y))
        if psi[first] < y:
            return np.inf, self.fit.theta
        pair = slice(max(first - 1, 0), first + 1)
        return float(np.interp(np.exp(y), np.exp(psi[pair]), levels[pair])), theta[:, first]

    def _search(
        self, targets: Targets, critical: Array, offset: Array, theta: Array, precision: float
    ) -> Ends:
        """Outwards from the estimate, beginning at `offset`. Each climb starts from the last one inside."""
        centre, side, goal = self.estimates(targets), np.where(critical < 0, -1, 1), np.abs(critical)
        is_reliability = ~targets.is_quantile & (targets.held.parameter == SURVIVAL)
        reach = np.where(
            is_reliability, side * (np.where(side < 0, *_LEVELS) - centre), _REACH + 100 * np.abs(centre)
        )
        search = Bracketing(goal, offset, reach, precision)
        while (i := search.running).size:
            # For a life this far out, a shorter step is quicker than the climb from a hopeless start.
            floor = np.where(targets.is_quantile[i] & (search.trial[i] > 20), self.top - 1e6, -np.inf)
            found = self._climb(targets.take(i).at(centre[i] + side[i] * search.trial[i]), theta[:, i], floor)
            # A climb that did not finish overstates the root, so it can show only that a point is inside.
            root = self._root(found)
            kept = search.record(np.where(found.converged | (root < goal[i]), root, np.nan))
            theta[:, i[kept]] = found.theta[:, kept]
        return Ends(np.where(np.isnan(centre), side * np.inf, centre + side * search.result), theta)
