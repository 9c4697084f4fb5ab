"""`lifepick limits` and `lifepick pcs`."""

import argparse

import lifepick
from lifepick.cli.common import (
    FAMILY_HELP,
    Commands,
    add_command,
    add_define,
    add_observed,
    add_simulation,
    keywords,
    show,
)


def add_stopping(parser: argparse.ArgumentParser, removals_help: str) -> None:
    add_observed(parser)
    parser.add_argument(
        "--until",
        type=float,
        metavar="P",
        help="stop at the time by which this share of the true family has failed (Type-I); "
        "with --observed, at whichever comes first",
    )
    parser.add_argument(
        "--removals", metavar="R1,R2,…", help=f"units withdrawn at each failure; {removals_help}"
    )


def register(commands: Commands) -> None:
    limits = add_command(commands, "limits", "closest rival, AM, AV and K-S distance", _limits)
    pcs = add_command(commands, "pcs", "probability of picking the true family", _pcs)
    for parser, rival, removals in (
        (limits, "the family that competes with it", "a pattern, for a test of any size"),
        (pcs, "a family, or several with commas; TRUE must beat all", "with the failures they add up to N"),
    ):
        parser.add_argument("true", metavar="TRUE", help=FAMILY_HELP)
        parser.add_argument("rival", metavar="RIVAL", help=rival)
        parser.add_argument(
            "--shape", type=float, metavar="K", help="of TRUE (default 1); for lfr, a with b = 1"
        )
        parser.add_argument("--parameters", metavar="NAME=V,…", help="of TRUE, such as c=3,d=2,scale=1")
        add_stopping(parser, removals)
        add_define(parser)
    pcs.add_argument("--n", type=int, required=True, metavar="N", help="units on test")
    pcs.add_argument("--threshold", type=float, metavar="C", help="pick TRUE when T > C (default 0)")
    add_simulation(pcs, "simulated samples (default 100000)")


def _digits(value: float | None, otherwise: str) -> str:
    return otherwise if value is None else f"{value:.7g}"


def _limits(options: argparse.Namespace) -> None:
    result = lifepick.limits(**keywords(options))
    rival = ", ".join(f"{name} {value:.7g}" for name, value in (result.rival or {}).items())
    undecided = any("not decided" in note for note in result.notes)
    lines = [
        f"Closest {options.rival}: {rival or 'none'}",
        f"AM:  {_digits(result.am, 'infinite')}",
        f"AV:  {_digits(result.av, 'not decided' if undecided else 'infinite')}",
        f"K-S: {_digits(result.ks, 'none')}",
    ]
    show(options, result, [*lines, *(f"Note: {note}." for note in result.notes)])


def _pcs(options: argparse.Namespace) -> None:
    from lifepick.engine.stopping import Design, stopping_rule

    given = keywords(options)
    result = lifepick.pcs(**given, progress=True)
    rule = stopping_rule(**{name: given[name] for name in ("observed", "until", "removals") if name in given})
    asymptotic = "none" if result.asymptotic is None else f"{result.asymptotic:.4f}"
    lines = [
        f"PCS for {options.true} against {options.rival}, {Design.of(options.n, rule)}",
        f"Simulated:  {result.simulated:.4f} (se {result.se:.4f}, {result.replications:,} samples)",
        f"Asymptotic: {asymptotic}",
    ]
    show(options, result, [*lines, *(f"Note: {note}." for note in result.notes)])
