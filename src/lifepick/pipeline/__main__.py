"""A worker. It answers each job on its standard input when it starts and when it is done, until one fails."""

import gc
import json
import os
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

from lifepick.basics.errors import InputError
from lifepick.pipeline.hashes import STAGES, code_digest
from lifepick.pipeline.plan import Job, Plan


def _check_code(stage: str, plan: Plan) -> None:
    if code_digest(stage) != plan.code[stage]:
        raise InputError("the code changed after this run began; start the run again")


def serve() -> None:
    answers, load_plan = os.fdopen(os.dup(sys.stdout.fileno()), "w"), cache(Plan.load)
    for line in sys.stdin:
        print("started", file=answers, flush=True)
        log, stage, plan_file, named = json.loads(line)
        with Path(log).open("w") as file:
            for stream in (sys.stdout, sys.stderr):
                stream.flush()
                os.dup2(file.fileno(), stream.fileno())
        job = Job(load_plan(plan_file), **{key: SimpleNamespace(**values) for key, values in named.items()})
        _check_code(stage, job.plan)
        getattr(import_module(f"lifepick.pipeline.{STAGES[stage][0]}"), stage)(job)
        _check_code(stage, job.plan)
        print("done", file=answers, flush=True)


if __name__ == "__main__":
    gc.set_threshold(100_000)  # imports make many objects and little garbage
    try:
        serve()
    except (InputError, OSError) as error:
        sys.exit(f"lifepick: {error}")
    gc.freeze()  # spares the sweep at exit
