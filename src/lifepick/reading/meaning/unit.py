"""The unit that the times are in, where the file states it, and the one in which they are shown."""

from __future__ import annotations

import re
from dataclasses import replace

from lifepick.basics.errors import InputError
from lifepick.data.units import HOURS, converted
from lifepick.reading.meaning.table import Field, Table, Units
from lifepick.reading.vocabulary import fold, words

_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "min mins minute",
    "hours": "h hr hrs hour stunden heures horas",
    "days": "d day tage jours dias",
    "weeks": "wk wks week",
    "months": "mo month",
    "years": "y yr yrs year",
    "cycles": "cycle",
    "kilocycles": "kcycles",
    "kilohours": "kh",
    "km": "kilometers kilometres",
    "miles": "mi mile",
    "revolutions": "revs",
}
_UNITS = {word: unit for unit, others in _SPELLINGS.items() for word in (unit, *others.split())}
_ONLY_IN_BRACKETS = {"s", "d", "y", "min", "mi", "mo"}  # elsewhere they may mean something else
_SCALED = re.compile(r"\d|\b(?:k|x|m|per|log|ln|tens?|hundreds?|thousands?|millions?|kilo|mega|mio|tsd)\b")


def _stated_in(text: str) -> str | None:
    """A heading such as "hours x 1000" states no unit that could be converted."""
    text = fold(text).replace("_", " ")
    bracketed = re.findall(r"[(\[](\w+)[)\]]", text)
    plain = set(re.findall(r"[a-z]+", text)) - _ONLY_IN_BRACKETS
    found = {_UNITS[word] for word in (*plain, *bracketed) if word in _UNITS}
    return found.pop() if len(found) == 1 and not _SCALED.search(text) else None


def _of_column(table: Table, column: Field) -> str | None:
    heading = column.name if re.search(r"[(\[]", column.name) else " ".join(words(column.name))
    return _stated_in(f"{heading} {table.grid.captions.get(column.position, '')}")


def _stated_unit(table: Table) -> str | None:
    """From dates or years, else from the cells, else from the headings."""
    if table.unit:
        return table.unit
    if table.units_met:
        return _UNITS.get(next(iter(table.units_met)))
    roles = ("time", "survivor time", "lower", "upper") + ("start", "end") * ("start" in table.roles)
    found = {_of_column(table, table.roles[role]) for role in roles if role in table.roles} - {None}
    return found.pop() if len(found) == 1 else None


def in_shown_unit(table: Table, units: Units) -> tuple[Units, str | None]:
    """`--unit` converts times whose unit the file states, and names the unit of any others."""
    stated, wanted = _stated_unit(table), table.options.unit
    if not (stated and wanted) or stated == wanted:
        return units, wanted or stated
    if stated not in HOURS:
        raise InputError(f"--unit: the times are in {stated}, which cannot be shown in {wanted}")
    if not table.unit:
        table.notes.append(f"The times were converted from {stated} to {wanted}.")
    lower, upper = (converted(ends, stated, wanted) for ends in (units.lower, units.upper))
    entry = None if units.entry is None else converted(units.entry, stated, wanted)
    return replace(units, lower=lower, upper=upper, entry=entry), wanted
