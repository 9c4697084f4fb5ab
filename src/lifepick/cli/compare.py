"""`lifepick compare`."""

import argparse
from pathlib import Path

import lifepick
from lifepick.basics.errors import InputError
from lifepick.basics.files import page_target
from lifepick.cli.common import Commands, add_command, add_define, add_simulation, keywords, show
from lifepick.cli.reading import add_reading


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "compare", "which family fits your data, and what life you can promise", _run
    )
    parser.add_argument("data", metavar="FILE", help="CSV, TSV, xlsx or a list of times; - is standard input")
    parser.add_argument(
        "--families",
        metavar="a,b,...",
        help="default weibull,lognormal,loglogistic,genexp,gamma; all adds lfr, rayleigh and exponential. "
        "docs/families.md has more, and generators such as exponentiated(lomax)",
    )
    add_define(parser)
    add_simulation(parser, "simulated samples a family (default 1000, fewer for large data); 0 only fits")
    parser.add_argument("--report", metavar="OUT.html", help="also write a page with the plots")
    parser.add_argument("--details", action="store_true", help="print every table, not just the short answer")
    asked = parser.add_argument_group(
        "what to bound", "B1, B10 and the median always are. A time may carry h, d, w, mo or y."
    )
    asked.add_argument(
        "--life", metavar="P,...", help="more lives, by the share failed: 0.001,0.05 are B0.1 and B5"
    )
    asked.add_argument("--at", metavar="T,...", help="the reliability at these times")
    asked.add_argument(
        "--confidence", metavar="C", help="default 0.95; two-sided for intervals, one-sided for bounds"
    )
    asked.add_argument("--require", metavar="'B1>=5'", help="a requirement to decide; or as 'R(8760)>=0.99'")
    asked.add_argument(
        "--age", metavar="A", help="bound the further life of a unit that has reached this age"
    )
    add_reading(parser)


def _run(options: argparse.Namespace) -> None:
    from lifepick.presenting.comparison import text

    given = keywords(options)
    report, source = given.pop("report", None), Path(options.data)
    if report is not None and page_target(report) == source.resolve():  # before the work, not after it
        raise InputError("--report would overwrite the data file; choose another name")
    result = lifepick.compare(**given, progress=True)
    if report:
        result.write_report(report, "standard input" if options.data == "-" else source.name)
    show(options, result, (text.details if result._details else text.short)(result))
