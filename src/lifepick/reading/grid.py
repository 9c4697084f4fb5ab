"""Cells as they stand in a file, and the columns that are cut from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifepick.basics.errors import InputError
from lifepick.reading.quoting import quote

# A quarter of the memory of Python strings, and no padding to the longest cell.
TEXT = np.dtypes.StringDType()
Cells = NDArray[Any]
Mask = NDArray[np.bool_]
Row = tuple[int, list[str]]
Block = tuple[Sequence[int], list[int], list[list[str]]]  # some rows' numbers and widths, and their columns
HEAD_ROWS = 200  # how far down a header is looked for
MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 2_000_000, 1_000, 20_000_000


def check_size(rows: int, columns: int = 1) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"more than {MAX_ROWS:,} rows, the limit; merge equal rows with a count column")
    if columns > MAX_COLUMNS:
        raise InputError(f"more than {MAX_COLUMNS:,} columns, the limit; put each unit in a row of its own")
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"more than {MAX_CELLS:,} cells, the limit; remove the columns that are not needed")


def blocks(cells: Cells) -> Iterator[tuple[slice, list[str]]]:
    """Cells as Python strings, few at a time."""
    for start in range(0, len(cells), 10_000):
        rows = slice(start, start + 10_000)
        yield rows, cells[rows].tolist()


@dataclass(frozen=True, eq=False)
class Column:
    """Trimmed text. `typed` marks cells that were stored as numbers, which no decimal mark applies to."""

    position: int
    cells: Cells
    typed: Mask
    name: str = ""

    @property
    def label(self) -> str:
        return quote(self.name) if self.name else f"column {self.position + 1}"


@dataclass(frozen=True, eq=False)
class Grid:
    """Columns of one length. Each row has the number that the user sees, and its width before padding."""

    columns: list[Column]
    numbers: NDArray[np.int64]
    widths: NDArray[np.int64]
    row_word: str = "line"
    delimiter: str | None = None
    items: NDArray[np.int64] | None = None  # place within the line, in a list of values
    merged: frozenset[int] = frozenset()  # the columns in which a merged cell fills several rows
    captions: dict[int, str] = field(default_factory=dict)  # by position: a row of units, or a list's title

    def __len__(self) -> int:
        return len(self.numbers)

    def row(self, index: int) -> list[str]:
        return [column.cells[index] for column in self.columns]

    def head(self) -> list[list[str]]:
        return [self.row(index) for index in range(min(len(self), HEAD_ROWS))]

    def take(self, rows: slice | Mask) -> Grid:
        columns = [replace(c, cells=c.cells[rows], typed=c.typed[rows]) for c in self.columns]
        items = None if self.items is None else self.items[rows]
        return replace(
            self, columns=columns, numbers=self.numbers[rows], widths=self.widths[rows], items=items
        )

    def where(self, index: int) -> str:
        item = "" if self.items is None else f", value {self.items[index]}"
        return f"{self.row_word} {self.numbers[index]}{item}"

    def refuse(self, rows: Mask, column: Column, cause: str) -> None:
        """Stop at the first marked row, if any. `{}` in the cause stands for its cell."""
        if rows.any():
            index, others = int(rows.argmax()), int(rows.sum()) - 1
            more = f" ({others:,} more like it)" if others else ""
            raise InputError(
                f"{self.where(index)}: {cause.replace('{}', quote(column.cells[index]), 1)}{more}"
            )


def in_blocks(rows: Iterable[Row]) -> Iterator[Block]:
    source = iter(rows)
    while block := list(islice(source, 2_000)):
        numbers, cells = zip(*block, strict=True)
        widths = list(map(len, cells))
        check_size(1, max(widths))
        yield numbers, widths, [list(map(str.strip, column)) for column in zip_longest(*cells, fillvalue="")]


def build_grid(source: Iterable[Block], row_word: str = "line", delimiter: str | None = None) -> Grid:
    """Gather rows a block at a time, so that few Python strings are alive at once. Empty rows are dropped."""
    pieces: list[list[Cells]] = []
    numbers: list[NDArray[np.int64]] = []
    widths: list[NDArray[np.int64]] = []
    total = width = 0
    for block_numbers, block_widths, texts in source:
        total, width = total + len(block_numbers), max(width, len(texts))
        check_size(total, width)
        columns = [np.array(column, TEXT) for column in texts]
        filled = np.zeros(len(block_numbers), bool)
        for column in columns:
            filled |= column != ""
        pieces.append(columns if filled.all() else [column[filled] for column in columns])
        numbers.append(np.array(block_numbers)[filled])
        widths.append(np.array(block_widths)[filled])
    sizes = [len(part) for part in numbers]
    if not sum(sizes):
        raise InputError("the file holds no data")
    joined = []
    for position in range(width):
        parts = [b.pop(0) if b else np.full(size, "", TEXT) for b, size in zip(pieces, sizes, strict=True)]
        joined.append(Column(position, np.concatenate(parts), np.zeros(sum(sizes), bool)))
    return Grid(joined, np.concatenate(numbers), np.concatenate(widths), row_word, delimiter)
