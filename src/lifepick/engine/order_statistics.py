"""Scores for a sorted sample, and its correlation with them."""

import numpy as np
from scipy import special

from lifepick.engine.real_line import Axis
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array


def expected_order_statistics(distribution: Distribution, n: int) -> Array:
    """E X_(i) for i = 1..n; infinite where the tail is too heavy.

    The logit of the i-th of n uniforms has a smooth log-concave density, on which the trapezoid rule
    converges geometrically.
    """
    index = distribution.family.tail_index(*distribution.values)
    # A power-law tail may decay very slowly. Other tails are spent long before their quantiles overflow.
    reach, u = (600.0, np.linspace(-6, 6, 481)) if np.isinf(index) else (np.inf, np.linspace(-6, 18, 961))

    def means(rank: Array) -> Array:
        after = n + 1 - rank
        logit = np.clip(np.log(rank / after) + np.sqrt(1 / rank + 1 / after) * 2 * np.sinh(u), -600, reach)
        hazard = np.logaddexp(0, logit)
        log_weight = -rank * np.logaddexp(0, -logit) - after * hazard + np.log(np.cosh(u))
        if distribution.family.mass_below_zero:
            mean = np.sum(
                special.softmax(log_weight, axis=1) * Axis().onto(distribution).log_time(hazard), axis=1
            )
            return np.where(after[:, 0] * index > 1, mean, np.inf)
        log_mean = special.logsumexp(log_weight + distribution.log_time(hazard), axis=1)
        with np.errstate(over="ignore"):
            mean = np.exp(log_mean - special.logsumexp(log_weight, axis=1))
        return np.where(after[:, 0] * index > 1, mean, np.inf)

    ranks = np.arange(1.0, n + 1)[:, None]
    return np.concatenate([means(part) for part in np.array_split(ranks, 1 + n // 1000)])


def quantile_scores(distribution: Distribution, n: int) -> Array:
    return distribution.quantile(np.arange(1, n + 1) / (n + 1))


def misalignment(ordered: Array, scores: Array) -> Array:
    """1 minus the uncentred correlation of each column with the scores."""
    lengths = np.einsum("ij,ij->j", ordered, ordered) * np.sum(scores * scores)
    return 1 - np.einsum("ij,i->j", ordered, scores) / np.sqrt(lengths)
