"""Files and Python objects in, life data out. docs/data-files.md says what is accepted.

1. `tables` turns any source into a `Grid` of text under headings.
2. `meaning.roles` gives each column its role, by the user's options, its `terms` and the table of `layouts`.
3. `meaning.lifetimes` reads the units from those columns, with `status`, `calendar`, `tallies` and `gaps`.
4. `meaning.doubts` accounts for every column that is left over, with the tests of values in `suspects`.
5. `meaning.unit` finds the unit of time, and `groups` and `modes` divide the units.
"""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.reading.grid import Grid
from lifepick.reading.meaning.doubts import judge_unused, refuse_truncation
from lifepick.reading.meaning.groups import groups_of
from lifepick.reading.meaning.lifetimes import read_units
from lifepick.reading.meaning.modes import doubt_groups, modes_of, possible_modes
from lifepick.reading.meaning.roles import assign_roles
from lifepick.reading.meaning.unit import in_shown_unit
from lifepick.reading.options import ReadOptions
from lifepick.reading.result import Account, Reading
from lifepick.reading.tables.files import file_table
from lifepick.reading.tables.header import without_total
from lifepick.reading.tables.objects import is_table, list_table, object_table, ready_made

__all__ = ["Account", "ReadOptions", "Reading", "read_life_data"]


def read_life_data(data: Any, options: ReadOptions = ReadOptions(), **beside: Any) -> Reading:  # noqa: B008
    """Take a path, times, a DataFrame or dict of columns, scipy's `CensoredData`, or `LifeData`.

    `status`, `count`, `entry`, `by` and `mode` may stand `beside` a list of times, as arrays of its length.
    """
    roles = ("status", "count", "entry", "by", "mode")
    beside = {role: beside[role] for role in roles if beside.get(role) is not None}
    is_path, life = isinstance(data, str | os.PathLike), ready_made(data)
    if not (is_path or life or is_table(data)):
        return _interpret(*list_table(data, beside, options), [])
    if isinstance(beside.get("by"), list | tuple):  # the names of several columns
        options = replace(options, by=beside.pop("by"))
    if beside:
        raise InputError(
            f"an array of {next(iter(beside))} goes with a list of times; in a table, name its column"
        )
    if life:
        if options.gaps or any(given is not None for given in (options.entry, options.by, options.mode)):
            raise InputError("entry, by, mode and gaps need a table, or a list of times")
        return Reading(life, Account.of(life), unit=options.unit)
    notes: list[str] = []
    grid = file_table(os.fspath(data), options, notes) if is_path else object_table(data)
    return _interpret(grid, options, notes)


@np.errstate(all="ignore")  # a column that is only being judged may hold anything
def _interpret(grid: Grid, options: ReadOptions, notes: list[str]) -> Reading:
    table = assign_roles(without_total(grid, notes), options, notes)
    refuse_truncation(table)
    units = read_units(table)
    doubt_groups(table, units)
    judge_unused(table, units)
    units, unit = in_shown_unit(table, units)
    data = units.life_data(tuple(notes))
    read = Account.of(data, columns=table.account(), codes=table.codes)
    parts = groups_of(table, units), modes_of(table, units), possible_modes(table, units)
    return Reading(data, read, table.warnings, *parts, unit, table.unit == "days" and not options.unit)
