"""The incomplete gamma and beta functions in log space, in arguments that stay moderate at their limits."""

import math
from functools import partial

import numpy as np
from scipy import special

from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.special import log_gamma_cdf, log_gamma_peak, log_gamma_survival, log_one_minus_exp

_NEARLY_NORMAL = 1e-3


def exp_remainder(order: int, w: Real) -> Real:
    """(e^w - Σ_{j < order} w^j / j!) / w^order, which is Σ_j w^j / (j + order)!."""
    w = np.asarray(w)
    value = np.array((np.exp(w) - 1) / w)
    for j in range(1, order):
        value -= 1 / math.factorial(j)
        value /= w
    if (small := np.flatnonzero(np.abs(w) < 0.1)).size:
        value.put(small, np.polyval([1 / math.factorial(j + order) for j in range(8, -1, -1)], w.take(small)))
    return value


def log_prentice_peak(q: Real) -> Real:
    """The log density at 0 of Z = ln(q² G) / q, where G is gamma with shape 1 / q² (Prentice 1974).

    The whole log density is this, less z² exp_remainder(2, qz).
    """
    r = q * q
    stirling = -0.5 * math.log(2 * math.pi) - r * (1 / 12 - r * r * (1 / 360 - r * r / 1260))
    return np.where(r < 0.01, stirling, np.log(np.abs(q)) + log_gamma_peak(1 / r))


def log_prentice_cdf(q: Real, z: Real) -> Real:
    """ln P(Z ≤ z). Z is standard normal at q = 0, and -Z has the same law with -q."""
    upper = partial(log_gamma_survival, least=1e-3)  # 13 digits are enough here
    for tail, usual in ((log_gamma_cdf, q >= _NEARLY_NORMAL), (upper, q <= -_NEARLY_NORMAL)):
        if np.all(usual):  # the shapes are then worked out once a replicate
            return tail(1 / (q * q), q * z - np.log(q * q))
    q, z = np.broadcast_arrays(q, z)
    result = np.full(q.shape, np.nan)
    for rows in (q >= _NEARLY_NORMAL, q <= -_NEARLY_NORMAL):
        if rows.any():
            result[rows] = log_prentice_cdf(q[rows], z[rows])
    if (rows := np.abs(q) < _NEARLY_NORMAL).any():
        # Barndorff-Nielsen's r* = r + ln(u / r) / r, whose relative error is of order q³ in both tails.
        q, w = q[rows], q[rows] * z[rows]
        stretch = np.sqrt(2 * exp_remainder(2, w))
        root = z[rows] * stretch
        shift = np.where(np.abs(w) < 1e-3, q * (1 / 3 - w / 36), np.log(exp_remainder(1, w) / stretch) / root)
        result[rows] = special.log_ndtr(np.where(np.isfinite(root), root + shift, z[rows] * np.inf))
    return result


def log_beta(log_a: Real, log_b: Real) -> Real:
    """ln B(a, b). Through k ln k - k - ln Γ(k), which does not cancel when one of a and b is huge."""
    log_sum = np.logaddexp(log_a, log_b)
    peaks = [log_gamma_peak(np.exp(log)) for log in (log_sum, log_a, log_b)]
    shares = np.exp(log_a) * np.logaddexp(0, log_b - log_a) + np.exp(log_b) * np.logaddexp(0, log_a - log_b)
    return peaks[0] - peaks[1] - peaks[2] - shares


def _log_smaller_beta_tail(log_a: Array, log_b: Array, t: Array) -> Array:
    """ln I where SciPy underflows, by the continued fraction (DLMF 8.17.22), which is short there."""
    a, b, x = np.exp(log_a), np.exp(log_b), special.expit(t)
    # Lentz's recurrence for 1 + d₁ / (1 + d₂ / (1 + …)), two terms at a time.
    fraction, above, below = np.ones_like(t), np.ones_like(t), np.zeros_like(t)
    for m in range(30):
        odd = -(a + m) / (a + 2 * m) * (a + b + m) / (a + 2 * m + 1) * x
        for term in (odd, (m + 1) * (b - m - 1) * x / (a + 2 * m + 1) / (a + 2 * m + 2)):
            above, below = 1 + term / above, 1 / (1 + term * below)
            fraction *= above * below
        if not (np.abs(above * below - 1) > 1e-14).any():
            break
    kernel = -a * np.logaddexp(0, -t) - b * np.logaddexp(0, t) - log_beta(log_a, log_b)
    return kernel - log_a - np.log(fraction)


def _upper_beta_tail(a: Array, b: Array, x: Array) -> Array:
    """1 - I. SciPy's own is 17 times as slow as I, so it is used only where 1 - x would lose the digits."""
    rounded = 1 - x
    # What rounding took from 1 - x is known exactly, and is put back along the density.
    log_density = (a - 1) * np.log(x) + (b - 1) * np.log1p(-x) - special.betaln(a, b)
    rest = special.betainc(b, a, rounded) + ((1 - rounded) - x) * np.exp(log_density)
    if (rows := (x < 1e-8) | (b > 1e8) | (a > 1e8)).any():
        rest[rows] = special.betaincc(a[rows], b[rows], x[rows])
    return rest


def log_beta_cdf(log_a: Real, log_b: Real, t: Real) -> Real:
    """ln I_x(a, b) at t = logit x."""
    log_a, log_b, t = np.broadcast_arrays(log_a, log_b, t)
    # I_x(a, b) = 1 - I_{1-x}(b, a), and the smaller of x and 1 - x has all its digits.
    late = t > 0
    log_a, log_b, t = np.where(late, log_b, log_a), np.where(late, log_a, log_b), np.array(-np.abs(t))
    a, b, x = np.array(np.exp(log_a)), np.array(np.exp(log_b)), np.array(special.expit(t))
    below = np.array(np.log(special.betainc(a, b, x)))
    if (rows := (below < -600) | (t < -700)).any():
        below[rows] = _log_smaller_beta_tail(log_a[rows], log_b[rows], t[rows])
    above = np.array(log_one_minus_exp(-below))
    if (rows := (below > -1e-3) & (t >= -700)).any():
        rest = _upper_beta_tail(a[rows], b[rows], x[rows])
        below[rows], above[rows] = np.log1p(-rest), np.log(rest)
    if (rows := above < -600).any():
        above[rows] = _log_smaller_beta_tail(log_b[rows], log_a[rows], -t[rows])
    return np.where(late, above, below)
