"""A sheet as its printed numbers, each with the words and the settings of its row and its column."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median
from typing import Any, NamedTuple

from lifepick.manuscripts.tables.found import Found
from lifepick.manuscripts.tables.sheet import Row, Sheet
from lifepick.manuscripts.text.entries import Entry, is_bare_number
from lifepick.manuscripts.text.headings import key_of, parameter_in
from lifepick.manuscripts.values.plain_table import Line, plain_tables
from lifepick.manuscripts.values.settings import (
    TRUE,
    Settings,
    name_of,
    names_in,
    of_case,
    split_label,
    stated,
)
from lifepick.manuscripts.values.words import key, pattern, says, statistic_in
from lifepick.papers.printed import Printed


@dataclass(eq=False)
class Number:
    row: str  # the ids in the paper file
    column: str
    entry: Entry
    place: int  # within its cell, from 0
    words: list[str]  # its labels that are no settings, from the outermost row label to the innermost heading
    settings: Settings

    @property
    def printed(self) -> Printed:
        return Printed(self.entry.text)


class Grid(NamedTuple):
    table: dict[str, Any]  # as drafted with nothing defined
    numbers: list[Number]
    caption: str  # with the footnote
    fixed: Settings  # by the caption

    @property
    def text(self) -> str:
        """The caption, and each heading and label once."""
        return " ".join([self.caption, *dict.fromkeys(word for one in self.numbers for word in one.words)])

    @property
    def other_subject(self) -> str:
        """The word, such as "regression", which shows that it is not about plain samples of one family."""
        found = re.search(rf"(?i)(?:{pattern('another_subject')})\w*", self.text)
        return found[0] if found else ""


def _decimals(rows: list[Row], j: int) -> int:
    return max((Printed(entry.text).decimals for row in rows for entry in row.cells.get(j, ())), default=0)


def _is_setting(sheet: Sheet, j: int) -> bool:
    """Whether a column of values is really one of labels. Those have fewer decimals than the results."""
    heading = " ".join(word for word in sheet.columns[j] if not says("estimate", key(word)))
    most = max(len(row.cells.get(j, ())) for row in sheet.rows)
    if most > 1 or j == len(sheet.columns) - 1:
        return j < len(sheet.columns) - 1 and len(names_in(heading)) == most
    if name_of(heading) in ("n", TRUE) or says("case", key(heading)):
        return True
    usual = median(_decimals(sheet.rows, other) for other in range(j + 1, len(sheet.columns)))
    return bool(name_of(heading)) and "\u0302" not in heading and _decimals(sheet.rows, j) < min(usual, 3)


def _is_result(sheet: Sheet) -> bool:
    """Whether the last column of labels is really one of values."""
    heading, labels = sheet.stubs[-1], [row.labels[-1] for row in sheet.rows]
    is_named = any(statistic_in(group, key(heading))[0] for group in ("estimates", "distribution"))
    return is_named and not name_of(heading) and all(map(is_bare_number, labels))


def _relabelled(sheet: Sheet) -> Sheet:
    """With the line between labels and values moved to where the headings put it."""
    while len(sheet.stubs) > 2 and _is_result(sheet):
        sheet = sheet.with_last_label_as_values()
    while _is_setting(sheet, 0):
        rows, label = [], ""
        for row in sheet.rows:
            label = ", ".join(entry.text for entry in row.cells[0]) if 0 in row.cells else label
            cells = {j - 1: cell for j, cell in row.cells.items() if j}
            rows.append(replace(row, labels=(*row.labels, label), cells=cells))
        sheet = Sheet((*sheet.stubs, sheet.columns[0][-1]), sheet.columns[1:], rows)
    return sheet


def _read(line: Line, caption: str, text: str) -> tuple[Settings, list[str]]:
    settings, words = Settings(), []
    for heading, label in line:
        own, rest = split_label(heading, label, caption)
        case = f"{heading} {rest}" if says("case", key(heading)) and not rest.startswith(heading) else rest
        is_numeral = bool(re.fullmatch("[IVX]{1,4}", rest))
        if not own and (is_numeral or says("case", key(case))):
            own = of_case(case.strip(), f"{caption} {text}")
        settings |= own
        words += [rest] * bool(rest.strip() and not (is_numeral and own))
    if TRUE in settings and (name := next(filter(None, map(parameter_in, words)), "")):
        settings[key_of(name)] = settings.pop(TRUE)
    return settings, words


def _share_settings(lines: list[tuple[Settings, list[str]]]) -> None:
    """Lines such as "α = 1" and then "β = 2" each name a parameter, and together set their block."""
    given = [settings for settings, _ in lines if settings.keys() - {"n"}]
    partial = {name for settings in given for name in settings if not all(name in other for other in given)}
    blocks: list[Settings] = [{}]
    members, last = [], ""
    for settings, words in lines if len(partial - {"n"}) > 1 else ():
        if len(own := settings.keys() & partial - {"n"}) == 1:
            name = own.pop()
            if name in blocks[-1] and (name != last or blocks[-1][name] != settings[name]):
                blocks.append({})
            blocks[-1][name], last = settings[name], name
            members.append((settings, blocks[-1]))
            words.append(name)
    for settings, block in members:
        settings |= block


def _ids(axis: dict[str, Any]) -> list[str]:
    return axis.get("values") or [item["id"] for item in axis["items"]]


def grids(sheet: Sheet, found: Found, text: str, reserved: set[str]) -> Iterator[Grid]:
    """One for each table that the sheet becomes. `text` is the manuscript's."""
    caption = f"{found.caption} {found.footnote}".strip()
    pairs = list(stated(caption))
    fixed = {name: value for name, value in pairs if all(v == value for own, v in pairs if own == name)}
    for table, rows, columns in plain_tables(_relabelled(sheet), reserved):
        across = [_read(line, caption, text) for *_, line in columns]
        down = [_read(line, caption, text) for _, line in rows]
        for lines in (across, down):
            _share_settings(lines)
        numbers = [
            Number(row_id, column_id, cell[k], k, [*words, *heading], settings | more)
            for row_id, (row, _), (settings, words) in zip(_ids(table["rows"][0]), rows, down, strict=True)
            for column_id, (j, k, _), (more, heading) in zip(
                _ids(table["columns"][0]), columns, across, strict=True
            )
            if k < len(cell := row.cells.get(j, []))
        ]
        yield Grid(table, numbers, caption, fixed)
