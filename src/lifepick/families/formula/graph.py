"""Formulas as a graph in which equal expressions are one node, so that each is computed once.

Sums and products are kept flat and in a fixed order. Like terms then cancel exactly, before any rounding.
"""

from __future__ import annotations

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from lifepick.families.formula.functions import FUNCTIONS

_ANY = (-math.inf, math.inf)


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    """`numbers` holds a sum's coefficients and then its constant, or a product's whole exponents."""

    operation: str  # "sum", "product", "variable", or one of FUNCTIONS
    arguments: tuple[Node, ...]
    numbers: tuple[float, ...]
    variables: frozenset[int]
    low: float  # bounds on the value, for any time and parameters
    high: float
    rank: bytes  # orders nodes alike in every process, so that rounding is alike too

    @property
    def timed(self) -> bool:
        return -1 in self.variables

    @property
    def sign(self) -> int:
        """0 where it is not known."""
        return 1 if self.low >= 0 else -1 if self.high <= 0 else 0

    @property
    def offset(self) -> float:
        return self.numbers[-1] if self.operation == "sum" else 0.0

    @property
    def terms(self) -> dict[Node, float]:
        return dict(zip(self.arguments, self.numbers, strict=False)) if self.operation == "sum" else {self: 1}

    @property
    def factors(self) -> dict[Node, float]:
        return (
            dict(zip(self.arguments, self.numbers, strict=True)) if self.operation == "product" else {self: 1}
        )

    @property
    def is_constant(self) -> bool:
        return not self.terms

    def __add__(self, other: Node | float) -> Node:
        return linear([(self, 1), (_as_node(other), 1)])

    def __sub__(self, other: Node | float) -> Node:
        return linear([(self, 1), (_as_node(other), -1)])

    def __rsub__(self, other: float) -> Node:
        return constant(other) - self

    def __neg__(self) -> Node:
        return linear([(self, -1)])

    def __mul__(self, other: Node | float) -> Node:
        return product([(self, 1), (_as_node(other), 1)])

    def __truediv__(self, other: Node | float) -> Node:
        return product([(self, 1), (_as_node(other), -1)])

    __radd__, __rmul__ = __add__, __mul__


def _as_node(value: Node | float) -> Node:
    return value if isinstance(value, Node) else constant(value)


def _times(first: tuple[float, float], second: tuple[float, float]) -> tuple[float, float]:
    corners = [a * b if a and b else 0.0 for a in first for b in second]
    return min(corners), max(corners)


def _bounds(operation: str, arguments: tuple[Node, ...], numbers: tuple[float, ...]) -> tuple[float, float]:
    ranges = [(node.low, node.high) for node in arguments]
    if operation == "variable":
        return _ANY
    if operation == "sum":
        scaled = [_times(ends, (factor, factor)) for ends, factor in zip(ranges, numbers, strict=False)]
        return numbers[-1] + sum(low for low, _ in scaled), numbers[-1] + sum(high for _, high in scaled)
    if operation == "product":
        total = (1.0, 1.0)
        for node, exponent in zip(arguments, numbers, strict=True):
            sizes = np.array([max(node.low, -node.high, 0.0), max(-node.low, node.high)])
            small, large = sorted((np.abs(sizes) ** exponent).tolist())
            sign = node.sign if exponent % 2 else 1
            total = _times(total, (small if sign > 0 else -large, -small if sign < 0 else large))
        return total
    if operation == "where":
        return min(low for low, _ in ranges[1:]), max(high for _, high in ranges[1:])
    function = FUNCTIONS[operation]
    if function.bounds:
        return function.bounds
    low, high = sorted(function.evaluate(np.array(ranges[0])).tolist())
    return _ANY if math.isnan(low + high) else (low, high)


@cache
def _node(operation: str, arguments: tuple[Node, ...], numbers: tuple[float, ...]) -> Node:
    own = {int(numbers[0])} if operation == "variable" else set()
    variables = frozenset(own.union(*(node.variables for node in arguments)))
    identity = repr((operation, [node.rank for node in arguments], [float(x) + 0.0 for x in numbers]))
    with np.errstate(all="ignore"):
        low, high = _bounds(operation, arguments, numbers)
    return Node(
        operation, arguments, numbers, variables, low, high, hashlib.sha256(identity.encode()).digest()
    )


def constant(value: float) -> Node:
    if not math.isfinite(value):
        raise ArithmeticError("a constant in it is not a finite number")
    return _node("sum", (), (float(value) + 0.0,))


def variable(index: int) -> Node:
    """A coordinate of the parameters or, as -1, the time."""
    return _node("variable", (), (float(index),))


def _collected(parts: dict[Node, float]) -> tuple[tuple[Node, ...], tuple[float, ...]]:
    kept = sorted((node for node in parts if parts[node]), key=lambda node: node.rank)
    return tuple(kept), tuple(parts[node] for node in kept)


def linear(parts: Iterable[tuple[Node, float]]) -> Node:
    """The sum of nodes times coefficients."""
    terms: dict[Node, float] = defaultdict(float)
    offset = 0.0
    for node, coefficient in parts:
        offset += coefficient * node.offset
        for term, inner in node.terms.items():
            terms[term] += coefficient * inner
    nodes, coefficients = _collected(terms)
    if coefficients == (1,) and not offset:
        return nodes[0]
    return _node("sum", nodes, (*coefficients, offset + 0.0))


def product(parts: Iterable[tuple[Node, float]]) -> Node:
    """The product of nodes to whole powers."""
    factors: dict[Node, float] = defaultdict(float)
    coefficient = 1.0
    for node, exponent in parts:
        if node.is_constant:
            coefficient *= node.offset**exponent
            continue
        if len(node.terms) == 1 and not node.offset:
            [(node, scale)] = node.terms.items()
            coefficient *= scale**exponent
        for factor, inner in node.factors.items():
            factors[factor] += exponent * inner
    nodes, exponents = _collected(factors)
    if not nodes or not coefficient:
        return constant(coefficient)
    return linear([(nodes[0] if exponents == (1,) else _node("product", nodes, exponents), coefficient)])


def parted(node: Node) -> tuple[Node, Node]:
    """The factors that do not depend on time, and those that do."""
    factors = node.factors.items()
    return product(f for f in factors if not f[0].timed), product(f for f in factors if f[0].timed)


def apply(name: str, *arguments: Node) -> Node:
    if all(node.is_constant for node in arguments):
        with np.errstate(all="ignore"):
            return constant(float(FUNCTIONS[name].evaluate(*(np.array(node.offset) for node in arguments))))
    return _node(name, arguments, ())


def where(condition: Node, above: Node, below: Node) -> Node:
    """`above` where the condition is 0 or more."""
    return above if above is below else _node("where", (condition, above, below), ())


def walk(*roots: Node) -> Iterator[Node]:
    """Every node under the roots, once."""
    seen, waiting = set(roots), list(roots)
    while waiting:
        yield (node := waiting.pop())
        waiting += (fresh := [argument for argument in node.arguments if argument not in seen])
        seen.update(fresh)


ZERO, ONE, TIME = constant(0), constant(1), variable(-1)
LOG_ZERO = _node("minus_infinity", (), ())  # only ever a piece of `where`
