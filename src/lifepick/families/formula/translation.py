"""From the text of a formula to its graph. The text is parsed, and never compiled or run."""

import ast
import math
from collections.abc import Callable
from unicodedata import normalize

from lifepick.expressions.language import parse, unknown_name
from lifepick.families.formula.graph import ONE, Node, apply, constant, product
from lifepick.families.formula.logarithms import exp, log, log_complement, split

_MOST_PARTS = 400
_PRINTED = str.maketrans("–×·⋅[]{}", "-***()()")  # as a paper sets its operators and brackets


def _add(first: Node, second: Node) -> Node:
    """c - P becomes -c expm1(ln(P / c)) if c is free of time. That keeps its digits where P is near c."""
    total = first + second
    parts = [term * coefficient for term, coefficient in total.terms.items()]
    parts = sorted([constant(total.offset), *parts] if total.offset else parts, key=lambda part: part.timed)
    if len(parts) != 2 or parts[0].timed or not parts[0].sign:
        return total
    ratio = parts[1] / parts[0]
    if ratio.operation == "expm1":
        return parts[0] * exp(ratio.arguments[0])
    cofactor, logarithm = split(ratio)
    return -parts[0] * apply("expm1", logarithm) if cofactor is -ONE else total


def _multiply(*parts: tuple[Node, float]) -> Node:
    """Exponentials are joined, since a tiny coefficient may meet a huge power."""
    result = product(parts)
    if result.offset or len(result.terms) != 1:
        return result
    [(term, coefficient)] = result.terms.items()
    joined = {factor: exponent for factor, exponent in term.factors.items() if factor.operation == "exp"}
    others = [(factor, exponent) for factor, exponent in term.factors.items() if factor not in joined]
    return coefficient * exp(log(product(joined.items()))) * product(others)


def _power(base: Node, exponent: Node) -> Node:
    if exponent.is_constant and exponent.offset.is_integer():
        return _multiply((base, exponent.offset))
    return exp(exponent * log(base))


def _gammainc(a: Node, u: Node) -> Node:
    """P(a, u) is Prentice's CDF at q = 1 / √a and z = √a ln(u / a)."""
    return _prentice(exp(-0.5 * log(a)), exp(0.5 * log(a)) * (log(u) - log(a)))


def _prentice(q: Node, z: Node) -> Node:
    return exp(apply("log_prentice_cdf", q, z))


_CALLS: dict[str, tuple[int, Callable[..., Node]]] = {
    "exp": (1, exp),
    "log": (1, log),
    "sqrt": (1, lambda u: _power(u, constant(0.5))),
    "expm1": (1, lambda u: apply("expm1", u)),
    "log1p": (1, lambda u: log(_add(ONE, u))),
    "Phi": (1, lambda z: exp(apply("log_normal_cdf", z))),
    "Gamma": (1, lambda u: exp(apply("polygamma-1", u))),
    "gammainc": (2, _gammainc),
    "betainc": (
        3,
        lambda a, b, u: exp(apply("log_beta_cdf", log(a), log(b), log(u) - log_complement(log(u)))),
    ),
    "prentice": (2, _prentice),
}
_OPERATORS: dict[type, Callable[[Node, Node], Node]] = {
    ast.Add: _add,
    ast.Sub: lambda a, b: _add(a, -b),
    ast.Mult: lambda a, b: _multiply((a, 1), (b, 1)),
    ast.Div: lambda a, b: _multiply((a, 1), (b, -1)),
    ast.Pow: _power,
}


def complement(probability: Node) -> Node:
    return _add(ONE, -probability)


def translate(text: str, names: dict[str, Node]) -> Node:
    """Raises a ValueError or an ArithmeticError that says what is wrong with the text."""
    # The parser turns look-alikes such as the micro sign into their plain letters.
    known = {"pi": constant(math.pi), **{normalize("NFKC", name): node for name, node in names.items()}}

    def graph(node: ast.expr) -> Node:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return constant(number)
            case ast.Name(id=name) if name in known:
                return known[name]
            case ast.Name(id=name) if name not in _CALLS:
                raise ValueError(f"{unknown_name(name, known)} (the time is x)")
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return -graph(node.operand) if isinstance(node.op, ast.USub) else graph(node.operand)
            case ast.BinOp() if type(node.op) in _OPERATORS:
                return _OPERATORS[type(node.op)](graph(node.left), graph(node.right))
            case ast.Call(func=ast.Name(id=name), keywords=[]) if name in _CALLS:
                count, function = _CALLS[name]
                if len(node.args) != count:
                    raise ValueError(
                        f"{name} takes {count} argument{'s' * (count > 1)}, not {len(node.args)}"
                    )
                return function(*map(graph, node.args))
            case ast.Call(func=ast.Name(id=name)) if name in known:
                raise ValueError(f"write {name} * (…) for a product")
        raise ValueError(
            f"{ast.unparse(node)[:60]} cannot stand in a formula; use arithmetic and {', '.join(_CALLS)}"
        )

    tree = parse(text.translate(_PRINTED))
    if sum(isinstance(node, ast.expr) for node in ast.walk(tree)) > _MOST_PARTS:
        raise ValueError(f"a formula may have {_MOST_PARTS} names, numbers and operations at most")
    try:
        return graph(tree)
    except ZeroDivisionError:
        raise ValueError("it divides by 0") from None
    except OverflowError:
        raise ValueError("a constant in it is too large") from None
