"""`lifepick plan`."""

import argparse
from collections.abc import Iterator

import lifepick
from lifepick.cli.common import (
    FAMILY_HELP,
    Commands,
    add_command,
    add_define,
    add_simulation,
    keywords,
    show,
)
from lifepick.cli.pairs import add_stopping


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
    add_stopping(parser, "a pattern, which is stretched to each size")
    parser.add_argument(
        "--rule",
        choices=("classical", "balanced"),
        help="classical picks the higher likelihood; balanced makes both errors equal "
        "(default: classical, unless one family holds the other)",
    )
    parser.add_argument("--shape", type=float, metavar="K", help="of A, or of B if A has none")
    parser.add_argument("--shape-b", type=float, metavar="K", help="of B (default: the B closest to A)")
    parser.add_argument("--parameters", metavar="NAME=V,…", help="of A, such as c=3,d=2,scale=1")
    parser.add_argument("--parameters-b", metavar="NAME=V,…", help="of B")
    parser.add_argument(
        "--tolerance", type=float, metavar="D", help="in place of shapes: the least K-S distance that matters"
    )
    add_define(parser)
    add_simulation(parser, "simulated samples for each size tried (default: chosen from the size)")


def _size(n: int | None) -> str:
    """An approximation has three digits to show, at most."""
    return "none" if n is None else f"{n:,}" if n < 10_000 else f"about {round(n, 3 - len(str(n))):,}"


def _lines(result: "lifepick.PlanResult", level: float, until: float) -> Iterator[str]:
    first, second = result.members
    goal = f"{first} and {second} are each picked correctly {100 * level:g}% of the time"
    if result.n is None:
        yield f"No number of units was found at which {goal}."
    else:
        stops = [] if result.failures == result.n else [f"at failure {result.failures:,}"]
        stops += [f"at the time by which {100 * until:g}% of the true family has failed"] if until < 1 else []
        stop = f", stopping {' or '.join(stops)}," if stops else ""
        se = f"{result.n_se:.1f}" if (result.n_se or 0) < 10 else f"{float(f'{result.n_se:.2g}'):,.0f}"
        yield f"With {result.n:,} units{stop} {goal}."
        yield f"Simulated n:  {result.n:,} (se {se}, {result.replications:,} samples a family)"
        if result.removals:
            yield f"Removals:     {','.join(map(str, result.removals))}"
    yield f"Asymptotic n: {_size(result.n_asymptotic)}"
    if result.n is not None:
        test = f"ln L({first}) - ln L({second}) > {result.threshold:.3g}"
        yield f"Rule:         {result.rule}; pick {first} if {test}"
        shares = ", ".join(f"{name} {share:.3f}" for name, share in result.pcs.items())
        yield f"PCS at n:     {shares} (se {result.pcs_se:.3f})"
    for name, members in result.members.items():
        values = [", ".join(f"{k} {v:.4g}" for k, v in member.items() if k != "scale") for member in members]
        if any(values) and values not in (["shape 1"], ["loc 0"]):
            yield f"True {name}: {'; '.join(values)}"
    yield from (f"Note: {note}." for note in result.notes)


def _run(options: argparse.Namespace) -> None:
    result = lifepick.plan(**keywords(options), progress=True)
    show(options, result, _lines(result, options.pcs, getattr(options, "until", 1.0)))
