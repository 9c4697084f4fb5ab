"""Lifetimes written along a line, as papers print them."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from lifepick.reading.grid import HEAD_ROWS, TEXT, Column, Grid, check_size
from lifepick.reading.numbers import is_number
from lifepick.reading.options import ReadOptions
from lifepick.reading.tables.header import header_score


def read_list(text: str, options: ReadOptions, notes: list[str]) -> Grid | None:
    """One column of the values, or None if the text may be a table."""
    if text.count("\n") > HEAD_ROWS or options.needs_columns:
        return None
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    start = next((index for index, (_, line) in enumerate(lines) if _is_list(line)), None)
    if start is None:
        return None
    titles, lines = lines[:start], lines[start:]
    check_size(max(text.count(separator) for separator in ",; \t") - HEAD_ROWS)
    rows = [_values(line) for _, line in lines]
    if any(_may_be_table(line, lines[0][1], options) for _, line in titles):
        return None
    values = [value for row in rows for value in row]
    if len(rows) > 1 and not (_is_wrapped(lines, rows) or _is_ascending(values)):
        return None
    if options.decimal == "," and not re.search(r"[;\s]", lines[0][1]):
        return None
    check_size(len(values))
    if titles:
        notes.append(f"Skipped {len(titles)} line(s) of text above the list.")
    if len(rows) > 1 or len(values) == 3:
        notes.append(f"The {len(values):,} values were read as one list of times, not as columns.")
    return Grid(
        [Column(0, np.array(values, TEXT), np.zeros(len(values), bool), "time")],
        numbers=np.repeat([number for number, _ in lines], [len(row) for row in rows]),
        widths=np.ones(len(values), np.int64),
        delimiter=";" if ";" in lines[0][1] else None,
        items=np.concatenate([np.arange(1, len(row) + 1) for row in rows]),
        captions={0: " ".join(re.findall(r"\([^()]{1,40}\)", titles[-1][1][:400]))} if titles else {},
    )


def _values(line: str) -> list[str]:
    line = line.removeprefix("c(").strip("[]()").rstrip(",; ")
    if ";" in line or "\t" in line:
        return [value.strip(", ") for value in re.split(r"[;\t]", line)]
    # A comma with no space after it, among values set apart by spaces, is part of a number.
    return re.split(r"\s*,\s+|\s+", line) if " " in line else line.split(",")


def _is_list(line: str) -> bool:
    values = _values(line[:1_000])
    return len(values) >= 3 and is_number(values[0]) and sum(map(is_number, values)) > max(2, len(values) / 2)


def _may_be_table(line: str, row: str, options: ReadOptions) -> bool:
    """Whether a line above the list's first `row` is a header or a row of data."""
    width = len(_values(row))
    if line.startswith("#"):
        return header_score(_values(line.lstrip("# ")), options) > 1
    cells = _values(line[:20_000])
    parts = len(re.split(r"[,;\t]", line[:20_000]))
    headings = len([cell for cell in cells if cell[:1] not in "(["])
    # Between spaces, a header has a word for each column but R's row names.
    is_title = " " in row and not re.search(r"[;\t]|, ", row) and headings + row.startswith("1 ") < width
    return parts == width or is_number(cells[0]) or (header_score(cells, options) > 1 and not is_title)


def _is_wrapped(lines: list[tuple[int, str]], rows: list[list[str]]) -> bool:
    """Whether the lines are long, the last stops short, and no column repeats as a status or count would."""
    *full, last = rows
    width = min(map(len, full))
    repeats = len(full) > 1 and any(set(column) <= {"0", "1", "2"} for column in zip(*full, strict=False))
    runs_on = all(line.endswith(",") for _, line in lines[:-1]) and not lines[-1][1].endswith(",")
    return (runs_on or len(last) < width >= 5) and not repeats and all(map(is_number, last))


def _is_ascending(values: list[str]) -> bool:
    """A table without a header would hardly ascend when read like a page."""
    try:
        numbers = [float(value.rstrip("+").replace(",", ".")) for value in values]
    except ValueError:
        return False
    return all(a <= b for a, b in pairwise(numbers))
