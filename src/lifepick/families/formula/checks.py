"""Whether a formula is a distribution, tried on members from all over the ranges of its parameters."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lifepick.families.formula.composition import on_the_logit, read_generator
from lifepick.families.formula.family import Formula, probes
from lifepick.families.formula.graph import TIME, ZERO, Node
from lifepick.families.formula.integration import integral_of
from lifepick.families.formula.laws import FormulaError, Support, Written, support_of, time_within
from lifepick.families.formula.model import Model
from lifepick.families.formula.translation import in_pieces
from lifepick.numerics.arrays import Array, Mask

_Y = np.sinh(np.linspace(-7.2, 7.2, 721))[:, None]  # log times out to ±670, and 0.02 apart near 0
_SLACK = 1e-7
_RISES = {
    "cdf": "rise from 0 to 1",
    "survival": "fall from 1 to 0",
    "cumulative_hazard": "rise from 0 to infinity",
}
_HINT = "; if it holds only for some x, give its `support`"
Fault = tuple[str, int, str]  # the key of the faulty formula, the member, and what is wrong


class _Trial(NamedTuple):
    """Members `theta` on the grid `y`, whose points a message calls `places`."""

    model: Model
    theta: Array
    y: Array
    variable: str
    places: Array

    def values(self, node: Node) -> Array:
        """NaN outside the support."""
        inside = [self.model.value(end, self.y, self.theta) > 0 for _, end in self.model.law.ends]
        return np.where(np.all(inside, axis=0), self.model.value(node, self.y, self.theta), np.nan)

    def first(self, faults: Mask) -> tuple[int, int] | None:
        """Of the most ordinary member with a fault, the faulty time that is nearest to 1."""
        if not faults.any():
            return None
        column = int(faults.any(axis=0).argmax())
        return int(np.where(faults[:, column], np.abs(_Y[: len(faults), 0]), np.inf).argmin()), column

    def at(self, row: int) -> str:
        return f"{self.variable} = {self.places[row]:.4g}"


def _times(family: Formula) -> _Trial:
    return _Trial(family.model, family.probes, _Y, "x", _Y[:, 0] if family.is_on_line else np.exp(_Y[:, 0]))


def _shape_faults(trial: _Trial, form: str, cdf_node: Node, given_node: Node) -> Iterator[Fault]:
    model, rule = trial.model, f"it must {_RISES[form]}"
    hint = "" if "support" in model.definition or trial.variable == "G" else _HINT
    cdf, given = trial.values(cdf_node), trial.values(given_node)
    for side, end in model.law.ends:
        cdf[model.value(end, trial.y, trial.theta) <= 0] = side > 0
    # Far in a tail a formula may overflow, or cancel to nothing but rounding. Neither is a fault.
    rough = Model(model.definition, model.law, rough=True).value(cdf_node, trial.y, trial.theta)
    rounded = (np.abs(rough - cdf) > _SLACK / 10 * np.maximum(np.abs(cdf), 1)) & ~np.isnan(given)
    begun = np.fmin.accumulate(cdf[::-1])[::-1] > 1e-12
    inside = ~(np.fmax.accumulate(cdf) > 1 - 1e-12) & (
        begun | np.isnan(cdf[::-1]).cumprod(axis=0)[::-1].astype(bool)
    )
    undefined, cdf = np.isnan(cdf) & inside, np.where(rounded, np.nan, cdf)
    if at := trial.first((cdf < -_SLACK) | (cdf > 1 + _SLACK)):
        yield form, at[1], f"it is {given[at]:.8g} at {trial.at(at[0])}, but {rule}{hint}"
    if at := trial.first(undefined):
        yield form, at[1], f"it is not a number at {trial.at(at[0])}"
    if at := trial.first(np.diff(cdf, axis=0) < -_SLACK):
        row, column = at
        values = (f"{given[i, column]:.8g} at {trial.at(i)}" for i in (row, row + 1))
        yield form, column, f"it goes from {' to '.join(values)}, but {rule}{hint}"
    top, before = np.fmax.reduce(cdf), np.fmax.reduce(cdf[:-35])
    level = (top < 1 - 1e-6) & (top - before < 1e-6 * (1 - top)) & ~rounded.any(axis=0)
    for column in np.flatnonzero(level).tolist():
        yield form, column, f"it levels off at {given[np.nanargmax(cdf[:, column]), column]:.8g}, but {rule}"


def _density_faults(trial: _Trial, written: Written, derived_node: Node) -> Iterator[Fault]:
    if "density" in written.definition:
        cdf = np.exp(trial.values(trial.model.law.lower))
        given = trial.values(in_pieces(lambda signs: [written.graph("density", signs)])[0])
        derived = np.exp(trial.values(derived_node))
        if at := trial.first((cdf > 1e-6) & (cdf < 1 - 1e-6) & ~(np.abs(given - derived) <= 1e-6 * derived)):
            there = f"it is {given[at]:.8g} at {trial.at(at[0])}"
            yield "density", at[1], f"{there}, where the {written.form} gives {derived[at]:.8g}"


def _end_faults(family: Formula, support: Support) -> Iterator[Fault]:
    """The formula must reach 0 and 1 at the ends, and not jump there."""
    model, theta = family.model, family.probes
    low, high = (
        side * np.full(theta.shape[1], np.inf) if end is None else model.value(end, 0.0, theta)
        for side, end in zip((-1, 1), support, strict=True)
    )
    for column in np.flatnonzero(~(low < high)).tolist():
        yield "support", column, f"its low end, {low[column]:g}, is not below its high end, {high[column]:g}"
    for side, end in ((-1, low), (1, high)):
        y = (end if family.is_on_line else np.log(end)) - side * np.array([[1e-7], [1e-14]])
        y = np.where(
            np.isinf(y), side * np.array([[1e50], [1e99]] if family.is_on_line else [[350], [700]]), y
        )
        near, nearer = np.exp(model.value(model.tails[side], y, theta))
        for column in np.flatnonzero(
            ~np.isnan(y[0]) & (nearer > 1e-5) & (np.abs(near - nearer) < 1e-4 * nearer)
        ).tolist():
            where = f"{'below' if side < 0 else 'above'} the end of its support, {end[column]:g}"
            yield model.form, column, f"it leaves a probability of {nearer[column]:.4g} {where}"


def _integral_faults(family: Formula, written: Written) -> Iterator[Fault]:
    trial, definition = _times(family), written.definition
    density = trial.values(in_pieces(lambda signs: [written.graph("density", signs)])[0])
    if at := trial.first(density < -_SLACK):
        hint = "" if "support" in definition else _HINT
        yield (
            "density",
            at[1],
            f"it is {density[at]:.8g} at {trial.at(at[0])}, but must not be negative{hint}",
        )
    total = integral_of(definition)[0].total(family.probes)
    # An integral that does not settle may belong to an extreme member, but not to all the ordinary ones.
    for column in np.flatnonzero((np.abs(total - 1) > 1e-4) | np.isnan(total[:6]).all()).tolist():
        ends = ", ".join(definition.get("support", ("0", "inf")))
        value = "no finite number" if np.isnan(total[column]) else f"{total[column]:.6g}"
        yield "density", column, f"it integrates to {value} over its support, [{ends}], and not to 1"


def _faults(family: Formula) -> Iterator[Fault]:
    definition, trial = family.model.definition, _times(family)
    support = support_of(definition)
    written = Written(definition, time_within(support, family.is_on_line))
    if written.form == "density":
        yield from _integral_faults(family, written)
        return
    if support:
        yield from (fault for fault in _end_faults(family, support) if fault[0] == "support")
    cdf, given = in_pieces(
        lambda signs: [written.probabilities(signs)[0], written.graph(written.form, signs)]
    )
    yield from _shape_faults(trial, written.form, cdf, given)
    if support:
        yield from _end_faults(family, support)
    yield from _density_faults(
        trial, written, written.derived_density() - (ZERO if family.is_on_line else TIME)
    )


def _refuse(model: Model, theta: Array, faults: Iterator[Fault]) -> None:
    with np.errstate(all="ignore"):
        for key, column, fault in faults:
            ranges = enumerate(model.ranges.items())
            member = ", ".join(f"{name} = {span.value(theta[i, column]):.4g}" for i, (name, span) in ranges)
            raise FormulaError(f"{key}: with {member}, {fault}" if member else f"{key}: {fault}")


def _check_parameters(model: Model, *nodes: Node) -> None:
    for i, name in enumerate(model.ranges):
        if not any(i in node.variables for node in nodes):
            raise FormulaError(f"{model.form}: it does not depend on the parameter {name}")


def check_formula(family: Formula) -> None:
    """Raises a FormulaError that says what is wrong, unless it is a distribution."""
    model = family.model
    _check_parameters(model, model.density if model.form == "density" else model.tails[-1])
    _refuse(model, family.probes, _faults(family))
    if (support := support_of(model.definition)) and (support[0] is None or support[0].low < 0):
        _refuse(model, family.probes, _faults(family.on_line))
    model.program(model.law.density, "summed jet")  # refused now if it is too long, and not during a fit


def check_on_line(family: Formula) -> None:
    """A formula with no stated support need hold only above 0, until it is used on the whole line."""
    model = family.model
    if "support" not in model.definition:
        if model.form in model.definition:
            _refuse(model, family.probes, _faults(family))
        _refuse(model, family.probes, _end_faults(family, (None, None)))


def check_generator(definition: dict[str, Any]) -> None:
    """As G goes from 0 to 1, its CDF must do so too, or go from 1 to 0 if it turns the time round."""
    generator, written = read_generator(definition), on_the_logit(definition)
    model, form = Model(definition, generator.law), written.form
    theta, y = probes(model), generator.direction * _Y
    _check_parameters(model, generator.law.lower, generator.time)
    cdf, given = in_pieces(lambda signs: [written.probabilities(signs)[0], written.graph(form, signs)])
    with np.errstate(all="ignore"):
        trial = _Trial(model, theta, y, "G", 1 / (1 + np.exp(-y[:, 0])))
        near, nearer = (model.value(cdf, end * generator.direction, theta) for end in (-350.0, -700.0))
    _refuse(model, theta, _shape_faults(trial, form, cdf, given))
    early = np.flatnonzero((nearer > 1e-9) & (near - nearer < 1e-9 * nearer)).tolist()
    _refuse(model, theta, ((form, i, f"its CDF starts at {nearer[i]:.8g}, and not at 0") for i in early))
    _refuse(model, theta, _density_faults(trial, written, generator.derived_density))


def check_composed(family: Formula, generator: dict[str, Any]) -> None:
    """A generator that changes the time may not suit its baseline, as 1 / x does not suit the normal."""
    model = family.model
    if read_generator(generator).changes_time:
        _refuse(model, family.probes, _end_faults(family, support_of(generator) or (ZERO, None)))
    model.program(model.law.density, "summed jet")
