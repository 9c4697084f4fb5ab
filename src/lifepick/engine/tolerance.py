"""The shapes at which a family is a given Kolmogorov-Smirnov distance from its closest rival."""

import math
from functools import cache
from itertools import pairwise

from lifepick.basics.errors import InputError
from lifepick.engine.asymptotics import closest_rival, ks_distance
from lifepick.engine.stopping import Rule
from lifepick.families import Family
from lifepick.families.distribution import Distribution

# Includes 1 and 2, where families meet, so that no narrow valley is stepped over.
SHAPES = tuple(2 ** (step / 2) for step in range(-10, 17))


@cache
def distance(true: Family, rival: Family, shape: float, rule: Rule) -> float:
    """1 where no member of `rival` is closest, and NaN where floating point cannot tell."""
    values = true.standard(shape)
    try:
        member = Distribution(true, values)  # a formula's shape may have a narrower range
        closest = closest_rival(member, rival, rule)
    except InputError:
        return math.nan
    return ks_distance(member, closest) if closest else 1.0


def shapes_at_distance(true: Family, rival: Family, tolerance: float, rule: Rule = 1.0) -> list[float]:
    """Every crossing of the tolerance within the range of SHAPES, in order."""

    def excess(shape: float) -> float:
        return distance(true, rival, shape, rule) - tolerance

    crossings = []
    for kept, latest in pairwise(SHAPES):
        at_kept, at_latest = excess(kept), excess(latest)
        if not at_kept * at_latest < 0:
            continue
        for _ in range(60):  # the Illinois method
            shape = (kept * at_latest - latest * at_kept) / (at_latest - at_kept)
            value = excess(shape)
            kept, at_kept = (latest, at_latest) if value * at_latest < 0 else (kept, at_kept / 2)
            latest, at_latest = shape, value
            if not abs(value) > 1e-9 * tolerance:
                break
        # Next to a shape that has no closest rival the distance jumps, which is no crossing.
        if abs(at_latest) < 1e-6:
            crossings.append(latest)
    return crossings
