"""The stages of an atlas: the limits and the shards of each true family, and the table of them all."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from lifepick.basics.files import write_whole
from lifepick.engine.stopping import Design
from lifepick.families import Family, family_from_key
from lifepick.families.distribution import Distribution
from lifepick.pipeline.plan import Job, shard_range
from lifepick.questions.atlas.counts import COUNTED, count

# To fit a tuned family, and a formula for each of its parameters. Several times what is measured.
_SECONDS_PER_VALUE, _SECONDS_PER_FORMULA_VALUE = 5e-7, 1e-5


def _families(job: Job) -> tuple[Family, list[Family]]:
    """The job's true family, and all of them."""
    keys = job.params.grid["families"]
    return family_from_key(keys[job.params.part]), list(map(family_from_key, keys.values()))


def _json(path: str | Path) -> Any:
    return json.loads(Path(path).read_bytes())


def atlas_limits(job: Job) -> None:
    from lifepick.questions.atlas.limits import pair_limits

    grid, (family, families) = job.params.grid, _families(job)
    records = list(pair_limits(family, families, grid["spreads"], grid["observed"]))
    write_whole(job.output.limits, json.dumps(records))
    values = sum(record["observed"] * n + 10 for record in records for n in grid["n"])
    each = sum(
        _SECONDS_PER_VALUE if f.tuned else _SECONDS_PER_FORMULA_VALUE * len(f.parameters) for f in families
    )
    write_whole(job.output.cost, f"{values * each:.3g}\n")


def atlas_simulate(job: Job) -> None:
    (family, families), counts = _families(job), []
    draws = job.params.seed, job.params.replications, shard_range(job.params.shard)
    for record in _json(job.input.limits):
        true = Distribution(family, tuple(record["values"]))
        others = (rival for rival in families if rival is not family)
        rivals = {
            rival: Distribution(rival, tuple(pair["start"])) if pair["start"] else true
            for rival, pair in zip(others, record["rivals"], strict=True)
        }
        designs = (Design.of(n, record["observed"]) for n in job.params.grid["n"])
        counts.append([count(true, rivals, design, *draws).tolist() for design in designs])
    write_whole(job.output.counts, json.dumps(counts))


def atlas_table(job: Job) -> None:
    from lifepick.presenting.frames import frame_csv
    from lifepick.questions.atlas import table

    rows = []
    for limits in map(Path, job.input.limits):
        shards = [_json(shard) for shard in job.input.shards if Path(shard).parent == limits.parent]
        for record, counts in zip(_json(limits), np.sum(shards, axis=0), strict=True):
            for i, pair in enumerate(record["rivals"]):
                for n, counted in zip(job.params.grid["n"], counts[:, i], strict=True):
                    test = {"n": n, "failures": Design.of(n, record["observed"]).failures}
                    rows.append({**record, **pair, **test, **dict(zip(COUNTED, counted, strict=True))})
    write_whole(job.output.table, frame_csv(table.atlas_table(rows, job.params.replications), digits=7))
