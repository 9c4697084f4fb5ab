"""What each column of a table of fits holds, going by its heading and its neighbours."""

import re
from typing import NamedTuple

from lifepick.papers.drafting.entries import Entry
from lifepick.papers.drafting.headings import (
    is_error_heading,
    is_estimate_heading,
    key_of,
    parameter_in,
    statistic_of,
)
from lifepick.papers.drafting.sheet import Heading, Sheet

KS, P_VALUE = statistic_of("K-S"), statistic_of("p-value")
_COUNT = re.compile(r"k|p|df|(n|no|num|number)?(of)?par(s|ams?|ameters)?")


class Column(NamedTuple):
    """`kind` is estimate, error, count (of parameters), statistic or other. A statistic has `readings`."""

    kind: str
    heading: str
    readings: tuple[str, ...] = ()
    part: str = ""  # the wide heading above, where the same columns come round again beside it


def _p_value(heading: Heading, tests: list[tuple[str, ...]], cells: list[list[Entry]]) -> Column:
    """It belongs to the test that its heading names, or else to the last one before it."""
    text = " ".join(heading)
    words = (*heading[:-1], *re.split(r"[ ()_]", heading[-1]))
    named = [test for test in map(statistic_of, words) if test not in ((), P_VALUE)]
    if named == [KS] and heading[-1].endswith(")") and any(len(cell) > 1 for cell in cells):
        return Column("statistic", text, KS)  # as in "K-S (p-value)"
    earlier = [test for test in tests if test not in (("a_star",), ("w_star",))]  # these come without one
    of_ks = "ks" in key_of(text) or (named or earlier)[-1:] == [KS]
    return Column("statistic", text, P_VALUE) if of_ks else Column("other", text)


def _column(heading: Heading, before: list[Column], cells: list[list[Entry]]) -> Column:
    text, last = " ".join(heading), heading[-1] if heading else ""
    tests = [column.readings for column in before if column.readings not in ((), P_VALUE)]
    under_estimates = any(map(is_estimate_heading, heading[:-1]))
    if statistic_of(last) == P_VALUE or (key_of(last) == "p" and tests[-1:] == [KS]):
        return _p_value(heading, tests, cells)
    readings = next(filter(None, map(statistic_of, (text, *heading[::-1]))), ())
    if readings and not (under_estimates and len(last) == 1):
        return Column("statistic", text, readings)
    if is_error_heading(last) and before and before[-1].kind in ("estimate", "error"):
        return Column("error", text)
    if not under_estimates and all(len(cell) == 1 and cell[0].text.isdigit() for cell in cells):
        if _COUNT.fullmatch(key_of(last)) and all(0 < int(cell[0].text[:9]) < 10 for cell in cells):
            return Column("count", text)
        if key_of(last) in ("n", "m", "r"):
            return Column("other", text)
    if is_estimate_heading(last) or parameter_in(last) or not (last or tests):
        return Column("estimate", next(filter(None, map(parameter_in, heading[::-1])), ""))
    return Column("estimate", "") if all(cell[0].name for cell in cells) else Column("other", text)


def columns_of(sheet: Sheet) -> list[Column]:
    columns: list[Column] = []
    for j, heading in enumerate(sheet.columns):
        columns.append(_column(heading, columns, [row.cells[j] for row in sheet.rows if j in row.cells]))
    marks = [c.readings or c.heading for c in columns if c.kind in ("statistic", "estimate") and c.heading]
    if 0 < len(set(marks)) <= len(marks) / 2 and all(len(heading) > 1 for heading in sheet.columns):
        return [column._replace(part=top) for column, (top, *_) in zip(columns, sheet.columns, strict=True)]
    return columns
