"""Derivatives of a graph, as further nodes of it."""

import math
from functools import cache

from lifepick.families.formula.graph import ONE, ZERO, Node, apply, constant, linear, product, variable
from lifepick.families.formula.logarithms import exp
from lifepick.numerics.jets import index_pairs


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


def _difference(node: Node, index: int) -> Node:
    """A central difference, good to about 1e-9, for a shape in which a function has no handy derivative."""
    step = apply("step", node.arguments[0]) if "prentice" in node.operation else constant(1e-4)

    def moved(by: Node) -> Node:
        return apply(node.operation, *(v + by if i == index else v for i, v in enumerate(node.arguments)))

    return 0.5 * apply("difference", moved(step), moved(-step)) / step


@cache
def _partial(node: Node, index: int) -> Node:
    """The derivative of a function in one of its arguments."""
    name, v = node.operation, node.arguments[index]
    if index == len(node.arguments) - 1 and (inner := _inner_slope(node)):
        sign, log_slope, score = inner
        first = sign * exp(log_slope - node)  # g′ = G′ / G, and g″ = g′ (G″ / G′ - g′)
        return apply("slope", v, first, first * (score - first)) if index == 0 else first
    if name in ("exp", "expm1"):
        return node if name == "exp" else exp(v)
    if name in ("log", "log1p"):
        return ONE / (v if name == "log" else v + 1)
    if name in ("largest", "step", "slope"):
        return node.arguments[2] if name == "slope" and index == 0 else ZERO
    if name.startswith("polygamma"):
        return apply(f"polygamma{int(name.removeprefix('polygamma')) + 1}", v)
    if name.startswith("exp_remainder"):  # φ_n′ = φ_n - n φ_{n+1}
        return node - int(name[-1]) * apply(f"exp_remainder{int(name[-1]) + 1}", v)
    return _difference(node, index)


@cache
def derivative(node: Node, index: int) -> Node:
    """In the variable with this index."""
    if index not in node.variables:
        return ZERO
    if node is variable(index):
        return ONE
    if node.operation == "sum":
        return linear((derivative(term, index), coefficient) for term, coefficient in node.terms.items())
    if node.operation == "difference":
        return apply("difference", *(derivative(side, index) for side in node.arguments))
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
