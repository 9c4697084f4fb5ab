"""The functions that a graph may apply. Each keeps its relative accuracy over its whole range."""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from scipy import special

from lifepick.numerics.arrays import Real
from lifepick.numerics.incomplete import (
    exp_remainder,
    log_beta,
    log_beta_cdf,
    log_prentice_cdf,
    log_prentice_peak,
)
from lifepick.numerics.special import log_minus_log_cdf, log_one_minus_exp, log_unit_exponential_cdf


class Function(NamedTuple):
    evaluate: Callable[..., Real]
    bounds: tuple[float, float] | None = None  # None for a monotone function of one argument


def _patched(value: Real, rare: Real, careful: Callable[[Real], Real], v: Real) -> Real:
    """exp and log are several times as fast as expm1 and log1p, and keep 13 digits but for the `rare` v."""
    if not np.ndim(v):
        return careful(v)
    if (rows := np.flatnonzero(rare)).size:
        value.put(rows, careful(v.take(rows)))
    return value


def softplus(v: Real) -> Real:
    """ln(1 + e^v)."""
    return _patched(np.log(1 + np.exp(v)), np.abs(v - 300) > 306, partial(np.logaddexp, 0), v)


def log_exponential_cdf(v: Real) -> Real:
    """ln(1 - exp(-e^v))."""
    return _patched(np.log(1 - np.exp(-np.exp(v))), np.abs(v + 2) > 3.8, log_unit_exponential_cdf, v)


_ANY, _NEGATIVE, _POSITIVE = (-math.inf, math.inf), (-math.inf, 0.0), (0.0, math.inf)
# The logarithm of a negative number counts as that of 0: there the support has ended, or not yet begun.
FUNCTIONS: dict[str, Function] = {
    "exp": Function(np.exp),
    "expm1": Function(np.expm1),
    "log": Function(lambda u: np.log(np.maximum(u, 0))),
    "log1p": Function(lambda u: np.log1p(np.maximum(u, -1))),
    "log1mexp": Function(lambda u: log_one_minus_exp(np.maximum(-u, 0)), _NEGATIVE),
    "softplus": Function(softplus),
    "log_softplus": Function(lambda v: np.where(v < -36, v, np.log(softplus(v)))),
    "log_exponential_cdf": Function(log_exponential_cdf),
    "log_minus_log_cdf": Function(log_minus_log_cdf),
    "log_normal_cdf": Function(special.log_ndtr),
    "log_prentice_cdf": Function(log_prentice_cdf, _NEGATIVE),
    "log_prentice_peak": Function(log_prentice_peak, _ANY),
    "log_beta_cdf": Function(log_beta_cdf, _NEGATIVE),
    "log_beta": Function(log_beta, _ANY),
    "polygamma-1": Function(lambda u: np.where(u > 0, special.gammaln(u), np.nan), _ANY),
    **{f"polygamma{n}": Function(partial(special.polygamma, n), _ANY) for n in range(3)},
    **{f"exp_remainder{n}": Function(partial(exp_remainder, n), _POSITIVE) for n in range(1, 6)},
    # These two are held fixed when a derivative is taken: they only choose how a value is computed.
    "largest": Function(lambda *values: reduce(np.maximum, values), _ANY),
    "step": Function(lambda q: 5e-5 * np.hypot(1, q), _POSITIVE),
    # Kept out of the flat sums, so that its two nearly equal sides meet before anything else is added.
    "difference": Function(np.subtract, _ANY),
    # slope(v, g′(v), g″(v)) is g′(v). Its own derivative then shares g″ among all the coordinates.
    "slope": Function(lambda v, first, second: first, _ANY),
}
