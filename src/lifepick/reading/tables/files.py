"""A path, or standard input, to a table."""

from __future__ import annotations

import sys
from pathlib import Path

from lifepick.basics.errors import InputError
from lifepick.reading.decoding import decode
from lifepick.reading.grid import Grid
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import quote
from lifepick.reading.tables.delimited import read_text
from lifepick.reading.tables.header import cut_table
from lifepick.reading.tables.workbook import read_workbook

MAX_BYTES = 200_000_000
_TOO_LARGE = f"the file is larger than {MAX_BYTES // 10**6} MB, the limit"


def file_table(path: str, options: ReadOptions, notes: list[str]) -> Grid:
    """From delimited text, a bare list of times or an .xlsx workbook. The path "-" is standard input."""
    grid = _read_grid(path, options, notes)
    return cut_table(grid, options, notes) if grid.items is None else grid  # a list has no header to find


def _read_grid(path: str, options: ReadOptions, notes: list[str]) -> Grid:
    # The content decides the format: extensions are often wrong, and standard input has none.
    raw = _read_bytes(path)
    if raw.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_workbook(raw, options, notes)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls or a password-protected workbook; save it as plain .xlsx or CSV"
        )
    if raw.startswith(b"\x1f\x8b"):
        raise InputError("the file is compressed with gzip; unpack it first")
    if options.sheet is not None:
        raise InputError("--sheet is for .xlsx workbooks, and this is not one")
    text = decode(raw, options.encoding, notes)
    del raw
    return read_text(text, options, notes)


def _read_bytes(path: str) -> bytes:
    name = "standard input" if path == "-" else quote(path, 120)
    try:
        raw = _read_standard_input() if path == "-" else _read_path(Path(path), name)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"there is no file {name}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None
    if len(raw) > MAX_BYTES:
        raise InputError(_TOO_LARGE)
    if not raw:
        raise InputError(f"{name} is empty")
    return raw


def _read_path(path: Path, name: str) -> bytes:
    if path.is_dir():
        raise InputError(f"{name} is a directory, not a file")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(_TOO_LARGE)
    with path.open("rb") as stream:
        return stream.read(MAX_BYTES + 1)  # a pipe states no size


def _read_standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("standard input is closed")
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    return sys.stdin.read(MAX_BYTES + 1).encode()
