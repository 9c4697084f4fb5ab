"""A jet is a function of two coordinates with its derivatives: (f, f1, f2, f11, f12, f22)."""

from collections.abc import Sequence

import numpy as np

from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.special import log_one_minus_exp, log_unit_exponential_cdf

Jet = Sequence[Real]
Curve = tuple[Real, Real, Real]  # a function of one variable with its two derivatives


def chain(outer: Curve, inner: Jet) -> Jet:
    value, slope, bend = outer
    _, d1, d2, d11, d12, d22 = inner
    return (
        value,
        slope * d1,
        slope * d2,
        slope * d11 + bend * d1 * d1,
        slope * d12 + bend * d1 * d2,
        slope * d22 + bend * d2 * d2,
    )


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
