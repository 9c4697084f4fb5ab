"""`lifepick reproduce`: the shipped workflow, run in the current folder."""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.cli.common import Commands
from lifepick.pipeline import DEFINE_VARIABLE, SNAKEFILE


def register(commands: Commands) -> None:
    commands.add_parser("reproduce", help="run the whole workflow here; any arguments go to Snakemake")


def _shipped(argument: str) -> str:
    """A path into workflow/, such as the Slurm profile's, works outside a checkout too."""
    option, equals, value = argument.partition("=") if argument.startswith("--") else ("", "", argument)
    path = Path(value)
    is_shipped = path.parts[:1] == ("workflow",) and path.parts[1:] and (project_root() / path).exists()
    return f"{option}{equals}{project_root() / path}" if is_shipped and not path.exists() else argument


def _own_profile() -> str:
    """The text of the user's profiles/default, which Snakemake takes in place of ours."""
    files = Path("profiles/default").glob("*.yaml") if Path.cwd() != project_root() else ()
    return "".join(file.read_text(encoding="utf-8", errors="replace") for file in files)


def _for_snakemake(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """Its arguments, and the files given to --define."""
    own = argparse.ArgumentParser("lifepick reproduce", add_help=False, allow_abbrev=False)
    own.add_argument("--define", action="append", default=[], metavar="FILE")
    options, rest = own.parse_known_args(arguments)
    sets_cores = any(word.startswith(("-c", "--cores", "-j", "--jobs", "--profile")) for word in rest)
    cores = [] if sets_cores or re.search(r"(?m)^(cores|jobs) *:", _own_profile()) else ["--cores", "all"]
    return [*cores, "--snakefile", SNAKEFILE, *map(_shipped, rest)], options.define


def _refuse_templates_of_families_or_papers(arguments: Sequence[str]) -> None:
    """Snakemake runs the Python in a templated --configfile before our Snakefile can look at it."""
    given = argparse.ArgumentParser(add_help=False)
    given.add_argument("--config", nargs="*")
    given.add_argument("--configfile", "--configfiles", nargs="*", action="extend", default=[], type=Path)
    for file in given.parse_known_args(arguments)[0].configfile:
        from lifepick.pipeline.config_files import as_written

        if "__use_yte__" in (keys := as_written(file)) and keys.keys() & {"families", "generators", "format"}:
            raise InputError(f"{file}: definitions and papers are never run as code; remove __use_yte__")


def run(arguments: Sequence[str]) -> int:
    passed, define = _for_snakemake(arguments)
    try:
        _refuse_templates_of_families_or_papers(passed)
    except InputError as error:
        print(f"lifepick: {error}", file=sys.stderr)
        return 2
    environment = {
        **({"SNAKEMAKE_PROFILE": str(project_root() / "profiles/default")} if _own_profile() else {}),
        **os.environ,
        DEFINE_VARIABLE: json.dumps([str(Path(file).absolute()) for file in define]),
        "PYTHONSAFEPATH": "1",  # neither Snakemake nor its jobs then import from the working folder
    }
    with subprocess.Popen([sys.executable, "-m", "snakemake", *passed], env=environment) as snakemake:
        while snakemake.returncode is None:
            try:
                snakemake.wait()
            except KeyboardInterrupt:
                continue  # Snakemake got it too, and needs time to cancel its jobs and drop its lock
    return 2 if snakemake.returncode else 0
