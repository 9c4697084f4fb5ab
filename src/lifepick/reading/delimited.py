"""Text to a grid: which delimiter it uses, and its rows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from lifepick.errors import InputError
from lifepick.reading.grid import HEAD_ROWS, Grid, Row, build_grid
from lifepick.reading.header import find_header
from lifepick.reading.limits import MAX_ROWS, check_size
from lifepick.reading.lists import read_list
from lifepick.reading.numbers import is_number
from lifepick.reading.options import ReadOptions

# The comma is late because it may also be a decimal mark; a space stands for any run of blanks.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_DECLARED = re.compile(r'"?sep=([^\n"])"?[,;\t ]*\n', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{1,20}[)\]]| \+(?!\S))?)')
_RULE = re.compile(r"[-=+|: \t]*(?:---|===)[-=+|: \t]*\n?")


def read_text(text: str, options: ReadOptions, notes: list[str]) -> Grid:
    if text.count("\n") > MAX_ROWS + HEAD_ROWS:
        check_size(MAX_ROWS + 1)
    if re.match(r'\s*(?:[{<][\s"A-Za-z?!]|\[\s*\{|%PDF)', text):
        raise InputError("this looks like JSON, HTML or PDF, not a table; save the data as CSV or .xlsx")
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() - 1 :], declared[1]
        return build_grid(_rows(text, delimiter), delimiter=delimiter)
    if (values := read_list(text, options, notes)) is not None:
        return values
    found = _find_delimiter(text, options)
    return build_grid(_rows(text, found), delimiter=found)


def _lines(text: str) -> Iterator[str]:
    # In blocks, because StringIO holds four bytes for each character.
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        block = text[start:end]
        lines = io.StringIO(block)
        # Rules drawn under a header hold nothing.
        ruled = "---" in block or "===" in block
        yield from ("\n" if len(x) < 500 and _RULE.fullmatch(x) else x for x in lines) if ruled else lines
        start = end


def _split(line: str, delimiter: str | None) -> list[str]:
    """The cells of one line by itself."""
    if delimiter is None:
        return [line.strip().strip('"')]
    if delimiter == " ":
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _rows(text: str, delimiter: str | None) -> Iterator[Row]:
    if delimiter is None or delimiter == " ":
        for number, line in enumerate(_lines(text), 1):
            if line.strip():
                yield number, _words(line) if delimiter else _split(line, None)
        return

    def closed() -> Iterator[str]:
        yield from _lines(text)
        yield "\n"  # comes back as an empty row unless a quote is still open

    reader = csv.reader(closed(), delimiter=delimiter, skipinitialspace=True)
    number, row = 1, [""]
    try:
        for row in reader:
            if row:
                if reader.line_num > number:
                    _refuse_swallowed_rows(row, number, delimiter)
                yield number, row
            start, number = number, reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {number}: a value is too long, or its quotation mark is not closed") from None
    if row:
        raise InputError(f"line {start}: a quotation mark is not closed")


def _words(line: str) -> list[str]:
    if line.startswith("#"):
        cells = _split(line.lstrip("# "), " ") or [""]
        # A commented header has to stay above its columns.
        return [f"# {cells[0]}", *cells[1:]] if line.startswith("# ") else line.split()
    return _split(line, " ") if '"' in line or "(" in line or "[" in line or " +" in line else line.split()


def _refuse_swallowed_rows(row: list[str], number: int, delimiter: str) -> None:
    """Two stray quotation marks, such as ditto marks, would fold the rows between them into one cell."""
    for cell in row:
        for line in cell.split("\n")[1:]:
            parts = line.split(delimiter)
            if len(parts) >= len(row) and any(is_number(part.strip()) for part in parts):
                raise InputError(f"line {number}: a quotation mark is not closed before the next row")


def _find_delimiter(text: str, options: ReadOptions) -> str | None:
    """The delimiter that brings out the most known headings, then the most rows with a number."""
    lines = [line[:20_000] for line in islice(filter(str.strip, _lines(text)), HEAD_ROWS)]
    best, best_rank = None, (0, 0.0)
    for delimiter in _DELIMITERS:
        rows = [_words(line) if delimiter == " " else _split(line, delimiter) for line in lines]
        header, score = find_header(rows, options)
        body = [row for row in rows[0 if header is None else header + 1 :] if any(map(is_number, row))]
        share = sum(len(row) > 1 for row in body) / max(len(body), 1)
        if delimiter == " " and best is not None and score < 2:
            continue
        if (
            ((score > 1 or share >= 0.5)
            and (score, share > 0.5) > best_rank)
            or (best is None and share >= 0.5)
        ):
            best, best_rank = delimiter, (score, share > 0.5)
    return None if best in (",", " ") and _is_one_column(lines, best, options) else best


def _is_one_column(lines: list[str], delimiter: str, options: ReadOptions) -> bool:
    """Whether lines such as `1,5` or `1 234` are one number each, not two."""
    cells = [_split(line, None)[0] for line in lines if not line.startswith("#")]
    first = next((index for index, cell in enumerate(cells) if is_number(cell)), None)
    if first is None:
        return False
    above, numbers = cells[:first], [cell for cell in cells[first:] if is_number(cell)]
    if delimiter == " ":
        header, score = find_header([line.split() for line in above], options)
        return len(numbers) > len(cells[first:]) / 2 and score < 2 and bool(above or _has_unit(numbers))
    header, _ = find_header([_split(line, ",") for line in above], options)
    if (above and "," in above[-1 if header is None else header]) or len(numbers) <= len(cells[first:]) / 2:
        return False
    if options.decimal == ",":
        return True
    tails = [cell.partition(",")[2] for cell in numbers]
    if set(tails) <= {"", "0", "1"} or any(
        "." in cell.partition(",")[0] and len(tail) < 2 for cell, tail in zip(numbers, tails, strict=True)
    ):
        return False
    # A second column would have a heading, a value in every row, and no leading zeros.
    grouped = options.decimal == "." and all(re.match(r"\d{3}(?!\d)", tail) for tail in tails)
    return bool(above) or grouped or any("," not in c or re.search(r",0\d", c) for c in numbers)


def _has_unit(cells: list[str]) -> bool:
    """A unit or a sign after the number, or a number with no space in it, rules out a second column."""
    return any(" " not in cell or cell.endswith("+") or re.search(r" [a-z]{2}| h$", cell) for cell in cells)
