"""The law that a generator makes from a baseline family.

A generator's CDF is H(G(φ(x))), where φ is x itself unless it changes the time. H is worked out once in the
logit of G, whose two tails are ln G and ln(1 - G). Those of the baseline then take their places, so neither
is ever found from the other by a subtraction.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from lifepick.families.formula.derivatives import derivative
from lifepick.families.formula.family import Formula
from lifepick.families.formula.graph import TIME, ZERO, Node, apply, variable
from lifepick.families.formula.laws import (
    FormulaError,
    Law,
    Written,
    blaming,
    ends_of,
    support_of,
    time_within,
)
from lifepick.families.formula.logarithms import exp, log
from lifepick.families.formula.model import Model
from lifepick.families.formula.numerical import numerical_tails
from lifepick.families.formula.program import Program
from lifepick.families.formula.translation import in_pieces
from lifepick.numerics.arrays import Array

_LOWER, _UPPER = -apply("softplus", -TIME), -apply("softplus", TIME)  # ln G and ln(1 - G), at the logit TIME
_X = variable(-2)  # stands for x while a generator is read
_ONE_TIME = "a generator takes G at one time, and has x only there, as in 1 - G(1 / x)"


class Generator(NamedTuple):
    """`law` has the logit of G as its TIME, and ln |dH / dG| as its density. `time` is φ(`_X`)."""

    law: Law
    time: Node
    direction: int  # -1 if H falls as G rises, as it must if φ does
    derived_density: Node

    @property
    def changes_time(self) -> bool:
        return self.time is not _X


def on_the_logit(definition: dict[str, Any]) -> Written:
    return Written(definition, _X, lambda _: exp(_LOWER))


def _inner_time(definition: dict[str, Any], x: Node) -> Node:
    times: set[Node] = set()

    def baseline(time: Node) -> Node:
        times.add(time)
        return exp(_LOWER)

    written = Written(definition, x, baseline)
    in_pieces(written.probabilities)
    if len(times) != 1 or not x.variables <= next(iter(times)).variables:
        raise FormulaError(f"{written.form}: {_ONE_TIME}")
    return times.pop()


def read_generator(definition: dict[str, Any]) -> Generator:
    written, k = on_the_logit(definition), len(definition.get("parameters", ()))
    time, (lower, upper) = _inner_time(definition, _X), written.tails()
    if -2 in lower.variables:
        raise FormulaError(f"{written.form}: {_ONE_TIME}")
    with np.errstate(all="ignore"):
        early, late = (Program([lower], k)(np.float64(t), np.full(k, 0.3))[0] for t in (-30, 30))
    direction = -1 if late < early and time is not _X else 1
    derived = written.derived_density(direction) - _LOWER - _UPPER
    density = written.written_density() if "density" in definition else derived
    if -2 in density.variables:
        raise FormulaError("density: that of a generator is the derivative of its CDF in G, and has no x")
    return Generator(Law(written.form, lower, upper, density), time, direction, derived)


def _keeps_its_digits(baseline: Formula) -> bool:
    """Whether the algebra alone gives both tails, far out, as well as integrating the density does."""
    model, theta = baseline.model, baseline.probes[:, 6:12]
    with np.errstate(all="ignore"):
        y = baseline.log_time(np.array([[1e-30], [1e-12], [28], [70]]), *baseline.natural(theta, np.zeros(1)))
        plain = [model.value(model.tails[side], y, theta) for side in (-1, 1)]
        careful = [model.log_tail(side, y, theta) for side in (-1, 1)]
    return bool(np.isclose(plain, careful, rtol=1e-9, atol=0)[:, np.isfinite(y)].all())


def _logit(model: Model, y: Array, theta: Array) -> Array:
    return model.log_tail(-1, y, theta) - model.log_tail(1, y, theta)


def _logit_jet(model: Model, y: Array, theta: Array) -> Array:
    return (model.tail_jet(-1, y[None], theta) - model.tail_jet(1, y[None], theta))[:, 0]


@cache
def _careful_law(baseline: Formula) -> Law:
    model = baseline.model
    if _keeps_its_digits(baseline):
        return model.law
    routines = (lambda y, theta, f=f: f(model, y, theta) for f in (_logit, _logit_jet))
    lower, upper = numerical_tails(model.law.density + TIME, model.k, *routines)
    return model.law._replace(lower=lower, upper=upper)


def composed_law(definition: dict[str, Any], baseline: Formula, on_line: bool) -> Law:
    """The generator's parameters come first."""
    generator, support = read_generator(definition), support_of(definition)
    if not generator.changes_time:
        time, stretch, inner_on_line = TIME, ZERO, on_line
    else:
        support = support or (ZERO, None)
        time = _inner_time(definition, time_within(support, on_line))
        inner_on_line = time.sign <= 0
        time = time if inner_on_line else log(time)
        with blaming(generator.law.form):
            stretch = log(derivative(time, -1) * generator.direction)
    first = len(definition.get("parameters", ()))
    moved = {variable(i): variable(first + i) for i in range(baseline.coordinates)}
    inner = _careful_law(baseline.on_line if inner_on_line else baseline).with_nodes({**moved, TIME: time})
    outer = generator.law.with_nodes(
        {
            TIME: inner.lower - inner.upper,
            -_LOWER: -inner.lower,
            -_UPPER: -inner.upper,
            log(-_LOWER): log(-inner.lower),
            log(-_UPPER): log(-inner.upper),
        }
    )
    ends = (
        *((side * generator.direction, inside) for side, inside in inner.ends),
        *ends_of(support, on_line),
    )
    density = outer.density + inner.density + time + stretch - TIME
    return outer._replace(density=density, ends=ends, may_end=inner.may_end)
