"""Life tables and inspection tables, in which a row counts both failures and units that did not fail."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lifepick.numerics.arrays import Array
from lifepick.reading.meaning.groups import group_index
from lifepick.reading.meaning.table import Table, Units
from lifepick.reading.vocabulary import WITHDRAWN, says, terms


def read_tally(table: Table, failures: Units) -> Units:
    """Add to each row's failures the units that were last seen running at its time."""
    lower, times, failed, roles = failures.lower, failures.time, failures.count, table.roles
    following = _following(table, times, failures.entry)
    if "inspected" in roles:
        running, lower = _inspected(table, failures, following)
    elif "at risk" in roles:
        running = _leaving(table.counts("at risk") - failed, failed, following)
        cause = "{} at risk is too few for the failures here and the units at risk next"
        remedy = table.option(inspected=roles["at risk"])
        table.refuse(running < 0, "at risk", f"{cause}; if each row has units of its own, give {remedy}")
    else:
        running = _survivors(table, failed, following)
    if ((failures.lower < times) & (running > 0) & (following >= 0)).any():
        table.notes.append("Units withdrawn in an interval were taken to have run to its end.")
    never = np.full(len(times), np.inf)
    entry = None if failures.entry is None else np.tile(failures.entry, 2)
    row = np.tile(np.arange(len(times)), 2)
    return Units(
        np.append(lower, times), np.append(failures.upper, never), np.append(failed, running), row, entry
    )


def without_running_total(table: Table, units: Units) -> Units:
    following, count = _following(table, units.time, units.entry), units.count.copy()
    count[following[following >= 0]] -= units.count[following >= 0]
    table.refuse(count < 0, "count", "the running total {} is below that of an earlier time")
    table.notes.append(f"{table.roles['count'].label} was read as a running total.")
    return replace(units, count=count)


def _following(table: Table, times: Array, entry: Array | None) -> Array:
    """The row with the next time among the same units, or -1."""
    keys = [group_index(table), np.zeros(len(times)) if entry is None else entry]
    order, following = np.lexsort((times, *keys)), np.full(len(times), -1)
    same = np.logical_and(*(np.diff(key[order]) == 0 for key in keys))
    following[order[:-1][same]] = order[1:][same]
    return following


def _leaving(remaining: Array, failed: Array, following: Array) -> Array:
    """Of the units `remaining` after a row, those that the next row does not account for."""
    return remaining - np.where(following < 0, 0, (remaining + failed)[following])


def _is_chain(gone: Array, following: Array) -> bool:
    """Whether the rows follow one lot of units: none appear, and mostly none vanish."""
    between = gone[following >= 0]
    return len(between) > 1 and between.min() >= 0 and 2 * (between == 0).sum() >= len(between)


def _survivors(table: Table, failed: Array, following: Array) -> Array:
    column, counted = table.roles["survivors"], table.counts("survivors", blank=True)
    gone = _leaving(counted, failed, following)
    is_flag = set(counted) == {0, 1} and (counted + failed != 1).any()
    if is_flag and "status" in terms(column.name) and table.options.survivors is None:
        table.warnings.append(
            f"{column.label} was read as a count of survivors; {table.option('count', 'survivors')} confirms "
            f"that. If it is the status of each row, give {table.option('count', status=column)}."
        )
    if says(column.name, WITHDRAWN):
        return counted
    if _is_chain(gone, following) and counted[following >= 0].all():
        table.notes.append(
            f"{column.label} falls by each row's failures, so it was read as the units that remain."
        )
        return gone
    if table.options.survivors is None:
        table.warnings.append(
            f"The units in {column.label} were taken to leave the test at that time, and the failures to "
            f"occur at it; {table.option('count', 'survivors')} confirms that. If each row is a lot "
            "inspected once, give its size in a column headed 'inspected' in place of this one."
        )
    return counted


def _inspected(table: Table, failures: Units, following: Array) -> tuple[Array, Array]:
    """The units found running, and when those found failed had last been seen running."""
    column, failed = table.roles["inspected"], failures.count
    running = table.counts("inspected") - failed
    table.refuse(running < 0, "inspected", "more units failed than the {} inspected")
    first = np.zeros(len(failed)) if failures.entry is None else failures.entry
    lower = np.where(failures.lower < failures.upper, failures.lower, first)
    gone = _leaving(running, failed, following)
    if _is_chain(gone, following) and failed[following >= 0].any() and not gone[following >= 0].any():
        table.notes.append(
            f"{column.label} falls by each row's failures, so the same units were inspected again."
        )
        lower[following[following >= 0]] = failures.time[following >= 0]
        return gone, lower
    may_remain, is_constant = gone.min() >= 0, len(column.codes) == 1
    if (may_remain or is_constant) and len(gone) > 2 and table.options.inspected is None:
        remedy = table.option(at_risk=column) if may_remain else "the units still at risk, with --at-risk"
        table.warnings.append(
            f"Each row was taken to have units of its own; {table.option('inspected')} confirms that. If the "
            f"rows follow one lot, give {remedy}."
        )
    return running, lower
