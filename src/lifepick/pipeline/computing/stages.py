"""The stages that compute for a paper or study: its closest rivals, its limits, and its simulation."""

from __future__ import annotations

import json
import pickle
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lifepick.basics.csvtext import to_csv
from lifepick.basics.errors import InputError
from lifepick.basics.files import strict_json, write_whole
from lifepick.engine import simulation
from lifepick.engine.simulation import Cell
from lifepick.engine.tally import Tally
from lifepick.papers.engine import RivalsOnly, WithoutSimulation
from lifepick.pipeline.computing import store
from lifepick.pipeline.plan import Job, shard_range

# The modules for paper files are imported where they are used: a shard has no need of them.
if TYPE_CHECKING:
    from lifepick.papers.engine import Engine
    from lifepick.papers.recomputation import Recomputation

_SLOW_NODE = 10  # times the expected time, for a limit on it


def recomputation_of(job: Job, engine: Engine | None = None) -> Recomputation:
    """Of the job's paper, and by default from the limits and counts in its input."""
    from lifepick.papers.recomputation import Recomputation

    return Recomputation(pickle.loads(job.plan.papers[job.params.name]), engine or store.stored_engine(job))


def write_exhibits(job: Job, record: Any, files: Mapping[str, str | bytes]) -> None:
    for name, content in files.items():
        write_whole(Path(job.output.record).with_name(name), content)
    write_whole(job.output.record, strict_json(record, None))


def _rehearse(recomputation: Recomputation) -> None:
    """Learn what the paper asks of the engine, by evaluating it. No printed value is in reach."""
    from lifepick.papers.uses import costly_uses

    for use, _ in costly_uses(recomputation.paper):
        with suppress(InputError):  # a stand-in may be to blame; a real fault is reported with the results
            recomputation.rehearse(use)


def misspecified(job: Job) -> None:
    from lifepick.papers.cost import check_cost
    from lifepick.papers.loading import shipped_papers

    recomputation = recomputation_of(job, RivalsOnly({}))
    paper, plan = recomputation.paper, job.plan
    is_from_a_stranger = paper.id in plan.audited and paper._source not in shipped_papers()
    if is_from_a_stranger and (remark := check_cost(paper, plan.replications, plan.allow_long)):
        print(remark, file=sys.stderr)
    _rehearse(recomputation)
    store.write_rivals(job.output.rivals, recomputation.engine)


def moments(job: Job) -> None:
    from lifepick.papers.cost import replicate_seconds

    engine = WithoutSimulation(store.read_rivals(job.input.rivals))
    _rehearse(recomputation_of(job, engine))
    for pair in engine.rivals:
        with suppress(InputError):
            engine.limit(pair)
    store.write_limits(job.output.moments, engine)
    write_whole(job.output.cells, json.dumps(sorted(cell.key for cell in engine.tallies), indent=0))
    write_whole(job.output.cost, f"{_SLOW_NODE * sum(map(replicate_seconds, engine.tallies)):.3g}\n")


def simulate(job: Job) -> None:
    cells = map(Cell.from_key, json.loads(Path(job.input.cells).read_bytes()))
    draws = job.params.seed, job.params.replications, shard_range(job.params.shard)
    store.write_tallies(job.output.counts, {cell: simulation.simulate(cell, *draws) for cell in cells}, {})


def merge(job: Job) -> None:
    replications, merged = job.params.replications, dict[Cell, Tally]()
    for shard in job.input.shards:
        tallies, _ = store.read_tallies(shard)
        merged = {cell: merged[cell] + tally if merged else tally for cell, tally in tallies.items()}
    header = "true n failures until removals statistic replications failed_fits ties no_failures"
    rows: list[Any] = [header.split()]
    for cell, tally in merged.items():
        if tally.size + tally.failed != replications:
            raise InputError(f"{Path(shard).parent}: replicates are missing; delete it and run again")
        test = cell.n, cell.failures, cell.design.until, " ".join(map(str, cell.design.removals))
        rows.append([cell.true, *test, cell.label, replications, tally.failed, tally.ties, tally.empty])
    store.write_tallies(job.output.counts, merged, {"seed": job.params.seed, "replications": replications})
    write_whole(job.output.summary, to_csv(rows))
