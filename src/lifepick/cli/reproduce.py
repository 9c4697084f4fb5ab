"""`lifepick reproduce`: the shipped workflow, run in the current folder."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lifepick.basics.files import project_root
from lifepick.cli.common import Commands
from lifepick.pipeline import DEFINE_VARIABLE


def register(commands: Commands) -> None:
    commands.add_parser("reproduce", help="run the whole workflow here; any arguments go to Snakemake")


def _shipped(argument: str) -> str:
    """A path into workflow/, such as the Slurm profile's, works outside a checkout too."""
    option, equals, value = argument.partition("=") if argument.startswith("--") else ("", "", argument)
    path = Path(value)
    is_shipped = path.parts[:1] == ("workflow",) and path.parts[1:] and (project_root() / path).exists()
    return f"{option}{equals}{project_root() / path}" if is_shipped and not path.exists() else argument


def _for_snakemake(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """Its arguments, and the files given to --define."""
    own = argparse.ArgumentParser("lifepick reproduce", add_help=False, allow_abbrev=False)
    own.add_argument("--define", action="append", default=[], metavar="FILE")
    options, rest = own.parse_known_args(arguments)
    sets_cores = any(word.startswith(("-c", "--cores", "-j", "--jobs", "--profile")) for word in rest)
    cores = [] if sets_cores else ["--cores", "all"]
    return [*cores, "--snakefile", str(project_root() / "Snakefile"), *map(_shipped, rest)], options.define


def run(arguments: Sequence[str]) -> int:
    passed, define = _for_snakemake(arguments)
    environment = {**os.environ, DEFINE_VARIABLE: json.dumps([str(Path(file).absolute()) for file in define])}
    with subprocess.Popen([sys.executable, "-m", "snakemake", *passed], env=environment) as snakemake:
        while snakemake.returncode is None:
            try:
                snakemake.wait()
            except KeyboardInterrupt:
                continue  # Snakemake got it too, and needs time to cancel its jobs and drop its lock
    return 2 if snakemake.returncode else 0
