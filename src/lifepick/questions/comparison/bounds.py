"""One bound on a quantity for all the families together, and a bound that needs no family."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.questions.comparison.intervals import Uncertainty
from lifepick.questions.comparison.observed import Observed
from lifepick.questions.comparison.quantities import Life, Quantity, Question, Reliability
from lifepick.questions.comparison.results import Bound, ObservedBound


def span(data: LifeData) -> tuple[float, float]:
    """The first time by which a unit had failed, and the last at which one was seen."""
    return float(data.upper.min()), float(np.where(data.is_right, data.lower, data.upper).max())


def extrapolation(earliest: float, latest: float, data: LifeData) -> str | None:
    first, last = span(data)
    return "late" if latest > last else "early" if earliest < first else None


def envelope(quantity: Quantity, families: Sequence[Uncertainty], data: LifeData) -> Bound:
    """It misses only if the true family's own bound does, or if that family is not among these."""
    lowest = min(families, key=lambda family: family.bounds[quantity][0])
    lower, upper = lowest.bounds[quantity][0], max(family.bounds[quantity][1] for family in families)
    estimate = quantity.under(lowest.estimate.member)
    early, late = (quantity.age + quantity.point(value)[0] for value in (lower, estimate))
    beyond = extrapolation(early, late, data)
    return Bound(lower, upper if upper < math.inf else None, lowest.estimate.member.family.name, beyond)


def distribution_free(quantity: Quantity, observed: Observed) -> Bound:
    if isinstance(quantity, Life):
        lower, upper = observed.life(quantity.share)
        return Bound(lower, upper if upper < math.inf else None, None)
    least, most = observed.reliability(np.array([quantity.time]))
    return Bound(float(least[0]), float(most[0]), None)


def observed_bounds(question: Question, observed: Observed) -> dict[str, ObservedBound]:
    found = {}
    for quantity in question.quantities:
        bound = distribution_free(quantity, observed)
        says_nothing = isinstance(quantity, Reliability) and (bound.lower, bound.upper) == (0, 1)
        found[quantity.name] = ObservedBound(bound.lower or None, None if says_nothing else bound.upper)
    return found


def typical_reliability(data: LifeData, age: float) -> Reliability | None:
    """At the time that half of the units are known to have outlived, or else the first that any is.

    The data must be grouped.
    """
    older = data.lower > age
    if not older.any():
        return None
    ages, later = data.lower[older], np.cumsum(data.count[older][::-1])[::-1]
    reached = ages[later >= data.count[data.upper > age].sum() / 2]
    return Reliability(float(reached[-1] if reached.size else ages[0]) - age, age)


def units_without_failure(share: float, confidence: float) -> int:
    """How many must all survive a time, to show that at most this share fails by then."""
    return math.ceil(math.log1p(-confidence) / math.log1p(-share) - 1e-9)
