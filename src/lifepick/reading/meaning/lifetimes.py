"""The units that a table holds, from the columns that have roles."""

from __future__ import annotations

import math
import re
from dataclasses import replace

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array, Mask
from lifepick.reading.meaning.calendar import read_register, still_in_service
from lifepick.reading.meaning.gaps import as_gaps, dated_clock, doubt_clock
from lifepick.reading.meaning.layouts import SURV
from lifepick.reading.meaning.status import read_status
from lifepick.reading.meaning.table import TALLIES, Table, Units
from lifepick.reading.meaning.tallies import read_tally, without_running_total
from lifepick.reading.numbers import Numbers
from lifepick.reading.quoting import quote
from lifepick.reading.vocabulary import CENSORED, CUMULATIVE, NO, is_calendar, is_unit, says, terms

_NEIGHBOURS = 5  # the last few times, whose ties show how many would share the largest by chance


def read_units(table: Table) -> Units:
    roles = table.roles
    _refuse_short_rows(table)
    if "survivor time" in roles:
        return as_gaps(table, _two_lists(table)) if table.options.gaps else _two_lists(table)
    is_tally = bool(roles.keys() & TALLIES)
    count = table.counts("count", blank=is_tally)
    if "start" in roles:
        units = read_register(table, count)
    else:
        units = Units(*(_from_times if "time" in roles else _from_ends)(table, count), count)
        units = _with_entry(table, units)
    if "count" in roles and says(roles["count"].name, CUMULATIVE):
        units = without_running_total(table, units)
    if is_tally:
        units = read_tally(table, units)
    elif "count" in roles and not ("status" in roles or units.running.any() or table.options.count):
        _doubt_lone_count(table, count)
    if table.options.gaps:
        units = as_gaps(table, units)
    else:
        doubt_clock(table, units)
        _doubt_run_outs(table, units)
    unused = (units.lower == 0) & np.isinf(units.upper) & (units.count > 0)
    if unused.any():
        table.notes.append(f"Left out {units.count[unused].sum():,.0f} unit(s) still running at age 0.")
        units = replace(units, count=np.where(unused, 0, units.count))
    if not units.count.any():
        raise InputError("the data hold no units: every count is 0, or every unit is still running at age 0")
    return units


def _doubt_run_outs(table: Table, units: Units) -> None:
    """Where nothing marks survivors, a pile of units at the largest time suggests that the test stopped."""
    marked = table.roles.keys() & {"status", *TALLIES} or table.options.status is not None
    if marked or "time" not in table.roles or (units.lower != units.upper).any():
        return
    sizes: list[float] = []
    earlier = units.count > 0
    while earlier.any() and len(sizes) <= _NEIGHBOURS:
        tied = earlier & (units.time == units.time[earlier].max())
        sizes.append(units.count[tied].sum())
        earlier &= ~tied
    if len(sizes) > 2 and sizes[0] >= 2 * max(sizes[1:]):
        last = f"{units.time[units.count > 0].max():.12g}"
        table.warnings.append(
            f"{sizes[0]:,.0f} units share the largest time, {last}, and were read as failures; --status none "
            f"confirms that. If they are run-outs that had not failed, write {last}+ or add a status column."
        )


def _doubt_lone_count(table: Table, count: Array) -> None:
    column = table.roles["count"]
    if set(count) == {0, 1} and "upper" not in table.roles:
        table.warnings.append(
            f"Rows with 0 in {column.label} were left out; {table.option('count')} confirms that. If they "
            f"are survivors, give {table.option(status=column)}."
        )
    elif "count" not in terms(column.name):
        table.warnings.append(
            f"{column.label} was read as the number that failed at each time, with no unit left running; "
            f"{table.option('count')} confirms that. If some were, add a column headed 'number removed'."
        )


def _refuse_short_rows(table: Table) -> None:
    grid = table.grid
    used = [column for role, column in table.roles.items() if role not in ("survivor time", "end")] + table.by
    if "survivor time" in table.roles:
        used = [table.fields[0]]
    # Between spaces an empty cell cannot be seen, so any missing field may have shifted the rest.
    last = table.fields[-1] if grid.delimiter == " " else max(used, key=lambda column: column.position)
    if (short := grid.widths <= last.position).any():
        index = int(short.argmax())
        shown = quote((grid.delimiter or " ").join(filter(None, grid.row(index))))
        raise InputError(
            f"{grid.where(index)}: {shown} has too few fields, with none for {last.label}; "
            "complete the row, or remove it if it is not a unit"
        )


def _two_lists(table: Table) -> Units:
    parts = []
    for role, counted in (("time", "count"), ("survivor time", "survivors")):
        numbers = table.numbers(role, "age")
        blank = np.isnan(numbers.values)
        count = table.counts(counted, blank)
        signed = numbers.before | (numbers.beyond & (role == "time"))
        table.refuse(signed | np.isinf(numbers.values), role, "the time {} is not a plain number")
        table.refuse(blank & (count > 0) & (counted in table.roles), role, "the time is missing ({})")
        parts.append((numbers.values[~blank], count[~blank], np.flatnonzero(~blank)))
    lower, count, row = map(np.concatenate, zip(*parts, strict=True))
    failures, survivors = table.roles["time"], table.roles["survivor time"]
    may_be_counts = (
        failures.is_whole and survivors.is_whole and len(row) == 2 * len(table.grid) == count.sum()
    )
    if may_be_counts and (other := next((c for c in table.unused if len(c.codes) != 1), None)):
        table.warnings.append(
            f"{failures.label} and {survivors.label} were read as two lists of times. If they count the "
            f"units at each {other.label}, give {table.option(time=other, count=failures)} "
            f"{table.option(survivors=survivors)}."
        )
    is_staggered = len(set(row)) == len(row)
    for column, (*_, rows) in zip((failures, survivors), parts, strict=True):
        if (gaps := rows != np.arange(len(rows))).any() and not is_staggered and not table.by:
            table.warnings.append(
                f"{column.label} has no time in {table.grid.where(int(gaps.argmax()))}, which was skipped. "
                "Fill it in if a unit is missing, or else close the gap."
            )
    return Units(lower, np.where(np.arange(len(row)) < len(parts[0][0]), lower, np.inf), count, row)


def _from_times(table: Table, count: Array) -> tuple[Array, Array]:
    column, roles = table.roles["time"], table.roles
    is_dated = table.options.gaps and column.is_dates
    unmarked = np.zeros(len(count), bool)
    numbers = (
        Numbers(dated_clock(table), unmarked, unmarked, {}) if is_dated else table.numbers("time", "time")
    )
    times, running, before = numbers.values, numbers.beyond, numbers.before
    table.refuse(np.isnan(times), "time", "the time is missing ({}); fill it in or remove the row")
    table.refuse(np.isinf(times), "time", "the time {} is not finite; give a survivor its last known age")
    lower = np.where(before, 0.0, times)
    lower[list(numbers.opens)] = list(numbers.opens.values())
    if "lower" in roles:
        seen = table.numbers("lower", "lower end").values
        table.refuse((seen < 0) | (seen > times), "lower", "the lower end {} is negative or above the time")
        lower = np.where(np.isnan(seen), lower, seen)
    if "end" in roles:
        running = running | still_in_service(table)
    if "status" in roles:
        kinds = read_status(table, times, count, running)
        table.refuse(
            running & ~kinds["right"], "time", "the time {} marks a survivor, but the status says failed"
        )
        table.refuse(
            before & kinds["right"], "time", "the time {} marks a failure, but the status says running"
        )
        needs_lower = (
            "the status {} needs both ends of the interval; name the column of lower ends with --lower"
        )
        table.refuse(kinds["interval"] & (lower == times), "status", needs_lower)
        if kinds["interval"].any():  # the other failures are then exact, whenever they were last inspected
            lower[kinds["exact"]] = times[kinds["exact"]]
        running, lower[kinds["left"]] = kinds["right"], 0
    elif not running.any() and table.options.status is None and says(column.name, CENSORED):
        raise InputError(f"{column.label} may hold survivors; add a status column, or give --status none")
    table.refuse(times < 0, "time", "the time {} is not positive; correct it, or remove the row")
    if not is_dated and (at_once := (times == 0) & ~running & (count > 0)).any():
        table.refuse(
            at_once, "time", f"the time {{}} is not positive; {_zero_remedies(table, times, at_once)}"
        )
    if (
        len(times) > 5
        and times[-1]
        and not running[-1]
        and math.isclose((times[:-1] / times.max()).sum(), times[-1] / times.max())
    ):
        where = table.grid.where(-1)
        table.notes.append(f"The time in {where} is the sum of those above; if it is a total, remove it.")
    if is_calendar(column.name) and column.is_years and table.options.time is None and not table.options.gaps:
        table.warnings.append(
            f"{column.label} was read as ages, but looks like calendar years. If so, name it with --end, and "
            f"the years of installation with --start; if not, give {table.option('time')}."
        )
    lower[running], times[running] = times[running], np.inf
    return lower, times


def _zero_remedies(table: Table, times: Array, at_once: Mask) -> str:
    """Until a status says so, such a row need not be a failure: it may hold survivors, or no unit at all."""
    first = f"{min(times[times > 0].min(initial=1), 1):g}"
    remedies = []
    for column in table.unused:
        if column.levels and len(column.codes) > 1 and column.among(NO | {""})[at_once].all():
            if "status" not in table.roles and len(column.codes) <= 3:
                remedies.append(
                    f"if {column.label} says which units failed, give {table.option(status=column)}"
                )
            if "count" not in table.roles and column.is_whole and column.filled.max() > 1:
                remedies.append(f"if {column.label} counts the units, give {table.option(count=column)}")
    if "status" not in table.roles:
        remedies = remedies[:3] or ["if the unit is still running, name the status column or write 0+"]
    return "; ".join(
        [*remedies, f"{'only ' * bool(remedies)}if it failed before time {first}, write <{first}"]
    )


def _from_ends(table: Table, count: Array) -> tuple[Array, Array]:
    low, high = table.numbers("lower", "lower end"), table.numbers("upper", "upper end")
    _refuse_two_units(table)
    lower = np.where(np.isnan(low.values) | np.isneginf(low.values), 0.0, low.values) + 0.0
    upper = np.where(np.isnan(high.values) | (high.values == -1), np.inf, high.values)  # -1 is WeibullR's
    signed = "{} has a censoring sign; in lower and upper columns, leave the open end empty"
    table.refuse(low.before | (low.beyond & np.isfinite(upper)), "lower", signed)
    table.refuse(high.beyond | (high.before & (lower > 0)), "upper", signed)
    table.refuse((lower < 0) | np.isinf(lower), "lower", "the lower end {} is negative or infinite")
    if "status" in table.roles:
        is_surv = table.program.codes == SURV
        kinds = read_status(table, lower, count, np.isinf(upper) & (not is_surv))
        if is_surv:  # time2 means nothing but in an interval
            upper = np.where(
                kinds["interval"] | (kinds["exact"] & (upper > lower) & (upper != 1)), upper, lower
            )
        lower, upper = _with_status(table, lower, upper, kinds)
    elif "start" in terms(table.roles["lower"].name) and table.options.lower is None:
        _doubt_intervals(table, lower, upper)
    table.refuse((upper <= 0) & (count > 0), "upper", "the upper end {} is not positive")
    table.refuse(lower > upper, "lower", "the lower end {} is above the upper end")
    both_open = ~np.isfinite(low.values) & np.isinf(upper) & (lower == 0) & (count > 0)
    table.refuse(both_open, "lower", "both ends are open, so the row has no time")
    return lower, upper


def _refuse_two_units(table: Table) -> None:
    columns = [table.roles["lower"], table.roles["upper"]]
    stated = [re.search(r"[(\[](\w{1,12})[)\]]", column.name) for column in columns]
    if len({unit[1].lower().removesuffix("s") for unit in stated if unit and is_unit(unit[1])}) > 1:
        raise InputError(f"{columns[0].label} and {columns[1].label} state different units; use one")


def _with_status(table: Table, lower: Array, upper: Array, kinds: dict[str, Mask]) -> tuple[Array, Array]:
    """A unit with one time may have it at either end, or at both."""
    left, right, is_open = kinds["left"], kinds["right"], np.isinf(upper)
    two_times = (lower != upper) & ~is_open
    clash = (right & two_times) | (left & two_times & (lower > 0)) | (~(left | right) & is_open)
    if clash.any():
        low, high = table.roles["lower"], table.roles["upper"]
        remedies = {
            f"if {high.label} is every unit's last age and {low.label} its last inspection": (
                not is_open.any() and table.option(time=high, lower=low)
            ),
            f"if {low.label} is its age at entry": not is_open.any() and table.option(time=high, entry=low),
            "to go by the ends alone": (
                not ((left | right) & (lower == upper)).any() and table.option(ignore=table.roles["status"])
            ),
        }
        advice = "".join(f"; {case}, give {options}" for case, options in remedies.items() if options)
        table.refuse(clash, "status", f"the status {{}} contradicts the ends{advice or '; correct the row'}")
    return np.where(left, 0.0, lower), np.where(right, np.inf, np.where(left & is_open, lower, upper))


def _doubt_intervals(table: Table, lower: Array, upper: Array) -> None:
    """A start and an end may be two readings of a clock. Intervals have a first, a count, or equal ends."""
    is_readout = "count" in table.roles and np.isin(upper, lower).any()
    if not (
        is_readout or (lower == upper).any() or np.isnan(table.numbers("lower", "lower end").values).any()
    ):
        low, high = table.roles["lower"], table.roles["upper"]
        table.warnings.append(
            f"Each unit was taken to fail between {low.label} and {high.label}; "
            f"{table.option('lower', 'upper')} confirms that. If its life is their difference, give "
            f"{table.option(start=low, end=high)}."
        )


def _with_entry(table: Table, units: Units) -> Units:
    column, given = table.roles.get("entry"), table.options.entry
    if not column:
        return units if given is None else _entering_together(given, units)
    if column.is_dates:
        raise InputError(
            f"{column.label} holds dates; give ages at entry, or all dates with --start and --end"
        )
    if given is None and (column.numbers is None or (column.numbers > units.time).any()):
        if column.examples:
            table.warnings.append(
                f"{column.label} was not used, since some of its values are not ages below the time. If they "
                f"should be, correct them; if it means nothing, give {table.option(ignore=column)}."
            )
        del table.roles["entry"]
        return units
    entry = table.numbers("entry", "entry age").values
    entry = np.where(np.isnan(entry) | np.isneginf(entry), 0.0, entry)
    late = ((entry > units.time) | (entry == units.upper)) & (units.count > 0)
    table.refuse(entry < 0, "entry", "the entry age {} is negative")
    table.refuse(late, "entry", "the entry age {} is not below the time (right truncation is not modelled)")
    if (
        given is None
        and "start" in terms(column.name)
        and not says(table.roles["time"].name, {"stop", "tstop"})
    ):
        time = table.roles["time"]
        table.warnings.append(
            f"{column.label} was read as the age at entry; {table.option('time', 'entry')} confirms that. "
            f"If a life is {time.label} less it, give {table.option(start=column, end=time)}; if it is the "
            f"last inspection, {table.option(time=time, lower=column)}."
        )
    return replace(units, lower=np.maximum(units.lower, entry), entry=entry)


def _entering_together(given: str, units: Units) -> Units:
    try:
        age = float(given)
    except ValueError:
        raise InputError(
            "a date for --entry needs dates in and out of service; see --start and --end"
        ) from None
    if not 0 <= age < units.time[units.count > 0].min():
        raise InputError(f"--entry: there is no column {quote(given)}, nor is it an age below every time")
    return replace(units, lower=np.maximum(units.lower, age), entry=np.full(len(units.count), age))
