"""The `data` block of a paper file: lists of times, shipped sets and data files."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root, strict_json
from lifepick.data.lifedata import LifeData
from lifepick.expressions.language import MAX_LIST
from lifepick.papers.printed import Printed

Lifetimes = list[float] | LifeData  # a list if every unit was watched from new until it failed


def shipped_data() -> dict[str, Path]:
    return {path.stem: path for path in sorted((project_root() / "workflow" / "data").glob("*.csv"))}


def simplest(data: LifeData) -> Lifetimes:
    if data.is_exact.all() and not np.any(getattr(data, "entry", None)) and data.n <= 100 * MAX_LIST:
        return np.repeat(data.lower, data.count.astype(int)).tolist()
    return data


def _listed(entries: Any) -> Lifetimes:
    if isinstance(entries, LifeData):
        return simplest(entries)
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


def fingerprint(data: Lifetimes) -> str:
    """Text that changes whenever the data do."""
    return strict_json(data, indent=None)


DataSet = Annotated[Lifetimes, PlainValidator(_listed), PlainSerializer(fingerprint)]


def read_named(given: str | dict[str, Any], folder: Path) -> LifeData:
    """A shipped set, or a file relative to `folder`. `file` may stand among options for reading it."""
    from lifepick.reading import ReadOptions, read_file

    options = dict(given) if isinstance(given, dict) else {"file": given}
    known = ["file", *ReadOptions.__dataclass_fields__]
    for key, value in options.items():
        if key not in known:
            raise InputError(f"unknown key {key!r}; the keys here are {', '.join(known)}")
        if not isinstance(value, str):
            raise InputError(f"{key}: one word or number is needed, or several with commas between")
    name, shipped = options.pop("file", ""), shipped_data()
    path = shipped.get(name) or folder / Path(name).expanduser()
    if not path.is_file():
        raise InputError(
            f"there is no file {str(path)[-120:]!r}; give a list of lifetimes, "
            f"a path from the paper file's folder, or one of {', '.join(shipped)}"
        )
    return read_file(path.absolute(), ReadOptions(**options))
