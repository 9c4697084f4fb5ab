"""From the text of a formula to its graph. The text is parsed, and never compiled or run."""

import ast
import math
from collections.abc import Callable, Mapping
from unicodedata import normalize

from lifepick.expressions.language import parse, unknown_name
from lifepick.families.formula.graph import ONE, Node, apply, constant, product, where
from lifepick.families.formula.logarithms import exp, log, log_complement, split

_MOST_PARTS, _MOST_KINKS = 400, 3
Signs = Mapping[Node, int]  # of what stands inside abs(), in one piece of a formula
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
    if abs(2 * coefficient - round(2 * coefficient)) < 1e-15 < abs(coefficient):  # as in 2 / pi * pi
        coefficient = round(2 * coefficient) / 2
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


def _logit(probability: Node) -> Node:
    if (minus_log := -log(probability)).operation == "softplus":
        return -minus_log.arguments[0]
    return -minus_log - log_complement(-minus_log)


def _circular(name: str, u: Node) -> Node:
    """Within a right angle, the sine and cosine are probabilities, whose complements keep their digits."""
    if u.timed and u.low >= 0 and u.high <= math.pi / 2:
        t = _logit(_multiply((u, 1), (constant(math.pi / 2), -1)))
        return exp(apply("log_sine", t if name == "sin" else -t))
    return apply(name, u)


def _odd(of_positive: Callable[[Node], Node], of_any: Callable[[Node], Node]) -> Callable[[Node], Node]:
    """An odd function that rises to 1: its log for a positive argument, and the log of (1 + it) / 2."""

    def function(u: Node) -> Node:
        if u.sign and not u.is_constant:
            return u.sign * exp(of_positive(u * u.sign))
        return _add(2 * exp(of_any(u)), -ONE)

    return function


_erf = _odd(lambda u: apply("log_erf", log(u)), lambda u: apply("log_normal_cdf", math.sqrt(2) * u))
_right_angles = _odd(lambda u: apply("log_arctan", log(u)), lambda u: apply("log_cauchy_cdf", u))
_tanh = _odd(
    lambda u: -apply("softplus", math.log(2) - log(apply("expm1", 2 * u))),
    lambda u: -apply("softplus", -2 * u),
)


class _Kink(Exception):
    """A formula takes the size of `inside`, whose sign is not known."""

    def __init__(self, inside: Node):
        self.inside = inside


def _abs(u: Node) -> Node:
    if u.sign:
        return u * u.sign
    factors = next(iter(u.terms)).factors if len(u.terms) == 1 and not u.offset else {u: 1}
    raise _Kink(next(factor for factor, exponent in factors.items() if exponent % 2 and not factor.sign))


def _signed(u: Node, signs: Signs) -> Node:
    """The same, with the sign that each factor has in this piece made known to the algebra."""

    def known(factor: Node) -> Node:
        sign = signs.get(factor) or -signs.get(-factor, 0)
        return sign * apply("nonnegative", factor * sign) if sign else factor

    if not signs or len(u.terms) != 1 or u.offset:
        return known(u)
    [(term, coefficient)] = u.terms.items()
    return coefficient * product((known(factor), exponent) for factor, exponent in term.factors.items())


def in_pieces(build: Callable[[Signs], list[Node]], signs: Signs | None = None) -> list[Node]:
    """Graphs of a formula that may hold abs(). Each side of a kink is built, and simplified, on its own."""
    signs = signs or {}
    try:
        return build(signs)
    except _Kink as kink:
        if len(signs) == _MOST_KINKS:
            raise ValueError(f"it may take abs() of {_MOST_KINKS} different things at most") from None
        sides = (in_pieces(build, {**signs, kink.inside: sign}) for sign in (1, -1))
        return [where(kink.inside, above, below) for above, below in zip(*sides, strict=True)]


_CALLS: dict[str, tuple[int, Callable[..., Node]]] = {
    "exp": (1, exp),
    "log": (1, log),
    "sqrt": (1, lambda u: _power(u, constant(0.5))),
    "expm1": (1, lambda u: apply("expm1", u)),
    "log1p": (1, lambda u: log(_add(ONE, u))),
    "exprel": (1, lambda u: apply("exp_remainder1", u)),
    "abs": (1, _abs),
    "sin": (1, lambda u: _circular("sin", u)),
    "cos": (1, lambda u: _circular("cos", u)),
    "tan": (1, lambda u: _multiply((_circular("sin", u), 1), (_circular("cos", u), -1))),
    **dict.fromkeys(("arcsin", "asin"), (1, lambda u: apply("arcsin", u))),
    **dict.fromkeys(("arctan", "atan"), (1, lambda u: math.pi / 2 * _right_angles(u))),
    "sinh": (1, lambda u: apply("sinh", u)),
    "cosh": (1, lambda u: exp(apply("log_cosh", u))),
    "tanh": (1, _tanh),
    "erf": (1, _erf),
    "Phi": (1, lambda z: exp(apply("log_normal_cdf", z))),
    "Gamma": (1, lambda u: exp(apply("polygamma-1", u))),
    "gammainc": (2, _gammainc),
    "betainc": (
        3,
        lambda a, b, u: exp(apply("log_beta_cdf", log(a), log(b), _logit(u))),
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


def parsed(text: str) -> ast.expr:
    return parse(text.translate(_PRINTED))


def translate(
    text: str,
    names: dict[str, Node],
    signs: Signs | None = None,
    baseline: Callable[[Node], Node] | None = None,
) -> Node:
    """Raises a ValueError or an ArithmeticError that says what is wrong with the text.

    In a generator, `baseline` gives G at a time.
    """
    # The parser turns look-alikes such as the micro sign into their plain letters.
    known = {"pi": constant(math.pi), **{normalize("NFKC", name): node for name, node in names.items()}}

    def graph(node: ast.expr) -> Node:
        return _signed(unsigned(node), signs or {})

    def unsigned(node: ast.expr) -> Node:
        match node:
            case ast.Name(id="G") if baseline:
                return baseline(known["x"])
            case ast.Call(func=ast.Name(id="G"), args=[time], keywords=[]) if baseline:
                return baseline(graph(time))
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

    tree = parsed(text)
    if sum(isinstance(node, ast.expr) for node in ast.walk(tree)) > _MOST_PARTS:
        raise ValueError(f"a formula may have {_MOST_PARTS} names, numbers and operations at most")
    try:
        return graph(tree)
    except ZeroDivisionError:
        raise ValueError("it divides by 0") from None
    except OverflowError:
        raise ValueError("a constant in it is too large") from None
