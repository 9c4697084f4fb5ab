"""What the statistic T does in large samples, when one family is true and the other is fitted anyway.

With g = ln f - ln f̃ (true against closest rival), T/n tends to AM = E g and Var(T)/n to AV = Var g.
docs/pcs.md gives the forms for a test that stops early.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from lifepick.engine.closest import NotComputable, Unattained, closest_rival, out_of_range
from lifepick.engine.expected_test import ExpectedTest, nodes_per_panel
from lifepick.engine.real_line import Axis, are_on_line
from lifepick.engine.stopping import Rule, Stopping
from lifepick.engine.tails import Tails, tails
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

__all__ = ["Limit", "closest_rival", "joint_pcs", "ks_distance", "limit", "limit_against"]


@dataclass(frozen=True)
class Limit:
    """`rival` and `ks` are None, and `am` is infinite, when no member of the family is closest.

    What could not be decided is NaN, and `doubt` says why.
    """

    rival: Distribution | None
    am: float
    av: float
    ks: float | None
    doubt: str | None = None

    @property
    def obstacle(self) -> str | None:
        """Why T has no normal limit, if it has none or none is known."""
        if self.doubt:
            return self.doubt
        if self.rival is None:
            return (
                "no closest rival exists: every member is infinitely far from so heavy a tail, "
                "or misses times that occur"
            )
        if math.isinf(self.av):
            return "AV is infinite, so T is not asymptotically normal with variance n·AV"
        if self.av == 0:
            return "the families coincide here, so AM = AV = 0 and no sample size separates them"
        return None

    def pcs(self, n: float, threshold: float = 0.0) -> float | None:
        """The normal approximation to P(T > threshold)."""
        if self.obstacle:
            return None
        return float(special.ndtr((n * self.am - threshold) / math.sqrt(n * self.av)))

    def sample_size(self, level: float) -> float | None:
        """The n, not rounded, at which the normal approximation reaches this PCS."""
        return None if self.obstacle else float(special.ndtri(level) ** 2 * self.av / self.am**2)


def _gap(true: Distribution, rival: Distribution, function: str, y: Array) -> Array:
    if not np.size(y):
        return y
    return np.subtract(*(d.in_log_time(getattr(d.family, function), y) for d in (true, rival)))


def _mean(true: Distribution, rival: Distribution, test: ExpectedTest, small: bool = False) -> float:
    """AM = ∫ g f over the failures, plus h = ln S - ln S̃ for each unit withdrawn.

    Near a coincidence that is lost to cancellation. Adding E(e^-g - 1) = 0 makes every term positive.
    """
    gaps = np.append(_gap(true, rival, "log_density", test.y), _gap(true, rival, "log_survival", test.ends))
    if small and np.abs(gaps).max() < 500:
        gaps += np.expm1(-gaps)
    return float(np.sum(gaps * np.append(test.weights, test.withdrawn)))


def _noise(true: Distribution, rival: Distribution, stopping: Stopping, test: ExpectedTest) -> Array:
    """Independent parts of T/√n, whose squares add up to AV: one for each node, then one for each stage.

    Given the ends of the stages, the failures within one are independent, and vary about its mean g. A stage
    that ends at a failure, the q-th of a at risk, takes a cumulative hazard with variance q / (a (a - q)).
    That moves its own end and every later stage. One that ends at a time has a binomial number of failures.
    """
    stages, gap = stopping.stages, partial(_gap, true, rival)
    a, q, r = np.array([(s.at_risk, s.failing, s.withdrawn) for s in stages]).T
    g = gap("log_density", test.y)
    mean = np.bincount(test.stage, g * test.weights, len(stages)) / q
    g_end, h, log_ratio = (
        np.append(gap(name, test.ends), 0.0)[: len(stages)]
        for name in ("log_density", "log_survival", "log_hazard")
    )
    running = np.maximum(a - q, 0) * (np.arange(len(stages)) < len(test.ends))
    # What the units running at a stage's end add as the hazard there rises; dh/dH = λ̃/λ - 1.
    at_end = running * g_end + r * np.expm1(-log_ratio)
    if stages[-1].timed:
        at_end[-1] = r[-1] * h[-1]
    drift = at_end + q * mean - a * np.append(0.0, g_end[:-1])  # ∫ (dg/dH) f, by parts
    later = np.append(np.cumsum(drift[:0:-1])[::-1], 0.0)
    ends = (at_end - running * mean + later) * np.sqrt(q / a / np.where(running, running, np.inf))
    return np.append((g - mean[test.stage]) * np.sqrt(test.weights), ends)


def _variance(true: Distribution, rival: Distribution, stopping: Stopping, far: Tails, order: int) -> float:
    """NaN where floating point cannot tell."""
    if last := stopping.race:
        # T is that of the timed test, plus c·Z⁺ for a normal Z, so its variance is the mean of the two tests'
        # less c² Var Z / 2π. Z is the hazard by which the failure comes first, and c what that costs.
        sides = (replace(stopping, until=last.end * (1 + step)) for step in (-1e-8, 1e-8))
        log_ratio = float(_gap(true, rival, "log_hazard", true.log_time(-math.log1p(-last.end))))
        cost = last.withdrawn * (log_ratio + np.expm1(-log_ratio))
        earlier = [s for s in replace(stopping, until=1.0).stages if s.end <= last.end]
        spread = sum(s.failing / s.at_risk / (s.at_risk - s.failing) for s in earlier)
        mean = sum(_variance(true, rival, side, far, order) for side in sides) / 2
        return float(mean - cost**2 * spread / (2 * math.pi))
    test = ExpectedTest.of(true, stopping, far, 2, order, [rival])
    squares = _noise(true, rival, stopping, test) ** 2
    av, nodes = float(squares.sum()), squares[: len(test.y)]
    early = 0.0 if far.early.rate else nodes[: order // 2].sum()
    late = 0.0 if far.late.rate or stopping.stages[-1].end < 1 else nodes[-order:].sum()
    # An infinite sum is an overflow, not a divergence. Nor may a tail reach past the last panel.
    return av if math.isfinite(av) and early + late <= 1e-9 * av + 1e-30 else math.nan


def _moments(true: Distribution, rival: Distribution, stopping: Stopping, far: Tails, order: int) -> Array:
    av = _variance(true, rival, stopping, far, order) if far.converge(2) else math.inf
    test = ExpectedTest.of(true, stopping, far, 1, order, [rival])
    return np.array([_mean(true, rival, test, small=av < 1e-6 * stopping.failing), av])


def limit_against(true: Distribution, rival: Distribution | None, rule: Rule = 1.0) -> Limit:
    """AM, AV and the K-S distance, given the closest rival."""
    if rival is None:
        return Limit(None, math.inf, math.inf, None)
    if are_on_line(true.family, rival.family):
        axis = Axis.of(true, rival.family)
        return replace(limit_against(axis.onto(true), axis.onto(rival), rule), rival=rival)
    stopping = Stopping.of(rule)
    with np.errstate(all="ignore"):
        if true.lies_in(rival.family):
            return Limit(rival, 0.0, 0.0, 0.0)
        far = tails(true, rival, stopping)
        order = nodes_per_panel(true, stopping)
        am, av = _moments(true, rival, stopping, far, order).tolist()
        if av < 1e-16 * stopping.failing:
            raise NotComputable(
                f"{true} is so close to {rival.family.name} over the observed times "
                "that AM and AV are lost to rounding"
            )
        again = _moments(true, rival, stopping, far, order * 23 // 16)
        if not np.allclose((am, av), again, rtol=5e-8, atol=1e-21 * stopping.failing):
            raise out_of_range(true, rival.family)
        doubt = None
        if not (far.converge(2) or far.diverge(2)):
            doubt = "whether AV is finite is not decided: it turns on tails beyond floating-point range"
        elif isinstance(rival, Unattained) and rival.slowly and math.isfinite(av):
            doubt = "AV is not decided: the fit nears its limit too slowly for the usual theory"
        return Limit(rival, am, math.nan if doubt else av, ks_distance(true, rival), doubt)


def limit(true: Distribution, rival: Family, rule: Rule = 1.0) -> Limit:
    return limit_against(true, closest_rival(true, rival, rule), rule)


def joint_pcs(
    true: Distribution, limits: Sequence[Limit], rule: Rule, n: float, threshold: float = 0.0
) -> float | None:
    """The normal approximation to the probability that T exceeds the threshold against every rival."""
    if len(limits) == 1 or any(found.obstacle for found in limits):
        return limits[0].pcs(n, threshold) if len(limits) == 1 else None
    from scipy import stats

    stopping, rivals = Stopping.of(rule), [found.rival for found in limits if found.rival]
    if are_on_line(true.family, *(rival.family for rival in rivals)):
        axis = Axis.of(true, *(rival.family for rival in rivals))
        true, rivals = axis.onto(true), [axis.onto(rival) for rival in rivals]
    with np.errstate(all="ignore"):
        test = ExpectedTest.of(true, stopping, Tails(), 2, rivals=rivals)
        parts = np.array([_noise(true, rival, stopping, test) for rival in rivals])
    parts /= np.linalg.norm(parts, axis=1, keepdims=True)
    margins = [(n * found.am - threshold) / math.sqrt(n * found.av) for found in limits]
    # Its integral is by quasi-random points, to 1e-5.
    return float(stats.multivariate_normal(cov=parts @ parts.T, allow_singular=True, seed=0).cdf(margins))


def ks_distance(first: Distribution, second: Distribution) -> float:
    """sup |F - G| over all times. The search is in log time, unless one of them has mass below 0."""
    pair, hazards = (first, second), np.logaddexp(0, np.linspace(-24, 24, 193))
    signed = any(d.family.mass_below_zero for d in pair)

    def distance(y: Array) -> Array:
        cdfs = (d.cdf(y) if signed else np.exp(d.in_log_time(d.family.log_cdf, y)) for d in pair)
        return np.abs(np.subtract(*cdfs))

    y = np.unique([d.upper_quantile(np.exp(-hazards)) if signed else d.log_time(hazards) for d in pair])
    y = y[np.append(True, np.diff(y) > 1e-6 * np.median(np.diff(y)))]
    gaps = distance(y)
    peaks = 1 + np.flatnonzero(
        (gaps[1:-1] >= gaps[:-2]) & (gaps[1:-1] >= gaps[2:]) & (gaps[1:-1] >= gaps.max() / 2)
    )
    low, high = y[peaks - 1], y[peaks + 1]
    for _ in range(5):
        grid = np.linspace(low, high, 33)
        best = grid[distance(grid).argmax(axis=0), np.arange(len(peaks))]
        low, high = best - (high - low) / 32, best + (high - low) / 32
    return float(distance((low + high) / 2).max(initial=gaps.max()))
