"""Size limits, which keep time and memory in bounds."""

from lifepick.basics.errors import InputError

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000
MAX_UNITS = 10**12

# Workbooks are read some twenty times more slowly than text.
MAX_WORKBOOK_BYTES = 50_000_000  # unzipped
MAX_WORKBOOK_CELLS = 1_000_000


def check_size(rows: int, columns: int = 1) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"more than {MAX_ROWS:,} rows, the limit; merge equal rows with a count column")
    if columns > MAX_COLUMNS:
        raise InputError(f"more than {MAX_COLUMNS:,} columns, the limit; put each unit in a row of its own")
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"more than {MAX_CELLS:,} cells, the limit; remove the columns that are not needed")
