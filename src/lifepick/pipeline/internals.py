"""Every use of what Snakemake does not promise to keep. Each says what a run loses without it."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

_IF_GONE = suppress(AttributeError, TypeError)


def is_main_process(workflow: Any) -> bool:
    """Without it, a cluster job reads the settings again, so they must not be edited while it waits."""
    return getattr(workflow, "is_main_process", True)


def config_files(workflow: Any) -> list[Path]:
    """Those read so far. Without it, YAML's guesses at values stand, and the examples stay in every run."""
    return [Path(file) for file in getattr(workflow, "configfiles", [])]


def skips_config_file(workflow: Any) -> bool:
    """Without it, config.yaml supplies the keys that a module's config leaves out."""
    with _IF_GONE:
        return workflow.modifier.skip_configfile or workflow.config_settings.replace_workflow_config
    return False


def replace_config_files_of_jobs(workflow: Any, replacement: Callable[[Path], Path]) -> None:
    """Without it, each --configfile must stay readable while a cluster job waits."""
    with _IF_GONE:
        workflow.config_settings.configfiles = [*map(replacement, workflow.config_settings.configfiles)]


def run_in_threads(rules: Iterable[Any]) -> None:
    """Snakemake starts a second Snakemake for each job of a `run:` rule, but not for one with a command.

    Without this, each job takes some seconds more, unless --force-use-threads is given. That option would
    change how a user's own rules run too.
    """
    with _IF_GONE:
        for proxy in rules:
            proxy.rule.shellcmd = "# a worker process does this job"
