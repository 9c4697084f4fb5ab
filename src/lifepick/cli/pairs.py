"""`lifepick limits` and `lifepick pcs`."""

import argparse

import lifepick
from lifepick.cli.common import (
    FAMILY_HELP,
    Commands,
    add_command,
    add_observed,
    add_simulation,
    keywords,
    show,
)


def register(commands: Commands) -> None:
    limits = add_command(commands, "limits", "closest rival, AM, AV and K-S distance", _limits)
    pcs = add_command(commands, "pcs", "probability of picking the true family", _pcs)
    for parser in (limits, pcs):
        parser.add_argument("true", metavar="TRUE", help=FAMILY_HELP)
        parser.add_argument("rival", metavar="RIVAL", help="the family that competes with it")
        parser.add_argument(
            "--shape", type=float, metavar="K", help="of TRUE (default 1); for lfr, a with b = 1"
        )
        add_observed(parser)
    pcs.add_argument("--n", type=int, required=True, metavar="N", help="units on test")
    pcs.add_argument("--threshold", type=float, metavar="C", help="pick TRUE when T > C (default 0)")
    add_simulation(pcs, "simulated samples (default 100000)")


def _digits(value: float | None, otherwise: str) -> str:
    return otherwise if value is None else f"{value:.7g}"


def _limits(options: argparse.Namespace) -> None:
    result = lifepick.limits(**keywords(options))
    rival = ", ".join(f"{name} {value:.7g}" for name, value in (result.rival or {}).items())
    lines = [
        f"Closest {options.rival}: {rival or 'none'}",
        f"AM:  {_digits(result.am, 'infinite')}",
        f"AV:  {_digits(result.av, 'infinite')}",
        f"K-S: {_digits(result.ks, 'none')}",
    ]
    show(options, result, [*lines, *(f"Note: {note}." for note in result.notes)])


def _pcs(options: argparse.Namespace) -> None:
    result = lifepick.pcs(**keywords(options), progress=True)
    asymptotic = "none" if result.asymptotic is None else f"{result.asymptotic:.4f}"
    lines = [
        f"PCS for {options.true} against {options.rival}, {result.failures} of {options.n} units failing",
        f"Simulated:  {result.simulated:.4f} (se {result.se:.4f}, {result.replications:,} samples)",
        f"Asymptotic: {asymptotic}",
    ]
    show(options, result, [*lines, *(f"Note: {note}." for note in result.notes)])
