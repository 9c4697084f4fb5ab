"""Rows that sum up the table and are not units."""

from __future__ import annotations

import math
import re

from lifepick.basics.errors import InputError
from lifepick.reading.grid import Column, Grid
from lifepick.reading.quoting import quote

_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt)\W*", re.IGNORECASE)
_SUMMARY = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|mean|average|avg|median|std\.? ?dev|min|max|mttf|mtbf)"
    r"(?: (?:time|life|hours|units|failures))?\W*",
    re.IGNORECASE,
)


def without_total(grid: Grid, notes: list[str]) -> Grid:
    """Drop a last row that is called a total and holds nothing but the sums of the columns above it."""
    last = [(column, column.cells[-1]) for column in grid.columns if column.cells[-1]]
    labels = [cell for _, cell in last if _TOTAL.fullmatch(cell)]
    if len(grid) > 2 and len(labels) == 1 and all(cell in labels or _is_sum(c) for c, cell in last):
        notes.append(f"Skipped {grid.where(-1)}, a total.")
        return grid.take(slice(-1))
    return grid


def refuse_summaries(grid: Grid, spare: list[Column]) -> None:
    """A label in an ignored column may be all that tells a summary from a unit."""
    for column in spare:
        for start in range(0, len(grid), 10_000):
            cells = column.cells[start : start + 10_000].tolist()
            if label := next(filter(_SUMMARY.fullmatch, cells), None):
                where = grid.where(start + cells.index(label))
                raise InputError(f"{where}: {quote(label)} looks like a summary, not a unit; remove the row")


def _is_sum(column: Column) -> bool:
    try:
        values = [float(cell.rstrip("+").replace(",", ".") or 0) for cell in column.cells]
        return math.isclose(math.fsum(values[:-1]), values[-1], rel_tol=1e-9)
    except (ValueError, OverflowError):
        return False
