"""`lifepick compare`."""

import argparse
import textwrap
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import lifepick
from lifepick.basics.errors import InputError
from lifepick.basics.files import page_target
from lifepick.cli.common import Commands, add_command, add_define, add_simulation, keywords, show
from lifepick.cli.reading import add_reading

if TYPE_CHECKING:
    from lifepick.presenting.comparison.tables import Table


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "compare", "which family fits your data, and what life you can promise", _run
    )
    parser.add_argument("data", metavar="FILE", help="CSV, TSV, xlsx or a list of times; - is standard input")
    parser.add_argument(
        "--families",
        metavar="a,b,...",
        help="default weibull,lognormal,loglogistic,genexp,gamma; all adds lfr, rayleigh and exponential. "
        "Families of the catalogue and of --define are named like the rest",
    )
    add_define(parser)
    add_simulation(parser, "simulated samples a family (default 1000, fewer for large data); 0 only fits")
    parser.add_argument("--report", metavar="OUT.html", help="also write a page with the plots")
    asked = parser.add_argument_group("what to bound", "B1, B10 and the median always are.")
    asked.add_argument(
        "--life", metavar="P,...", help="more lives, by the share failed: 0.001,0.05 are B0.1 and B5"
    )
    asked.add_argument("--at", metavar="T,...", help="the reliability at these times")
    asked.add_argument(
        "--confidence", metavar="C", help="default 0.95; two-sided for intervals, one-sided for bounds"
    )
    asked.add_argument("--require", metavar="'B1>=5'", help="a requirement to decide; or as 'R(8760)>=0.99'")
    add_reading(parser)


def _aligned(table: "Table") -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
    yield from ("", table.title) if table.title else ("",)
    for row in table.rows:
        cells = (
            cell.rjust(width) if i in table.numeric else cell.ljust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield f"  {'  '.join(cells)}".rstrip()


def _lines(result: "lifepick.CompareResult") -> Iterator[str]:
    from lifepick.presenting.comparison import tables, wording
    from lifepick.presenting.reading import opening_lines

    fill = partial(textwrap.fill, width=100, break_on_hyphens=False)
    for paragraph in opening_lines(result.read, result.warnings):
        yield from (fill(paragraph), "")
    yield fill(result.summary)
    for table in tables.every_table(result):
        yield from _aligned(table)
    yield ""
    for line in (*tables.censoring(result), *(f"Note: {note}" for note in wording.remarks(result))):
        yield fill(line, subsequent_indent="  ")


def _run(options: argparse.Namespace) -> None:
    given = keywords(options)
    report, source = given.pop("report", None), Path(options.data)
    if report is not None and page_target(report) == source.resolve():  # before the work, not after it
        raise InputError("--report would overwrite the data file; choose another name")
    result = lifepick.compare(**given, progress=True)
    if report:
        result.write_report(report, "standard input" if options.data == "-" else source.name)
    show(options, result, _lines(result))
