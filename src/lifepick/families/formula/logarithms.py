"""Taking logarithms of a graph by algebra, so that neither tail underflows or cancels."""

import math
from functools import cache

from lifepick.families.formula.graph import ONE, ZERO, Node, apply, constant, linear, parted, product

_COMPLEMENTS = {"log_erf": "log_erfc", "log_sine": "log_coversine"}
_COMPLEMENTS |= {second: first for first, second in _COMPLEMENTS.items()}


def exp(u: Node) -> Node:
    if u.operation == "log" and u.arguments[0].sign > 0:
        return u.arguments[0]
    if u.operation == "log_minus_log_cdf":
        return -apply("log_exponential_cdf", *u.arguments)
    return apply("softplus", *u.arguments) if u.operation == "log_softplus" else apply("exp", u)


@cache
def log(u: Node) -> Node:
    cofactor, logarithm = split(u)
    if cofactor is ONE:
        return logarithm
    if cofactor.is_constant:
        raise ArithmeticError("it takes the logarithm or a fractional power of something never positive")
    return logarithm + (apply("log1p", cofactor - 1) if cofactor.offset == 1 else apply("log", cofactor))


@cache
def log_complement(u: Node) -> Node:
    """ln(1 - e^u)."""
    match u.operation, u.arguments, (-u).operation:
        case "log_normal_cdf" | "log_prentice_cdf" | "log_arctan" | "log_cauchy_cdf", arguments, _:
            return apply(u.operation, *(-argument for argument in arguments))
        case "log_beta_cdf", (log_a, log_b, logit), _:
            return apply(u.operation, log_b, log_a, -logit)
        case name, (v,), _ if name in _COMPLEMENTS:
            return apply(_COMPLEMENTS[name], v)
        case "log_exponential_cdf", (v,), _:
            return -exp(v)
        case "log1mexp", (v,), _:
            return v
        case _, _, "softplus":
            return -apply("softplus", -(-u).arguments[0])
    cofactor, v = split(-u)
    if cofactor is not ONE:
        return apply("log1mexp", u)
    return apply("log_exponential_cdf", v)


@cache
def split(u: Node) -> tuple[Node, Node]:
    """(c, l) with u = c · e^l, and as much as may be in l. Where the sign of u is known, c is just that."""
    if u.is_constant:
        return (
            (constant(math.copysign(1, u.offset)), constant(math.log(abs(u.offset)))) if u.offset else (u, u)
        )
    match u.operation, u.arguments:
        case "sum", _:
            return _split_sum(u)
        case "product", _:
            parts = [(split(factor), exponent) for factor, exponent in u.factors.items()]
            logarithm = linear((v, n) for (_, v), n in parts)
            return product((c, n) for (c, _), n in parts), as_share(logarithm)
        case "slope", (_, first, _):
            return split(first)
        case "exp", (v,):
            return ONE, v
        case "expm1", (v,) if v.sign:
            return (ONE, v + log_complement(-v)) if v.sign > 0 else (-ONE, log_complement(v))
        case "sinh", (v,) if v.sign:
            return constant(v.sign), v * v.sign + log_complement(-2 * v * v.sign) - math.log(2)
        case "softplus", (v,):
            return ONE, apply("log_softplus", v)
        case "log_exponential_cdf", (v,):
            return -ONE, apply("log_minus_log_cdf", v)
    return (constant(u.sign), apply("log", u * u.sign)) if u.sign else (u, ZERO)


def as_share(logarithm: Node) -> Node:
    """ln(u / (1 + u)) comes as v - softplus(v), which cancels for a large u. It is -softplus(-v)."""
    for term, coefficient in logarithm.terms.items():
        if term.operation == "softplus" and term.timed:
            v = term.arguments[0]
            if all(logarithm.terms.get(part) == -coefficient * c for part, c in v.terms.items()):
                return logarithm + coefficient * (v - term + apply("softplus", -v))
    return logarithm


def _blend(u: Node) -> list[tuple[Node, Node]] | None:
    """a + bP, with P a probability, as the split terms of a (1 - P) + (a + b) P, if these share a sign."""
    timed = [term * coefficient for term, coefficient in u.terms.items() if term.timed]
    if len(timed) != 1:
        return None
    [(term, coefficient)] = timed[0].terms.items()
    b, share = parted(term)
    a, b = u - timed[0], b * coefficient * share.sign
    share *= share.sign
    if b is not ZERO and share.high <= 1 and b.sign != a.sign and (a + b).sign == a.sign != 0:
        ends = ((a, log_complement(log(share))), (a + b, log(share)))
        return [(split(end)[0], split(end)[1] + weight) for end, weight in ends if end is not ZERO]
    return None


def _split_sum(u: Node) -> tuple[Node, Node]:
    parts = [split(constant(u.offset))] if u.offset else []
    for term, coefficient in u.terms.items():
        cofactor, logarithm = split(term)
        parts.append((cofactor * math.copysign(1, coefficient), logarithm + math.log(abs(coefficient))))
    parts = _blend(u) or parts
    if len(parts) == 1:
        return parts[0]
    cofactors, logs = zip(*parts, strict=True)
    shared = [(t, c) for t, c in logs[0].terms.items() if all(v.terms.get(t) == c for v in logs)]
    common = linear(shared)
    rests = sorted((v - common for v in logs), key=lambda v: v.timed)
    one_sign = len(set(cofactors)) == 1 and cofactors[0].is_constant
    if one_sign and len(parts) == 2 and not rests[0].timed:
        return cofactors[0], common + rests[0] + apply("softplus", rests[1] - rests[0])
    if one_sign or rests[0].timed:  # all the terms may underflow together
        common += apply("largest", *rests)
    inner = u if common is ZERO else linear((c * exp(v - common), 1) for c, v in parts)
    return (cofactors[0], common + apply("log", inner * cofactors[0])) if one_sign else (inner, common)


def substitute(node: Node, replacements: dict[Node, Node]) -> Node:
    """The graph with some of its nodes replaced, all at once."""
    done = dict(replacements)

    def rebuilt(old: Node) -> Node:
        if old not in done:
            parts = [rebuilt(argument) for argument in old.arguments]
            if all(new is same for new, same in zip(parts, old.arguments, strict=True)):
                done[old] = old
            elif old.operation == "sum":
                done[old] = linear(zip(parts, old.numbers, strict=False)) + old.offset
            elif old.operation == "product":
                done[old] = product(zip(parts, old.numbers, strict=True))
            else:
                done[old] = exp(*parts) if old.operation == "exp" else apply(old.operation, *parts)
        return done[old]

    return rebuilt(node)
