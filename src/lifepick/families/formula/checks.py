"""Whether a formula is a distribution, tried on members from all over the ranges of its parameters."""

from collections.abc import Iterator

import numpy as np

from lifepick.families.formula.family import Formula
from lifepick.families.formula.graph import TIME
from lifepick.families.formula.logarithms import exp
from lifepick.numerics.arrays import Array, Mask

_Y = np.sinh(np.linspace(-7.2, 7.2, 721))[:, None]  # log times out to ±670, and 0.02 apart near 0
_SLACK = 1e-7
_RISES = {
    "cdf": "rise from 0 to 1",
    "survival": "fall from 1 to 0",
    "cumulative_hazard": "rise from 0 to infinity",
}


def _first(faults: Mask) -> tuple[int, int] | None:
    """Of the most ordinary member with a fault, the faulty time that is nearest to 1."""
    if not faults.any():
        return None
    column = int(faults.any(axis=0).argmax())
    return int(np.where(faults[:, column], np.abs(_Y[: len(faults), 0]), np.inf).argmin()), column


def _faults(family: Formula, theta: Array) -> Iterator[tuple[str, int, str]]:
    """The key of the faulty formula, the member, and what is wrong."""
    model, x = family.model, np.exp(_Y[:, 0])
    form, rule = model.form, f"it must {_RISES[model.form]}"
    cdf, given = (model.value(node, _Y, theta) for node in (model.cdf, model.graph(form, exp(TIME))))
    if at := _first((cdf < -_SLACK) | (cdf > 1 + _SLACK)):
        yield form, at[1], f"it is {given[at]:.8g} at x = {x[at[0]]:.4g}, but {rule}"
    # Far in a tail, a formula may overflow harmlessly.
    begun = np.fmin.accumulate(cdf[::-1])[::-1] > 1e-12
    inside = ~(np.fmax.accumulate(cdf) > 1 - 1e-12) & (
        begun | np.isnan(cdf[::-1]).cumprod(axis=0)[::-1].astype(bool)
    )
    if at := _first(np.isnan(cdf) & inside):
        yield form, at[1], f"it is not a number at x = {x[at[0]]:.4g}"
    if at := _first(np.diff(cdf, axis=0) < -_SLACK):
        row, column = at
        values = (f"{given[i, column]:.8g} at x = {x[i]:.4g}" for i in (row, row + 1))
        yield form, column, f"it goes from {' to '.join(values)}, but {rule}"
    top, before = np.fmax.reduce(cdf), np.fmax.reduce(cdf[:-35])
    for column in np.flatnonzero((top < 1 - 1e-6) & (top - before < 1e-6 * (1 - top))).tolist():
        yield form, column, f"it levels off at {given[np.nanargmax(cdf[:, column]), column]:.8g}, but {rule}"
    if "density" in model.definition:
        written = model.value(model.graph("density", exp(TIME)), _Y, theta)
        derived = np.exp(model.value(model.derived_density, _Y, theta))
        if at := _first((cdf > 1e-6) & (cdf < 1 - 1e-6) & ~(np.abs(written - derived) <= 1e-6 * derived)):
            yield (
                "density",
                at[1],
                f"it is {written[at]:.8g} at x = {x[at[0]]:.4g}, where the {form} gives {derived[at]:.8g}",
            )


def first_fault(family: Formula) -> str | None:
    """The key of the faulty formula and what is wrong with it, or None for a distribution."""
    model, theta = family.model, family.probes
    for i, name in enumerate(family.parameters):
        if i not in model.cdf.variables:
            return f"{model.form}: it does not depend on the parameter {name}"
    try:
        _ = model.density if "density" in model.definition else None
    except (ValueError, ArithmeticError) as error:
        return f"density: {error}"
    with np.errstate(all="ignore"):
        for key, column, fault in _faults(family, theta):
            values = zip(family.parameters, family.natural(theta[:, column], np.zeros(1)), strict=True)
            return f"{key}: with {', '.join(f'{name} = {value:.4g}' for name, value in values)}, {fault}"
    model.program(model.density, "summed jet")  # refused now if it is too long, and not during a fit
    return None
