"""What an expression can yield besides a plain number."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError

# Standard errors by which two simulated values must differ before a comparison counts as decided. One
# conclusion may make hundreds of comparisons, so the bar is high.
DECISIVE = 5.0


class Undefined(ArithmeticError):
    """The quantity does not exist; the message says why."""


class Unchecked(Undefined):
    """The quantity may well exist, but the paper file does not define it."""


def unchecked(reason: str = "the paper file does not define it") -> None:
    raise Unchecked(reason)


class Truth(Enum):
    """Kleene's logic: `and` is the minimum and `or` the maximum."""

    FALSE = 0
    UNDECIDED = 1
    TRUE = 2

    @classmethod
    def of(cls, value: Any) -> Truth:
        if isinstance(value, Truth):
            return value
        if not isinstance(value, bool | np.bool_):
            raise InputError("a comparison is needed here")
        return cls.TRUE if value else cls.FALSE


class SampleSize(float):
    """The real root of a sample-size equation. It is shown rounded up, and may be printed either way."""


@dataclass(frozen=True)
class Estimate:
    """A simulated value. `errors` maps each independent source of noise to its signed standard error.

    A share or a percentile also has `shares`. For a printed value, that gives the share of replicates
    which it implies in the paper's run and in ours, for an exact comparison of counts.
    """

    value: float
    errors: dict[str, float]
    replications: int
    shares: Callable[[float], tuple[float, float]] | None = field(default=None, compare=False)

    @property
    def se(self) -> float:
        return math.hypot(*self.errors.values())


def central(value: Any) -> Any:
    return value.value if isinstance(value, Estimate) else value


def propagate(function: Callable[..., Any], *arguments: Any) -> Any:
    """Apply a smooth function of numbers, carrying the errors of any estimates through to first order."""
    centre = [central(argument) for argument in arguments]
    result = function(*centre)
    uncertain = [(i, argument) for i, argument in enumerate(arguments) if isinstance(argument, Estimate)]
    if not uncertain:
        return result
    errors = dict(result.errors) if isinstance(result, Estimate) else {}
    for i, argument in uncertain:
        if se := argument.se:
            above, below = (
                central(function(*centre[:i], centre[i] + step, *centre[i + 1 :])) for step in (se, -se)
            )
            for source, error in argument.errors.items():
                errors[source] = errors.get(source, 0.0) + error * float(above - below) / (2 * se)
    return Estimate(float(central(result)), errors, min(argument.replications for _, argument in uncertain))


def pack(items: list[Any]) -> Any:
    """A list as an array: of floats if that loses nothing, else of objects."""
    if all(type(item) in (float, np.float64) for item in items):
        return np.array(items, dtype=float)
    packed = np.empty(len(items), dtype=object)
    for i, item in enumerate(items):
        packed[i] = item
    return packed


def is_list(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def elementwise(function: Callable[..., Any], *arguments: Any) -> Any:
    """Apply a numerical function to numbers, estimates, or lists of either."""
    if any(isinstance(argument, str) for argument in arguments):
        raise InputError("text is not a number")
    lists = [argument for argument in arguments if is_list(argument)]
    if len(lengths := {len(items) for items in lists}) > 1 and 1 not in lengths:
        raise InputError(f"lists of {' and '.join(map(str, sorted(lengths)))} items cannot be paired")
    mixed = any(isinstance(argument, Estimate) for argument in arguments)
    if lists and (mixed or any(items.dtype == object for items in lists)):
        columns = [a if is_list(a) else [a] * len(lists[0]) for a in arguments]
        return pack([elementwise(function, *row) for row in zip(*columns, strict=True)])
    return propagate(function, *arguments)


def compare(test: Callable[[Any, Any], Any], left: Any, right: Any) -> Truth:
    if isinstance(left, str | Truth) and type(left) is type(right):
        return Truth.of(test(left, right))
    if is_list(left) or is_list(right):
        raise InputError("compare numbers, not lists; use all(... for ...)")
    if math.isnan(central(left)) or math.isnan(central(right)):
        raise Undefined("a value that is compared does not exist")
    if isinstance(left, Estimate) or isinstance(right, Estimate):
        gap = propagate(np.subtract, left, right)
        if abs(gap.value) < DECISIVE * gap.se:
            return Truth.UNDECIDED
    return Truth.of(test(central(left), central(right)))


def every(truths: Any) -> Truth:
    return Truth(min((Truth.of(truth).value for truth in truths), default=Truth.TRUE.value))


def some(truths: Any) -> Truth:
    return Truth(max((Truth.of(truth).value for truth in truths), default=Truth.FALSE.value))


def as_text(value: Any, decimals: int | None = None) -> str:
    """To 7 significant digits, or to fixed decimals."""
    value = central(value)
    if isinstance(value, Truth):
        return value.name.lower()
    if isinstance(value, str):
        return value
    if is_list(value):
        return ", ".join(as_text(item, decimals) for item in value)
    if isinstance(value, Unchecked):
        return "unchecked"
    if isinstance(value, Undefined) or math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "inf" if value > 0 else "-inf"
    if isinstance(value, SampleSize):
        return str(math.ceil(value - 1e-9))
    return f"{value:z.7g}" if decimals is None else f"{value:z.{decimals}f}"
