"""Options and output that the subcommands share."""

import argparse
from collections.abc import Callable, Iterable
from typing import Any

from lifepick.basics.files import strict_json

Commands = Any  # what ArgumentParser.add_subparsers returns; argparse keeps its type private
FAMILY_HELP = (
    "weibull, lognormal, loglogistic, genexp, gamma, lfr, rayleigh, exponential, one of the catalogue "
    "such as burr12 or normal, a composed one such as 'exponentiated(lomax)', or one from --define"
)


def add_command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], int | None]
) -> argparse.ArgumentParser:
    """Options that are not given stay out of the namespace, so defaults live in the functions alone."""
    parser = commands.add_parser(
        name, help=summary, description=summary, argument_default=argparse.SUPPRESS, allow_abbrev=False
    )
    parser.add_argument("--json", action="store_true", default=False, help="print one JSON object")
    parser.set_defaults(run=run)
    return parser


def add_define(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--define", action="append", metavar="FILE", help="a YAML file of your own families and generators"
    )


def add_observed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--observed",
        type=float,
        metavar="P",
        help="share of units that fail before the test stops (default 1)",
    )


def add_simulation(parser: argparse.ArgumentParser, replications_help: str) -> None:
    parser.add_argument("--replications", type=int, metavar="R", help=replications_help)
    parser.add_argument("--seed", type=int, metavar="S", help="random seed (default 1)")


def keywords(options: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name, value in vars(options).items() if name not in ("run", "json")}


def show(options: argparse.Namespace, result: Any, lines: Iterable[str]) -> None:
    print(strict_json(result) if options.json else "\n".join(lines) + "\n", end="")
