"""A table with named columns to `LifeData`. Files and Python objects both end here."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.reading import headings
from lifepick.reading.columns import assign_roles
from lifepick.reading.footer import refuse_summaries, without_total
from lifepick.reading.grid import Column, Grid
from lifepick.reading.limits import MAX_UNITS
from lifepick.reading.numbers import decimal_mark, read_numbers
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import quote
from lifepick.reading.status import read_status

Floats = NDArray[np.float64]


def to_life_data(grid: Grid, options: ReadOptions, notes: list[str]) -> LifeData:
    grid = without_total(grid, notes)
    roles = assign_roles(grid, options, notes)
    _refuse_short_rows(grid, roles)
    refuse_summaries(grid, [column for column in grid.columns if column not in roles.values()])
    numeric = [roles[role] for role in ("time", "lower", "upper", "count") if role in roles]
    decimal = options.decimal or decimal_mark(grid, numeric, notes)
    read = _from_times if "time" in roles else _from_bounds
    count = _counts(grid, roles["count"], decimal) if "count" in roles else np.ones(len(grid))
    lower, upper = read(grid, roles, count, decimal, options, notes)
    return LifeData(lower, upper, count, tuple(notes))


def _refuse_short_rows(grid: Grid, roles: dict[str, Column]) -> None:
    # Between spaces an empty cell cannot be seen, so any missing field may have shifted the rest.
    last = grid.columns[-1] if grid.delimiter == " " else max(roles.values(), key=lambda c: c.position)
    short = grid.widths <= last.position
    if short.any():
        index = int(short.argmax())
        shown = quote((grid.delimiter or " ").join(filter(None, grid.row(index))))
        raise InputError(
            f"{grid.where(index)}: {shown} has too few fields, with none for {last.label}; "
            "complete the row, or remove it if it is not a unit"
        )


def _counts(grid: Grid, column: Column, decimal: str) -> Floats:
    units: set[str] = set()
    numbers = read_numbers(grid, column, decimal, "count", units)
    count = numbers.values
    whole = np.isfinite(count) & (count >= 1) & (count == np.floor(count))
    grid.refuse(
        ~whole | numbers.beyond | numbers.before, column, "the count {} is not a whole number, 1 or more"
    )
    if units:
        raise InputError(f"{column.label} holds times, not counts; see --count")
    if count.max() > MAX_UNITS or count.sum() > MAX_UNITS:
        raise InputError(f"the counts add up to more than {MAX_UNITS:,} units, the limit")
    return count


def _from_times(
    grid: Grid, roles: dict[str, Column], count: Floats, decimal: str, options: ReadOptions, notes: list[str]
) -> tuple[Floats, Floats]:
    column = roles["time"]
    numbers = read_numbers(grid, column, decimal, "time", set())
    times, running, before = numbers.values, numbers.beyond, numbers.before
    grid.refuse(np.isnan(times), column, "the time is missing ({}); fill it in or remove the row")
    grid.refuse(times <= 0, column, "the time {} is not positive")
    grid.refuse(np.isinf(times), column, "the time {} is not finite; give a survivor its last known age")
    if status := roles.get("status"):
        failed = read_status(grid, status, options, times, count, running, notes)
        grid.refuse(running & failed, column, "the time {} marks a survivor, but the status says failed")
        grid.refuse(before & ~failed, column, "the time {} marks a failure, but the status says running")
        running = ~failed
    elif not running.any() and options.status is None and headings.says_censored(column.name):
        raise InputError(f"{column.label} may hold survivors; add a status column, or give --status none")
    if len(times) > 5 and not running[-1] and math.isclose(sum(times[:-1].tolist()), times[-1]):
        notes.append(f"The time in {grid.where(-1)} is the sum of those above; if it is a total, remove it.")
    return np.where(before, 0.0, times), np.where(running, np.inf, times)


def _from_bounds(
    grid: Grid, roles: dict[str, Column], count: Floats, decimal: str, options: ReadOptions, notes: list[str]
) -> tuple[Floats, Floats]:
    units: set[str] = set()
    low = read_numbers(grid, roles["lower"], decimal, "lower end", units)
    high = read_numbers(grid, roles["upper"], decimal, "upper end", units)
    lower = np.where(np.isnan(low.values) | np.isneginf(low.values), 0.0, low.values) + 0.0
    upper = np.where(np.isnan(high.values), np.inf, high.values)
    signed = "{} has a censoring sign; in lower and upper columns, leave the open end empty"
    grid.refuse(low.before | (low.beyond & np.isfinite(upper)), roles["lower"], signed)
    grid.refuse(high.beyond | (high.before & (lower > 0)), roles["upper"], signed)
    grid.refuse((lower < 0) | np.isinf(lower), roles["lower"], "the lower end {} is negative or infinite")
    grid.refuse(upper <= 0, roles["upper"], "the upper end {} is not positive")
    grid.refuse(lower > upper, roles["lower"], "the lower end {} is above the upper end")
    grid.refuse((lower == 0) & np.isinf(upper), roles["lower"], "both ends are open, so the row has no time")
    if status := roles.get("status"):
        failed = read_status(grid, status, options, lower, count, np.isinf(upper), notes, has_bounds=True)
        contradicts = "the status {} contradicts the ends; to go by the ends alone, give --status none"
        grid.refuse(
            np.where(failed, np.isinf(upper), np.isfinite(upper) & (lower < upper)), status, contradicts
        )
        upper = np.where(failed, upper, np.inf)
    return lower, upper
