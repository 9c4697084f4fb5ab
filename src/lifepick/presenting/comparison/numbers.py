"""How the numbers of a comparison are written."""

from __future__ import annotations

import math

from lifepick.data.units import with_unit
from lifepick.questions.comparison.quantities import Demand, Life, Quantity
from lifepick.questions.comparison.results import FamilyFit


def figure(value: float | None, missing: str = "-", digits: int = 4) -> str:
    """Rounded, and with no exponent for everyday sizes."""
    if value is None or not math.isfinite(value):
        return missing
    text = f"{value:.{digits}g}"
    return f"{float(text):.0f}" if "e+" in text and float(text) < 1e9 else text


def probability(value: float | None) -> str:
    return "-" if value is None else "<0.001" if value < 0.0005 else f"{value:.3f}"


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def _digits(low: float | None, high: float | None) -> int:
    """Enough to tell two values apart."""
    width = abs((high - low) / high) if low and high and math.isfinite(high) else 1
    return min(max(4, 2 - math.floor(math.log10(max(width, 1e-12)))), 12) if width > 0 else 4


def amount(
    quantity: Quantity | None, value: float | None, ends: tuple[float | None, float | None] = (0, 0)
) -> str:
    """A reliability gets the digits that show how far it is from 1, and a bound is never rounded up to 1."""
    digits = _digits(*ends)
    if quantity is None or isinstance(quantity, Life) or value is None or value < 0.9:
        return figure(value, "open", digits)
    if value < 1 - 1e-9:
        return figure(value, digits=max(4, 1 - math.floor(math.log10(1 - value))))
    return "1" if value == 1 else "0.999999999"


def named(quantity: Quantity, unit: str | None) -> str:
    return quantity.name if isinstance(quantity, Life) else f"R({with_unit(quantity.name[2:-1], unit)})"


def measured(quantity: Quantity, text: str, unit: str | None) -> str:
    """A value of the quantity, with its unit if it is a time."""
    return with_unit(text, unit) if isinstance(quantity, Life) else text


def stated(demand: Demand, unit: str | None) -> str:
    _, sign, value = str(demand).split()
    return f"{named(demand.quantity, unit)} {sign} {measured(demand.quantity, value, unit)}"


def with_interval(fit: FamilyFit, what: Quantity | str) -> str:
    """`what` is a quantity, or the name of a parameter."""
    quantity, name = (None, what) if isinstance(what, str) else (what, what.name)
    ends, estimate = fit.intervals.get(name), (fit.life if quantity else fit.parameters or {})[name]
    if ends is None:
        return f"{amount(quantity, estimate)} (no interval)"
    return "{} ({} to {})".format(*(amount(quantity, value, ends) for value in (estimate, *ends)))
