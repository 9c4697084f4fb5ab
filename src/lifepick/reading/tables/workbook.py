"""An .xlsx workbook to a grid."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.reading.grid import HEAD_ROWS, Column, Grid, Row, build_grid, in_blocks
from lifepick.reading.numbers import is_number
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import listed, quote
from lifepick.reading.tables.header import find_header
from lifepick.reading.vocabulary import fold

# Workbooks are read some twenty times more slowly than text.
MAX_WORKBOOK_BYTES = 50_000_000  # unzipped
MAX_WORKBOOK_CELLS = 1_000_000
MAX_WORKBOOK_TEXT = 50_000_000  # characters; the file holds a shared string once, however many cells show it

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)""")
Place = tuple[int, int]  # row and column, from 1


def read_workbook(raw: bytes, options: ReadOptions, notes: list[str]) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not used
            return _read(raw, options, notes)
    except InputError:
        raise
    except Exception as error:  # damage surfaces as zip, zlib, XML, key, type and value errors
        raise InputError("the workbook is damaged; save it again as .xlsx or CSV") from error


def _read(raw: bytes, options: ReadOptions, notes: list[str]) -> Grid:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        names = archive.namelist()
        if not any(name.endswith("workbook.xml") for name in names):
            raise InputError("this is a zip archive or an .ods or .xlsb file; save the data as .xlsx or CSV")
        if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
            raise InputError(f"the workbook unzips to over {MAX_WORKBOOK_BYTES // 10**6} MB; save it as CSV")
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in names if "worksheets/" in name)

    book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    sheet = _choose_sheet(book.worksheets, options, notes)
    reader = _SheetReader(merges=_merges(sheet))
    if has_formulas:
        written = load_workbook(io.BytesIO(raw), read_only=True)[sheet.title]
        reader.formulas = {(c.row, c.column) for row in _cells(written) for c in row if c.data_type == "f"}
    grid = build_grid(in_blocks(reader.rows(sheet)), row_word="row")
    columns = [
        replace(c, typed=np.isin(grid.numbers, reader.typed.get(c.position, []))) for c in grid.columns
    ]
    grid = replace(
        grid, columns=columns, widths=np.full(len(grid), len(columns)), merged=frozenset(reader.merged)
    )
    return _as_list(grid) if len(grid) == 1 and sum(map(is_number, grid.row(0))) > 3 else grid


def _as_list(grid: Grid) -> Grid:
    """A sheet of one row holds times side by side."""
    filled = [column for column in grid.columns if column.cells[0]]
    cells, typed = np.concatenate([c.cells for c in filled]), np.concatenate([c.typed for c in filled])
    ones = np.ones(len(filled), np.int64)
    return Grid([Column(0, cells, typed, "time")], grid.numbers[0] * ones, ones, "row", items=ones.cumsum())


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs state a range that leaves rows out
    total = 0.0
    for row in sheet.iter_rows():
        total += len(row) or 0.1  # gaps cost little, but a damaged row number can make billions
        if total > MAX_WORKBOOK_CELLS:
            raise InputError(f"the sheet has more than {MAX_WORKBOOK_CELLS:,} cells; save it as CSV")
        yield row


def _merges(sheet: Any) -> dict[Place, Place]:
    """The first cell of each merged range → its last. openpyxl leaves them out when it reads row by row."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        ranges = (range_boundaries(cells.decode()) for cells in _MERGED.findall(source.read()))
    return {(top, left): (bottom, right) for left, top, right, bottom in ranges}


@dataclass
class _SheetReader:
    formulas: set[Place] = field(default_factory=set)
    merges: dict[Place, Place] = field(default_factory=dict)
    typed: dict[int, list[int]] = field(default_factory=dict)  # column → the rows with a stored number
    merged: set[int] = field(default_factory=set)
    characters: int = 0

    def rows(self, sheet: Any) -> Iterator[Row]:
        """The rows that hold anything of their own. A merged cell stands in each that it covers."""
        covered: dict[int, tuple[int, Any]] = {}  # column → the last row and the value
        for number, row in enumerate(_cells(sheet), 1):
            values = dict(self._values(number, row))
            if not values:
                continue
            covered = {column: merge for column, merge in covered.items() if merge[0] >= number}
            if any(type(value) in (int, float) for _, value in covered.values()):
                self.merged.update(covered)
            for position, value in values.items():
                if last := self.merges.get((number, position + 1)):
                    # Across columns, a number is both ends of an interval, but text is a title.
                    width = min(last[1] - position, 2) if is_number(str(value)) else 1
                    covered.update(dict.fromkeys(range(position, position + width), (last[0], value)))
            values |= {position: value for position, (_, value) in covered.items()}
            yield number, self._texts(number, values)

    def _values(self, number: int, row: tuple[Any, ...]) -> Iterator[tuple[int, Any]]:
        for position, cell in enumerate(row):
            if cell.value not in (None, ""):
                yield position, cell.value
            # A formula whose result is empty text has the type "str".
            elif cell.value is None and (number, position + 1) in self.formulas and cell.data_type != "str":
                raise InputError(
                    f"cell {cell.coordinate} is a formula with no stored result; "
                    "open the workbook in a spreadsheet program and save it again"
                )

    def _texts(self, number: int, values: dict[int, Any]) -> list[str]:
        texts = [""] * (max(values) + 1)
        for position, value in values.items():
            texts[position] = str(value)
            if type(value) in (int, float):
                self.typed.setdefault(position, []).append(number)
        self.characters += sum(map(len, texts))
        if self.characters > MAX_WORKBOOK_TEXT:
            raise InputError(
                f"the cells hold over {MAX_WORKBOOK_TEXT:,} characters of text, the limit; "
                "remove the columns of long text, or save it as CSV"
            )
        return texts


def _choose_sheet(sheets: list[Any], options: ReadOptions, notes: list[str]) -> Any:
    titles = listed(quote(sheet.title) for sheet in sheets)
    if options.sheet is not None:
        wanted = fold(str(options.sheet))
        named = [sheet for sheet in sheets if fold(sheet.title) == wanted]
        named += [sheet for position, sheet in enumerate(sheets, 1) if str(position) == wanted]
        if not named:
            raise InputError(f"there is no sheet {quote(options.sheet)}; the workbook has {titles}")
        return named[0]
    if len(sheets) == 1:
        return sheets[0]
    reader = _SheetReader()
    heads = {sheet: [row for _, row in islice(reader.rows(sheet), HEAD_ROWS)] for sheet in sheets}
    filled = [sheet for sheet in sheets if heads[sheet]] or sheets[:1]
    if len(filled) == 1:
        return filled[0]
    tables = [sheet for sheet in filled if find_header(heads[sheet], options)[1]]
    if len(tables) != 1:
        raise InputError(f"the workbook has several sheets ({titles}); choose one with --sheet")
    notes.append(f"Read sheet {quote(tables[0].title)}, the only one with a time column; see --sheet.")
    return tables[0]
