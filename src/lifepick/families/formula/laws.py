"""A distribution as graphs: its two tails, its density, and the ends of its support.

The variable TIME is ln x. A family with mass below 0 also has a law `on_line`, in which TIME is x itself.
That is the law of e^X in log time, so whatever handles lifetimes can handle it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from lifepick.families.formula.derivatives import derivative
from lifepick.families.formula.graph import ONE, TIME, Node, apply, variable, walk
from lifepick.families.formula.logarithms import exp, log, split, substitute
from lifepick.families.formula.ranges import Range
from lifepick.families.formula.translation import Signs, complement, in_pieces, translate

FORMS = ("cdf", "survival", "cumulative_hazard")
Support = tuple[Node | None, Node | None]  # None for an infinite end


class FormulaError(ValueError):
    """Its text begins with the key of the definition that is at fault."""


@contextmanager
def blaming(key: str) -> Iterator[None]:
    try:
        yield
    except FormulaError:
        raise
    except RecursionError:
        raise FormulaError(f"{key}: the formula is nested too deeply") from None
    except (ValueError, ArithmeticError) as error:
        raise FormulaError(f"{key}: {error}") from None


class Law(NamedTuple):
    """The three logarithms hold inside the support. `density` is that of e^TIME.

    Each of the `ends` is a side, -1 or 1, and a distance that is positive inside. `may_end` says that the
    formula itself may end the support, as a fractional power of x - t does.
    """

    form: str
    lower: Node
    upper: Node
    density: Node
    ends: tuple[tuple[int, Node], ...] = ()
    may_end: bool = False

    def with_nodes(self, replacements: dict[Node, Node]) -> Law:
        lower, upper, density = (substitute(node, replacements) for node in self[1:4])
        ends = tuple((side, substitute(inside, replacements)) for side, inside in self.ends)
        return self._replace(lower=lower, upper=upper, density=density, ends=ends)


def plain_logarithms(root: Node) -> list[Node]:
    """Those that the algebra could not take apart, so that they may be of a difference."""
    logarithms = (
        node for node in walk(root) if node.timed and node.operation in ("log", "log1p", "log1mexp")
    )
    return [
        node for node in logarithms if node.arguments[0].operation not in ("nonnegative", "exp_remainder1")
    ]


def ranges_of(definition: dict[str, Any]) -> dict[str, Range]:
    return {name: Range.of(kind) for name, kind in definition.get("parameters", {}).items()}


def parameters_of(definition: dict[str, Any]) -> dict[str, Node]:
    return {name: span.graph(variable(i)) for i, (name, span) in enumerate(ranges_of(definition).items())}


def support_of(definition: dict[str, Any]) -> Support | None:
    if "support" not in definition:
        return None

    def end(given: Any) -> Node | None:
        if str(given).lstrip("-") == "inf":
            return None
        return in_pieces(lambda signs: [translate(str(given), parameters_of(definition), signs)])[0]

    with blaming("support"):
        low, high = map(end, definition["support"])
    return low, high


def time_within(support: Support | None, on_line: bool) -> Node:
    """The time x. Below a fixed upper end, the algebra is told so: 1 - x**a is then positive on (0, 1)."""
    if on_line:
        return TIME
    if support and (high := support[1]) and high.is_constant and high.offset > 0:
        return exp(log(high) - apply("nonnegative", log(high) - TIME))
    return exp(TIME)


def ends_of(support: Support | None, on_line: bool) -> tuple[tuple[int, Node], ...]:
    ends = []
    for side, end in zip((-1, 1), support or (), strict=False):
        if end is None or (side < 0 and end.high <= 0 and not on_line):
            continue
        if on_line:
            ends.append((side, side * (end - TIME)))
        else:
            ends.append((side, side * (log(end) - TIME if end.high > 0 <= end.low else end * exp(-TIME) - 1)))
    return tuple(ends)


class Written(NamedTuple):
    """A definition's formulas at the time `x`. In a generator, `baseline` gives G."""

    definition: dict[str, Any]
    x: Node
    baseline: Any = None

    @property
    def form(self) -> str:
        return next((form for form in FORMS if form in self.definition), "density")

    def graph(self, key: str, signs: Signs) -> Node:
        with blaming(key):
            names = {**parameters_of(self.definition), "x": self.x}
            return translate(self.definition[key], names, signs, self.baseline)

    def probabilities(self, signs: Signs) -> list[Node]:
        """F and S. The catalogue may give both, each in the form that keeps its digits."""
        given = self.graph(self.form, signs)
        if self.form == "cdf":
            return [
                given,
                self.graph("survival", signs) if "survival" in self.definition else complement(given),
            ]
        survival = given if self.form == "survival" else exp(-given)
        return [complement(survival), survival]

    def tails(self) -> list[Node]:
        with blaming(self.form):
            lower, upper = in_pieces(lambda signs: [log(tail) for tail in self.probabilities(signs)])
        if {"cdf", "survival"} <= self.definition.keys():  # each is accurate only where it is small
            return [-apply("softplus", upper - lower), -apply("softplus", lower - upper)]
        return [lower, upper]

    def derived_density(self, sign: int = 1) -> Node:
        """ln |dF / dTIME|, where `sign` is that of the slope."""

        def slope(signs: Signs) -> list[Node]:
            if not (cdf := self.probabilities(signs)[0]).timed:
                raise ValueError("it does not depend on the time x")
            rise = derivative(cdf, -1)
            # A CDF that only falls is left for the checks, which can say where.
            return [log(-rise if sign < 0 or split(rise)[0] is -ONE else rise)]

        with blaming(self.form):
            return in_pieces(slope)[0]

    def written_density(self) -> Node:
        with blaming("density"):
            return in_pieces(lambda signs: [log(self.graph("density", signs))])[0]


def written_law(definition: dict[str, Any], on_line: bool) -> Law:
    """A density that the user wrote out is usually shorter than ours, and cancels less."""
    support = support_of(definition)
    written = Written(definition, time_within(support, on_line))
    density = written.derived_density() - TIME
    if "density" in definition:
        density = written.written_density() - (TIME if on_line else 0)
    cdf = in_pieces(written.probabilities)[0]
    may_end = any(node.low == -math.inf and node.arguments[0].sign != 1 for node in plain_logarithms(cdf))
    lower, upper = written.tails()
    return Law(written.form, lower, upper, density, ends_of(support, on_line), may_end)
