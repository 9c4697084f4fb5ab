"""Units of time, and how many of one make another."""

from lifepick.numerics.arrays import Real

HOURS = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1, "days": 24, "weeks": 168}
HOURS |= {"months": 730.5, "years": 8766}  # a year has 365.25 days
SUFFIXES = {"h": "hours", "d": "days", "w": "weeks", "mo": "months", "y": "years"}


def converted(value: Real, unit: str, wanted: str) -> Real:
    return value * HOURS[unit] / HOURS[wanted]


def with_unit(number: str, unit: str | None) -> str:
    return f"{number} {unit.removesuffix('s' * (number == '1'))}" if unit else number
