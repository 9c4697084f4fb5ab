"""The files in which one stage hands its results to the next. Floats are written in full."""

import csv
import io
import json
import math
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from lifepick.basics.csvtext import to_csv
from lifepick.basics.files import write_whole
from lifepick.engine.asymptotics import Limit
from lifepick.engine.closest import Unattained
from lifepick.engine.simulation import Cell
from lifepick.engine.stopping import Stopping
from lifepick.engine.tally import FineTally, Tally
from lifepick.families import family_from_key
from lifepick.families.distribution import Distribution
from lifepick.papers.engine import Engine, Pair
from lifepick.pipeline.plan import Job

# A family is written as its key, which holds the definition of a user's own.
_COLUMNS = [
    *("true", "true_parameters", "rival", "observed", "until", "removals"),
    *("closest", "limit_family", "unattained"),
]


def read_rows(path: str | Path) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _written(distribution: Distribution | None) -> str:
    named = distribution.parameters if distribution else {}
    return " ".join(f"{name}={float(value)!r}" for name, value in named.items())


def _read(family: str, text: str) -> Distribution:
    return Distribution(
        family_from_key(family), tuple(float(part.partition("=")[2]) for part in text.split())
    )


def _columns(pair: Pair, closest: Distribution | None) -> list[Any]:
    true, rival, stopping = pair[0], pair[1], Stopping.of(pair[2])
    rule = [stopping.observed, stopping.until, " ".join(map(str, stopping.removals))]
    stand_in = [closest.family.key, closest.reason] if isinstance(closest, Unattained) else ["", ""]
    return [true.family.key, _written(true), rival.key, *rule, _written(closest), *stand_in]


def _rows(path: str | Path) -> Iterator[tuple[Pair, Distribution | None, dict[str, str]]]:
    for row in read_rows(path):
        observed, until = float(row["observed"]), float(row["until"])
        removals = tuple(map(int, row["removals"].split()))
        rule = Stopping(observed, until, removals) if until < 1 or removals else observed
        closest = _read(row["limit_family"] or row["rival"], row["closest"]) if row["closest"] else None
        if closest and row["unattained"]:
            closest = Unattained(closest.family, closest.values, row["unattained"])
        yield (_read(row["true"], row["true_parameters"]), family_from_key(row["rival"]), rule), closest, row


def write_rivals(path: str | Path, engine: Engine) -> None:
    write_whole(path, to_csv([_COLUMNS, *(_columns(*found) for found in engine.rivals.items())]))


def read_rivals(path: str | Path) -> dict[Pair, Distribution | None]:
    return {pair: closest for pair, closest, _ in _rows(path)}


def write_limits(path: str | Path, engine: Engine) -> None:
    rows = (
        [*_columns(pair, limit.rival), limit.am, limit.av, limit.ks, limit.obstacle]
        for pair, limit in engine.limits.items()
    )
    write_whole(path, to_csv([[*_COLUMNS, "am", "av", "ks", "note"], *rows]))


def read_limits(path: str | Path, engine: Engine) -> None:
    for pair, closest, row in _rows(path):
        am, av, ks = (float(row[name] or "nan") for name in ("am", "av", "ks"))
        doubt = row["note"] if math.isnan(av) else None
        engine.limits[pair] = Limit(closest, am, av, None if math.isnan(ks) else ks, doubt)
        if closest or not doubt:
            engine.rivals[pair] = closest


def write_tallies(path: str | Path, tallies: dict[Cell, Tally], origin: dict[str, Any]) -> None:
    """As .npz. `origin` says what made them. The archive holds no date, so equal tallies give equal bytes."""
    sizes = [len(tally.bins) for tally in tallies.values()]
    header = {**origin, "format": 1, "cells": [cell.key for cell in tallies], "sizes": sizes}
    header["failed"] = [tally.failed for tally in tallies.values()]
    header["empty"] = [tally.empty for tally in tallies.values()]
    header["bits"] = [tally.bits if isinstance(tally, FineTally) else None for tally in tallies.values()]
    nothing = np.zeros(0, np.int64)
    # Steps between occupied bins are mostly 1, and compress to almost nothing.
    steps = np.concatenate([nothing, *(np.diff(tally.bins, prepend=0) for tally in tallies.values())])
    arrays: dict[str, Any] = {
        "header": np.frombuffer(json.dumps(header).encode(), np.uint8),
        "steps": steps.astype(np.int32) if set(header["bits"]) <= {None} else steps,
        "counts": np.concatenate([nothing, *(tally.counts for tally in tallies.values())]),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, array in arrays.items():
            content = io.BytesIO()
            np.save(content, array)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), content.getvalue(), zipfile.ZIP_DEFLATED, 1)
    write_whole(path, buffer.getvalue())


def read_tallies(path: str | Path) -> tuple[dict[Cell, Tally], dict[str, Any]]:
    with np.load(path) as archive:
        header = json.loads(archive["header"].tobytes())
        ends = np.cumsum(header["sizes"], dtype=int)
        steps, counts = (np.split(archive[name], ends)[:-1] for name in ("steps", "counts"))
    tallies: dict[Cell, Tally] = {}
    for i, key in enumerate(header["cells"]):
        empty, bits = header["empty"][i], header["bits"][i]
        parts = np.cumsum(steps[i]), counts[i], header["failed"][i], empty
        tallies[Cell.from_key(key)] = Tally(*parts) if bits is None else FineTally(*parts, bits)
    return tallies, header


def stored_engine(job: Job) -> Engine:
    """An engine that already knows the limits and counts in the job's input."""
    tallies, origin = read_tallies(job.input.counts)
    engine = Engine(origin["seed"], origin["replications"])
    engine.tallies = tallies
    read_limits(job.input.moments, engine)
    return engine
