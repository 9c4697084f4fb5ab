"""What each column may be: what its heading proposes, and what its values and its neighbours allow."""

from __future__ import annotations

import numpy as np

from lifepick.numerics.arrays import Array
from lifepick.reading import vocabulary
from lifepick.reading.meaning import layouts
from lifepick.reading.meaning.table import Field, Table
from lifepick.reading.vocabulary import NUMBER, fold, looks_like_status, says, words

Terms = dict[Field, set[str]]
_ON_THE_CALENDAR = {"installed": "installed", "start": "installed", "removed": "removed", "end": "removed"}
_ON_THE_CALENDAR |= {"entry": "entry date"}


def terms_of(table: Table) -> Terms:
    terms = {column: _terms(column, table.notes) for column in table.unused}
    _recognise_program(table, terms)
    _recognise_dates(table, terms)
    return terms


def may_be_times(table: Table) -> list[Field]:
    return [
        column
        for column in table.unused
        if (column.is_numeric or column.is_ranges)
        and not (column.is_dates or looks_like_status(set(column.codes)))
        and not (column.name and column.is_called_serial and column.is_serial)
    ]


def _terms(column: Field, notes: list[str]) -> set[str]:
    """What the heading says, less what the values rule out."""
    terms = set(vocabulary.terms(column.name))
    dated = {_ON_THE_CALENDAR[term] for term in terms & _ON_THE_CALENDAR.keys()}
    # "Failure time" may be 2,004 hours, but "failure year" is not 2,004 years.
    may_be_years = dated and (vocabulary.is_calendar(column.name) or not terms & {"time", "entry"})
    if terms and (column.is_dates or (may_be_years and column.is_years)):
        return dated
    if not column.is_numeric:  # clock times, say, or nothing at all
        terms -= {"start", "last inspection"} if column.examples else {"last inspection"}
    if not column.examples:  # as where no unit has left service yet
        return dated if vocabulary.is_calendar(column.name) else terms - {"installed"}
    if dated and says(column.name, {"date", "datum"}):  # day numbers, as a spreadsheet keeps dates
        return dated
    if terms & {"count", "entry"} and words(column.name)[-1] in NUMBER | {"entry"} and column.is_row_number:
        if "count" in terms:
            notes.append(f"{column.label} was taken to number the rows; if it counts units, give --count.")
        return set()
    return terms - {"installed", "removed"} | ({"ranges"} if column.is_ranges else set())


def _recognise_program(table: Table, terms: Terms) -> None:
    columns = [*table.roles.values(), *table.unused]
    headings = {fold(column.name).rpartition(".")[2]: column for column in columns}  # R adds a prefix
    for program in layouts.PROGRAMS:
        if not any(headings.keys() >= set(signature.split(",")) for signature in program.signatures):
            continue
        own = {headings[name]: term for name, term in program.headings.items() if name in headings}
        # Beside a heading in words, or if it holds no codes, an x or a c is more likely a covariate.
        others = {role for role, column in table.roles.items() if column not in own}
        others = others.union(*(found for column, found in terms.items() if column not in own))
        statuses = [column for column, term in own.items() if term == "status"]
        if others & {*own.values()} & {"time", "status"} or not all(map(_holds_codes, statuses)):
            continue
        terms.update({column: {term} for column, term in own.items()})
        table.program = program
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
            for column in may_be_times(table):
                if column not in dated and _rise_together(column, ages):
                    table.notes.append(f"Read {column.label} as the times; see --time.")
                    terms[column].add("time")
            return


def _rise_together(column: Field, ages: Array) -> bool:
    """Whether the column holds the same ages, or the use in that time."""
    if column.numbers is None or (rows := np.isfinite(column.numbers + ages)).sum() < 3:
        return False
    return bool(np.corrcoef(column.numbers[rows], ages[rows])[0, 1] > max(0.6, 1 - rows.sum() / 100))
