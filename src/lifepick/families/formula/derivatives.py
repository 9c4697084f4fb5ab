"""Derivatives of a graph, as further nodes of it."""

import math
from collections.abc import Callable
from functools import cache, partial

from lifepick.families.formula.functions import SHAPES, shape_orders
from lifepick.families.formula.graph import ONE, ZERO, Node, apply, linear, product, variable, where
from lifepick.families.formula.logarithms import exp, log, substitute
from lifepick.numerics.jets import index_pairs

# For a function that is not an elementary one: its derivative in the argument with a given index.
PARTIALS: dict[str, Callable[[Node, int], Node]] = {}


def _log_sine_slope(t: Node) -> Node:
    """ln G′ for G = sin(πP / 2): G′ = π/2 · cos(πP / 2) P (1 - P)."""
    return math.log(math.pi / 2) + apply("log_sine", -t) - apply("softplus", t) - apply("softplus", -t)


def _inner_slope(node: Node) -> tuple[int, Node, Node] | None:
    """For a function g = ln |G| of its last argument v: the sign and log of G′ / sign G, and G″ / G′."""
    *others, v = node.arguments
    match node.operation, others:
        case "softplus", _:  # G = 1 + e^v
            return 1, v, ONE
        case "log1mexp", _:  # G = 1 - e^v
            return -1, v, ONE
        case "log_exponential_cdf", _:  # G = 1 - exp(-e^v)
            return 1, v - exp(v), 1 - exp(v)
        case "log_normal_cdf", _:  # G′ = exp(-v² / 2) / √(2π)
            return 1, -0.5 * v * v - 0.5 * math.log(2 * math.pi), -v
        case "log_erf" | "log_erfc", _:  # G′ = ±2 / √π · e^v exp(-e^2v)
            sign = 1 if node.operation == "log_erf" else -1
            return sign, math.log(2 / math.sqrt(math.pi)) + v - exp(2 * v), 1 - 2 * exp(2 * v)
        case "log_sine" | "log_coversine", _:
            mirrored = exp(_log_sine_slope(-v) - apply("log_sine", -v))
            sign = 1 if node.operation == "log_sine" else -1
            return sign, _log_sine_slope(v), 1 - 2 * exp(-apply("softplus", -v)) - mirrored
        case "log_arctan", _:  # G′ = 2 / π · e^v / (1 + e^2v)
            log_slope = math.log(2 / math.pi) + v - apply("softplus", 2 * v)
            return 1, log_slope, 1 - 2 * exp(-apply("softplus", -2 * v))
        case "log_cauchy_cdf", _:  # G′ = 1 / (π (1 + v²))
            return 1, -math.log(math.pi) - apply("log1p", v * v), -2 * v / (1 + v * v)
        case "log_softplus", _:  # G′ = 1 / (1 + e^-v)
            return 1, v - apply("softplus", v), exp(-apply("softplus", v))
        case "log_minus_log_cdf", _:  # G = ln(1 - exp(-e^v)), which is negative
            log_slope = v - exp(v) - apply("log_exponential_cdf", v)
            return -1, log_slope, 1 - exp(v) - exp(log_slope)
        case "log_prentice_cdf", [q]:  # ln G′ = peak(q) - (e^qv - 1 - qv) / q²
            depth = v * v * apply("exp_remainder2", q * v)
            return 1, apply("log_prentice_peak", q) - depth, -v * apply("exp_remainder1", q * v)
        case "log_beta_cdf", [log_a, log_b]:  # G′ = x^a (1 - x)^b / B(a, b), where v = logit x
            a, b, log_x, log_rest = exp(log_a), exp(log_b), -apply("softplus", -v), -apply("softplus", v)
            kernel = a * log_x + b * log_rest - apply("log_beta", log_a, log_b)
            return 1, kernel, a * exp(log_rest) - b * exp(log_x)
    return None


def _shape_partial(name: str, order: tuple[int, ...], node: Node, index: int) -> Node:
    """For a function with no handy derivative in its shapes, or for its derivative in those of `order`.

    Such a derivative has the function's arguments and then the table of differences, of which it is a row.
    """
    arguments = node.arguments[:-1] if order else node.arguments
    if index == len(arguments):
        return ZERO
    if index < SHAPES[name]:
        table = apply(f"{name} differences", apply(name, *arguments), *arguments)
        return apply(f"{name} {tuple(sorted((*order, index)))}", *arguments, table)
    # The derivative in the last argument is known exactly, so that one is taken first.
    stand_ins = [variable(i) for i in range(len(arguments))]
    result = _partial(apply(name, *stand_ins), index)
    for i in order:
        result = derivative(result, i)
    return substitute(result, dict(zip(stand_ins, arguments, strict=True)))


for _name, _count in SHAPES.items():
    for _order in shape_orders(_count):
        PARTIALS[f"{_name} {_order}"] = partial(_shape_partial, _name, _order)


@cache
def _partial(node: Node, index: int) -> Node:
    """The derivative of a function in one of its arguments."""
    name, v = node.operation, node.arguments[index]
    if index == len(node.arguments) - 1 and (inner := _inner_slope(node)):
        sign, log_slope, score = inner
        first = sign * exp(log_slope - node)  # g′ = G′ / G, and g″ = g′ (G″ / G′ - g′)
        return apply("slope", v, first, first * (score - first)) if index == 0 else first
    if name in PARTIALS:
        return PARTIALS[name](node, index)
    if name in ("sin", "cos"):
        return apply("cos", v) if name == "sin" else -apply("sin", v)
    if name in ("sinh", "tanh"):
        return exp(apply("log_cosh", v) * (1 if name == "sinh" else -2))
    if name == "log_cosh":
        return apply("tanh", v)
    if name == "arcsin":
        return exp(-0.5 * (log(1 - v) + log(1 + v)))
    if name == "nonnegative":
        return ONE
    if name in ("exp", "expm1"):
        return node if name == "exp" else exp(v)
    if name in ("log", "log1p"):
        return ONE / (v if name == "log" else v + 1)
    if name in ("largest", "slope"):
        return node.arguments[2] if name == "slope" and index == 0 else ZERO
    if name.startswith("polygamma"):
        return apply(f"polygamma{int(name.removeprefix('polygamma')) + 1}", v)
    if name.startswith("exp_remainder"):  # φ_n′ = φ_n - n φ_{n+1}
        return node - int(name[-1]) * apply(f"exp_remainder{int(name[-1]) + 1}", v)
    return _shape_partial(name, (), node, index)


@cache
def derivative(node: Node, index: int) -> Node:
    """In the variable with this index."""
    if index not in node.variables:
        return ZERO
    if node is variable(index):
        return ONE
    if node.operation == "sum":
        return linear((derivative(term, index), coefficient) for term, coefficient in node.terms.items())
    if node.operation == "where":
        return where(node.arguments[0], *(derivative(piece, index) for piece in node.arguments[1:]))
    if node.operation == "product":
        return linear(
            (product([(node, 1), (factor, -1), (derivative(factor, index), 1)]), exponent)
            for factor, exponent in node.factors.items()
        )
    moving = [i for i, argument in enumerate(node.arguments) if index in argument.variables]
    partials = [(i, partial) for i in moving if (partial := _partial(node, i)) is not ZERO]
    return linear((partial * derivative(node.arguments[i], index), 1) for i, partial in partials)


def gradient(node: Node, coordinates: int) -> list[Node]:
    return [derivative(node, i) for i in range(coordinates)]


def jet(node: Node, coordinates: int) -> list[Node]:
    first = gradient(node, coordinates)
    return [node, *first, *(derivative(first[i], j) for i, j in index_pairs(coordinates))]
