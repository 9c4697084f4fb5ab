"""An event log, whose times are readings of one running clock. The lives are the gaps between them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array
from lifepick.reading.dates import days_of, orders_of
from lifepick.reading.meaning.calendar import holds_day_numbers
from lifepick.reading.meaning.groups import group_index
from lifepick.reading.meaning.table import TALLIES, Table, Units
from lifepick.reading.vocabulary import CUMULATIVE, is_calendar, says

_LONGEST_FIRST = 5  # times the longest of the other gaps


def _previous(table: Table, clock: Array) -> Array | None:
    """The reading before each one in its group, NaN for the first. None if the clock does not run one way."""
    group = group_index(table)
    for direction in (1, -1):  # a log may have its newest entry on top
        rows = np.argsort(group, kind="stable")[::direction]
        previous = np.full(len(clock), np.nan)
        previous[rows[1:]] = np.where(np.diff(group[rows]) == 0, clock[rows[:-1]], np.nan)
        if not (previous > clock).any():
            return previous
    return None


def dated_clock(table: Table) -> Array:
    """Days since the first entry, in the order of day and month under which the log runs one way."""
    column, told = table.roles["time"], table.options.date_order
    orders = (told,) if told else max(map(orders_of, column.examples), key=len)
    readings = sorted((days_of(column.cells, order) for order in orders), key=lambda d: -np.isfinite(d).sum())
    table.refuse(
        ~np.isfinite(readings[0]), "time", "{} is not a date like the others; write it as 2024-12-31"
    )
    readings = [days for days in readings if np.isfinite(days).all()]
    days, *rivals = [days for days in readings if _previous(table, days) is not None] or readings[:1]
    for rival in rivals:
        table.refuse(rival != days, "time", "{} can be read in two ways; give --date-order dmy, mdy or ymd")
    table.unit = "days"
    return days - days.min()


def as_gaps(table: Table, units: Units) -> Units:
    """A calendar has no 0, so there the first entry only starts the clock."""
    clock, exact = units.time, units.lower == units.upper
    if (
        "time" not in table.roles
        or table.roles.keys() & {"survivor time", *TALLIES}
        or units.entry is not None
    ):
        raise InputError("--gaps needs one column of clock readings, with one event in each row and no entry")
    table.refuse(~(exact | units.running), "time", "--gaps needs the exact reading of each event, not {}")
    table.refuse(units.count != 1, "time", "--gaps needs one event in each row, but {} has another count")
    if (previous := _previous(table, clock)) is None:
        rows = np.append(False, (np.diff(clock) < 0) & (np.diff(group_index(table)) == 0))
        remedy = "sort the log, or if it holds several machines, name their column with --by"
        table.refuse(rows, "time", f"the clock goes back to {{}}; {remedy}")
        raise InputError(f"--gaps: the clock does not run one way; {remedy}")
    column, first = table.roles["time"], np.isnan(previous)
    if holds_day_numbers(column) or (column.is_years and is_calendar(column.name)):
        table.unit = "years" if column.is_years else "days"
    is_dated = table.unit is not None
    # Rounded, or equal gaps between different readings would differ in the last digit.
    gaps = np.round(clock - np.nan_to_num(previous), 12 - int(np.log10(max(clock.max(), 1e-280))))
    count = units.count * ~(first & is_dated)
    cause = "a failure at {} leaves no time since the event before; remove one of the two rows"
    table.refuse((gaps == 0) & exact & (count > 0), "time", cause)
    if (
        not is_dated
        and len(gaps) > 4
        and gaps[first].max() > _LONGEST_FIRST * gaps[~first].max(initial=0) > 0
    ):
        table.warnings.append(
            f"The first gap, from 0, is far longer than the rest. If {column.label} did not start at 0, "
            "subtract its first reading from every row."
        )
    table.notes.append(
        f"The lives are the gaps between readings of {column.label}, from "
        f"{'the first entry' if is_dated else '0'}. Each event is taken to leave the unit as good as new."
    )
    return replace(units, lower=gaps, upper=np.where(exact, gaps, np.inf), count=count)


def doubt_clock(table: Table, units: Units) -> None:
    """Sorted lives look just like a clock, so only a heading can raise the doubt."""
    column = table.roles.get("time")
    if not column or table.options.time is not None or not says(column.name, CUMULATIVE | {"clock"}):
        return
    if len(units.count) > 2 and (np.diff(units.time) >= 0).all():
        table.warnings.append(
            f"{column.label} was read as lives; {table.option('time')} confirms that. If it is one "
            "running clock, and the lives are the gaps between its readings, give --gaps."
        )
