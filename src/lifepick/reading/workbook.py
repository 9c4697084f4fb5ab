"""An .xlsx workbook to a grid."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.reading.grid import HEAD_ROWS, Column, Grid, Row, build_grid
from lifepick.reading.header import find_header
from lifepick.reading.headings import fold
from lifepick.reading.limits import MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS
from lifepick.reading.numbers import is_number
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import listed, quote

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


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
    formulas = set()
    if has_formulas:
        written = load_workbook(io.BytesIO(raw), read_only=True)[sheet.title]
        formulas = {(c.row, c.column) for row in _cells(written) for c in row if c.data_type == "f"}
    typed: dict[int, list[int]] = {}
    grid = build_grid(_rows(sheet, formulas, typed), row_word="row")
    columns = [replace(c, typed=np.isin(grid.numbers, typed.get(c.position, []))) for c in grid.columns]
    grid = replace(grid, columns=columns, widths=np.full(len(grid), len(columns)))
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


def _rows(sheet: Any, formulas: set[tuple[int, int]], typed: dict[int, list[int]]) -> Iterator[Row]:
    """The rows that hold anything. `typed` gathers, for each column, the rows with a stored number."""
    for number, row in enumerate(_cells(sheet), 1):
        texts = []
        for position, cell in enumerate(row):
            value = cell.value
            # A formula whose result is empty text has the type "str".
            if value is None and (number, position + 1) in formulas and cell.data_type != "str":
                raise InputError(
                    f"cell {cell.coordinate} is a formula with no stored result; "
                    "open the workbook in a spreadsheet program and save it again"
                )
            if type(value) in (int, float):
                typed.setdefault(position, []).append(number)
            texts.append("" if value is None else str(value))
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            yield number, texts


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
    heads = {sheet: [row for _, row in islice(_rows(sheet, set(), {}), HEAD_ROWS)] for sheet in sheets}
    filled = [sheet for sheet in sheets if heads[sheet]] or sheets[:1]
    if len(filled) == 1:
        return filled[0]
    tables = [sheet for sheet in filled if find_header(heads[sheet], options)[1]]
    if len(tables) != 1:
        raise InputError(f"the workbook has several sheets ({titles}); choose one with --sheet")
    notes.append(f"Read sheet {quote(tables[0].title)}, the only one with a time column; see --sheet.")
    return tables[0]
