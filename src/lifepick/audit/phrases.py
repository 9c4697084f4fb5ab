"""Values and lists, as they stand in a sentence."""

import re
from collections.abc import Iterable
from typing import Any

from lifepick.basics.words import in_series
from lifepick.expressions.values import Estimate, SampleSize, Truth, Undefined, as_text, central, is_list


def brief(value: Any, digits: int = 5) -> str:
    """To a few significant digits."""
    if is_list(value):
        return ", ".join(brief(item, digits) for item in value)
    text = as_text(value)
    if isinstance(value, str | Truth | Undefined | SampleSize) or text.lstrip("-").isalnum():
        return text
    return f"{central(value):.{digits if abs(central(value)) < 10**digits else 5}g}"


def with_error(value: float, se: float) -> str:
    """To the first digit of the standard error."""
    decimals = max(-int(f"{se:.0e}".partition("e")[2]), 0)
    return f"{value:.{decimals}f} ± {se:.{decimals}f}"


def listed(items: Iterable[str], most: int = 1000) -> str:
    """As `a, b and c`, or beyond `most` items as `a, b and 3 more`."""
    names = list(items)
    names = [*names[: most - 1], f"{len(names) - most + 1} more"] if len(names) > most else names
    return in_series(names)


def outcome(truth: Any, behind: Any) -> str:
    """What we find of a conclusion, where the paper file has no words for it."""
    if isinstance(truth, Undefined):
        return f"It cannot be tested: {truth}."
    said = {Truth.TRUE: "It holds", Truth.FALSE: "It does not hold"}.get(truth, "It is not refuted")
    values = [] if behind is None else list(behind) if is_list(behind) else [behind]
    return f"{said}; we obtain {listed((brief(v, 4) for v in values), 8)}." if values else f"{said}."


def filled(text: str, behind: Any) -> str:
    """Outside mathematics, {1} is the first value to three digits, {1%} a percentage and {1+} rounded up."""
    values = [] if behind is None else list(behind) if is_list(behind) else [behind]

    def fill(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        if not 1 <= int(match[1]) <= len(values):
            raise ValueError(f"found: {match[0]} asks for a value that `value` does not give")
        value = values[int(match[1]) - 1]
        if match[2] == "+" and isinstance(size := central(value), float):
            return as_text(SampleSize(size))
        if match[2] and isinstance(share := central(value), float):
            return f"{share:.{2 if 0.995 < share < 1 else 1 if share < 0.1 else 0}%}"
        return (
            with_error(value.value, value.se) if isinstance(value, Estimate) else brief(value, 3)
        ).replace("-", "−")

    return re.sub(r"\$[^$]*\$|\{(\d{1,3})([%+]?)\}", fill, text)
