"""A worker: `python -m lifepick.pipeline RUN` does the jobs on its standard input, until one fails."""

import gc
import json
import os
import sys
from importlib import import_module
from pathlib import Path

from lifepick.basics.errors import InputError
from lifepick.pipeline import JOB_DONE, stamps
from lifepick.pipeline.run import Run

# The module of each stage, imported on first use: a worker on a cluster does one job only.
_HOMES = {
    **dict.fromkeys(("moments", "simulate", "merge"), "computing.stages"),
    "results": "results",
    **dict.fromkeys(("atlas_limits", "atlas_simulate", "atlas_table"), "atlas"),
    **dict.fromkeys(("compare", "errata", "errata_page", "provenance", "report", "atlas_page"), "pages"),
}


def do(run: Run, stamp: str, stage: str, *arguments: str) -> None:
    # The settings travel in the run. Code and data files cannot, so they are checked.
    stamps.check_unchanged(run.sources[stamp])
    stamps.use(Path(stamp))
    getattr(import_module(f"lifepick.pipeline.{_HOMES[stage]}"), stage)(run, *arguments)
    stamps.check_unchanged(run.sources[stamp])


def serve(run: Run) -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    for line in sys.stdin:
        log, *job = json.loads(line)
        with Path(log).open("w") as file:
            for stream in (sys.stdout, sys.stderr):
                stream.flush()
                os.dup2(file.fileno(), stream.fileno())
        do(run, *job)
        print(JOB_DONE, file=answers, flush=True)


if __name__ == "__main__":
    gc.set_threshold(100_000)  # imports make many objects and little garbage
    try:
        serve(Run.load(sys.argv[1]))
    except (InputError, OSError) as error:
        sys.exit(f"lifepick: {error}")
    gc.freeze()  # spares the sweep at exit
