"""Checks on the numbers that users pass to the public functions."""

import math
import reprlib
from contextlib import suppress
from numbers import Real

from lifepick.basics.errors import InputError


def number(name: str, value: object) -> float:
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):  # a whole number can be too large for a float
            if math.isfinite(value):
                return float(value)
    raise InputError(f"{name} must be a finite number, not {reprlib.repr(value)}")


def whole_number(name: str, value: object, least: int, most: int = 10**10) -> int:
    whole = int(value) if number(name, value).is_integer() else None  # type: ignore[call-overload]
    if whole is None or not least <= whole <= most:
        raise InputError(
            f"{name} must be a whole number from {least:,} to {most:,}, not {reprlib.repr(value)}"
        )
    return whole


def checked_seed(seed: object) -> int:
    return whole_number("seed", seed, 0, 2**64)
