"""A jet is a function with its gradient, and then the upper triangle of its Hessian row by row.

In two coordinates that is (f, f1, f2, f11, f12, f22).
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.special import log_one_minus_exp, log_unit_exponential_cdf

Jet = Sequence[Real]
Curve = tuple[Real, Real, Real]  # a function of one variable with its two derivatives


def jet_size(coordinates: int) -> int:
    return (coordinates + 1) * (coordinates + 2) // 2


@cache
def index_pairs(coordinates: int) -> list[tuple[int, int]]:
    """The two coordinates of each second derivative."""
    return list(combinations_with_replacement(range(coordinates), 2))


def unpacked(jet: Array, coordinates: int) -> tuple[Array, Array, Array]:
    """The values, gradients and Hessians of a batch, with the replicate as the first index."""
    place = np.empty((coordinates, coordinates), int)
    for at, (i, j) in enumerate(index_pairs(coordinates), 1 + coordinates):
        place[i, j] = place[j, i] = at
    return jet[0], jet[1 : 1 + coordinates].T, jet.T[:, place]


def chain(outer: Curve, inner: Jet) -> Jet:
    """The jet of g(f): g_i = g′ f_i and g_ij = g′ f_ij + g″ f_i f_j."""
    value, slope, bend = outer
    k = math.isqrt(2 * len(inner)) - 1
    first, second = inner[1 : 1 + k], zip(inner[1 + k :], index_pairs(k), strict=True)
    return (
        value,
        *(slope * d for d in first),
        *(slope * d + bend * first[i] * first[j] for d, (i, j) in second),
    )


def log_mean_jet(value: Array, units: Array, shares: Array) -> Array:
    """The jet of ln ∫ e^l, from its value, the jets of l at the nodes, and their shares of the integral.

    With means by those shares, the derivatives are E l_i and E l_ij + Cov(l_i, l_j).
    """
    k, units = math.isqrt(2 * len(units)) - 1, np.where(shares > 0, units, 0)
    means = (units * shares).sum(axis=1)
    scores = units[1 : 1 + k] - means[1 : 1 + k, None]
    means[1 + k :] += [(scores[i] * scores[j] * shares).sum(axis=0) for i, j in index_pairs(k)]
    means[0] = value
    return means


def log_complement(log_probability: Jet) -> Jet:
    """The jet of ln(1 - P) from that of ln P."""
    odds = 1 / np.expm1(-log_probability[0])
    return chain((log_one_minus_exp(-log_probability[0]), -odds, -odds * (1 + odds)), log_probability)


def plain_log_complement(survival: Array, derivatives: Jet) -> Jet:
    """The jet of ln S from S and the five derivatives of F = 1 - S, which it overwrites."""
    factor = -1 / survival
    d1, d2, d11, d12, d22 = (np.multiply(part, factor, out=part) for part in derivatives)
    for second, left, right in ((d11, d1, d1), (d12, d1, d2), (d22, d2, d2)):
        second -= np.multiply(left, right, out=factor)
    return np.log(survival), d1, d2, d11, d12, d22


def log_difference(larger: Jet, smaller: Jet) -> Jet:
    """The jet of ln(P - Q) from those of ln P and ln Q."""
    ratio = [small - large for large, small in zip(larger, smaller, strict=True)]
    matters = ratio[0] > -700  # beyond this Q's own derivatives may overflow
    kept = log_complement(ratio)
    return [
        large + np.where(matters | np.isnan(ratio[0]), part, 0)
        for large, part in zip(larger, kept, strict=True)
    ]


def unit_exponential_cdf_curve(v: Real) -> Curve:
    """ln(1 - exp(-e^v)) and its derivatives in v."""
    u = np.exp(np.clip(v, -60, 60))
    slope = u / np.expm1(u)
    return log_unit_exponential_cdf(v), slope, slope * (1 - u - slope)
