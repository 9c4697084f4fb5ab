"""The members that stand for a family in the atlas, matched by their spread: the deviation of ln X."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from lifepick.basics.errors import InputError
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.quadrature import probability_rule

# Where a shape stays when another one sets the spread. Neither is 1 or 2, at which families coincide.
_POSITIVE, _REAL = 1.5, 0.5
_STEPS = np.arange(-12.0, 12.5)  # from there, in the parameter's coordinate


@dataclass(frozen=True)
class Truth:
    """`spread` is that of the panel. A family that can reach none of them joins the nearest, unmatched."""

    member: Distribution
    spread: float
    matched: bool = True


def log_spread(member: Distribution) -> float:
    hazard, weights = probability_rule(order=8)
    y, weights = member.log_time(hazard[weights > 1e-14]), weights[weights > 1e-14]
    return math.sqrt(weights @ (y - weights @ y) ** 2)


def _curves(family: Any) -> Iterator[Callable[[float], tuple[float, ...]]]:
    """For each shape in turn, the parameters as it moves from its usual value. The scale stays at 1."""
    if family.tuned:
        yield lambda step: family.standard(_POSITIVE * math.exp(step))
        return
    is_shape = np.array([name != family.scale for name in family.parameters])
    usual = np.where(family.linear, _REAL, math.log(_POSITIVE)) * is_shape
    for axis in np.diag(is_shape)[is_shape] if is_shape.any() else [0]:
        yield lambda step, axis=axis: family.natural(usual + step * axis, np.zeros(1))  # type: ignore[misc]


def _member(family: Family, values: Sequence[float], digits: int = 17) -> Distribution:
    return Distribution(family, tuple(float(f"{value:.{digits}g}") for value in values))


def matched_member(family: Family, spread: float) -> Distribution | None:
    """Set by the first shape that can, to five digits so that a reader can type it into `lifepick pcs`."""
    for curve in _curves(family):

        def excess(step: float, curve: Any = curve) -> float:
            try:
                with np.errstate(all="ignore"):
                    return log_spread(_member(family, curve(step))) - spread
            except InputError:
                return math.nan

        excesses = np.array([excess(step) for step in _STEPS])
        if (crossings := _STEPS[:-1][excesses[:-1] * excesses[1:] <= 0]).size:
            low = crossings[np.abs(crossings + 0.5).argmin()]
            return _member(family, curve(optimize.brentq(excess, low, low + 1, xtol=1e-9)), 5)
    return None


def truths(family: Family, spreads: Sequence[float]) -> list[Truth]:
    if family.mass_below_zero:
        raise InputError(f"{family.name} gives lifetimes below 0, so the atlas cannot draw from it")
    found = [Truth(member, spread) for spread in spreads if (member := matched_member(family, spread))]
    if found:
        return found
    usual = _member(family, next(_curves(family))(0.0), 5)
    own = log_spread(usual)
    if not 0 < own < math.inf:
        raise InputError(f"{family.name}: no member was found with any of the spreads {list(spreads)}")
    return [Truth(usual, min(spreads, key=lambda spread: abs(math.log(spread / own))), matched=False)]
