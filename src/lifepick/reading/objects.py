"""Python objects to `LifeData`, by the same rules as files."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.reading.files import read_file
from lifepick.reading.grid import TEXT, Column, Grid
from lifepick.reading.lifetimes import to_life_data
from lifepick.reading.limits import MAX_ROWS, check_size
from lifepick.reading.options import ReadOptions, named_columns
from lifepick.reading.quoting import listed, quote
from lifepick.reading.result import Account, Reading


def read_life_data(
    data: Any,
    options: ReadOptions = ReadOptions(),  # noqa: B008
    *,
    status: Any = None,
    count: Any = None,
) -> Reading:
    life = as_life_data(data, options, status=status, count=count)
    return Reading(life, Account.of(life))


def as_life_data(
    data: Any,
    options: ReadOptions = ReadOptions(),  # noqa: B008
    *,
    status: Any = None,
    count: Any = None,
) -> LifeData:
    """Take `LifeData`, a path, times, a DataFrame or dict of columns, or scipy's `CensoredData`.

    `status` and `count` go with times, one value for each, matched by position.
    """
    is_path = isinstance(data, str | os.PathLike)
    is_censored = _is_a(data, "scipy.stats", "CensoredData")
    columns = _columns_of(data)
    if not (is_path or is_censored or isinstance(data, LifeData) or columns is not None):
        return _from_times(data, status, count, options)
    if status is not None or count is not None:
        raise InputError("status and count go with a list of times; in a table, name columns in the options")
    if isinstance(data, LifeData):
        return data
    if is_path:
        return read_file(data, options)
    if columns is None:
        return _from_censored_data(data)
    return to_life_data(_grid(columns), options, [])


def _is_a(data: object, module: str, name: str) -> bool:
    """isinstance without an import: an instance can exist only if its module is loaded."""
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def _columns_of(data: Any) -> list[tuple[str, Any]] | None:
    if isinstance(data, Mapping) or _is_a(data, "pandas", "DataFrame"):
        return [(str(name).strip(), values) for name, values in data.items()]
    if isinstance(data, np.ndarray) and data.dtype.names:
        return [(name, data[name]) for name in data.dtype.names]
    return None


def _from_times(times: Any, status: Any, count: Any, options: ReadOptions) -> LifeData:
    if named_columns(options):
        raise InputError("a list of times has no columns to name; pass a DataFrame or a dict of columns")
    given = {"time": times, "status": status, "count": count}
    columns = [(role, values) for role, values in given.items() if values is not None or role == "time"]
    grid = _grid(columns)
    if status is not None and isinstance(name := getattr(status, "name", None), str):
        # A Series called "censored" means what such a column means.
        grid.columns[1] = replace(grid.columns[1], name=name)
        options = replace(options, time="1", status="2", count=None if count is None else "3")
    return to_life_data(grid, options, [])


def _from_censored_data(data: Any) -> LifeData:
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
