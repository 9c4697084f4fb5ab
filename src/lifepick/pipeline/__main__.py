"""One stage of the workflow: `python -m lifepick.pipeline STAGE …`. The rules are its only callers.

Each stage imports what it needs when it runs, because start-up is most of a small job's time.
"""

import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.basics.files import strict_json, write_whole

RESULTS = Path("results")
_ON_A_PAPER = {
    **dict.fromkeys(("misspecified", "moments"), "computing.stages"),
    **dict.fromkeys(("analyses", "tables", "figures", "audit"), "presenting"),
}


def _stages(module: str) -> Any:
    return import_module(f"lifepick.pipeline.{module}")


def _paper(source: dict[str, Any]) -> Any:
    if "paper" in source:
        return import_module("lifepick.papers.loading").load_paper(source["paper"])
    return _stages("studies").study_paper(_stages("config").Study(**source["study"]))


def _origin(stamp: str, seed: str, replications: str) -> dict[str, Any]:
    return {"stamp": Path(stamp).name, "seed": int(seed), "replications": int(replications)}


def run(arguments: list[str]) -> None:
    match arguments:
        case [stage, name, source] if stage in _ON_A_PAPER:
            getattr(_stages(_ON_A_PAPER[stage]), stage)(_paper(json.loads(source)), RESULTS / name)
        case ["simulate", name, shard, *origin]:
            _stages("computing.stages").simulate_shard(
                RESULTS / name, _origin(*origin), range(*map(int, shard.split("-")))
            )
        case ["merge", name, shard_size, *origin]:
            _stages("computing.stages").merge(RESULTS / name, _origin(*origin), int(shard_size))
        case ["sample_sizes", name]:
            _stages("computing.stages").sample_sizes(RESULTS / name)
        case ["compare", name, seed, options]:
            _stages("presenting").compare(json.loads(options), int(seed), RESULTS / name)
        case ["provenance", seed, replications]:
            write_whole(
                RESULTS / "provenance.json",
                strict_json(_stages("provenance").provenance(int(seed), int(replications))),
            )
        case ["errata", *names]:
            _stages("presenting").errata(RESULTS, names)
        case ["errata_page", papers, *targets]:
            page = import_module("lifepick.presenting.report").errata_page(RESULTS, papers.split())
            for target in targets:
                write_whole(target, page)
        case ["report", target, contents]:
            write_whole(
                target,
                import_module("lifepick.presenting.report").report_page(RESULTS, **json.loads(contents)),
            )
        case _:
            raise InputError(f"no such stage: {' '.join(arguments)}")


if __name__ == "__main__":
    try:
        run(sys.argv[1:])
    except (InputError, OSError) as error:
        sys.exit(f"lifepick: {error}")
