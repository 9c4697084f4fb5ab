"""The processes that do the rules' jobs. Each does one job after another.

Importing SciPy, Matplotlib and pandas afresh would take longer than most jobs do.
"""

import atexit
import json
import os
import subprocess
import sys
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

# One thread a job. The malloc settings keep freed blocks, which each Newton step would fault in again.
_SETTINGS = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"),
    **{"MALLOC_TRIM_THRESHOLD_": str(2**26), "MALLOC_MMAP_THRESHOLD_": str(2**25)},
}
_COMMAND = [sys.executable, "-P", "-m", "lifepick.pipeline"]  # -P: import nothing from the working folder
_idle: deque[Any] = deque()


def _accepts(worker: Any, request: str) -> bool:
    with suppress(BrokenPipeError):
        print(request, file=worker.stdin, flush=True)
    return bool(worker.stdout.readline())


def _busy_with(request: str) -> Any:
    """An idle worker, or else a new one. One that died while idle is passed over."""
    with suppress(IndexError):
        while not _accepts(worker := _idle.pop(), request):
            worker.communicate()
        return worker
    pipe = subprocess.PIPE
    worker = subprocess.Popen(_COMMAND, stdin=pipe, stdout=pipe, text=True, env=os.environ | _SETTINGS)
    _accepts(worker, request)
    return worker


def work(log: str, stage: str, plan_file: str, job: dict[str, Any]) -> None:
    """Rules call this from several threads, so there are as many workers as jobs have run at once."""
    worker = _busy_with(json.dumps([log, stage, plan_file, job]))
    if worker.stdout.readline():
        _idle.append(worker)
        return
    worker.communicate()
    if worker.returncode < 0:
        with Path(log).open("a") as file:
            print(f"lifepick: killed by signal {-worker.returncode}; was memory or time short?", file=file)
    raise WorkflowError("the job failed, and its log says why")


@atexit.register
def _dismiss() -> None:
    while _idle:
        _idle.pop().communicate()
