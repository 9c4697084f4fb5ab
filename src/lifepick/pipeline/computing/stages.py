"""The stages that compute: closest rivals, moments, simulation and sample sizes."""

from __future__ import annotations

import json
import math
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from lifepick.basics.csvtext import to_csv
from lifepick.basics.errors import InputError
from lifepick.basics.files import write_whole
from lifepick.engine.asymptotics import Limit
from lifepick.engine.simulation import Cell, simulate
from lifepick.engine.tally import Tally
from lifepick.expressions.values import Undefined
from lifepick.papers.calculus import crossing
from lifepick.papers.engine import Engine, Pair
from lifepick.pipeline.computing import store

if TYPE_CHECKING:
    from lifepick.papers.schema import Paper

LEVELS = (0.7, 0.8, 0.9, 0.95, 0.99)


class _WithoutSimulation(Engine):
    """Notes which cells are asked for, and answers each with the same stand-in."""

    _STAND_IN = Tally.of(np.linspace(-1, 3, 101))

    def _tally(self, cell: Cell) -> Tally:
        return self._STAND_IN


class _WithoutMoments(_WithoutSimulation):
    def _limit(self, pair: Pair) -> Limit:
        return Limit(self.rival(pair), 0.01, 0.02, 0.03)


def _dry_run(paper: Paper, engine: Engine) -> None:
    """Learn which limits and cells the paper asks for, by evaluating it. No printed value is in reach."""
    from lifepick.papers.recomputation import Recomputation
    from lifepick.papers.uses import all_uses, reach
    from lifepick.papers.vocabulary import LIMITING, SIMULATING

    def printed(*parts: Any) -> None:
        raise Undefined("printed values are for the audit alone")

    recomputation = Recomputation(paper, engine)
    for use in all_uses(paper):
        if not (SIMULATING | LIMITING if use.ours else SIMULATING).isdisjoint(reach(paper, use)):
            try:
                recomputation.evaluate(use, {"printed": printed})
            except InputError:
                # A stand-in may be to blame, unless the moments are real and nothing has been simulated.
                if type(engine) is _WithoutSimulation and not engine.tallies:
                    raise


def misspecified(paper: Paper, folder: Path) -> None:
    engine = _WithoutMoments(0, 0)
    _dry_run(paper, engine)
    store.write_rivals(folder / "misspecified.csv", engine)


def moments(paper: Paper, folder: Path) -> None:
    engine = _WithoutSimulation(0, 0)
    store.read_rivals(folder / "misspecified.csv", engine)
    _dry_run(paper, engine)
    for pair in engine.rivals:
        engine.limit(pair)
    store.write_limits(folder / "moments.csv", engine)
    write_whole(folder / "cells.json", json.dumps(sorted(cell.key for cell in engine.tallies), indent=0))


def _shard_path(folder: Path, shard: range) -> Path:
    return folder / "shards" / f"{shard.start}-{shard.stop}.npz"


def simulate_shard(folder: Path, origin: dict[str, Any], shard: range) -> None:
    cells = map(Cell.from_key, json.loads((folder / "cells.json").read_text()))
    tallies = {cell: simulate(cell, origin["seed"], origin["replications"], shard) for cell in cells}
    store.write_tallies(_shard_path(folder, shard), tallies, origin)


def merge(folder: Path, origin: dict[str, Any], shard_size: int) -> None:
    merged: dict[Cell, Tally] = {}
    for shard in store.shard_ranges(origin["replications"], shard_size):
        path = _shard_path(folder, shard)
        tallies, header = store.read_tallies(path)
        if any(header[key] != value for key, value in origin.items()):
            raise InputError(f"{path} was made under other settings; delete it and run again")
        merged = {cell: merged[cell] + tally if merged else tally for cell, tally in tallies.items()}
    rows = []
    for cell, tally in merged.items():
        if tally.size + tally.failed != origin["replications"]:
            raise InputError(
                f"{folder / 'shards'}: replicates are missing for {cell.key}; delete it and run again"
            )
        statistic = " - ".join(family.name for family in cell.pair) or "correlation"
        rows.append(
            [cell.true, cell.n, cell.failures, statistic, origin["replications"], tally.failed, tally.ties]
        )
    header_row = ["true", "n", "failures", "statistic", "replications", "failed_fits", "ties"]
    write_whole(folder / "simulation.csv", to_csv([header_row, *rows]))
    store.write_tallies(folder / "simulation.npz", merged, origin)


def sample_sizes(folder: Path) -> None:
    """For each pair: the asymptotic n, and the simulated one where the paper's grid brackets the level."""
    engine = store.stored_engine(folder)
    curves: dict[Any, list[tuple[int, int, float]]] = defaultdict(list)
    for cell, tally in engine.tallies.items():
        if tally.size:
            curves[cell.true, cell.pair].append((cell.n, cell.failures, tally.above()))
    rows: list[list[Any]] = [["true", "rival", "observed", "pcs", "n_asymptotic", "n_simulated", "note"]]
    for (true, rival, observed), limit in engine.limits.items():
        points = sorted(
            (n, share)
            for n, failures, share in curves[true, (true.family, rival)]
            if failures == math.floor(n * observed + 1e-9)
        )
        sizes, shares = np.array(points).reshape(-1, 2).T
        for level in LEVELS:
            try:
                simulated = math.ceil(crossing(sizes, shares, level)) if points else None
            except Undefined:
                simulated = None
            asymptotic = limit.sample_size(level)
            rows.append(
                [
                    true,
                    rival.name,
                    observed,
                    level,
                    asymptotic and math.ceil(asymptotic),
                    simulated,
                    limit.obstacle,
                ]
            )
    write_whole(folder / "sample_sizes.csv", to_csv(rows))
