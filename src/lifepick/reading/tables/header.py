"""Where the table starts and ends, between any title and any total, and what its columns are called."""

from __future__ import annotations

import math
import re
from dataclasses import replace

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.reading.dates import is_date
from lifepick.reading.grid import Column, Grid
from lifepick.reading.numbers import is_number, is_range
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import quote
from lifepick.reading.vocabulary import MISSING, code, fold, is_unit, looks_like_status, terms

_COMMENT = re.compile(r"#+\s+\S|#[a-z]{2}|//")
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt)\W*", re.IGNORECASE)
_LETTER = re.compile(r"[^\d.,+ -]")
_AGES = {"time", "lower", "upper"}
_PAIRS = (({"start", "installed"}, {"end", "removed"}), ({"failure time"}, {"survivor time"}))


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or is_range(cell)


def header_score(row: list[str], options: ReadOptions) -> int:
    """How many of the main roles a row names, or 0 if it cannot be a header."""
    named = {fold(name): (role,) for role, name in options.columns.items() if not name.isdigit()}
    meanings = {
        cell: found
        for cell in row
        if _LETTER.search(cell) and (found := named.get(fold(cell)) or terms(cell[:200]))
    }
    if not meanings:
        return 0
    roles = {found[0] for found in meanings.values()} & {*_AGES, "status", "count"}
    if "time" in roles:  # beside a time, "from" and "to" are more likely the words of a title
        roles -= {found[0] for cell, found in meanings.items() if cell.lower() in ("from", "to")}
    score = len(roles) if roles & _AGES else 0
    if score < 2 and any(map(is_value, row)):  # a line of a preamble, such as "Duration, 5000"
        return 0
    has_pair = any(
        all(side.intersection(set().union(*meanings.values())) for side in pair) for pair in _PAIRS
    )
    return max(score, 2 * (has_pair and len(meanings) > 1))


def find_header(rows: list[list[str]], options: ReadOptions) -> tuple[int | None, int]:
    """The row with the most known headings, and its score. Of equals, the last one above the data."""
    best, best_score, in_data = None, 0, False
    for index, row in enumerate(rows):
        score = header_score(row, options)
        if score > best_score or (score and score == best_score and not in_data and not _is_units(row)):
            best, best_score, in_data = index, score, False
        elif not in_data and any(map(is_value, row)):
            in_data = True
    return best, best_score


def cut_table(grid: Grid, options: ReadOptions, notes: list[str]) -> Grid:
    """The rows of data, in columns that bear their headings."""
    head = grid.head()
    header, _ = find_header(head, options)
    if header is None:
        header, start = _unknown_header(head)
    else:
        start = header + 1
        if start < len(head) and _is_units(head[start]):
            notes.append(f"Skipped {grid.where(start)} as part of the header.")
            grid = replace(
                grid, captions={place: f"({cell.strip('()[]')})" for place, cell in enumerate(head[start])}
            )
            start += 1
    _skip_title(grid, head[: start if header is None else header], header is not None, notes)
    body = _without_comments(grid.take(slice(start, None)), notes)
    if not len(body):
        raise InputError("the file has no rows of numbers")
    names = [""] * len(grid.columns) if header is None else head[header]
    if header is not None and grid.delimiter is not None:
        width = int(grid.widths[header])
        if _has_row_names(body, width):
            names, width = ["", *names[:-1]], width + 1
        _refuse_long_rows(body, width)
    columns = [
        replace(column, name=name)
        for column, name in zip(body.columns, names, strict=True)
        if (column.cells != "").any() or terms(name) or name in options.columns.values()
    ]
    return replace(body, columns=columns)


def _is_units(row: list[str]) -> bool:
    """A second header row, such as "(h)" under "Time"."""
    filled = [cell for cell in row if cell]
    units = [cell for cell in filled if is_unit(cell)]
    others = [cell for cell in filled if cell not in units and not re.fullmatch(r"[(\[]?-[)\]]?", cell)]
    if not others:
        return bool(units) or len(filled) > 1  # a lone dash is a missing time
    # Beside a unit there may be a legend such as 1/0, but nothing that a unit's record holds.
    return bool(units) and not any(is_number(cell) or looks_like_status({code(cell)}) for cell in others)


def is_comment(row: list[str]) -> bool:
    return bool(_COMMENT.match(row[0]))


def _unknown_header(head: list[list[str]]) -> tuple[int | None, int]:
    """With no known heading to go by: the header row, if there is one, and the first row of data."""
    rows = {index: row for index, row in enumerate(head) if not is_comment(row)}
    # A date may be part of a title, so it starts the data only if no row of words follows.
    words = max((index for index, row in rows.items() if not any(map(is_value, row))), default=-1)
    numeric = [index for index, row in rows.items() if index > words or any(map(is_number, row))]
    if not numeric:
        raise InputError(f"found no lifetimes: the file starts with {quote(' '.join(head[0]).strip())}")
    start = numeric[0]
    if not start or is_comment(head[start - 1]):
        return None, start
    above, first = ([cell for cell in head[index] if cell] for index in (start - 1, start))
    # One cell above several columns is a title.
    is_header = not _is_record(above) and (len(above) > 1 or len(first) == 1)
    return start - 1 if is_header else None, start


def _is_record(cells: list[str]) -> bool:
    """Whether the filled cells of a row look like a unit's record, sound or spoilt, and not like a title."""
    first = cells[0]
    if len(cells) > 1 and code(cells[-1]) in ("0", "1", "f", "s", "true", "false"):
        return is_number(first) or len(first.split()) == 1
    spoilt = re.fullmatch(r"[-+<>~?.,]*\d\S*|\S?\d[\d.,]*|#[A-Z/0]+[!?]?|#+|\?+|-?inf", first)
    hedged = re.fullmatch(r"(?i)(?:about|approx\w*|ca|circa|over|under|at least)\.? ?\d\S*", first)
    return bool(is_number(first) or spoilt or hedged or first.lower() in MISSING)


def _skip_title(grid: Grid, rows: list[list[str]], has_header: bool, notes: list[str]) -> None:
    for index, row in enumerate(rows):
        cells = [cell for cell in row if cell]
        # Above a header, only a row that starts with a number can be a stray unit.
        stray = is_number(cells[0]) if has_header else _is_record(cells) and cells != ["#"]
        if stray and not is_comment(row):
            cause = "stands above the header; keep one table in the file" if has_header else "is not a number"
            raise InputError(f"{grid.where(index)}: {quote(cells[0])} {cause}")
    if not all(is_comment(row) and not any(map(is_number, row[0].split()[1:2])) for row in rows):
        more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
        title = quote(" ".join(filter(None, rows[0])))
        notes.append(f"Skipped above the table: {grid.where(0)} ({title}){more}.")


def _without_comments(body: Grid, notes: list[str]) -> Grid:
    first = body.columns[0].cells
    comments = np.strings.startswith(first, "#") | np.strings.startswith(first, "//")
    for index in np.flatnonzero(comments):
        comments[index] = is_comment([first[index]])
    if not comments.any():
        return body
    notes.append(f"Skipped {comments.sum():,} comment line(s), from {body.where(int(comments.argmax()))} on.")
    return body.take(~comments)


def _has_row_names(body: Grid, width: int) -> bool:
    """R's write.table numbers the rows, and gives that column no heading."""
    first = body.columns[0].cells[:100].tolist()
    numbered = len(first) > 2 and first == [str(row + 1) for row in range(len(first))]
    return numbered and body.delimiter != "," and bool((body.widths == width + 1).all())


def _refuse_long_rows(body: Grid, width: int) -> None:
    long = np.zeros(len(body), bool)
    for column in body.columns[width:]:
        long |= column.cells != ""
    if long.any():
        index = int(long.argmax())
        hint = "; a comma inside a value needs quotes around the value" if body.delimiter == "," else ""
        shown = quote((body.delimiter or " ").join(body.row(index)[: body.widths[index]]))
        raise InputError(
            f"{body.where(index)}: {shown} has {body.widths[index]} fields, the header {width}{hint}"
        )


def without_total(grid: Grid, notes: list[str]) -> Grid:
    """Drop a last row that is called a total and holds nothing but the sums of the columns above it."""
    last = [(column, column.cells[-1]) for column in grid.columns if column.cells[-1]]
    labels = [cell for _, cell in last if _TOTAL.fullmatch(cell)]
    if len(grid) > 2 and len(labels) == 1 and all(cell in labels or _is_sum(c) for c, cell in last):
        notes.append(f"Skipped {grid.where(-1)}, a total.")
        return grid.take(slice(-1))
    return grid


def _is_sum(column: Column) -> bool:
    try:
        values = [float(cell.rstrip("+").replace(",", ".") or 0) for cell in column.cells]
        return math.isclose(math.fsum(values[:-1]), values[-1], rel_tol=1e-9)
    except (ValueError, OverflowError):
        return False
