"""The units that each of a paper's pairs needs, from its limits and from its simulated cells."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from lifepick.expressions.values import Undefined
from lifepick.papers.calculus import crossing
from lifepick.papers.engine import Engine

LEVELS = (0.7, 0.8, 0.9, 0.95, 0.99)


def _units(curve: list[tuple[int, float]], level: float) -> int | None:
    """Where the simulated PCS crosses the level, if the curve brackets it."""
    sizes, shares = np.array(sorted(curve)).reshape(-1, 2).T
    try:
        return math.ceil(crossing(sizes, shares, level)) if curve else None
    except Undefined:
        return None


def sample_size_rows(engine: Engine) -> list[list[Any]]:
    """With a header. Only complete and Type-II tests have them."""
    curves: dict[Any, list[Any]] = defaultdict(list)
    for cell, tally in engine.tallies.items():
        if tally.size and cell.design.until == 1 and not cell.design.removals:
            curves[cell.true, cell.pair].append((cell, tally.above()))
    rows: list[Any] = [["true", "rival", "observed", "pcs", "n_asymptotic", "n_simulated", "note"]]
    for (true, rival, observed), limit in engine.limits.items():
        if not isinstance(observed, float):
            continue
        cells = curves[true, (true.family, rival)]
        curve = [
            (cell.n, pcs) for cell, pcs in cells if cell.failures == math.floor(cell.n * observed + 1e-9)
        ]
        for level in LEVELS:
            asymptotic = limit.sample_size(level)
            sizes = asymptotic and math.ceil(asymptotic), _units(curve, level)
            rows.append([str(true), rival.name, observed, level, *sizes, limit.obstacle])
    return rows
