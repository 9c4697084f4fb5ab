"""The functions that a graph may apply. Each keeps its relative accuracy over its whole range."""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from scipy import special

from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.incomplete import (
    exp_remainder,
    log_beta,
    log_beta_cdf,
    log_prentice_cdf,
    log_prentice_peak,
)
from lifepick.numerics.jets import index_pairs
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


def log_sine(t: Real) -> Real:
    """ln sin(πP / 2), where t is the logit of P."""
    log_p, rest = -softplus(-t), special.expit(-t)
    early = log_p + np.log(np.pi / 2 * np.sinc(np.exp(log_p) / 2))
    return np.where(t < 0, early, np.log1p(-2 * np.sin(np.pi / 4 * rest) ** 2))


def log_coversine(t: Real) -> Real:
    """ln(1 - sin(πP / 2)) = ln 2 sin²(π (1 - P) / 4), where t is the logit of P."""
    late = np.log(2) + 2 * log_sine(-softplus(t + np.log(2)))
    return np.where(t > 0, late, np.log1p(-np.exp(log_sine(t))))


def log_arctan(v: Real) -> Real:
    """ln(2 / π · arctan e^v)."""
    smaller = 2 / np.pi * np.arctan(np.exp(-np.abs(v)))
    return np.where(v > 0, np.log1p(-smaller), np.where(v < -36, v + np.log(2 / np.pi), np.log(smaller)))


def log_cauchy_cdf(z: Real) -> Real:
    smaller = np.arctan2(1, np.abs(z)) / np.pi
    return np.where(z > 0, np.log1p(-smaller), np.log(smaller))


def log_cosh(u: Real) -> Real:
    return np.where(np.abs(u) < 1, np.log1p(2 * np.sinh(u / 2) ** 2), np.logaddexp(u, -u) - np.log(2))


def log_erf(v: Real) -> Real:
    """ln erf(e^v)."""
    u = np.exp(v)
    early = np.where(v < -36, v + np.log(2 / np.sqrt(np.pi)), np.log(special.erf(u)))
    return np.where(u < 1, early, np.log1p(-special.erfc(u)))


def log_erfc(v: Real) -> Real:
    """ln erfc(e^v)."""
    u = np.exp(v)
    return np.where(u < 1, np.log1p(-special.erf(u)), np.log(special.erfcx(u)) - u * u)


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
    "log_erf": Function(log_erf, _NEGATIVE),
    "log_erfc": Function(log_erfc, _NEGATIVE),
    "log_sine": Function(log_sine, _NEGATIVE),
    "log_coversine": Function(log_coversine, _NEGATIVE),
    "log_arctan": Function(log_arctan, _NEGATIVE),
    "log_cauchy_cdf": Function(log_cauchy_cdf, _NEGATIVE),
    "sin": Function(np.sin, (-1.0, 1.0)),
    "cos": Function(np.cos, (-1.0, 1.0)),
    "sinh": Function(np.sinh),
    "tanh": Function(np.tanh),
    "log_cosh": Function(log_cosh, _POSITIVE),
    "arcsin": Function(lambda u: np.arcsin(np.clip(u, -1, 1))),
    "log_prentice_cdf": Function(log_prentice_cdf, _NEGATIVE),
    "log_prentice_peak": Function(log_prentice_peak, _ANY),
    "log_beta_cdf": Function(log_beta_cdf, _NEGATIVE),
    "log_beta": Function(log_beta, _ANY),
    "polygamma-1": Function(lambda u: np.where(u > 0, special.gammaln(u), np.nan), _ANY),
    **{f"polygamma{n}": Function(partial(special.polygamma, n), _ANY) for n in range(3)},
    **{f"exp_remainder{n}": Function(partial(exp_remainder, n), _POSITIVE) for n in range(1, 6)},
    # A formula in pieces. Within its own piece, the argument of `nonnegative` is never below 0.
    "where": Function(lambda u, above, below: np.where(u >= 0, above, below), _ANY),
    "nonnegative": Function(lambda u: np.maximum(u, 0)),
    "minus_infinity": Function(lambda: np.float64(-np.inf), _NEGATIVE),
    # Held fixed when a derivative is taken: it only chooses how a value is computed.
    "largest": Function(lambda *values: reduce(np.maximum, values), _ANY),
    # slope(v, g′(v), g″(v)) is g′(v). Its own derivative then shares g″ among all the coordinates.
    "slope": Function(lambda v, first, second: first, _ANY),
}

# Functions whose first arguments, so many of them, are shapes in which they are differentiated numerically.
SHAPES = {"log_prentice_cdf": 1, "log_prentice_peak": 1, "log_beta_cdf": 2, "log_beta": 2}


def shape_orders(shapes: int) -> list[tuple[int, ...]]:
    """The first and then the second derivatives, in the order of a jet."""
    return [*((i,) for i in range(shapes)), *index_pairs(shapes)]


def _differences(name: str, centre: Real, *arguments: Real) -> Array:
    """Central differences, good to about 1e-8, from one call with two moves for each second derivative."""
    shapes, dimensions = SHAPES[name], max(map(np.ndim, arguments))
    step = 1e-4 * np.hypot(1, arguments[0]) if "prentice" in name else 1e-4
    moves = np.array([[1], [-1]] if shapes == 1 else [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]])
    moved = (
        value + step * by.reshape(-1, *[1] * dimensions)
        for value, by in zip(arguments, moves.T, strict=False)
    )
    values = FUNCTIONS[name].evaluate(*moved, *arguments[shapes:]) - centre
    up, down = values[::2], values[1::2]
    slopes, bends = (up - down)[:shapes] / (2 * step), (up + down) / step**2
    if shapes == 2:
        bends = np.array([bends[0], (bends[2] - bends[0] - bends[1]) / 2, bends[1]])
    return np.concatenate([slopes, bends])


def table_row(place: int, *arguments: Real) -> Real:
    return arguments[-1][place]


for _name, _shapes in SHAPES.items():
    FUNCTIONS[f"{_name} differences"] = Function(partial(_differences, _name), _ANY)
    for _place, _order in enumerate(shape_orders(_shapes)):
        FUNCTIONS[f"{_name} {_order}"] = Function(partial(table_row, _place), _ANY)
