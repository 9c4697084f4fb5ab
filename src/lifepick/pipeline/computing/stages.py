"""The stages that compute for a paper or study: its limits, and its simulation."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lifepick.basics.errors import InputError
from lifepick.basics.files import write_whole
from lifepick.engine import simulation
from lifepick.engine.simulation import Cell
from lifepick.engine.tally import Tally
from lifepick.papers.engine import STAND_IN, Engine
from lifepick.pipeline.computing import store
from lifepick.pipeline.computing.frozen import thawed
from lifepick.pipeline.run import RESULTS, Run, shard_range

# The modules for paper files are imported where they are used: a shard has no need of them.
if TYPE_CHECKING:
    from lifepick.papers.schema import Paper
    from lifepick.papers.uses import Use

_SLOW_NODE = 10  # times the expected time, for a limit on it


def costly_uses(paper: Paper) -> Iterator[tuple[Use, dict[str, str | None]]]:
    """The expressions that need a simulation, and those of our own that need a limit, with their reach."""
    from lifepick.papers.uses import all_uses, reach
    from lifepick.papers.vocabulary import LIMITING, SIMULATING

    for use in all_uses(paper):
        if not use.is_slip:  # the audit simulates those itself, and only if it has to
            names, costly = reach(paper, use), SIMULATING | LIMITING if use.ours else SIMULATING
            if any(name in costly and definition is None for name, definition in names.items()):
                yield use, names


class _WithoutSimulation(Engine):
    """Notes which cells are asked for, and answers each with the same stand-in."""

    def _tally(self, cell: Cell) -> Tally:
        return STAND_IN


def moments(run: Run, name: str) -> None:
    """Learn which limits and cells the paper asks for, by evaluating it. No printed value is in reach."""
    from lifepick.papers.cost import check_cost, replicate_seconds
    from lifepick.papers.loading import shipped_papers
    from lifepick.papers.recomputation import Recomputation

    paper, engine, folder = thawed(run.papers[name]), _WithoutSimulation(0, 0), RESULTS / name
    is_from_a_stranger = name in run.audited and paper._source not in shipped_papers()
    if is_from_a_stranger and (remark := check_cost(paper, run.replications, run.allow_long)):
        print(remark, file=sys.stderr)
    recomputation = Recomputation(paper, engine)
    for use, _ in costly_uses(paper):
        with suppress(InputError):  # a stand-in may be to blame; a real fault is reported with the results
            recomputation.rehearse(use)
    for pair in engine.rivals:
        with suppress(InputError):
            engine.limit(pair)
    store.write_limits(folder / "moments.csv", engine)
    write_whole(folder / "cells.json", json.dumps(sorted(cell.key for cell in engine.tallies), indent=0))
    write_whole(folder / "cost.txt", f"{_SLOW_NODE * sum(map(replicate_seconds, engine.tallies)):.3g}\n")


def _origin(run: Run, name: str) -> dict[str, Any]:
    stamp = Path(run.stamps[f"{name}.simulation"]).name
    return {"stamp": stamp, "seed": run.seed, "replications": run.replications}


def simulate(run: Run, name: str, shard: str) -> None:
    cells = map(Cell.from_key, json.loads((RESULTS / name / "cells.json").read_text()))
    tallies = {
        cell: simulation.simulate(cell, run.seed, run.replications, shard_range(shard)) for cell in cells
    }
    store.write_tallies(RESULTS / name / "shards" / f"{shard}.npz", tallies, _origin(run, name))


def merge(run: Run, name: str) -> None:
    folder, origin = RESULTS / name / "shards", _origin(run, name)
    merged: dict[Cell, Tally] = {}
    for path in (folder / f"{shard}.npz" for shard in run.shards[name]):
        tallies, header = store.read_tallies(path)
        if any(header[key] != value for key, value in origin.items()):
            raise InputError(f"{path} was made under other settings; delete it and run again")
        merged = {cell: merged[cell] + tally if merged else tally for cell, tally in tallies.items()}
    for cell, tally in merged.items():
        if tally.size + tally.failed != run.replications:
            raise InputError(f"{folder}: replicates are missing for {cell.key}; delete it and run again")
    store.write_tallies(RESULTS / name / "simulation.npz", merged, origin)
