"""A function that is computed by a routine, with its derivatives, as a node of a graph."""

from collections.abc import Callable
from functools import partial

import numpy as np

from lifepick.families.formula.derivatives import PARTIALS, derivative
from lifepick.families.formula.functions import FUNCTIONS, Function, shape_orders, table_row
from lifepick.families.formula.graph import ZERO, Node, apply, variable
from lifepick.families.formula.logarithms import exp, substitute
from lifepick.numerics.arrays import Array, Real

Routine = Callable[[Array, Array], Array]  # of n times, and coordinates with n columns
_ANY = (-np.inf, np.inf)


def _on_any_shape(routine: Routine, *arguments: Real) -> Array:
    y, *theta = np.broadcast_arrays(*arguments)
    result = routine(y.ravel(), np.array([row.ravel() for row in theta]))
    return result.reshape(result.shape[:-1] + y.shape)


def numerical_tails(log_slope: Node, coordinates: int, logit: Routine, logit_jet: Routine) -> list[Node]:
    """ln F and ln S, from routines for ln(F / S). `log_slope` is ln(dF / dTIME), which also names them."""
    name, variables = f"logit {log_slope.rank.hex()}", [variable(i) for i in range(-1, coordinates)]
    FUNCTIONS[f"{name} jet"] = Function(partial(_on_any_shape, logit_jet), _ANY)
    FUNCTIONS[name] = Function(partial(_on_any_shape, logit), _ANY)
    whole = apply(name, *variables)
    tails = [-apply("softplus", -whole), -apply("softplus", whole)]

    def slope(order: tuple[int, ...], node: Node, index: int) -> Node:
        """A derivative has the jet as a last argument, of which it is a row."""
        arguments = node.arguments[: len(variables)]
        if index == len(variables):
            return ZERO
        if index:
            further = tuple(sorted((*order, index - 1)))
            return apply(f"{name} {further}", *arguments, apply(f"{name} jet", *arguments))
        result = exp(log_slope - tails[0] - tails[1])
        for i in order:
            result = derivative(result, i)
        return substitute(result, dict(zip(variables, arguments, strict=True)))

    PARTIALS[name] = partial(slope, ())
    for place, order in enumerate(shape_orders(coordinates), 1):
        FUNCTIONS[f"{name} {order}"] = Function(partial(table_row, place), _ANY)
        PARTIALS[f"{name} {order}"] = partial(slope, order)
    return tails
