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

_LEVELS = (-40.0, 7.0)  # of ln(-ln S); beyond them a reliability is 1 or 0 to the last digit
_REACH, _MOST_FAILED = 700.0, 8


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
        return Chart(self.fit.distribution.family)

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
        level = np.where(targets.held.parameter == SURVIVAL, np.clip(level, *_LEVELS), level)
        return np.where(targets.is_quantile, self.log_time(targets.held.level), level)

    def constrained(self, held: Held, start: Array | None = None) -> ConstrainedFits:
        """A formula's likelihood may have several peaks, or be flat at the fit, so it gets more starts."""
        columns = len(held.level)
        starts = [self._estimate(columns) if start is None else start]
        family = self.chart.family
        if not family.tuned and self.chart.size > 1:
            pull = np.array([[name != family.scale] for name in family.parameters])
            starts += [np.where(pull, np.clip(starts[0], -most, most), starts[0]) for most in (3, 0.5)]
        every = np.tile(np.arange(columns), len(starts))
        found = constrained_fits(
            self.chart, self.sample.take(0 * every), held.take(every), np.hstack(starts), 1e-8
        )
        height = np.nan_to_num(found.loglik, nan=-np.inf) + 1e-6 * found.converged
        best = height.reshape(-1, columns).argmax(axis=0) * columns + np.arange(columns)
        return ConstrainedFits(*(part[..., best] for part in found))

    def _first_steps(self, targets: Targets, psi: Array) -> Array:
        """About one standard error: that of ln(-ln S) is seldom below 1 / √failures."""
        step = 1 / math.sqrt(self.sample.failures[0])
        later = self.log_time(targets.held.level + step) - psi
        return np.where(targets.is_quantile & (later > 0) & np.isfinite(later), later, step)

    def ends(self, targets: Targets, critical: Array, precision: float = 1e-5) -> Ends:
        """The ψ of each column at which r equals `critical`, by secants within a bracket."""
        centre, side, goal = self.estimates(targets), np.where(critical < 0, -1, 1), np.abs(critical)
        is_reliability = ~targets.is_quantile & (targets.held.parameter == SURVIVAL)
        last = np.where(side < 0, *_LEVELS)
        reach = np.where(is_reliability, side * (last - centre), _REACH + 100 * np.abs(centre))
        size = len(goal)
        result, theta = np.where(goal > 0, np.inf, 0.0), self._estimate(size)
        inside, inside_root, before, before_root, failed = np.zeros((5, size))
        outside = np.full(size, np.inf)
        offset = np.minimum(goal * self._first_steps(targets, centre), reach)
        running = np.flatnonzero((goal > 0) & (reach > 0) & np.isfinite(centre))
        for _ in range(80):
            if not running.size:
                break
            i, x = running, offset[running]
            found = self.constrained(targets.take(i).at(centre[i] + side[i] * x), theta[:, i])
            with np.errstate(all="ignore"):
                root = np.sqrt(2 * np.maximum(self.top - found.loglik, 0))
                # A climb that did not finish overstates the root, so it can show only that a point is inside.
                within, beyond = root < goal[i], found.converged & (root >= goal[i])
                failed[i] += ~within & ~beyond
                flat = (
                    within
                    & (x > 20)
                    & (x > 2 * inside[i])
                    & (np.abs(root - inside_root[i]) < 1e-4)
                    & (root > 0.01)
                )
                secant = x + (goal[i] - root) * (x - before[i]) / (root - before_root[i])
            inside[i], inside_root[i] = np.where(within, x, inside[i]), np.where(within, root, inside_root[i])
            outside[i] = np.where(beyond, x, outside[i])
            known = within | beyond
            before[i], before_root[i] = np.where(known, x, before[i]), np.where(known, root, before_root[i])
            met = found.converged & (np.abs(root - goal[i]) < precision)
            met |= outside[i] - inside[i] < 1e-9 * inside[i] + 1e-14
            theta[:, i[within | met]] = found.theta[:, within | met]
            result[i[met]] = x[met]
            farthest = np.minimum(x * np.where(root < 0.1 * goal[i], 8, 3), reach[i])
            safe = (inside[i] < secant) & (secant < np.minimum(outside[i], farthest))
            fallback = np.minimum((inside[i] + outside[i]) / 2, farthest)
            offset[i] = np.where(known, np.where(safe, secant, fallback), (2 * inside[i] + x) / 3)
            is_open = (flat & np.isinf(outside[i])) | (within & (x >= reach[i]))
            running = i[~met & ~is_open & (failed[i] < _MOST_FAILED)]
        # A search that gave up errs outwards.
        return Ends(centre + side * np.where(np.isinf(result), outside, result), theta)
