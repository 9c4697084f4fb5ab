"""Which column holds what: by the user's options, then by the layouts, then by values alone."""

from __future__ import annotations

from lifepick.basics.errors import InputError
from lifepick.reading import vocabulary
from lifepick.reading.dates import is_date
from lifepick.reading.grid import Grid
from lifepick.reading.meaning import layouts
from lifepick.reading.meaning.layouts import Layout
from lifepick.reading.meaning.table import TALLIES, Field, Table, fields_of
from lifepick.reading.meaning.terms import Terms, may_be_times, terms_of
from lifepick.reading.numbers import is_number
from lifepick.reading.options import AGE_ROLES, UNIT_ROLES, ReadOptions, flag, several
from lifepick.reading.quoting import listed, quote
from lifepick.reading.vocabulary import (
    KINDS,
    MISSING,
    NO,
    OUTCOMES,
    STATUS_WORDS,
    YES,
    fold,
    looks_like_status,
    says,
    words,
)


def assign_roles(grid: Grid, options: ReadOptions, notes: list[str]) -> Table:
    fields = fields_of(grid, options)
    table = Table(grid, options, notes, fields, list(fields))
    _take_named(table)
    terms = terms_of(table)
    if options.gaps:
        _clock_of_dates(table, terms)
    if not _fill(table, terms, layouts.TWO_LISTS, AGE_ROLES + UNIT_ROLES):
        if not any(_fill(table, terms, layout, UNIT_ROLES) for layout in layouts.UNITS):
            raise InputError(_no_layout(table, UNIT_ROLES))
        if not table.roles.keys() & {"status", *TALLIES}:
            _status_by_values(table)
        if table.mode and not table.roles.keys() & {"status", *TALLIES}:
            table.roles["status"] = table.mode
        if not any(_fill(table, terms, layout, AGE_ROLES) for layout in layouts.AGES):
            _time_by_values(table, terms)
        if not table.roles.keys() & {"status", *TALLIES}:
            _status_by_zero_times(table)
    _refuse_conflicts(table, terms)
    return table


def _labels(columns: list[Field]) -> str:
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
            f"{option}: there is no column {quote(name)}; the columns are {_labels(table.fields)}"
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
    if options.as_of is not None:  # a date, a column, or a column and the date for its blanks
        given = str(options.as_of)
        name, _, rest = (given, "", "") if _find(table, "--as-of", given) else given.partition(",")
        if not given.isdigit() and _find(table, "--as-of", name):
            table.roles["as of"], given = _take(table, "--as-of", name), rest.strip()
        table.as_of = given or None
    if options.mode is not None:
        column = _find(table, "--mode", str(options.mode))
        is_status = column and column is table.roles.get("status")
        table.mode = column if is_status else _take(table, "--mode", str(options.mode))
    table.by = _take_several(table, "--by", options.by)
    _take_several(table, "--ignore", options.ignore)
    if not table.roles and not table.unused:
        raise InputError("--by and --ignore leave no column for the times")


# The layouts


def _fill(table: Table, terms: Terms, layout: Layout, scope: tuple[str, ...]) -> bool:
    """Give the layout's roles to their columns, if it fits. It must have room for all that the user named."""
    named = {role for role in table.roles if role in scope}
    denied = table.options.columns.keys() - table.roles.keys()
    if not named <= layout.needs.keys() | layout.may.keys() or denied & layout.needs.keys():
        return False
    has_status = any(getattr(table.options, name) is not None for name in ("status", "failed", "left"))
    if layout.marks_survivors and has_status and not named & TALLIES:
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
            raise InputError(
                f"several columns could be the {role} ({_labels(matches)}); choose with {option}"
            )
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


def _status_by_zero_times(table: Table) -> None:
    """No unit fails at age 0. So a column such as "churned" that says no in all those rows is the status."""
    outcomes = [c for c in table.unused if says(c.name, OUTCOMES) and set() < set(c.codes) <= YES | NO]
    if len(outcomes) != 1 or "time" not in table.roles or "status" in table.options.columns:
        return
    new = table.roles["time"].moments == 0
    if new.any() and outcomes[0].among(NO)[new].all() and outcomes[0].among(YES).any():
        table.notes.append(
            f"Read {outcomes[0].label} as the status, going by the rows at age 0; see --status."
        )
        table.give("status", outcomes[0])


def _clock_of_dates(table: Table, terms: Terms) -> None:
    dated = [column for column in table.unused if column.is_dates]
    if len(dated) == 1 and "time" not in table.roles and not any("time" in found for found in terms.values()):
        table.give("time", dated[0])


def _is_spelled_out(codes: set[str]) -> bool:
    # Left and right may be the sides of a machine, or of truncation; C and F may be makes.
    telling = any(len(value) > 2 for value in codes - {"left", "right"}) or codes == {"f", "s"}
    return codes <= STATUS_WORDS and telling and not codes <= KINDS["right"]


def _time_by_values(table: Table, terms: Terms) -> None:
    """The only column that could hold times, where no heading announces them."""
    for have, lack in (("lower", "upper"), ("upper", "lower"), ("start", "end"), ("end", "start")):
        lone = [c for c in table.unused if have in terms[c] and have in ("lower", "upper")]
        if have in table.roles and table.roles.keys() & {lack, "time"}:
            raise InputError(_no_layout(table, AGE_ROLES))
        if column := table.roles.get(have) or next(iter(lone), None):
            raise InputError(f"{column.label} has no {lack} column beside it; name that with --{lack}")
    spare = table.unused
    candidates = spare if len(spare) == 1 else [c for c in may_be_times(table) if "entry" not in terms[c]]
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
            f"found no time column among {_labels(table.fields)}; name it with --time, "
            "or the ends of intervals with --lower and --upper, or dates or readings with --start and --end"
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
            f"there are both times and interval ends ({_labels([roles['time'], *ends])}); "
            "choose with --time, or with --lower and --upper"
        )
    for option, given in (("--failed", options.failed), ("--left", options.left)):
        if given is not None and "status" not in roles:
            raise InputError(f"{option} needs a status column; name it with --status")
    if options.as_of is not None and "start" not in roles:
        raise InputError("--as-of needs the dates in and out of service; name them with --start and --end")
