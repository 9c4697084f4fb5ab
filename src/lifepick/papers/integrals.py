"""The integral of a paper's own function, with an estimate of its error.

The range is stretched over the whole line, so that a power at either end becomes an exponential tail. A fine
scan finds where the integrand lives, and SciPy's adaptive Gauss-Kronrod rule does the rest.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from lifepick.expressions.values import Unchecked, Undefined
from lifepick.numerics.arrays import Array

Function = Callable[[Any], Any]

_REACH = 140.0  # the scan comes within a factor e^140 of either end
_NEAREST = 1e-11  # of an end's own size; nearer than that, rounding spoils the distance to it
_NEGLIGIBLE = 1e-18  # of the integrand's highest value
_MOST_PANELS = 400
_FLAT = 1e-4  # a tail that falls at a lower rate does not die away


def _scan(first: float, last: float) -> Array:
    """Its steps find a peak down to a width of about 1e-4 of its distance from the end."""
    fine, coarse = np.arange(-20, 20, 1 / 256), np.arange(-_REACH, _REACH + 1, 1 / 4)
    points = np.union1d(fine, coarse)
    return points[(first <= points) & (points <= last)]


def _stretched(function: Function, low: float, high: float) -> tuple[Function, Array]:
    """The integrand on the whole line, and the points at which to scan it."""
    length = high - low if high < math.inf else 1.0

    def integrand(s: Array) -> Array:
        if high == math.inf:
            return function(low + np.exp(s)) * np.exp(s)
        below, above = special.expit(s), special.expit(-s)
        return function(np.where(s < 0, low + length * below, high - length * above)) * length * below * above

    def reach(end: float) -> float:
        return max(-math.log(_NEAREST * abs(end) / length), 5) if 0 < abs(end) < math.inf else _REACH

    return integrand, _scan(-reach(low), reach(high))


def _tail(s: Array, terms: Array, negligible: float, overflows: bool) -> tuple[float, float]:
    """What lies beyond the first of these points, from the rate at which the terms fall towards it."""
    near = np.abs(s - s[0]) <= 2
    if np.abs(terms[near]).max() <= negligible:
        return 0.0, negligible
    places = np.flatnonzero(near)[np.array([0, np.count_nonzero(near) // 2, -1])]
    if len(set(places)) < 3 or len(set(np.sign(terms[near]))) > 1:
        raise Unchecked("we could not follow the integrand to the end of its range")
    rates = np.diff(np.log(np.abs(terms[places]))) / np.abs(np.diff(s[places]))
    if rates.min() < _FLAT:
        if overflows and abs(terms[0]) < 1e50:  # as in a huge factor times a tiny one
            raise Unchecked("the integrand overflows before it dies away")
        raise Undefined("the integral does not converge")
    # If the rate is still changing, it may go on doing so over the whole length of the tail.
    tail = terms[0] / rates[0]
    return float(tail), float(abs(tail * (rates[1] / rates[0] - 1)) * max(2, 4 / rates[0]))


def _edges(s: Array, sizes: Array) -> Array:
    """A panel ends at each peak, and wherever the integrand has changed a hundredfold."""
    heights = np.log10(np.maximum(sizes / sizes.max(), _NEGLIGIBLE))
    steps = np.flatnonzero(np.diff(np.ceil(heights / 2)))
    rises = np.diff(np.round(heights, 6))
    peaks = 1 + np.flatnonzero((rises[:-1] > 0) & (rises[1:] <= 0))
    steep = np.flatnonzero(np.abs(rises) > 0.5)
    places = np.unique(np.concatenate([[0, len(s) - 1], steps, steep, steep + 1, peaks]))
    return s[places[np.linspace(0, len(places) - 1, min(len(places), _MOST_PANELS)).round().astype(int)]]


def _from_a_finite_end(function: Function, low: float, high: float) -> tuple[float, float]:
    from scipy import integrate

    integrand, s = _stretched(function, low, high)
    terms = integrand(s)
    finite = np.flatnonzero(np.isfinite(terms))
    if finite.size < 20 or finite[-1] - finite[0] >= finite.size:
        raise Unchecked("the integrand is not a finite number throughout its range")
    overflows = {1: finite[0] > 0, -1: finite[-1] < len(s) - 1}
    s, terms = s[finite], terms[finite]
    if not (mass := float(np.trapezoid(np.abs(terms), s))):
        return 0.0, math.nan
    tails = [_tail(s[::side], terms[::side], 1e-15 * mass, overflows[side]) for side in (1, -1)]
    edges = _edges(s, np.abs(terms))
    widths = np.diff(edges)

    def of_all_panels(shares: Array) -> Array:
        points = edges[:-1] + shares * widths
        return integrand(points.ravel()).reshape(points.shape) @ widths

    found = integrate.cubature(of_all_panels, [0.0], [1.0], rtol=0, atol=1e-11 * mass, max_subdivisions=60)
    value, error = np.sum([(found.estimate, 10 * found.error), *tails], axis=0)
    if not error < 1e-3 * mass:
        raise Unchecked("we could not compute the integral accurately")
    return float(value), float(error) + 1e-14 * mass


def integral(function: Function, low: float, high: float) -> tuple[float, float]:
    """Either end may be infinite."""
    if low == high:
        return 0.0, 0.0
    if low > high:
        value, error = integral(function, high, low)
        return -value, error
    parts = [] if high <= 0 and low == -math.inf else [(function, 0.0 if low == -math.inf else low, high)]
    if low == -math.inf:
        parts.append((lambda x: function(-x), max(-high, 0.0), math.inf))
    values, errors = np.array([_from_a_finite_end(*part) for part in parts]).T
    # An integrand that was 0 wherever we looked may still have a peak that we missed.
    return float(values.sum()), math.inf if np.isnan(errors).all() else float(np.nansum(errors))
