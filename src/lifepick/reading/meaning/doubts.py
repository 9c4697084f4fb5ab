"""Accounting for the columns that have no role.

One that could change the answer draws a warning with the options that settle it. The table is refused only
where every answer would be wrong.
"""

from __future__ import annotations

import re

from lifepick.basics.errors import InputError
from lifepick.reading.grid import blocks
from lifepick.reading.meaning.suspects import Suspect, status_remedy
from lifepick.reading.meaning.table import Field, Table, Units
from lifepick.reading.quoting import listed, quote
from lifepick.reading.vocabulary import MISSING, says, words

_MOST_WARNINGS = 6
_SUMMARY = re.compile(
    r"^(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|mean|average|avg|median|std\.? ?dev|min|max|mttf|mtbf)"
    r"(?: (?:time|life|hours|units|failures))?[^\w\n]*$",
    re.IGNORECASE | re.MULTILINE,
)
_SURVIVAL = re.compile(
    r"censor|suspen(?:ded|sion$)|surviv|still (?:run|work|ok)|(?:no|not|did not|didn't) fail|unfailed"
    r"|run-? ?out|withdrawn|removed|^running$|^alive$",
    re.IGNORECASE | re.MULTILINE,
)
_UNTRUNCATED = MISSING | {"0", "inf", "-inf", "no", "false"}


def refuse_truncation(table: Table) -> None:
    """Truncation changes every fit, so a column that announces it cannot be passed over."""
    announced = [
        column
        for column in table.unused
        if any(word.startswith("trun") and word != "trunk" for word in words(column.name))
        or table.program.headings.get(column.name.lower()) == "right truncation"
    ]
    marked = [column for column in announced if not (column.codes and set(column.codes) <= _UNTRUNCATED)]
    for column in marked:
        if says(column.name, {"right", "upper", "tr"}) or {"right", "interval"} & set(column.codes):
            raise InputError(
                f"{column.label} marks right truncation, which is not modelled: units are in the data only "
                "because they had failed by some time. Give the units that had not failed too, as survivors"
            )
    if marked and table.options.entry is None and "entry" not in table.roles:
        column = max(marked, key=lambda column: column.filled.max(initial=0))
        entry = table.option(entry=column) if len(column.filled) else "those ages with --entry"
        raise InputError(
            f"{column.label} suggests truncation. If units came under observation at these ages, give "
            f"{entry}. Right truncation is not modelled. If it means nothing, give "
            f"{table.option(ignore=column)}"
        )
    table.unused = [column for column in table.unused if column not in announced]


def judge_unused(table: Table, units: Units) -> None:
    """The warnings come in order: a plain status, and then by how far each column could move the answer."""
    found = {}
    for column in table.unused:
        suspect = Suspect(table, units, column)
        _refuse_telltale_text(table, column, suspect.knows_survivors)
        found[column] = suspect.meanings()
    # There is only one status, so other columns need not be doubted just for having few codes.
    has_status = any(meaning.plain for meanings in found.values() for meaning in meanings)
    doubted = [
        (column, kept)
        for column, meanings in found.items()
        if (kept := [m for m in meanings if m.plain or not (has_status and m.is_status)])
    ]
    doubted.sort(key=lambda doubt: max((meaning.plain, meaning.shift) for meaning in doubt[1]), reverse=True)
    for column, meanings in doubted[:_MOST_WARNINGS]:
        table.warnings.append(
            f"{column.label} was not used, but could be {'; or '.join(m.text for m in meanings)}. "
            f"Give {table.option(ignore=column)} if it means nothing."
        )
    if rest := [column.label for column, _ in doubted[_MOST_WARNINGS:]]:
        table.warnings.append(
            f"There are such doubts about {listed(rest, 50)} too. They are spelled out once --ignore or "
            "another option has settled those above."
        )


def _refuse_telltale_text(table: Table, column: Field, knows_survivors: bool) -> None:
    """Words in an unused column may be all that tells a summary, or a survivor, from a failure."""
    ignore = table.option(ignore=column)
    if cell := _first_saying(table, column, _SUMMARY):
        raise InputError(
            f"{cell}, which looks like a summary; remove the row, or if it is a unit, give {ignore}"
        )
    if (
        not knows_survivors
        and table.options.status is None
        and (cell := _first_saying(table, column, _SURVIVAL))
    ):
        raise InputError(
            f"{cell}, so {column.label} may say which units failed; give {status_remedy(table, column)}; "
            f"or if all failed, {ignore}"
        )


def _first_saying(table: Table, column: Field, pattern: re.Pattern[str]) -> str | None:
    if column.levels and not any(map(pattern.search, column.levels[1])):
        return None
    for rows, cells in blocks(column.cells):
        if pattern.search("\n".join(cells)):
            row = next(row for row, cell in enumerate(cells) if pattern.search(cell))
            return f"{table.grid.where(rows.start + row)} says {quote(cells[row])}"
    return None
