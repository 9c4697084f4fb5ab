"""What the statistic T does in large samples, when one family is true and the other is fitted anyway.

With g = ln f - ln f̃ (true against closest rival), T/n tends to AM = E g and Var(T)/n to AV = Var g.
docs/method.md gives the Type-II forms.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import NoMaximum, fit_sample
from lifepick.families import FAMILIES, Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.numerics.quadrature import RIGHT_REACH, probability_rule

_BORDER = 1e-9  # an exponent this close to the point of divergence is taken to be on it


@dataclass(frozen=True)
class Limit:
    """`rival` and `ks` are None, and `am` is infinite, when no member of the family is closest."""

    rival: Distribution | None
    am: float
    av: float
    ks: float | None

    @property
    def obstacle(self) -> str | None:
        """Why T has no normal limit, if it has none."""
        if self.rival is None:
            return "no closest rival exists: every member is infinitely far from so heavy a tail"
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


def check_observed(observed: float) -> None:
    if not 0 < observed <= 1:
        raise InputError(f"observed is the share of units that fail, above 0 and at most 1, not {observed:g}")


def _nodes(true: Distribution, observed: float, power: float, order: int) -> tuple[Array, Array]:
    """Log times and weights for integrands that grow like x^power."""
    hazard, weights = probability_rule(observed, order)
    index = true.family.tail_index(*true.values)
    if observed == 1 and math.isfinite(index):
        # Under a power-law tail, what lies beyond the last panel is known in closed form.
        hazard = np.append(hazard, RIGHT_REACH)
        weights = np.append(weights, math.exp(-RIGHT_REACH) / (1 - power / index))
    return true.log_time(hazard), weights


def _out_of_range(true: Distribution, rival: Family) -> InputError:
    return InputError(
        f"the limits of {true} against {rival.name} cannot be computed to 7 digits in floating point"
    )


def closest_rival(true: Distribution, rival: Family, observed: float = 1.0) -> Distribution | None:
    """The member of `rival` that its estimates tend to: the fit to the quadrature nodes of `true`."""
    check_observed(observed)
    index = true.family.tail_index(*true.values) if observed == 1 else math.inf
    # The Weibull's tail adapts to the data; the other families' is the same for any shape.
    power = 0.0 if rival.log_location_scale else rival.tail_power(*rival.standard(1.0))
    if power >= index * (1 - _BORDER):
        if rival.name == "lfr" and (edge := closest_rival(true, FAMILIES["exponential"])):
            return Distribution(rival, (1 / edge.values[0], 0.0))
        return None
    y, weights = _nodes(true, observed, power, 16)
    low, high = true.log_time(-np.log1p(-observed * np.array([0.25, 0.75]))).tolist()
    if not high - low > 1e-8 * max(1, abs(low)):  # rounding the rival's scale would move it visibly
        raise _out_of_range(true, rival)
    survivors = None
    if observed < 1:
        stop = true.log_time(-math.log1p(-observed))
        survivors = Times(y=np.full((1, 1), stop), weights=np.full((1, 1), 1 - observed))
    try:
        return fit_sample(
            rival, Sample(Times(y=y[:, None], weights=weights[:, None]), survivors)
        ).distribution
    except NoMaximum:
        raise _out_of_range(true, rival) from None


def _moments(true: Distribution, rival: Distribution, observed: float, order: int) -> tuple[float, float]:
    def gap(name: str, y: Array) -> Array:
        return true.in_log_time(getattr(true.family, name), y) - rival.in_log_time(
            getattr(rival.family, name), y
        )

    power = rival.family.tail_power(*rival.values)
    y, weights = _nodes(true, observed, power, order)
    g = gap("log_density", y)
    am = m = float(np.sum(g * weights))
    if observed == 1 and 2 * power >= true.family.tail_index(*true.values) * (1 - _BORDER):
        return am, math.inf
    weights = _nodes(true, observed, 2 * power, order)[1]
    spread = ((g - m / observed) * np.sqrt(weights)) ** 2
    av = float(spread.sum())
    h = 0.0
    if observed < 1:
        stop = true.log_time(-math.log1p(-observed))
        h = float(gap("log_survival", stop))
        am += (1 - observed) * h
        # (1 - p) h'/f at the stopping time is the ratio of the two hazards, less 1.
        shift = gap("log_density", stop) - m / observed + np.expm1(-gap("log_hazard", stop))
        av += observed * (1 - observed) * float(shift) ** 2
    elif math.isinf(true.family.tail_index(*true.values)) and spread[-order:].sum() > 1e-9 * av + 1e-30:
        return am, math.nan  # the tail reaches past the last panel
    if not math.isfinite(av):
        return am, math.nan  # an overflow, not a divergence
    if av < 1e-6 * observed and np.abs(g).max() < 500:
        # Near a coincidence E g is lost to cancellation. Adding E(e^-g - 1) = 0 makes every term positive.
        am = float(np.sum((g + np.expm1(-g)) * weights)) + (1 - observed) * (h + math.expm1(-h))
    return am, av


def _belongs(true: Distribution, family: Family) -> bool:
    """Decided by name, because a tiny AV may only mean that little is observed."""
    names = {true.family.name, true.family.special_case(*true.values)}
    return not names.isdisjoint({family.name, *family.contains})


def limit_against(true: Distribution, rival: Distribution | None, observed: float = 1.0) -> Limit:
    """AM, AV and the K-S distance, given the closest rival."""
    if rival is None:
        return Limit(None, math.inf, math.inf, None)
    if _belongs(true, rival.family):
        return Limit(rival, 0.0, 0.0, 0.0)
    with np.errstate(all="ignore"):
        am, av = _moments(true, rival, observed, 16)
        if av < 1e-16 * observed:
            raise InputError(
                f"{true} is so close to {rival.family.name} over the observed times "
                "that AM and AV are lost to rounding"
            )
        if not np.allclose((am, av), _moments(true, rival, observed, 23), rtol=5e-8, atol=1e-21 * observed):
            raise _out_of_range(true, rival.family)
        return Limit(rival, am, av, ks_distance(true, rival))


def limit(true: Distribution, rival: Family, observed: float = 1.0) -> Limit:
    return limit_against(true, closest_rival(true, rival, observed), observed)


def ks_distance(first: Distribution, second: Distribution) -> float:
    """sup |F - G| over all times."""

    def distance(y: Array) -> Array:
        return np.abs(np.subtract(*(np.exp(d.in_log_time(d.family.log_cdf, y)) for d in (first, second))))

    hazards = np.logaddexp(0, np.linspace(-24, 24, 193))
    y = np.unique(np.concatenate([first.log_time(hazards), second.log_time(hazards)]))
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
