"""How fast a density dies away, read from its logarithm far out. That decides which integrals diverge."""

import math
from typing import Any, NamedTuple

import numpy as np


class Tail(NamedTuple):
    """Either is NaN where it is not decided."""

    # -ln f grows like x^power: 0 if more slowly than any power, inf if faster or if the support ends.
    power: float
    moments: float  # they exist below this order


def read_tail(family: Any, parameters: tuple[float, ...], side: int) -> Tail:
    """The tail of X (side 1) or of 1 / X (side -1), from the last three of log times that double apart."""
    with np.errstate(all="ignore"):
        below_zero = -family.log_survival(-700.0, *parameters) if family.mass_below_zero else 0.0
        low, middle, high = family.log_time(below_zero - np.log([0.75, 0.5, 0.25]), *parameters)
        distance = (high - low) * 2.0 ** np.arange(60)
        distance = distance[distance <= max(650 - side * middle, 8 * distance[0])]
        y = middle + side * distance
        depth = family.log_density(middle, *parameters) + middle - family.log_density(y, *parameters) - y
        if not np.isfinite(distance).any():
            return Tail(math.nan, math.nan)
        sound = np.cumprod(np.isfinite(depth)).sum()
        if sound < 3:
            return Tail(math.inf, math.inf)
        distance, depth = distance[sound - 3 : sound], depth[sound - 3 : sound]
        nearer, farther = np.diff(depth) / np.diff(distance)
        if abs(farther / nearer - 1) < 1e-7:
            return Tail(0.0, float(f"{farther:.9g}"))
        if not farther > 1.2 * nearer:
            return Tail(0.0, math.nan)
        nearer, farther = np.diff(np.log(depth)) / np.diff(distance)
    if abs(farther / nearer - 1) < 1e-4:
        return Tail(float(f"{farther:.9g}"), math.inf)
    return Tail(0.0 if farther < 0.6 * nearer else math.inf if farther > 1.3 * nearer else math.nan, math.inf)
