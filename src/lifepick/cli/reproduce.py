"""`lifepick reproduce`: the shipped workflow, run in the current folder."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lifepick.basics.files import project_root
from lifepick.cli.common import Commands


def register(commands: Commands) -> None:
    commands.add_parser("reproduce", help="run the whole workflow here; any arguments go to Snakemake")


def _with_shipped_profile(arguments: Sequence[str]) -> list[str]:
    """`--profile workflow/profiles/slurm` works outside a checkout too."""
    resolved = list(arguments)
    for i, argument in enumerate(arguments):
        if argument.startswith("workflow/profiles/") and not Path(argument).exists():
            resolved[i] = str(project_root() / argument)
    return resolved


def run(arguments: Sequence[str]) -> int:
    sets_cores = any(
        argument.startswith(("-c", "--cores", "-j", "--jobs", "--profile")) for argument in arguments
    )
    cores = [] if sets_cores else ["--cores", "all"]
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", str(project_root() / "Snakefile")]
    return (
        2
        if subprocess.run([*snakemake, *cores, *_with_shipped_profile(arguments)], check=False).returncode
        else 0
    )
