"""What the Snakefile does before it defines a rule, in the main process and again in each cluster job."""

import atexit
import json
import os
import shlex
import sys
import uuid
from dataclasses import asdict
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from lifepick.basics.errors import InputError
from lifepick.basics.files import write_whole
from lifepick.pipeline import DEFINE_VARIABLE, RUN_VARIABLE
from lifepick.pipeline.run import Run

_FOLDER = Path(".snakemake/lifepick")


def _temporary(name: str, content: str) -> Path:
    """A file of this run alone, by a path from the working folder."""
    path = _FOLDER / f"{uuid.uuid4().hex}-{name}"
    write_whole(path, content)
    atexit.register(path.absolute().unlink, missing_ok=True)
    return path


def _planned(workflow: Any) -> Run:
    from lifepick.basics.validation import validated
    from lifepick.pipeline.config import Config
    from lifepick.pipeline.config_files import gathered_settings
    from lifepick.pipeline.planning import plan

    given, define = workflow.config_settings, json.loads(os.environ.get(DEFINE_VARIABLE, "[]"))
    settings = gathered_settings(given.configfiles, given.config, define, given.replace_workflow_config)
    run = plan(validated(Config, settings, "config"))
    # Snakemake would have each job read these again, when the files may have changed or gone.
    given.configfiles, given.config_args = [], []
    os.environ[RUN_VARIABLE] = str(_temporary("run.json", json.dumps(asdict(run))))
    return run


def _spare_executors_the_quoting() -> None:
    """They paste sys.executable into shell commands as it is, so a space in it needs a stand-in."""
    if shlex.quote(sys.executable) != sys.executable:
        launcher = _temporary("python", f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
        launcher.chmod(0o755)
        whole = str(launcher.absolute())  # the working folder may have a space too; jobs start in it
        sys.executable = whole if shlex.quote(whole) == whole else str(launcher)


def begin(workflow: Any) -> Run:
    try:
        _spare_executors_the_quoting()
        if workflow.is_main_process or RUN_VARIABLE not in os.environ:
            return _planned(workflow)
        return Run.load(os.environ[RUN_VARIABLE])
    except (InputError, OSError) as error:
        raise WorkflowError(str(error)) from None
