"""The density and both tails of one formula, with their derivatives, in coordinates and log time."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from lifepick.data.samples import Times
from lifepick.families.formula.derivatives import derivative, gradient, jet
from lifepick.families.formula.graph import TIME, Node, variable, walk
from lifepick.families.formula.logarithms import exp, log
from lifepick.families.formula.program import Coordinates, Program
from lifepick.families.formula.ranges import Range
from lifepick.families.formula.translation import complement, translate
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.jets import index_pairs, jet_size

FORMS = ("cdf", "survival", "cumulative_hazard")
_CHUNK = 20_000  # values; the arrays of a program then stay in cache
_S = np.linspace(-3.6, 4.2, 61)  # a double-exponential rule for an integrand like e^-t on t > 0
_NODES = np.exp(_S - np.exp(-_S))[:, None]
_WEIGHTS = _NODES * (1 + np.exp(-_S))[:, None] * (_S[1] - _S[0])


def _chunks(rows: int, columns: int) -> Iterator[tuple[slice, slice]]:
    width = max(1, min(columns, max(_CHUNK // rows, 64)))
    height = max(1, 2 * _CHUNK // width)
    for left in range(0, columns, width):
        for top in range(0, rows, height):
            yield slice(top, top + height), slice(left, left + width)


def _plain_logarithms(root: Node) -> list[Node]:
    return [node for node in walk(root) if node.timed and node.operation in ("log", "log1p", "log1mexp")]


class Model:
    """Side -1 is the lower tail, ln F, and side 1 the upper, ln S.

    `shifts` changes the coordinates: the plain one is the new one plus its shift.
    `rough` exaggerates rounding.
    """

    def __init__(
        self, definition: dict[str, Any], shifts: dict[int, Node] | None = None, rough: bool = False
    ):
        self.definition, self._shifts, self._rough = definition, shifts or {}, rough
        self.ranges = {name: Range.of(kind) for name, kind in definition["parameters"].items()}
        self.k = len(self.ranges)
        self.form = next(form for form in FORMS if form in definition)
        self.cdf, self.survival = self.probabilities(exp(TIME))
        if not self.cdf.timed:
            raise ValueError("it does not depend on the time x")
        self._programs: dict[tuple[Node, str], Program] = {}

    def graph(self, key: str, x: Node) -> Node:
        names = {
            name: span.graph(variable(i) + self._shifts.get(i, 0))
            for i, (name, span) in enumerate(self.ranges.items())
        }
        return translate(self.definition[key], {**names, "x": x})

    def centring(self, y: float) -> dict[int, Node]:
        """Shifts that turn a · x^b into a′ · (x / e^y)^b.

        As b grows, ln a must follow -b · y. That ridge is too curved to climb, and for a′ it is straight.
        """
        shifts: dict[int, Node] = {}
        for node in walk(self.cdf):
            slope = derivative(node, -1) if node.operation == "sum" else TIME
            for i in range(self.k) if slope.variables and not slope.timed else ():
                if variable(i) in node.terms and i not in slope.variables:
                    shifts.setdefault(i, slope * (-y / node.terms[variable(i)]))
        return {i: shift for i, shift in shifts.items() if shift.variables.isdisjoint(shifts)}

    def recentred(self, theta: Array, direction: int) -> Array:
        """From these coordinates to the plain ones (1), or back (-1)."""
        moved = theta.copy()
        for i, shift in self._shifts.items():
            moved[i] += direction * self.value(shift, 0.0, theta)
        return moved

    def probabilities(self, x: Node) -> tuple[Node, Node]:
        """F and S."""
        given = self.graph(self.form, x)
        given = exp(-given) if self.form == "cumulative_hazard" else given
        return (given, complement(given)) if self.form == "cdf" else (complement(given), given)

    @cached_property
    def tails(self) -> dict[int, Node]:
        return {-1: log(self.cdf), 1: log(self.survival)}

    @cached_property
    def derived_density(self) -> Node:
        return log(derivative(self.cdf, -1)) - TIME

    @cached_property
    def density(self) -> Node:
        """ln f. A density that the user wrote out is usually shorter than ours, and cancels less."""
        return log(self.graph("density", exp(TIME))) if "density" in self.definition else self.derived_density

    @cached_property
    def _may_cancel(self) -> dict[int, bool]:
        """Whether the algebra left a plain logarithm in a tail, of what may be a difference."""
        return {side: bool(_plain_logarithms(tail)) for side, tail in self.tails.items()}

    @cached_property
    def support_may_end(self) -> bool:
        return any(
            node.low == -np.inf and node.arguments[0].sign != 1 for node in _plain_logarithms(self.cdf)
        )

    def program(self, node: Node, kind: str = "value") -> Program:
        """`kind` is "value", "gradient", "jet" or "summed jet"."""
        if (node, kind) not in self._programs:
            extra = gradient(node, self.k) if kind == "gradient" else []
            outputs = jet(node, self.k) if "jet" in kind else [node, *extra]
            program = Program(outputs, self.k, summed=kind == "summed jet")
            self._programs[node, kind] = program.roughened() if self._rough else program
        return self._programs[node, kind]

    def value(self, node: Node, y: Real, theta: Coordinates) -> Array:
        result = np.empty(np.broadcast_shapes(np.shape(y), *map(np.shape, theta)))
        result[...] = self.program(node)(np.asarray(y, dtype=float), theta)[0]
        return result

    def log_density(self, y: Real, theta: Coordinates) -> Array:
        result = self.value(self.density, y, theta)
        outside = np.isnan(result) & ~np.isnan(y + sum(theta))
        if self.support_may_end:
            outside |= (self.log_tail(-1, y, theta) == -np.inf) | (self.log_tail(1, y, theta) == -np.inf)
        result[outside] = -np.inf
        return result

    def _beyond(self, side: int, y: Array, theta: Coordinates) -> tuple[Array, Array, Array, Mask]:
        """A tail as the integral of the density: its log, the nodes, their shares, and where it converged."""

        def log_integrand(at: Array) -> Array:
            return np.nan_to_num(self.value(self.density, at, theta) + at, nan=-np.inf, neginf=-np.inf)

        top = log_integrand(y)
        step = 1e-7 * np.maximum(np.abs(y), 1)
        nodes = y + side * _NODES * step / (top - log_integrand(y + side * step))
        terms = _WEIGHTS * np.exp(np.minimum(log_integrand(nodes) - top, 0))
        total = terms.sum(axis=0)
        error = np.maximum(np.abs(2 * terms[::2].sum(axis=0) / total - 1), 1e4 * terms[-1] / total)
        value = top + np.log(total * side * (nodes[-1] - y) / _NODES[-1])
        value = np.where(top < -1e12, top, value)  # the integral adds less than rounding takes away
        return value, nodes, terms / total, np.isfinite(value) & (error < 1e-6 - 1e-12 * top)

    def _small_tail(self, side: int, y: Real, theta: Coordinates) -> Array:
        """Where subtraction may have lost a small tail, it is integrated instead."""
        result = np.minimum(self.value(self.tails[side], y, theta), 0)[None]
        if self._may_cancel[side] and (small := ~(result > -9)).any():
            at, *values = (np.broadcast_to(part, result.shape)[small] for part in (y, *theta))
            value, _, _, sound = self._beyond(side, at, values)
            result[small] = np.where(sound & (value < -8), value, result[small])
        return result

    def log_tail(self, side: int, y: Real, theta: Coordinates) -> Array:
        result = self._small_tail(side, y, theta)
        if any(self._may_cancel.values()) and (large := ~(result < -1e-4)).any():
            at, *values = (np.broadcast_to(part, result.shape)[large] for part in (y, *theta))
            other = self._small_tail(-side, at, values)[0]
            result[large] = np.where(other < -8, np.log1p(-np.exp(other)), result[large])
        return result[0]

    def _unit_jets(self, node: Node, y: Array, theta: Array) -> Array:
        result, program = np.empty((jet_size(self.k), len(y), theta.shape[1])), self.program(node, "jet")
        y = np.broadcast_to(y, result.shape[1:])
        for rows, columns in _chunks(*y.shape):
            for whole, part in zip(result, program(y[rows, columns], theta[:, columns]), strict=True):
                whole[rows, columns] = part
        return result

    def tail_jet(self, side: int, y: Array, theta: Array) -> Array:
        result = self._unit_jets(self.tails[side], y, theta)
        if (certain := result[0] >= 0).any():  # before the support begins or after it ends; above 1, an error
            result[:, certain] = np.where(result[0, certain] < 1e-9, 0, np.nan)
        if self._may_cancel[side] and (small := ~(result[0] > -14)).any():
            rows, columns = np.nonzero(small)
            value, nodes, shares, sound = self._beyond(
                side, np.broadcast_to(y, small.shape)[small], theta[:, columns]
            )
            sound &= value < -12
            # With l = ln f and means over the tail, (ln S)_i = E l_i and (ln S)_ij = E l_ij + Cov(l_i, l_j).
            shares = shares[:, sound]
            units = np.where(
                shares > 0, self._unit_jets(self.density, nodes[:, sound], theta[:, columns[sound]]), 0
            )
            means = (units * shares).sum(axis=1)
            scores = units[1 : 1 + self.k] - means[1 : 1 + self.k, None]
            means[1 + self.k :] += [
                (scores[i] * scores[j] * shares).sum(axis=0) for i, j in index_pairs(self.k)
            ]
            means[0] = value[sound]
            result[:, rows[sound], columns[sound]] = means
        return result

    def exact_jet(self, times: Times, theta: Array) -> Array:
        """The summed log density. It is NaN where rounding in its terms could pass for a high likelihood."""
        total, program = (
            np.zeros((jet_size(self.k) + 1, theta.shape[1])),
            self.program(self.density, "summed jet"),
        )
        y = np.broadcast_to(times.y, (times.rows, theta.shape[1]))
        weights = None if times.weights is None else np.broadcast_to(times.weights, y.shape)
        for rows, columns in _chunks(*y.shape):
            part = Times(
                y=np.ascontiguousarray(y[rows, columns]),
                weights=None if weights is None else weights[rows, columns],
            )
            total[:, columns] += np.broadcast_arrays(
                *program(part.y, theta[:, columns], part.total, part.count)
            )
        lost = total[-1] > 1e7 * (times.count + np.abs(total[0]))
        if self.support_may_end:
            lost |= (self.value(self.tails[-1], times.first, theta) == -np.inf) & (times.count > 0)
            lost |= (self.value(self.tails[1], times.last, theta) == -np.inf) & (times.count > 0)
        total[0, lost] = np.nan
        return total[:-1]

    def logit(self, y: Array, theta: Array) -> Array:
        """ln(F / S) and its gradient, without the care that the far tails need."""
        parts = self.program(self.tails[-1] - self.tails[1], "gradient")(y, theta)
        return np.array(np.broadcast_arrays(*parts))
