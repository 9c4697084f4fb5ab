"""The processes that do the rules' jobs. Each does one job after another.

Importing SciPy, Matplotlib and pandas afresh would take longer than most jobs do.
"""

import atexit
import json
import os
import subprocess
import sys
from collections import deque
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from lifepick.pipeline import JOB_DONE, RUN_VARIABLE

JOB_FAILED = "the job failed, and its log says why"
# One thread a job. The malloc settings keep freed blocks, which each Newton step would fault in again.
_SETTINGS = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"),
    **{"MALLOC_TRIM_THRESHOLD_": str(2**26), "MALLOC_MMAP_THRESHOLD_": str(2**25)},
}
_PYTHON = sys.executable
_idle: deque[Any] = deque()


def _started() -> Any:
    command, pipe = [_PYTHON, "-m", "lifepick.pipeline", os.environ[RUN_VARIABLE]], subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=os.environ | _SETTINGS)


def work(log: Any, stamp: str, stage: str, *arguments: str) -> None:
    """Rules call this from several threads, so there are as many workers as jobs have run at once."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = _started()
    print(json.dumps([str(log), stamp, stage, *arguments]), file=worker.stdin, flush=True)
    if worker.stdout.readline().strip() == JOB_DONE:
        _idle.append(worker)
        return
    worker.communicate()
    if worker.returncode < 0:
        with Path(str(log)).open("a") as file:
            print(f"lifepick: killed by signal {-worker.returncode}; was memory or time short?", file=file)
    raise WorkflowError(JOB_FAILED)


@atexit.register
def _dismiss() -> None:
    while _idle:
        _idle.pop().communicate()
