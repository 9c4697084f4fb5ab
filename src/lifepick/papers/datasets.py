"""The `data` block of a paper file: lists of times, shipped sets and data files."""

from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.data.lifedata import LifeData
from lifepick.expressions.limits import MAX_LIST
from lifepick.papers.printed import Printed
from lifepick.reading import ReadOptions, read_life_data
from lifepick.reading.result import Reading

Lifetimes = list[float] | LifeData  # a list if every unit was watched from new until it failed
_COLUMNS = ("lower", "upper", "count", "entry")


def shipped_data() -> dict[str, Path]:
    return {path.stem: path for path in sorted((project_root() / "workflow" / "data").glob("*.csv"))}


def simplest(data: LifeData) -> Lifetimes:
    if data.is_exact.all() and data.entry is None and data.n <= 100 * MAX_LIST:
        return np.repeat(data.lower, data.count.astype(int)).tolist()
    return data


def _from_columns(given: dict[str, Any]) -> LifeData:
    if not {"lower", "upper"} <= given.keys() <= {*_COLUMNS}:
        raise ValueError("give `file`, or the lists `lower` and `upper`, and perhaps `count` and `entry`")
    columns: dict[str, Any] = {}
    for name, texts in given.items():
        numbers = [Printed(str(text)).number for text in texts] if isinstance(texts, list) else [None]
        if None in numbers:
            raise ValueError(f"{name}: a list of numbers is needed")
        columns[name] = np.array(numbers, dtype=float)
    return LifeData(**{"count": np.ones_like(columns["lower"]), **columns})


def _checked(entries: Any) -> Lifetimes:
    if isinstance(entries, LifeData | dict):
        return simplest(_from_columns(entries) if isinstance(entries, dict) else entries)
    if not isinstance(entries, list) or not entries:
        raise ValueError("give a list of lifetimes, the name of a shipped set or the path of a data file")
    times, failed = [], []
    for i, entry in enumerate(entries, 1):
        text = str(entry).strip()
        time = Printed(text.removesuffix("+").replace("_", "")).number
        if time is None or not 0 < time < np.inf or text.endswith("?"):
            raise ValueError(f"entry {i}, {text[:40]!r}, is not a positive time such as 12.5 or 12.5+")
        times.append(time)
        failed.append(not text.endswith("+"))
    return simplest(LifeData.from_times(times, failed))


def written(data: Lifetimes) -> list[str] | dict[str, list[str]]:
    """As a paper file would give them."""

    def texts(numbers: Any) -> list[str]:
        return [repr(float(number)).removesuffix(".0") for number in numbers]

    if isinstance(data, list):
        return texts(data)
    if data.entry is None and (data.count == 1).all() and (data.is_exact | data.is_right).all():
        return [
            time + "+" * running
            for time, running in zip(texts(data.lower), data.is_right.tolist(), strict=True)
        ]
    return {name: texts(column) for name in _COLUMNS if (column := getattr(data, name)) is not None}


def fingerprint(data: Lifetimes) -> str:
    """Text that changes whenever the data do."""
    columns = [data] if isinstance(data, list) else [getattr(data, name) for name in _COLUMNS]
    return hashlib.sha256(
        np.array([column for column in columns if column is not None]).tobytes()
    ).hexdigest()


DataSet = Annotated[Lifetimes, PlainValidator(_checked), PlainSerializer(written)]


def doubt(name: str, warning: str) -> str:
    """A warning from reading a file, as one of the assumptions that an audit lists."""
    return f"The data `{name}` are read rightly, despite this: {warning}"


def _located(given: str | dict[str, Any], folder: Path) -> tuple[Path, ReadOptions]:
    options = dict(given) if isinstance(given, dict) else {"file": given}
    known = ["file", *ReadOptions.__dataclass_fields__]
    for key, value in options.items():
        if key not in known:
            raise InputError(f"unknown key {key!r}; the keys here are {', '.join(known)}")
        if not isinstance(value, str) and key != "gaps":
            raise InputError(f"{key}: one word or number is needed, or several with commas between")
    if "by" in options:
        raise InputError("by: a paper's data set is one group; give each group a file of its own")
    name, shipped = options.pop("file", ""), shipped_data()
    path = shipped.get(name) or folder / os.path.expanduser(name)  # noqa: PTH111 - never raises
    if not os.path.isfile(path):  # noqa: PTH113 - false for a name that no file could have
        raise InputError(
            f"there is no file {str(path)[-120:]!r}, and the shipped sets are {' and '.join(shipped)}"
        )
    return path.absolute(), ReadOptions(**options)


def read_named(given: str | dict[str, Any], folder: Path) -> Reading:
    """A shipped set, or a file relative to `folder`. `file` may stand among options for reading it."""
    return read_life_data(*_located(given, folder))


def read_for_paper(name: str, given: str | dict[str, Any], folder: Path) -> tuple[LifeData, list[str], str]:
    """The data, what is assumed in reading them, and a remark if they lie outside the paper file's folder.

    A paper file may come from anyone and name any file. So what that holds is not repeated in a message
    unless it is life data, and lies beside the paper file.
    """
    path, options = _located(given, folder)
    file = given["file"] if isinstance(given, dict) else given
    try:
        reading = read_life_data(path, options)
    except InputError as error:
        line = re.match(r"(?:line|row) \d+", str(error).removeprefix(f"{path}: "))
        at = f" at {line[0]}" if line else ""
        raise InputError(
            f"{file} cannot be read as life data{at}; `lifepick compare` on it says why"
        ) from None
    if path in shipped_data().values() or path.resolve().is_relative_to(folder.resolve()):
        return reading.data, [doubt(name, warning) for warning in reading.warnings], ""
    outside = f"The data `{name}` are read from {file}, which is outside the paper file's folder"
    warned = f"The data `{name}` are read rightly, despite the warnings that `lifepick compare` gives on them"
    return reading.data, [outside, *[warned] * bool(reading.warnings)], outside
