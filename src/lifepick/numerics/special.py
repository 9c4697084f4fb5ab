"""Special functions in log space, accurate where the plain ones underflow or cancel."""

import numpy as np
from scipy import special

from lifepick.numerics.arrays import Array, Mask, Real

_UNDERFLOW = 1e-280


def log_one_minus_exp(u: Real) -> Real:
    """ln(1 - e^-u) for u >= 0."""
    return np.where(u < 0.7, np.log(-np.expm1(-u)), np.log1p(-np.exp(-u)))


def log_unit_exponential_cdf(v: Real) -> Real:
    """ln(1 - exp(-e^v)): the log CDF of a unit exponential at log time v."""
    return np.where(v < -36, v, log_one_minus_exp(np.exp(v)))


def log_minus_log_cdf(v: Real) -> Real:
    """ln(-ln(1 - exp(-e^v))). The map is its own inverse."""
    u = np.exp(v)
    return np.where(u > 36, -u, np.log(-log_unit_exponential_cdf(v)))


def rough_normal_survival(z: Array, density: Array) -> Array:
    """To float32's absolute precision, from the density at z (Abramowitz and Stegun, 26.2.17)."""
    t = 1 / (1 + 0.2316419 * np.abs(z))
    tail = 1.330274429 * t
    for coefficient in (-1.821255978, 1.781477937, -0.356563782, 0.319381530):
        tail += coefficient
        tail *= t
    tail *= density
    return np.abs((z < 0) - tail)


def normal_hazard(z: Real) -> Real:
    return np.sqrt(2 / np.pi) / special.erfcx(z * np.sqrt(0.5))


def trigamma(k: Array) -> Array:
    """ψ'(k) to 12 digits, in a twentieth of SciPy's time: eight steps of its recurrence, then Stirling."""
    r = 1 / (k + 8)
    s = r * r
    series = r + s * (1 / 2 + r * (1 / 6 - s * (1 / 30 - s * (1 / 42 - s * (1 / 30 - s * (5 / 66 - s / 4))))))
    return series + sum(1 / np.square(k + i) for i in range(8))


def lower_gamma_series(shape: Array, u: Array, top: Array) -> tuple[Array, Mask]:
    """Σ u^j / ((k + 1)…(k + j)) with its two derivatives in k, and where the sum is complete.

    The shape k is the same down each column, and so are the coefficients. They are taken far enough for u
    up to `top` in all but the slowest few columns.
    """
    term, harmonic, squares = np.ones_like(shape), np.zeros_like(shape), np.zeros_like(shape)
    coefficients, rounding = [(term, harmonic, squares)], 16 * np.finfo(u.dtype).eps
    while np.count_nonzero(term > rounding) > 0.02 * len(shape):
        inverse = 1 / (shape + len(coefficients))
        term, harmonic, squares = term * top * inverse, harmonic - inverse, squares + inverse * inverse
        coefficients.append((term, term * harmonic, term * (harmonic * harmonic + squares)))
    sums, share = np.zeros((3, *u.shape), u.dtype), u / top
    for coefficient in reversed(coefficients):
        sums *= share
        sums += np.array(coefficient)[:, None]
    return sums, (share <= 1) & (term <= rounding)


def log_gamma_peak(k: Real) -> Real:
    """k ln k - k - ln Γ(k), by Stirling's series where the terms would cancel."""
    r = 1 / k
    series = 0.5 * np.log(k / (2 * np.pi)) - r * (1 / 12 - r * r * (1 / 360 - r * r / 1260))
    return np.where(k > 100, series, k * np.log(k) - k - special.gammaln(k))


def log_gamma_density(shape: Real, v: Real) -> Real:
    """Log density at e^v of a gamma variable with unit scale."""
    plain = (shape - 1) * v - np.exp(v) - special.gammaln(shape)
    if np.all(shape <= 100):
        return plain
    w = v - np.log(shape)
    return np.where(shape <= 100, plain, log_gamma_peak(shape) - shape * (np.expm1(w) - w) - v)


def log_gamma_kernel(shape: Real, v: Real) -> Real:
    """Log density of ln X at v, for X gamma with unit scale."""
    plain = shape * v - np.exp(v) - special.gammaln(shape)
    return plain if np.all(shape <= 100) else np.where(shape <= 100, plain, log_gamma_density(shape, v) + v)


def _upper_gamma_fraction(shape: Array, u: Array) -> Array:
    """Legendre's continued fraction for u^k e^-u / Γ(k, u), which is short for u far above k."""
    tail = np.zeros_like(u)
    for i in range(40, 0, -1):
        tail = i * (shape - i) / (u + 2 * i + 1 - shape + tail)
    return u + 1 - shape + tail


def _lower_gamma_fraction(shape: Array, u: Array) -> Array:
    """The continued fraction for u^k e^-u / γ(k, u), which is short for u far below k."""
    tail = np.zeros_like(u)
    for i in range(40, 0, -1):
        tail = i * u / (shape - u + i + tail)
    return shape - u + tail


def log_gamma_survival(shape: Real, v: Real, least: float = 0.1) -> Real:
    """ln Q(shape, e^v), the regularised upper incomplete gamma function. Above `least` it may be 1 - P."""
    shape, v = np.broadcast_arrays(shape, v)
    u = np.exp(v)
    # For a small shape and u below 1.1, SciPy takes ten times as long for this tail as for the other.
    survival, early = np.zeros(u.shape), u < 1.1
    survival[early] = 1 - special.gammainc(shape[early], u[early])
    small = ~(survival > least)
    survival[small] = special.gammaincc(shape[small], u[small])
    result = np.array(np.log(survival))
    early = (survival > 0.999) | (v < -700)
    if early.any():
        result[early] = log_one_minus_exp(-_log_lower_gamma(shape[early], v[early]))
    late = (survival < _UNDERFLOW) & np.isfinite(u)
    if late.any():
        fraction = _upper_gamma_fraction(shape[late], u[late])
        result[late] = log_gamma_kernel(shape[late], v[late]) - np.log(fraction)
    return result


def _log_lower_gamma(shape: Array, v: Array) -> Array:
    cdf = special.gammainc(shape, np.exp(v))
    result = np.array(np.log(cdf))
    # Far below a large shape, SciPy's series stops before it has converged.
    early = (cdf < _UNDERFLOW) | (v < -700) | ((shape > 1e4) & (cdf < 1e-5))
    if early.any():
        k, v = shape[early], v[early]
        result[early] = log_gamma_kernel(k, v) - np.log(_lower_gamma_fraction(k, np.exp(v)))
    return result


def log_gamma_cdf(shape: Real, v: Real) -> Real:
    """ln P(shape, e^v), the regularised lower incomplete gamma function."""
    shape, v = np.broadcast_arrays(shape, v)
    result = _log_lower_gamma(shape, v)
    late = (result > -1e-3) & (v > -700)
    if late.any():
        result[late] = np.log1p(-special.gammaincc(shape[late], np.exp(v[late])))
    return result


def log_gamma_hazard(shape: Real, v: Real) -> Real:
    """Log hazard of a gamma variable with unit scale at time e^v."""
    shape, v = np.broadcast_arrays(shape, v)
    u = np.exp(np.minimum(v, 700))
    log_survival = log_gamma_survival(shape, v)
    near = log_gamma_density(shape, v) - log_survival
    return np.where(log_survival < -600, np.log(_upper_gamma_fraction(shape, u) / u), near)
