"""Which column holds what."""

from __future__ import annotations

import re

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.reading import headings
from lifepick.reading.grid import Column, Grid
from lifepick.reading.numbers import MISSING, is_number
from lifepick.reading.options import ReadOptions, named_columns
from lifepick.reading.quoting import listed, quote
from lifepick.reading.status import FAILED, SURVIVED, code, looks_like_status

_REMARK = re.compile(
    r"censor|suspen|surviv|still (?:run|work|ok)|(?:no|not|did not|didn't) fail|unfailed|run-? ?out"
    r"|withdrawn|removed|^running$|^alive$",
    re.IGNORECASE | re.MULTILINE,
)


def assign_roles(grid: Grid, options: ReadOptions, notes: list[str]) -> dict[str, Column]:
    """Role → column, with either time or both lower and upper."""
    named = named_columns(options)
    roles = {role: c for role, name in named.items() if (c := _named(grid, role, name)) is not None}
    if len(set(roles.values())) < len(roles):
        raise InputError("one column is named for two purposes")
    settled = set(named)
    if "time" in named:
        settled |= {"lower", "upper"}
    elif settled & {"lower", "upper"}:
        settled.add("time")
    for role in ("time", "lower", "upper", "status", "count"):
        if role not in settled and (column := _by_heading(_spare(grid, roles), role, notes)):
            roles[role] = column

    if roles.keys() & {"lower", "upper"}:
        _check_bounds(roles)
    elif "time" not in roles:
        roles["time"] = _only_candidate(grid, roles, notes)
    if "time" in roles and "status" not in roles and "status" not in named:
        _look_for_status(grid, roles, notes)
    for column in _spare(grid, roles):
        if headings.hints_at_truncation(column.name) and not named.keys() & {"time", "lower"}:
            raise InputError(
                f"{column.label} suggests units that entered late, which cannot be allowed for; "
                "to ignore it, name the times with --time, or with --lower and --upper"
            )
        if headings.hints_at_censoring(column.name) and "status" not in named and (column.cells != "").any():
            raise InputError(_may_censor(column))
    if options.failed is not None and "status" not in roles:
        raise InputError("--failed needs a status column; name it with --status")
    if ignored := _spare(grid, roles):
        notes.append(f"Ignored: {listed(column.label for column in ignored)}.")
    return roles


def _spare(grid: Grid, roles: dict[str, Column]) -> list[Column]:
    return [column for column in grid.columns if column not in roles.values()]


def _labels(columns: list[Column]) -> str:
    return listed(column.label for column in columns)


def _named(grid: Grid, role: str, name: str) -> Column | None:
    for matches in (
        [c for c in grid.columns if c.name == name],
        [c for c in grid.columns if headings.fold(c.name.lstrip("# ")) == headings.fold(name)],
        [c for c in grid.columns if c.name and headings.words(c.name) == headings.words(name)],
        [c for c in grid.columns if str(c.position + 1) == name],
    ):
        if len(matches) > 1:
            raise InputError(f"several columns are called {quote(name)}; give --{role} a position, such as 1")
        if matches:
            return matches[0]
    if name.lower() == "none" and role in ("status", "count"):
        return None
    raise InputError(f"--{role}: there is no column {quote(name)}; the columns are {_labels(grid.columns)}")


def _by_heading(columns: list[Column], role: str, notes: list[str]) -> Column | None:
    matches = [column for column in columns if headings.role(column.name) == role]
    if role == "count":
        for column in [c for c in matches if headings.fold(c.name) in ("n", "num", "number")]:
            if _is_row_number(column):
                notes.append(
                    f"{column.label} was taken to number the rows; if it counts units, give --count."
                )
                matches.remove(column)
    if role == "time" and len(matches) > 1 and any(headings.hints_at_censoring(c.name) for c in matches):
        raise InputError(
            f"failures and survivors seem to be in separate columns ({_labels(matches)}); "
            "put all the times in one, with a status column or as 120+ for a survivor"
        )
    exact = [column for column in matches if headings.words(column.name) == [role]]
    # "time" beats "age". But two statuses may disagree, and "hours" may be the life beside a clock "time".
    if len(matches) > 1 and len(exact) == 1 and role != "status":
        others = {word for c in matches if c is not exact[0] for word in headings.words(c.name)}
        if others <= {"age", "weight", "n", "number"}:
            return exact[0]
    if len(matches) > 1:
        raise InputError(
            f"several columns could be the {role} ({_labels(matches)}); choose one with --{role}"
        )
    if matches and headings.words(matches[0].name) in (["weight"], ["weights"]):
        raise InputError(
            f"if {matches[0].label} counts units, name it with --count; if not, give --count none"
        )
    return matches[0] if matches else None


def _is_row_number(column: Column) -> bool:
    cells = column.cells[:100].tolist()
    return len(cells) > 2 and any(cells == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def _check_bounds(roles: dict[str, Column]) -> None:
    if "time" in roles:
        raise InputError(
            f"there are both times and interval ends ({_labels(list(roles.values()))}); "
            "choose with --time, or with --lower and --upper"
        )
    for have, lack in (("lower", "upper"), ("upper", "lower")):
        if lack not in roles:
            raise InputError(f"{roles[have].label} has no {lack} end beside it; name that with --{lack}")
    units = [headings.stated_unit(roles[role].name) for role in ("lower", "upper")]
    if all(units) and units[0] != units[1]:
        raise InputError(f"{roles['lower'].label} and {roles['upper'].label} state different units; use one")


def _values(column: Column) -> set[str]:
    """The distinct codes of a column, or enough of them to show that it is not a status."""
    seen: set[str] = set()
    for start in range(0, len(column.cells), 1_000):
        seen.update(column.cells[start : start + 1_000].tolist())
        if len(seen) > 50:
            break
    return set(map(code, seen))


def _only_candidate(grid: Grid, roles: dict[str, Column], notes: list[str]) -> Column:
    """The time column, where no heading announces it."""
    spare = _spare(grid, roles)
    candidates = spare
    if len(spare) > 1:
        candidates = [
            column
            for column in spare
            if any(map(is_number, column.cells[:20]))
            and not looks_like_status(_values(column))
            and not (column.name and headings.is_identifier(column.name))
        ]
        # With no heading to go by, only a first column that does not number the rows is safe.
        if len(candidates) == 1 and not candidates[0].name and candidates[0] is not spare[0]:
            candidates = []
    if len(candidates) == 1 and not (len(spare) > 1 and _is_row_number(candidates[0])):
        if candidates[0].name or len(grid.columns) > 1:
            notes.append(f"Read {candidates[0].label} as the times; see --time.")
        return candidates[0]
    if any(column.name for column in grid.columns):
        raise InputError(
            f"found no time column among {_labels(grid.columns)}; "
            "name it with --time, or give --lower and --upper"
        )
    if grid.delimiter == "," and len(spare) == 2:
        other = "; if each line is one number, give its --decimal mark"
    else:
        other = "; if every value is a time, put one on each line"
    raise InputError(
        f"there are {len(grid.columns)} columns and no header; add one such as time,status or lower,upper, "
        f"or give positions as in --time 1 --count 2{other}"
    )


def _look_for_status(grid: Grid, roles: dict[str, Column], notes: list[str]) -> None:
    """Ignoring a column that marks survivors would count them as failures."""
    spare = _spare(grid, roles)
    suspects = [column for column in spare if _may_be_status(column)]
    if len(suspects) == 1:
        column, values = suspects[0], _values(suspects[0])
        spelled_out = values <= FAILED | SURVIVED and any(len(value) > 2 for value in values)
        second_of_two = len(grid.columns) == 2 and not any(c.name for c in grid.columns)
        if spelled_out or (second_of_two and looks_like_status(values) and "2" not in values):
            meaning = " (1 failed, 0 still running)" if values <= {"0", "1"} else ""
            notes.append(f"Read {column.label} as the status{meaning}; see --status.")
            roles["status"] = column
            return
    if suspects:
        raise InputError(_may_censor(suspects[0]))
    for column in spare:
        if len(_values(column)) > 1 and not column.name and not roles["time"].name and column.position:
            raise InputError(_may_censor(column))
        for start in range(0, len(grid), 10_000):
            cells = column.cells[start : start + 10_000].tolist()
            if _REMARK.search("\n".join(cells)):
                index = start + int(np.argmax([bool(_REMARK.search(cell)) for cell in cells]))
                raise InputError(
                    f"{grid.where(index)} says {quote(column.cells[index])}: {_may_censor(column)}"
                )


def _may_be_status(column: Column) -> bool:
    values = _values(column)
    if headings.is_identifier(column.name) and values <= {"1", "2"}:
        return False
    # Causes of failure are often numbered from 1, or left blank, with 0 or nothing for a survivor.
    causes = {"0", "1"} <= values <= {"0", "1", "2", "3"} and not _is_row_number(column)
    gaps = headings.says_cause(column.name) and bool(values & (MISSING | {"0"}))
    return looks_like_status(values) or causes or gaps or bool(values & FAILED and values & SURVIVED - {"c"})


def _may_censor(column: Column) -> str:
    return (
        f"{column.label} may say which units failed; name the status column with --status, "
        "or give --status none if there is none"
    )
