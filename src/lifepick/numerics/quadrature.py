"""One rule for every expectation: Gauss-Legendre panels in the logit of the probability.

Panels widen towards the tails, where integrands decay exponentially in the logit, so a few hundred nodes
reach from probability 1e-26 to 1 - 1e-260.
"""

from functools import lru_cache

import numpy as np

from lifepick.numerics.arrays import Array

LEFT_REACH, RIGHT_REACH = 60.0, 600.0
_STEPS = np.array([1, 2, 3, 4.5, 6.5, 9, 12, 16, 21, 27, 35, 45, 60, 80, 105, 140, 185, 240, 310, 390, 490])
_EDGES = np.concatenate([-_STEPS[::-1], [0.0], _STEPS])


@lru_cache(maxsize=256)
def probability_rule(share: float = 1.0, order: int = 16) -> tuple[Array, Array]:
    """Cumulative hazards and weights that integrate over the first `share` of any distribution."""
    top = RIGHT_REACH if share == 1 else np.log(share) - np.log1p(-share)
    centre = min(top, 0.0)
    edges = _EDGES + centre
    bottom = centre - LEFT_REACH
    edges = np.concatenate([[bottom], edges[(edges > bottom) & (edges < top)], [top]])
    nodes, weights = np.polynomial.legendre.leggauss(order)
    half = np.diff(edges)[:, None] / 2
    logit = (edges[:-1, None] + half * (1 + nodes)).ravel()
    hazard = np.logaddexp(0, logit)
    return hazard, (half * weights).ravel() * np.exp(logit - 2 * hazard)
