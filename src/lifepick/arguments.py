"""Checks on the numbers that users pass to the public functions."""

import math
from numbers import Real

from lifepick.errors import InputError


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def whole_number(name: str, value: object, least: int, most: int = 10**10) -> int:
    if not number(name, value).is_integer() or not least <= number(name, value) <= most:
        raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}")
    return int(value)  # type: ignore[call-overload]


def checked_seed(seed: object) -> int:
    return whole_number("seed", seed, 0, 2**64)
