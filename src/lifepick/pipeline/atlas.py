"""The stages of an atlas: the limits and the shards of each true family, and the table of them all."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.basics.files import write_whole
from lifepick.engine.stopping import Design
from lifepick.families import Family, family_from_key
from lifepick.families.distribution import Distribution
from lifepick.pipeline.run import RESULTS, Run, shard_range
from lifepick.questions.atlas.counts import COUNTED, count

# To fit a tuned family, and a formula for each of its parameters. Several times what is measured.
_SECONDS_PER_VALUE, _SECONDS_PER_FORMULA_VALUE = 5e-7, 1e-5


def _folder(name: str, part: str) -> Path:
    return RESULTS / name / "truths" / part


def _families(atlas: dict[str, Any], part: str) -> tuple[Family, list[Family]]:
    """The part's true family, and all of them."""
    return family_from_key(atlas["families"][part]), list(map(family_from_key, atlas["families"].values()))


def atlas_limits(run: Run, name: str, part: str) -> None:
    from lifepick.questions.atlas.limits import pair_limits

    atlas = run.atlases[name]
    family, families = _families(atlas, part)
    records = list(pair_limits(family, families, atlas["spreads"], atlas["observed"]))
    write_whole(_folder(name, part) / "limits.json", json.dumps(records))
    values = sum(record["observed"] * n + 10 for record in records for n in atlas["n"])
    each = sum(
        _SECONDS_PER_VALUE if f.tuned else _SECONDS_PER_FORMULA_VALUE * len(f.parameters) for f in families
    )
    write_whole(_folder(name, part) / "cost.txt", f"{values * each:.3g}\n")


def atlas_simulate(run: Run, name: str, part: str, shard: str) -> None:
    atlas, counts = run.atlases[name], []
    family, families = _families(atlas, part)
    for record in json.loads((_folder(name, part) / "limits.json").read_text()):
        true = Distribution(family, tuple(record["values"]))
        others = (rival for rival in families if rival is not family)
        rivals = {
            rival: Distribution(rival, tuple(pair["start"])) if pair["start"] else true
            for rival, pair in zip(others, record["rivals"], strict=True)
        }
        designs = (Design.of(n, record["observed"]) for n in atlas["n"])
        counts.append(
            [
                count(true, rivals, d, run.seed, atlas["replications"], shard_range(shard)).tolist()
                for d in designs
            ]
        )
    content = {"stamp": run.stamps[f"{name}.atlas_simulation"], "counts": counts}
    write_whole(_folder(name, part) / f"{shard}.json", json.dumps(content))


def _merged(run: Run, name: str, part: str) -> Any:
    total = 0
    for path in (_folder(name, part) / f"{shard}.json" for shard in run.shards[f"{name}/{part}"]):
        shard = json.loads(path.read_text())
        if shard["stamp"] != run.stamps[f"{name}.atlas_simulation"]:
            raise InputError(f"{path} was made under other settings; delete it and run again")
        total += np.array(shard["counts"])  # type: ignore[assignment]
    return total


def atlas_table(run: Run, name: str) -> None:
    from lifepick.presenting.frames import frame_csv
    from lifepick.questions.atlas import table

    atlas, rows = run.atlases[name], []
    for part in atlas["families"]:
        records = json.loads((_folder(name, part) / "limits.json").read_text())
        for record, counts in zip(records, _merged(run, name, part), strict=True):
            for i, pair in enumerate(record["rivals"]):
                for n, counted in zip(atlas["n"], counts[:, i], strict=True):
                    test = {"n": n, "failures": Design.of(n, record["observed"]).failures}
                    rows.append({**record, **pair, **test, **dict(zip(COUNTED, counted, strict=True))})
    write_whole(
        RESULTS / name / "atlas.csv", frame_csv(table.atlas_table(rows, atlas["replications"]), digits=7)
    )
