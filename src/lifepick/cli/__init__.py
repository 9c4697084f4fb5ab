"""The `lifepick` command. Each subcommand is a module with `register(commands)`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from lifepick.basics.errors import InputError
from lifepick.cli import audit, compare, draft, pairs, plan, reproduce


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if list(arguments[:1]) == ["reproduce"]:  # its arguments are Snakemake's to parse
        return reproduce.run(arguments[1:])
    parser = argparse.ArgumentParser(prog="lifepick", description="Tell lifetime distributions apart.")
    parser.add_argument("--version", action="version", version=f"lifepick {version('lifepick')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (compare, plan, pairs, draft, audit, reproduce):
        module.register(commands)
    options = parser.parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = options.run(options) or 0
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the reader has seen enough
        return 0
    except (InputError, OSError) as error:
        print(f"lifepick: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status
