"""Cells to dates, as days since 1970."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from datetime import date

import numpy as np

from lifepick.numerics.arrays import Array
from lifepick.reading.grid import Cells, blocks
from lifepick.reading.vocabulary import KINDS, MISSING, code

ORDERS = ("dmy", "mdy", "ymd")
UNREADABLE = -math.inf
_EPOCH = date(1970, 1, 1)
_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: month for month, name in enumerate(_NAMES.split(), 1) for size in (3, 4, 9)}
_PART = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_DATE = re.compile(
    rf"'?{_PART}(?:\.? |[-/.]){_PART}(?:[.,]? |[-/.])(\d{{1,4}})"
    r"(?:(?:t|,? +)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|([-+])(\d\d):?(\d\d))?)?"
)
_SHORT_FORMS = (  # and how each is written in full
    (re.compile(r"((?:1[89]|20)\d\d)([01]\d)([0-3]\d)"), r"\1-\2-\3"),
    (re.compile(r"((?:1[89]|20)\d\d)[-/](\d\d?)"), r"\1-\2-1"),
    (re.compile(r"(\d\d?|[a-z]{3,9})[-/ ]((?:1[89]|20)\d\d)"), r"\2-\1-1"),
)
_MAY_BE_DATE = re.compile(r"'?(?:\w+[-/ ]|\w+\.(?:\w+\.| )|\d{8}$)")
_NO_DATE = MISSING | KINDS["right"] | {"present", "current", "open"}


def day_of(cell: str, order: str) -> float:
    """NaN if the cell says that there is no date. `order` applies only where the cell does not show it."""
    text = cell[:60].lower()
    if not (match := _DATE.fullmatch(text)):
        full = (short.expand(form) for pattern, form in _SHORT_FORMS if (short := pattern.fullmatch(text)))
        if not (match := _DATE.fullmatch(next(full, ""))):
            return math.nan if code(text) in _NO_DATE else UNREADABLE
    first, second, third, hour, minute, seconds, half, sign, zone_hours, zone_minutes = match.groups()
    if first.isalpha() or len(first) == 4:
        order = "mdy" if first.isalpha() else "ymd"
    elif second.isalpha() and (order != "ymd" or len(third) == 4):
        order = "dmy"
    year, month, day = (dict(zip(order, (first, second, third), strict=True))[part] for part in "ymd")
    if len(year) not in (2, 4) or len(day) > 2:
        return UNREADABLE
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
        days = (date(century + int(year), _MONTHS.get(month) or int(month), int(day)) - _EPOCH).days
    except ValueError:
        return UNREADABLE
    if year == "9999":  # databases write this for "never"
        return math.nan
    hours = int(hour or 0) % (12 if half else 25) + 12 * (half == "pm") + int(minute or 0) / 60
    zone = int(sign + "1") * (int(zone_hours) + int(zone_minutes) / 60) if sign else 0
    return days + (hours - zone + float(seconds or 0) / 3600) / 24


def is_date(cell: str) -> bool:
    return bool(_MAY_BE_DATE.match(cell)) and any(math.isfinite(day_of(cell, order)) for order in ORDERS)


def orders_of(cell: str) -> tuple[str, ...]:
    """The orders that are worth trying on dates written like this one."""
    return ORDERS if re.match(r"'?\d\d?([-/. ])\d\d?\1\d", cell) else ORDERS[:1]


def days_of(cells: Cells, order: str) -> Array:
    days = np.empty(len(cells))
    known: dict[str, float] = {}
    for rows, texts in blocks(cells):
        if all(not text or (len(text) in (10, 19) and text[4] == "-" and text < "3") for text in texts):
            with suppress(ValueError):
                days[rows] = (np.array(texts, "M8[s]") - np.datetime64(0, "s")) / np.timedelta64(1, "D")
                continue
        known = known if len(known) < 100_000 else {}
        known.update({text: day_of(text, order) for text in set(texts).difference(known)})
        days[rows] = list(map(known.__getitem__, texts))
    return days


def year_of(day: float) -> int:
    return date.fromordinal(_EPOCH.toordinal() + math.floor(day)).year
