"""Python objects to a table, so that the rules for files apply to them."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.reading.grid import MAX_ROWS, TEXT, Column, Grid, check_size
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import listed, quote


def _is_a(data: object, module: str, name: str) -> bool:
    """isinstance without an import: an instance can exist only if its module is loaded."""
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def is_table(data: Any) -> bool:
    has_fields = isinstance(data, np.ndarray) and bool(data.dtype.names)
    return has_fields or isinstance(data, Mapping) or _is_a(data, "pandas", "DataFrame")


def object_table(data: Any) -> Grid:
    if isinstance(data, np.ndarray):
        return _grid([(name, data[name]) for name in data.dtype.names or ()])
    return _grid([(str(name).strip(), values) for name, values in data.items()])


def list_table(times: Any, beside: dict[str, Any], options: ReadOptions) -> tuple[Grid, ReadOptions]:
    """Times and the arrays `beside` them, by role, with the options that name those columns."""
    if options.needs_columns:
        raise InputError("a list of times has no columns to name; pass a DataFrame or a dict of columns")
    given = {"time": times, **beside}
    grid = _grid(list(given.items()))
    if isinstance(name := getattr(beside.get("status"), "name", None), str):
        # A Series called "censored" means what such a column means.
        grid.columns[1] = replace(grid.columns[1], name=name)
    positions: dict[str, Any] = {role: str(position) for position, role in enumerate(given, 1)}
    return grid, replace(options, **positions)


def ready_made(data: Any) -> LifeData | None:
    """`LifeData` itself, or scipy's `CensoredData`: these leave nothing to work out."""
    if not _is_a(data, "scipy.stats", "CensoredData"):
        return data if isinstance(data, LifeData) else None
    # CensoredData has no public accessors.
    exact, left, right, interval = data._uncensored, data._left, data._right, data._interval
    lower = np.concatenate([exact, np.zeros(len(left)), right, interval[:, 0]])
    upper = np.concatenate([exact, left, np.full(len(right), np.inf), interval[:, 1]])
    bad = (lower < 0) | (upper <= 0) | ((lower == 0) & np.isinf(upper))
    if bad.any():  # it reorders its input, so a row number would mislead
        value = min(lower[bad][0], upper[bad][0])
        raise InputError(f"times must be positive, but the CensoredData holds {value:g}")
    check_size(len(lower))
    return LifeData(lower, upper, np.ones(len(lower)))


def _grid(named: list[tuple[str, Any]]) -> Grid:
    series = [values for _, values in named if _is_a(values, "pandas", "Series")]
    if any(len(s) == len(series[0]) and not s.index.equals(series[0].index) for s in series[1:]):
        raise InputError("the Series have different indexes; align them, or pass arrays to match by position")
    columns = [_column(position, name, values) for position, (name, values) in enumerate(named)]
    lengths = {len(column.cells) for column in columns}
    if len(lengths) > 1:
        raise InputError(f"the lengths differ: {listed(f'{c.label} has {len(c.cells)}' for c in columns)}")
    rows = max(lengths, default=0)
    if not rows:
        raise InputError("the data hold no units")
    return Grid(columns, np.arange(1, rows + 1), np.full(rows, len(columns)), "row")


def _column(position: int, name: str, values: Any) -> Column:
    array = _flat(name, values)
    check_size(len(array), position + 1)
    if array.dtype.kind in "fiu":
        numbers = array.astype(float) if array.dtype.kind == "f" else array
        cells = np.array(list(map(repr, numbers.tolist())), TEXT)  # a repr reads back as the same float
        typed = np.ones(len(array), bool)
    else:
        cells = np.array([_text(value) for value in array], TEXT)
        typed = np.array([isinstance(value, Number) for value in array], bool)
    if np.ma.is_masked(values):
        cells[np.ma.getmaskarray(values)] = "masked"
    return Column(position, cells, typed, name)


def _flat(name: str, values: Any) -> np.ndarray[Any, Any]:
    if isinstance(values, str | bytes | Set | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{quote(name)} must be a list or array of values, not {type(values).__name__}")
    if hasattr(values, "read"):
        raise InputError("pass the file's path, not an open file")
    if isinstance(values, Iterator | range):
        values = list(islice(values, MAX_ROWS + 1))
    # A list keeps its items as they are, since numpy would turn True into 1.0 among floats.
    array = np.asarray(values) if hasattr(values, "__array__") else np.fromiter(values, object)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1 or (len(array) and name in ("time", "status", "count") and _is_nested(array[0])):
        raise InputError(f"{quote(name)} must be one-dimensional; pass columns as a dict or a DataFrame")
    return array


def _is_nested(value: object) -> bool:
    return isinstance(value, list | tuple | dict) or np.ndim(value) > 0  # type: ignore[arg-type]


def _text(value: object) -> str:
    if isinstance(value, np.timedelta64):  # its own text, "5 days", would pass for a number with a unit
        return f"timedelta {value}"
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    return "" if value is None else str(value).strip().encode(errors="replace").decode()
