"""What the Snakefile does before it defines a rule, in the main process and again in each cluster job.

A run keeps its plan and copies of its config files in a folder of its own. Jobs read those, so the originals
may be edited while they wait.
"""

import atexit
import copy
import json
import os
import pickle
import re
import shlex
import shutil
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.pipeline import DEFINE_VARIABLE, RUN_VARIABLE, config_files, internals
from lifepick.pipeline.plan import Plan

_parsed: list[Any] = []  # the workflow, once for each time that it has read our Snakefile


def _with_plain_errors(method: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        try:
            return method(*arguments)
        except (InputError, OSError) as error:
            raise WorkflowError(str(error)) from None

    return call


def _temporary_folder() -> Path:
    """By a path from the working folder, which may have a space in its name."""
    (folder := Path(".snakemake/lifepick", uuid.uuid4().hex)).mkdir(parents=True)
    atexit.register(shutil.rmtree, folder.absolute(), ignore_errors=True)
    return folder


def _copied(file: Path) -> Path:
    return Path(shutil.copyfile(file, Path(os.environ[RUN_VARIABLE], uuid.uuid4().hex))).absolute()


def _spare_executors_the_quoting() -> None:
    """They paste sys.executable into shell commands as it is, so a space in it needs a stand-in."""
    if shlex.quote(sys.executable) != sys.executable:
        launcher = _temporary_folder() / "python"
        launcher.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
        launcher.chmod(0o755)
        whole = str(launcher.absolute())
        sys.executable = whole if shlex.quote(whole) == whole else str(launcher)


class Startup:
    @_with_plain_errors
    def __init__(self, workflow: Any, config: dict[str, Any]):
        if sys.flags.safe_path:  # Snakemake adds the Snakefile's folder, which may be the working folder
            sys.path[:] = [folder for folder in sys.path if Path(folder) != Path.cwd()]
        _spare_executors_the_quoting()
        self._workflow, self._given = workflow, copy.deepcopy(config)
        self._given_files = internals.config_files(workflow)
        self._is_job = RUN_VARIABLE in os.environ and not internals.is_main_process(workflow)
        earlier = sum(other is workflow for other in _parsed)
        _parsed.append(workflow)
        if not (self._is_job or earlier):
            os.environ[RUN_VARIABLE] = str(_temporary_folder())
            internals.replace_config_files_of_jobs(workflow, _copied)
        self.plan_file = Path(os.environ[RUN_VARIABLE], f"plan{earlier}.pickle")

    @_with_plain_errors
    def config_file(self) -> Path:
        """config.yaml from here or else as shipped, in a form that Snakemake can read."""
        kept, here = self.plan_file.with_suffix(".config.yaml"), Path("config.yaml")
        if self._is_job:
            return kept
        if internals.skips_config_file(self._workflow):
            kept.write_text("{}")
            return kept
        return config_files.readable(here if here.exists() else project_root() / here, kept)

    @_with_plain_errors
    def plan(self, config: dict[str, Any]) -> Plan:
        config_files.lay_over(config, self._given, self._given_files)
        if not self._is_job:
            from lifepick.pipeline.config import Config, checked_config
            from lifepick.pipeline.planning import planned

            define = json.loads(os.environ.get(DEFINE_VARIABLE, "[]"))
            settings = config_files.settings(config, internals.config_files(self._workflow), define)
            self.plan_file.write_bytes(pickle.dumps(planned(checked_config(settings))))
            others = ", ".join(sorted(map(str, settings.keys() - Config.model_fields.keys())))
            if others and Path(self._workflow.basedir).resolve() == project_root().resolve():
                logger.warning(f"config: not used by lifepick, and left to your own rules: {others}")
        return Plan.load(self.plan_file)

    def caption(self, text: str) -> str:
        """A file for `report()`. Each sign is escaped, so that neither Jinja nor docutils acts on it."""
        file = self.plan_file.with_name(f"{uuid.uuid4().hex}.rst")
        if not self._is_job:
            file.write_text(re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split())), encoding="utf-8")
        return str(file.absolute())
