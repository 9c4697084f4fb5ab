"""Which column holds what: by the user's options, then by the layouts, then by values alone."""

from __future__ import annotations

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array
from lifepick.reading import vocabulary
from lifepick.reading.dates import is_date
from lifepick.reading.grid import Grid
from lifepick.reading.meaning import layouts
from lifepick.reading.meaning.layouts import Layout
from lifepick.reading.meaning.table import TALLIES, Field, Table, fields_of
from lifepick.reading.numbers import is_number, is_range
from lifepick.reading.options import AGE_ROLES, UNIT_ROLES, ReadOptions, flag, several
from lifepick.reading.quoting import listed, quote
from lifepick.reading.vocabulary import (
    KINDS,
    MISSING,
    NUMBER,
    STATUS_WORDS,
    fold,
    looks_like_status,
    says,
    words,
)

Terms = dict[Field, set[str]]
_ON_THE_CALENDAR = {"installed": "installed", "start": "installed", "removed": "removed", "end": "removed"}
_ON_THE_CALENDAR |= {"entry": "entry date"}


def assign_roles(grid: Grid, options: ReadOptions, notes: list[str]) -> Table:
    fields = fields_of(grid, options)
    table = Table(grid, options, notes, fields, list(fields))
    _take_named(table)
    terms = {column: _terms(column, notes) for column in table.unused}
    _recognise_program(table, terms)
    _recognise_dates(table, terms)
    if not _fill(table, terms, layouts.TWO_LISTS, AGE_ROLES + UNIT_ROLES):
        if not any(_fill(table, terms, layout, UNIT_ROLES) for layout in layouts.UNITS):
            raise InputError(_no_layout(table, UNIT_ROLES))
        if not table.roles.keys() & {"status", *TALLIES}:
            _status_by_values(table)
        if not any(_fill(table, terms, layout, AGE_ROLES) for layout in layouts.AGES):
            _time_by_values(table, terms)
    _refuse_conflicts(table, terms)
    return table


def labels(columns: list[Field]) -> str:
    return listed(column.label for column in columns)


# The user's options


def _find(table: Table, option: str, name: str) -> Field | None:
    for matches in (
        [c for c in table.fields if c.name == name],
        [c for c in table.fields if c.name and fold(c.name.lstrip("# ")) == fold(name)],
        [c for c in table.fields if words(c.name) and words(c.name) == words(name)],
        [c for c in table.fields if str(c.position + 1) == name],
    ):
        if len(matches) > 1:
            raise InputError(f"several columns are called {quote(name)}; give {option} a position, such as 1")
        if matches:
            return matches[0]
    return None


def _take(table: Table, option: str, name: str) -> Field:
    if not (column := _find(table, option, name)):
        raise InputError(
            f"{option}: there is no column {quote(name)}; the columns are {labels(table.fields)}"
        )
    if column not in table.unused:
        raise InputError(f"{column.label} is named for two purposes")
    table.unused.remove(column)
    return column


def _take_several(table: Table, option: str, given: object) -> list[Field]:
    names = (
        name
        for text in several(given)
        for name in ([text] if _find(table, option, text) else text.split(","))
    )
    return [_take(table, option, name) for name in dict.fromkeys(map(str.strip, names))]


def _take_named(table: Table) -> None:
    options = table.options
    for role, name in options.columns.items():
        is_none = role in ("status", "count") and name.lower() == "none"
        is_moment = role == "entry" and (is_date(name) or is_number(name))  # the same for every unit
        if _find(table, flag(role), name) or not (is_none or is_moment):
            table.roles[role] = _take(table, flag(role), name)
    if (
        isinstance(options.as_of, str)
        and not options.as_of.isdigit()
        and _find(table, "--as-of", options.as_of)
    ):
        table.roles["as of"] = _take(table, "--as-of", options.as_of)
    table.by = _take_several(table, "--by", options.by)
    _take_several(table, "--ignore", options.ignore)
    if not table.roles and not table.unused:
        raise InputError("--by and --ignore leave no column for the times")


# What each column may be


def _terms(column: Field, notes: list[str]) -> set[str]:
    """What the heading says, less what the values rule out."""
    terms = set(vocabulary.terms(column.name))
    dated = {_ON_THE_CALENDAR[term] for term in terms & _ON_THE_CALENDAR.keys()}
    # "Failure time" may be 2,004 hours, but "failure year" is not 2,004 years.
    may_be_years = dated and (vocabulary.is_calendar(column.name) or not terms & {"time", "entry"})
    if terms and (column.is_dates or (may_be_years and column.is_years)):
        return dated
    if column.numbers is None:  # clock times, say, or nothing at all
        terms -= {"start", "last inspection"} if column.examples else {"last inspection"}
    if not column.examples:  # as where no unit has left service yet
        return dated if vocabulary.is_calendar(column.name) else terms
    if dated and says(column.name, {"date", "datum"}):  # day numbers, as a spreadsheet keeps dates
        return dated
    if terms & {"count", "entry"} and words(column.name)[-1] in NUMBER | {"entry"} and column.is_row_number:
        if "count" in terms:
            notes.append(f"{column.label} was taken to number the rows; if it counts units, give --count.")
        return set()
    return terms - {"installed", "removed"}


def _recognise_program(table: Table, terms: Terms) -> None:
    headings = {fold(column.name).rpartition(".")[2]: column for column in table.fields}  # R adds a prefix
    for program in layouts.PROGRAMS:
        if any(headings.keys() >= set(signature.split(",")) for signature in program.signatures):
            # Beside a heading in words, x and c are more likely covariates.
            own = {headings[name]: {term} for name, term in program.headings.items() if name in headings}
            taken = set().union(*own.values()) & {"time", "status"}
            rivals = any(taken & found for column, found in terms.items() if column not in own)
            statuses = [column for column, found in own.items() if "status" in found]
            if not rivals and all(_holds_codes(column) for column in statuses):
                terms.update(own)
                table.convention = program.codes
                return


def _holds_codes(column: Field) -> bool:
    codes = set(column.codes)
    return looks_like_status(codes) or set() < codes <= {"-1", "0", "1", "2", "3"}


def _recognise_dates(table: Table, terms: Terms) -> None:
    """Two columns of dates, one never after the other, are a start and an end under any headings."""
    dated = [column for column in table.unused if column.is_dates]
    if not dated and any(terms[column] & {"installed", "removed"} for column in table.unused):
        dated = [column for column in table.unused if column.is_years]
    if len(dated) != 2 or "time" in table.roles or any(terms[c] & {"time", "lower"} for c in table.unused):
        return
    for start, end in (dated, dated[::-1]):
        ages = end.moments - start.moments
        if np.isfinite(start.moments).all() and np.mean(ages < 0) < 0.2 and "removed" not in terms[start]:
            terms[start], terms[end] = terms[start] or {"installed"}, terms[end] or {"removed"}
            for column in _may_be_times(table):
                if column not in dated and _rise_together(
                    column, ages
                ):  # the same ages, or the use in that time
                    table.notes.append(f"Read {column.label} as the times; see --time.")
                    terms[column].add("time")
            return


def _rise_together(column: Field, ages: Array) -> bool:
    if column.numbers is None or (rows := np.isfinite(column.numbers + ages)).sum() < 3:
        return False
    with np.errstate(all="ignore"):
        return bool(np.corrcoef(column.numbers[rows], ages[rows])[0, 1] > max(0.6, 1 - rows.sum() / 100))


# The layouts


def _fill(table: Table, terms: Terms, layout: Layout, scope: tuple[str, ...]) -> bool:
    """Give the layout's roles to their columns, if it fits. It must have room for all that the user named."""
    named = {role for role in table.roles if role in scope}
    denied = table.options.columns.keys() - table.roles.keys()
    if not named <= layout.needs.keys() | layout.may.keys() or denied & layout.needs.keys():
        return False
    has_codes = table.options.failed is not None or table.options.left is not None
    if has_codes and scope is not AGE_ROLES and not named & TALLIES and "status" not in layout.may:
        return False
    found: dict[str, list[Field]] = {}
    spare = list(table.unused)
    for role, wanted in (layout.needs | layout.may).items():
        if role not in named | denied:
            matches = next(filter(None, ([c for c in spare if term in terms[c]] for term in wanted)), [])
            if matches:
                found[role] = _preferred(role, matches)
                spare = [column for column in spare if column not in matches]
            elif role in layout.needs:
                return False
    insisted = bool(named & layout.needs.keys() - {"count", "entry"})
    insisted |= "start" in layout.needs and table.options.as_of is not None
    if not insisted and any(terms[column].intersection(layout.unless) for column in spare):
        return False
    chosen = {role: matches[0] for role, matches in found.items()}
    own = {role: column for role, column in table.roles.items() if role in scope or scope is AGE_ROLES}
    if not layout.needs.keys() <= named and not layout.when(own | chosen):
        return False
    for role, matches in found.items():
        if len(matches) > 1:
            option = flag(role) if role in AGE_ROLES + UNIT_ROLES else "--ignore"
            raise InputError(f"several columns could be the {role} ({labels(matches)}); choose with {option}")
        table.give(role, matches[0])
    return True


def _preferred(role: str, matches: list[Field]) -> list[Field]:
    """Time beats age. But "hours" may be the life beside a clock "time", and two statuses may disagree."""
    if role == "status" and len(matches) > 1:
        return [column for column in matches if len(column.codes) in range(1, 5)] or matches
    exact = [column for column in matches if words(column.name) == [role]]
    others = {word for column in matches if column not in exact for word in words(column.name)}
    return exact if exact and others <= {"age", "n", "number"} else matches


def _no_layout(table: Table, scope: tuple[str, ...]) -> str:
    return f"{' and '.join(flag(role) for role in table.roles if role in scope)} cannot be combined"


# Values alone


def _status_by_values(table: Table) -> None:
    """Under any heading, a column that spells out what became of the units is the status."""
    if "status" in table.options.columns or len(table.fields) < 2:
        return
    suspects = [column for column in table.unused if looks_like_status(set(column.codes))]
    spelled = [c for c in suspects if _is_spelled_out(set(c.codes) - MISSING)]
    if not any(c.name for c in table.fields) and len(table.fields) == 2:
        spelled = [c for c in suspects if c is table.fields[1] and "2" not in c.codes]
    if len(spelled) == 1:
        table.notes.append(f"Read {spelled[0].label} as the status; see --status.")
        table.give("status", spelled[0])


def _is_spelled_out(codes: set[str]) -> bool:
    # Left and right may be the sides of a machine, or of truncation; C and F may be makes.
    telling = (codes - {"left", "right", "c", "f", "s", "+", "rc", "lc", "ic", "nf", "uf"}) or codes == {
        "f",
        "s",
    }
    return codes <= STATUS_WORDS and bool(telling) and not codes <= KINDS["right"]


def _may_be_times(table: Table) -> list[Field]:
    return [
        column
        for column in table.unused
        if (column.numbers is not None or any(map(is_range, column.examples)))
        and not (column.is_dates or looks_like_status(set(column.codes)))
        and not (column.name and column.is_called_serial and column.is_serial)
    ]


def _time_by_values(table: Table, terms: Terms) -> None:
    """The only column that could hold times, where no heading announces them."""
    for have, lack in (("lower", "upper"), ("upper", "lower"), ("start", "end"), ("end", "start")):
        lone = [c for c in table.unused if have in terms[c] and have in ("lower", "upper")]
        if have in table.roles and table.roles.keys() & {lack, "time"}:
            raise InputError(_no_layout(table, AGE_ROLES))
        if column := table.roles.get(have) or next(iter(lone), None):
            raise InputError(f"{column.label} has no {lack} column beside it; name that with --{lack}")
    spare = table.unused
    candidates = spare if len(spare) == 1 else [c for c in _may_be_times(table) if "entry" not in terms[c]]
    if len(candidates) > 1 and all(column.name for column in candidates):
        likely = [c for c in candidates if len(c.codes) != 1 and not vocabulary.mentions_identifier(c.name)]
        candidates = likely or candidates
    # With no heading to go by, only a first column that does not number the rows is safe.
    if len(candidates) == 1 and (len(spare) == 1 or _is_safe(candidates[0], spare)):
        if candidates[0].name or len(table.fields) > 1:
            table.notes.append(f"Read {candidates[0].label} as the times; see --time.")
        terms[candidates[0]] = {"time"}
        if any(_fill(table, terms, layout, AGE_ROLES) for layout in layouts.AGES):
            return
    raise InputError(_no_times(table))


def _is_safe(column: Field, spare: list[Field]) -> bool:
    return not column.is_row_number and (bool(column.name) or column is spare[0])


def _no_times(table: Table) -> str:
    if any(column.name for column in table.fields):
        return (
            f"found no time column among {labels(table.fields)}; name it with --time, "
            "or the ends of intervals with --lower and --upper, or dates with --start and --end"
        )
    other = "if every value is a time, put one on each line"
    if table.grid.delimiter == "," and len(table.unused) == 2:
        other = "if each line is one number, give its --decimal mark"
    return (
        f"there are {len(table.fields)} columns and no header; add one such as time,status or lower,upper, "
        f"or give positions as in --time 1 --count 2; {other}"
    )


def _refuse_conflicts(table: Table, terms: Terms) -> None:
    roles, options = table.roles, table.options
    ends = [column for end in ("lower", "upper") for column in table.unused if end in terms[column]]
    if "time" in roles and options.time is None and len(ends) > 1:
        raise InputError(
            f"there are both times and interval ends ({labels([roles['time'], *ends])}); "
            "choose with --time, or with --lower and --upper"
        )
    for option, given in (("--failed", options.failed), ("--left", options.left)):
        if given is not None and "status" not in roles:
            raise InputError(f"{option} needs a status column; name it with --status")
    if options.as_of is not None and "start" not in roles:
        raise InputError("--as-of needs the dates in and out of service; name them with --start and --end")
