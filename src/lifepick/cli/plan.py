"""`lifepick plan`."""

import argparse
from collections.abc import Iterator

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
    parser = add_command(commands, "plan", "how many units tell two families apart", _run)
    parser.add_argument("a", metavar="A", help=FAMILY_HELP)
    parser.add_argument("b", metavar="B", help="the other family")
    parser.add_argument(
        "--pcs",
        type=float,
        required=True,
        metavar="P",
        help="wanted probability of a correct pick, such as 0.9",
    )
    add_observed(parser)
    parser.add_argument(
        "--rule",
        choices=("classical", "balanced"),
        help="classical (default) picks the higher likelihood; balanced makes both errors equal",
    )
    parser.add_argument("--shape", type=float, metavar="K", help="of A, or of B if A has none")
    parser.add_argument("--shape-b", type=float, metavar="K", help="of B (default: the B closest to A)")
    parser.add_argument(
        "--tolerance", type=float, metavar="D", help="in place of shapes: the least K-S distance that matters"
    )
    add_simulation(parser, "simulated samples for each size tried (default: chosen from the size)")


def _lines(result: "lifepick.PlanResult", level: float) -> Iterator[str]:
    first, second = result.members
    goal = f"{first} and {second} are each picked correctly {100 * level:g}% of the time"
    if result.n is None:
        yield f"No number of units was found at which {goal}."
    else:
        stop = "" if result.failures == result.n else f", stopping at failure {result.failures:,},"
        yield f"With {result.n:,} units{stop} {goal}."
        yield f"Simulated n:  {result.n:,} (se {result.n_se:.1f}, {result.replications:,} samples a family)"
    yield f"Asymptotic n: {f'{result.n_asymptotic:,}' if result.n_asymptotic else 'none'}"
    if result.n is not None:
        test = f"ln L({first}) - ln L({second}) > {result.threshold:.3g}"
        yield f"Rule:         {result.rule}; pick {first} if {test}"
        shares = ", ".join(f"{name} {share:.3f}" for name, share in result.pcs.items())
        yield f"PCS at n:     {shares} (se {result.pcs_se:.3f})"
    for name, members in result.members.items():
        values = [", ".join(f"{k} {v:.4g}" for k, v in member.items() if k != "scale") for member in members]
        if any(values) and values != ["shape 1"]:
            yield f"True {name}: {'; '.join(values)}"
    yield from (f"Note: {note}." for note in result.notes)


def _run(options: argparse.Namespace) -> None:
    result = lifepick.plan(**keywords(options), progress=True)
    show(options, result, _lines(result, options.pcs))
