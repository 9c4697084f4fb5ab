"""The files in which one stage hands its results to the next. Floats are written in full."""

import csv
import io
import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from lifepick.basics.csvtext import to_csv
from lifepick.basics.files import write_whole
from lifepick.engine.asymptotics import Limit
from lifepick.engine.simulation import Cell
from lifepick.engine.tally import Tally
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.papers.engine import Engine, Pair

_PAIR = ("true", "true_parameters", "rival", "observed")


def shard_ranges(replications: int, size: int) -> list[range]:
    return [range(start, min(start + size, replications)) for start in range(0, replications, size)]


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _written(distribution: Distribution | None) -> str:
    named = distribution.parameters if distribution else {}
    return " ".join(f"{name}={float(value)!r}" for name, value in named.items())


def _read(family: str, text: str) -> Distribution:
    return Distribution(FAMILIES[family], tuple(float(part.partition("=")[2]) for part in text.split()))


def _pair_columns(pair: Pair) -> list[Any]:
    return [pair[0].family.name, _written(pair[0]), pair[1].name, pair[2]]


def _pairs(path: Path) -> Iterator[tuple[Pair, dict[str, str]]]:
    for row in read_rows(path):
        yield (
            (_read(row["true"], row["true_parameters"]), FAMILIES[row["rival"]], float(row["observed"])),
            row,
        )


def write_rivals(path: Path, engine: Engine) -> None:
    rows = ([*_pair_columns(pair), _written(rival)] for pair, rival in engine.rivals.items())
    write_whole(path, to_csv([[*_PAIR, "closest"], *rows]))


def read_rivals(path: Path, engine: Engine) -> None:
    for pair, row in _pairs(path):
        engine.rivals[pair] = _read(row["rival"], row["closest"]) if row["closest"] else None


def write_limits(path: Path, engine: Engine) -> None:
    rows = (
        [*_pair_columns(pair), _written(limit.rival), limit.am, limit.av, limit.ks, limit.obstacle]
        for pair, limit in engine.limits.items()
    )
    write_whole(path, to_csv([[*_PAIR, "closest", "am", "av", "ks", "note"], *rows]))


def read_limits(path: Path, engine: Engine) -> None:
    read_rivals(path, engine)
    for pair, row in _pairs(path):
        ks = float(row["ks"]) if row["ks"] else None
        engine.limits[pair] = Limit(engine.rivals[pair], float(row["am"]), float(row["av"]), ks)


def write_tallies(path: Path, tallies: dict[Cell, Tally], origin: dict[str, Any]) -> None:
    """As .npz. `origin` says what made them. The archive holds no date, so equal tallies give equal bytes."""
    sizes = [len(tally.bins) for tally in tallies.values()]
    header = {**origin, "format": 1, "cells": [cell.key for cell in tallies], "sizes": sizes}
    header["failed"] = [tally.failed for tally in tallies.values()]
    nothing = np.zeros(0, np.int64)
    arrays: dict[str, Any] = {
        "header": np.frombuffer(json.dumps(header).encode(), np.uint8),
        # Steps between occupied bins are mostly 1, and compress to almost nothing.
        "steps": np.concatenate([nothing, *(np.diff(t.bins, prepend=0) for t in tallies.values())]).astype(
            np.int32
        ),
        "counts": np.concatenate([nothing, *(tally.counts for tally in tallies.values())]),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, array in arrays.items():
            content = io.BytesIO()
            np.save(content, array)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), content.getvalue(), zipfile.ZIP_DEFLATED, 1)
    write_whole(path, buffer.getvalue())


def read_tallies(path: Path) -> tuple[dict[Cell, Tally], dict[str, Any]]:
    with np.load(path) as archive:
        header = json.loads(archive["header"].tobytes())
        ends = np.cumsum(header["sizes"], dtype=int)
        steps, counts = (np.split(archive[name], ends)[:-1] for name in ("steps", "counts"))
    parts = zip(header["cells"], steps, counts, header["failed"], strict=True)
    return {Cell.from_key(key): Tally(np.cumsum(s), c, failed) for key, s, c, failed in parts}, header


def stored_engine(folder: Path) -> Engine:
    """An engine that already knows one paper's limits and simulations."""
    tallies, origin = read_tallies(folder / "simulation.npz")
    engine = Engine(origin["seed"], origin["replications"])
    engine.tallies = tallies
    read_limits(folder / "moments.csv", engine)
    return engine
