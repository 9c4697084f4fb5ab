"""Asset registers: ages from the dates, years or meter readings at which units entered and left service."""

from __future__ import annotations

import math

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array, Mask
from lifepick.reading.dates import ORDERS, UNREADABLE, day_of, days_of, is_date, orders_of, year_of
from lifepick.reading.meaning.status import read_status
from lifepick.reading.meaning.table import Field, Table, Units
from lifepick.reading.quoting import quote
from lifepick.reading.vocabulary import is_calendar, says, terms

_ROLES = ("start", "end", "entry", "as of")
_SPREADSHEET_DAY = 25_569  # of 1 January 1970


def still_in_service(table: Table) -> Mask:
    """Beside a column of ages, the rows with no end."""
    table.notes.append(f"Units with nothing in {table.roles['end'].label} were read as still running.")
    return np.isnan(table.roles["end"].moments)


def read_register(table: Table, count: Array) -> Units:
    dated = any(table.roles[role].is_dates for role in ("start", "end"))
    moments, order = _dates(table) if dated else _numbers(table)
    start, end = moments["start"], moments["end"]
    table.refuse(~np.isfinite(start), "start", "the start is missing ({}); fill it in or remove the row")
    table.refuse(end < start, "end", "the end {} is before the start")
    for role, given in (
        ("as of", table.as_of),
        ("entry", None if "entry" in moments else table.options.entry),
    ):
        if given is not None:
            own = moments.get(role, np.full(len(start), np.nan))
            moments[role] = np.where(np.isnan(own), _moment(table, role, str(given), order), own)

    is_open = np.isnan(end)
    if is_open.any():
        example = "a number like the others" if order is None else "a date such as 2024-12-31"
        cause = f"there is no end; say when such units were last seen running, with --as-of and {example}"
        table.refuse(is_open & np.isnan(moments.get("as of", np.nan)), "end", cause)
        table.refuse(is_open & (moments["as of"] < start), "start", "the start {} is after --as-of")
        if "as of" not in table.roles and (end > moments["as of"]).any():
            table.warnings.append(
                "Some units left service after --as-of, so the others were probably watched for longer than "
                "was assumed. Give the day on which the records were last brought up to date."
            )
        end = np.where(is_open, moments["as of"], end)
    age, running, left = end - start, is_open, np.zeros(len(start), bool)
    if "status" in table.roles:
        kinds = read_status(table, age, count, is_open)
        table.refuse(is_open & ~kinds["right"], "status", "the status {} says failed, but there is no end")
        table.refuse(kinds["interval"], "status", "the status {} needs ages, with --lower and --upper")
        running, left = kinds["right"], kinds["left"]

    entry = np.fmax(moments["entry"] - start, 0) if "entry" in moments else np.zeros(len(start))
    table.refuse(age < entry, "end", "the end {} is before the unit came under observation")
    lower, upper = np.where(left, entry, age), np.where(running, np.inf, age)
    if (at_once := upper == entry).any():
        if order is None and not table.roles["start"].is_years:
            table.refuse(at_once, "end", "the end {} is not after the start")
        table.notes.append(
            f"{count[at_once].sum():,.0f} unit(s) failed on the day or in the year in which they were first "
            "seen, and count as failed within it."
        )
        upper[at_once] += 1
    return Units(lower, upper, count, entry=entry)


def holds_day_numbers(column: Field) -> bool:
    """As a spreadsheet keeps dates."""
    return says(column.name, {"date", "datum"}) and 10_000 < column.filled.min(initial=math.inf) < 80_000


def _numbers(table: Table) -> tuple[dict[str, Array], None]:
    moments = {role: table.numbers(role, role).values for role in _ROLES if role in table.roles}
    start, end = table.roles["start"], table.roles["end"]
    if start.is_years:
        moments["end"][moments["end"] == 9999] = np.nan
        table.unit = "years"
        if table.options.start is None and "start" in terms(start.name) and not is_calendar(start.name):
            table.warnings.append(
                f"{start.label} and {end.label} were read as calendar years; {table.option('start', 'end')} "
                f"confirms that. If units failed between these ages, give "
                f"{table.option(lower=start, upper=end)}."
            )
    else:
        table.unit = "days" if holds_day_numbers(start) else None
    table.notes.append(f"Ages are {end.label} less {start.label}.")
    return moments, None


def _dates(table: Table) -> tuple[dict[str, Array], str]:
    """In the one order of day and month under which all are dates, and no unit ends before it starts."""
    columns = {role: table.roles[role] for role in _ROLES if role in table.roles}
    orders = max((orders_of(cell) for column in columns.values() for cell in column.examples), key=len)
    orders = (table.options.date_order,) if table.options.date_order else orders
    readings = {order: {role: days_of(c.cells, order) for role, c in columns.items()} for order in orders}
    faults = {
        order: (
            sum(int((days == UNREADABLE).sum()) for days in read.values()),
            (read["end"] < read["start"]).any(),
        )
        for order, read in readings.items()
    }
    order, *rivals = (order for order in orders if faults[order] == min(faults.values()))
    for role, days in readings[order].items():
        table.refuse(days == UNREADABLE, role, "{} is not a date like the others; write it as 2024-12-31")
        for rival in rivals:
            choice = f"give --date-order {order} or --date-order {rival} (day, month, year)"
            table.refuse(
                np.abs(readings[rival][role] - days) > 0, role, f"{{}} can be read in two ways; {choice}"
            )
    evidence = (
        f", with dates read as {order}, the only order that fits" if len(orders) > 1 and not rivals else ""
    )
    table.unit = "days"
    table.notes.append(f"Ages run from {columns['start'].label} to {columns['end'].label}{evidence}.")
    return readings[order], order if evidence else table.options.date_order or ""


def _moment(table: Table, role: str, text: str, order: str | None) -> float:
    """An option's date, on the scale of the columns. `order` is "" if their dates do not show one."""
    option, start = "--" + role.replace(" ", "-"), table.roles["start"]
    if order is None and not is_date(text):
        try:
            return float(np.asarray_chkfinite(float(text)))
        except ValueError:
            raise InputError(f"{option} {quote(text)} is not a date, a number or a column") from None
    days = {day for each in ([order] if order else ORDERS) if math.isfinite(day := day_of(text, each))}
    if len(days) != 1:
        raise InputError(f"{option} {quote(text)} is not a column or a clear date; write it as 2024-12-31")
    if order is not None:
        return days.pop()
    if start.is_years:
        return year_of(day := days.pop()) if start.is_whole else 1970 + day / 365.2425
    if holds_day_numbers(start):
        return days.pop() + _SPREADSHEET_DAY
    raise InputError(f"{option} must be a number, since {start.label} holds numbers and not dates")
