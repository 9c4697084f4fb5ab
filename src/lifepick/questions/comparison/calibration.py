"""Critical values for the signed root of the likelihood ratio, by simulation (Jeng and Meeker 2000).

With few failures the root is biased and too wide for its normal limit. Its distribution is found from
samples that are censored as the data were, and drawn from the fit constrained to the end in question.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.engine.constrained import constrained_fits
from lifepick.engine.constraints import SURVIVAL
from lifepick.engine.fitting import fit_batch
from lifepick.engine.profile import Profile, Targets
from lifepick.engine.remaining import AgedProfile
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Fits
from lifepick.numerics.arrays import Array, Mask
from lifepick.questions.comparison.bootstrap import Design

_MANY = 30  # failures; from here on the root's distribution hardly changes between the fit and the ends
LEAST = 199  # samples; a tail cannot be judged from fewer
_FEWEST_USABLE, _CHEAP_ROWS = 40, 140
_TOLERANCE = 0.02  # of the last Newton step's promise, which leaves about 0.001 in the root
_WINDOW, _MOVED, _SAME = 0.4, 0.25, 0.005


def tail_quantiles(roots: Array, scores: Array) -> Array:
    """The quantiles at these normal scores, read from a local line through the normal probability plot.

    That is steadier than one order statistic, and reaches beyond the last. NaN if the roots are too few.
    """
    roots = np.sort(roots[np.isfinite(roots)])
    if len(roots) < _FEWEST_USABLE:
        return np.full(len(scores), np.nan)
    z = special.ndtri(np.arange(1, len(roots) + 1) / (len(roots) + 1))
    centres = np.clip(scores, z[0] + 2 * _WINDOW, z[-1] - 2 * _WINDOW)
    weights = np.exp(-0.5 * ((z - centres[:, None]) / _WINDOW) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    mean = weights @ z
    deviation = z - mean[:, None]
    slope = (weights * deviation) @ roots / (weights * deviation**2).sum(axis=1)
    # Beyond the samples, a flat line from a lumpy distribution must not be carried on.
    line = weights @ roots + slope * (centres - mean) + np.maximum(slope, 0.8) * (scores - centres)
    # Counts give many samples one root. Where the quantile falls on such a lump, all of it is kept inside.
    outwards, ranked = np.where(scores < 0, -1, 1), np.interp(scores, z, roots)
    on_lump = (np.abs(roots - ranked[:, None]) < _SAME / 2).mean(axis=1) > max(0.01, 3 / len(roots))
    return np.where(on_lump, outwards * np.maximum(outwards * line, outwards * ranked + _SAME), line)


def telling_failures(sample: Sample) -> float:
    """How many failures one data set is worth. If nearly all units share one interval, it is the rest."""
    counts = [times.weights for times in (sample.left, sample.opens) if times and times.weights is not None]
    commonest = max(map(np.max, counts), default=0)
    return float(min(sample.failures[0], np.sum(sample.n) - commonest))


def signed_roots(
    profile: Profile,
    sample: Sample,
    fits: Fits,
    targets: Targets,
    psi: Array,
    start: Array,
    precise: bool = False,
) -> Array:
    """A row for each target, held at its `psi`, and a column for each replicate; NaN for one with no fit."""
    unit, effort = profile.fit.unit, (1e-8, 100) if precise else (_TOLERANCE, 25)
    top = fits.loglik + (sample.exact.count * unit if sample.exact else 0)
    fitted, roots = np.flatnonzero(np.isfinite(top)), np.full((len(psi), sample.columns), np.nan)
    working = sample.map(lambda times: Times(y=times.y - unit, weights=times.weights)).take(fitted)
    starts = np.repeat(start[:, None], len(fitted), axis=1)
    for row in range(len(psi) if fitted.size else 0):
        each = np.full(len(fitted), row)
        found = constrained_fits(profile.chart, working, targets.at(psi).take(each), starts, *effort)
        roots[row, fitted] = targets.take(each).signed_roots(top[fitted], found)
    return roots


@dataclass(frozen=True)
class Calibration:
    """`replications` samples serve all the quantities that can share them; an end of its own gets 40%."""

    profile: Profile
    design: Design
    replications: int
    confidence: float
    advance: Callable[[int], object] = lambda _: None

    @property
    def _age(self) -> float:
        return self.profile.age if isinstance(self.profile, AgedProfile) else 0.0

    @property
    def _stops_by_rank(self) -> bool:
        """An age brings in a fixed time, just as a test that stops by the clock does."""
        scheme = self.design.scheme
        by_rank = bool(scheme.stop) or not (len(scheme.log_times) or self.profile.sample.entry)
        return by_rank and not self._age

    def shared(self, targets: Targets) -> Mask:
        """Which targets are calibrated at the ordinary fit. Near an edge or a limit that is never enough.

        If the test stops at a failure, the root of a quantile depends on the shape alone, and only a little;
        in a log-location-scale family not at all, so that its calibration is exact.
        """
        chart, parameter = self.profile.chart, targets.held.parameter
        if chart.family.tuned and chart.family.scale is None:
            return np.zeros(len(parameter), bool)
        failures = telling_failures(self.profile.sample) if chart.family.tuned else 0
        steady = self._stops_by_rank and (chart.family.log_location_scale or failures >= _MANY / 3)
        is_quantile = targets.is_quantile | (chart.is_location_scale & (parameter == 1))  # as such a scale is
        level = self.profile.estimates(targets)  # of a reliability; far out, its ends are nothing like it
        others = (parameter != SURVIVAL) | ((failures >= _MANY) & (level > -12) & (level < 3))
        return np.where(is_quantile, steady or failures >= _MANY, others)

    def _member(self, theta: Array) -> Distribution | None:
        family, unit = self.profile.chart.family, np.array([self.profile.fit.unit])
        try:
            with np.errstate(all="ignore"):
                return Distribution(family, tuple(float(v[0]) for v in family.natural(theta[:, None], unit)))
        except InputError:  # a parameter has overflowed
            return None

    def _without_failure(self, sample: Sample, targets: Targets, psi: Array) -> Array:
        """Such a test gets the distribution-free bound. It counts in the tail just when that bound misses.

        With m survivors at the time, the likelihood is at most exp(-m H), so the root is √(2 m H).
        """
        held, right = targets.at(psi), sample.right
        times = held.y + self.profile.fit.unit
        times = np.logaddexp(times, np.log(self._age)) if self._age else times
        survivors = np.array([right.total(1.0 * (right.y >= y)) if right else [0] for y in times])
        drop = (
            survivors * np.where(held.parameter == SURVIVAL, np.exp(np.minimum(held.level, 10)), 0)[:, None]
        )
        sign = np.where(targets.is_quantile, -1, 1)[:, None]
        return np.where(drop >= -np.log1p(-self.confidence), sign * np.sqrt(2 * drop), 0)

    def roots(self, theta: Array, targets: Targets, psi: Array, replications: int) -> Array:
        """A row of signed roots for each target, in samples from the member `theta`, at which it is `psi`."""
        if (member := self._member(theta)) is None or member.reaches_below_zero:
            return np.zeros((len(psi), 0))
        if self._stops_by_rank and member.family.log_location_scale:  # no error is left but the simulation's
            replications *= min(max(_CHEAP_ROWS // self.design.rows, 1), 4)
        blocks = []
        for sample in self.design.samples("calibrate", member, max(replications, LEAST)):
            fits = fit_batch(member.family, sample, near=member)
            roots = signed_roots(self.profile, sample, fits, targets, psi, theta)
            blocks.append(np.where(sample.failures == 0, self._without_failure(sample, targets, psi), roots))
            self.advance(sample.columns)
        return np.concatenate(blocks, axis=1)

    def at_fit(self, targets: Targets, scores: Array) -> Array:
        """Critical values from samples of the ordinary fit, by target and score."""
        fit, psi = self.profile.fit, self.profile.estimates(targets)
        roots = self.roots(fit.theta, targets, psi, self.replications)
        return np.array([tail_quantiles(row, scores) for row in roots])

    def at_end(self, target: Targets, psi: float, theta: Array, scores: Array) -> Array:
        """Critical values for one target, from samples of the fit `theta` that is constrained to `psi`."""
        roots = self.roots(theta, target, np.array([psi]), 2 * self.replications // 5)
        return tail_quantiles(roots[0], scores)

    def critical_values(self, targets: Targets, scores: Array) -> Array:
        """What stands in for each normal score, by target, side and score; NaN if too few samples fit.

        Both sides take the positive `scores`. An end is simulated again if calibration has moved it far.
        """
        signed = np.array([-scores, scores])
        critical = np.tile(signed, (len(targets.is_quantile), 1, 1))
        if (shared := self.shared(targets)).any():
            critical[shared] = self.at_fit(targets.take(shared), signed.ravel()).reshape(-1, *signed.shape)
        rows, sides = np.nonzero(np.tile(~shared[:, None], 2))
        for _ in range(2):
            if not rows.size:
                break
            guess = critical[rows, sides].mean(axis=1)
            ends = self.profile.ends(targets.take(rows), guess, 0.05)
            for row, side, psi, theta in zip(rows, sides, ends.psi, ends.theta.T, strict=True):
                if np.isfinite(psi):  # an open end stays open
                    found = self.at_end(targets.take(np.array([row])), psi, theta, signed[side])
                    critical[row, side] = found
            far = np.abs(critical[rows, sides].mean(axis=1) - guess) > _MOVED
            rows, sides = rows[far], sides[far]
        return critical
