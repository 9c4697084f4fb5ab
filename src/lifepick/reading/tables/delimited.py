"""Text to a grid: which delimiter it uses, and its rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice, repeat

from lifepick.basics.errors import InputError
from lifepick.reading.grid import (
    HEAD_ROWS,
    MAX_ROWS,
    Block,
    Grid,
    Row,
    build_grid,
    check_cells,
    check_size,
    in_blocks,
)
from lifepick.reading.numbers import is_number
from lifepick.reading.options import ReadOptions
from lifepick.reading.tables.header import find_header, is_comment, is_value
from lifepick.reading.tables.lists import read_list
from lifepick.reading.vocabulary import terms

# The comma is late because it may also be a decimal mark; a space stands for any run of blanks.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_DECLARED = re.compile(r'"?sep=([^\n"])"?[,;\t ]*\n', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{1,20}[)\]]| \+(?!\S))?)')
_RULE = re.compile(r"[-=+|: \t]*(?:---|===)[-=+|: \t]*\n?|```\w*\s*")
_LONGEST_LINE = 1_000_000


def read_text(text: str, options: ReadOptions, notes: list[str]) -> Grid:
    if text.count("\n") > MAX_ROWS + HEAD_ROWS:
        check_size(MAX_ROWS + 1)
    if re.match(r'\s*(?:[{<][\s"A-Za-z?!]|\[\s*\{|%PDF)', text):
        raise InputError("this looks like JSON, HTML or PDF, not a table; save the data as CSV or .xlsx")
    delimiter: str | None
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() - 1 :], declared[1]
    elif (values := read_list(text, options, notes)) is not None:
        return values
    else:
        delimiter = _find_delimiter(text, options)
    if delimiter and delimiter != " ":
        check_cells(text.count(delimiter))
    if delimiter == " " or '"' in text:
        return build_grid(in_blocks(_rows(text, delimiter)), delimiter=delimiter)
    return build_grid(_unquoted_blocks(text, delimiter or "\n"), delimiter=delimiter)


def _pages(text: str) -> Iterator[list[str]]:
    """Lines, some thousands at a time."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 50_000) + 1 or len(text)
        if end - start > _LONGEST_LINE:
            raise InputError("a line is too long for a table; put each unit on a line of its own")
        page, start = text[start:end], end
        lines = page.removesuffix("\n").split("\n")
        if "---" in page or "===" in page or "```" in page:
            # Rules under a header and Markdown fences hold nothing.
            lines = ["" if len(line) < 500 and _RULE.fullmatch(line) else line for line in lines]
        yield lines


def _lines(text: str) -> Iterator[str]:
    return (line + "\n" for page in _pages(text) for line in page)


def _unquoted_blocks(text: str, delimiter: str) -> Iterator[Block]:
    """A page whose lines have one width is split all at once, which is several times faster."""
    first = 1
    for lines in _pages(text):
        numbers, first = range(first, first + len(lines)), first + len(lines)
        width, *others = {count + 1 for count in set(map(str.count, lines, repeat(delimiter)))}
        if others:
            yield from in_blocks(zip(numbers, (line.split(delimiter) for line in lines), strict=True))
        else:
            cells = list(map(str.strip, delimiter.join(lines).split(delimiter)))
            yield numbers, [width] * len(lines), [cells[position::width] for position in range(width)]


def _split(line: str, delimiter: str) -> list[str]:
    """The cells of one line by itself."""
    if delimiter == " ":
        return _words(line)
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _rows(text: str, delimiter: str | None) -> Iterator[Row]:
    if delimiter is None:
        yield from enumerate(([line.strip().strip('"')] for line in _lines(text)), 1)
    elif delimiter == " ":
        for number, row in enumerate(map(_words, _lines(text)), 1):
            check_size(1, len(row))
            yield number, row
    else:
        yield from _csv_rows(text, delimiter)


def _csv_rows(text: str, delimiter: str) -> Iterator[Row]:
    # The last, empty line comes back as an empty row unless a quote is still open.
    reader = csv.reader(chain(_lines(text), ["\n"]), delimiter=delimiter, skipinitialspace=True)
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
    """Split at blanks, but keep "Time (h)", "120 +" and quoted text whole."""
    if line.startswith("# "):
        # The sign joins the first word, so that a commented header stays above its columns.
        cells = _words(line.lstrip("# ")) or [""]
        return [f"# {cells[0]}", *cells[1:]]
    if '"' in line or "(" in line or "[" in line or " +" in line:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    return line.split()


def _refuse_swallowed_rows(row: list[str], number: int, delimiter: str) -> None:
    """Two stray quotation marks, such as ditto marks, would fold the rows between them into one cell."""
    for cell in row:
        for line in cell.split("\n")[1:]:
            parts = line.split(delimiter)
            if len(parts) >= len(row) and any(is_number(part.strip()) for part in parts):
                raise InputError(f"line {number}: a quotation mark is not closed before the next row")


def _find_delimiter(text: str, options: ReadOptions) -> str | None:
    """Of the delimiters that split the data, the first that brings out the most known headings."""
    lines = [line[:20_000] for line in islice(filter(str.strip, _lines(text)), HEAD_ROWS)]
    scores: dict[str, int] = {}
    for delimiter in _DELIMITERS:
        rows = [_split(line, delimiter) for line in lines]
        header, score = find_header(rows, options)
        below = rows[0 if header is None else header + 1 :]
        body = [row for row in below if any(map(is_value, row)) and not is_comment(row)]
        splits = bool(body) and 2 * sum(len(row) > 1 for row in body) >= len(body)
        # Blanks that split no row of data have only cut a title into words.
        if splits or (score > 1 and delimiter != " "):
            # One word of a title may well be "life", and a heading may have several words.
            is_cut = header is not None and all(len(row) < len(rows[header]) for row in body)
            scores[delimiter] = 0 if delimiter == " " and (score == 1 or is_cut) else score
    best = max(scores, key=scores.__getitem__, default=None)
    if best in (",", " ") and scores[best] < 2 and _is_one_column(lines, best, options):
        return None
    return " " if best == "\t" and _tabs_only_align(lines) else best


def _tabs_only_align(lines: list[str]) -> bool:
    """Whether every line has the same number of words, with runs of tabs of several lengths between."""
    gaps = {tuple(map(len, re.findall(r"\t+", line.strip()))) for line in lines}
    sizes = {len(_words(line)) for line in lines} | {len(gap) + 1 for gap in gaps}
    return len(sizes) == 1 and len(gaps) > 1


def _is_one_column(lines: list[str], delimiter: str, options: ReadOptions) -> bool:
    """Whether lines such as `1,5` or `1 234` are one number each, not two."""
    cells = [line.strip().strip('"') for line in lines if not is_comment([line])]
    first = next((index for index, cell in enumerate(cells) if is_number(cell)), len(cells))
    numbers = [cell for cell in cells[first:] if is_number(cell)]
    if 2 * len(numbers) <= len(cells) - first:
        return False
    heading = cells[first - 1] if first else ""
    if delimiter == " ":
        # Two columns would have two headings, and two numbers in every row.
        words = _words(heading)
        if len(words) == 1 or ("time" in terms(heading) and sum("time" in terms(w) for w in words) == 1):
            return True
        return any(" " not in cell or re.search(r" [A-Za-z]+$| \+$", cell) for cell in numbers)
    if "," in re.sub(r"\(.{0,40}\)", "", heading):
        return False
    if options.decimal == ",":
        return True
    tails = [cell.partition(",")[2] for cell in numbers]
    if set(tails) <= {"", "0", "1", "2"}:  # more likely a status than a run of tenths
        return False
    # A second column would have a heading, a value in every row, and no leading zeros.
    grouped = options.decimal == "." and all(re.match(r"\d{3}(?!\d)", tail) for tail in tails)
    headed = "time" in terms(heading) or len(_words(heading)) == 1
    return headed or grouped or any(not tail or re.match(r"0\d", tail) for tail in tails)
