"""`lifepick compare`."""

import argparse
import textwrap
from collections.abc import Iterator
from pathlib import Path

import lifepick
from lifepick.basics.errors import InputError
from lifepick.basics.files import page_target
from lifepick.cli.common import Commands, add_command, add_simulation, keywords, show


def register(commands: Commands) -> None:
    parser = add_command(commands, "compare", "which family fits your data, and how sure that is", _run)
    parser.add_argument("data", metavar="FILE", help="CSV, TSV, xlsx or a list of times; - is standard input")
    parser.add_argument(
        "--families",
        metavar="a,b,...",
        help="default weibull,lognormal,loglogistic,genexp,gamma; also lfr, rayleigh, exponential; or all",
    )
    add_simulation(parser, "simulated samples a family (default 1000, fewer for large data); 0 only fits")
    parser.add_argument("--report", metavar="OUT.html", help="also write a page with the plots")
    reading = parser.add_argument_group(
        "reading the file", "Columns are named by heading or position from 1."
    )
    for column, holds in {
        "time": "the times",
        "status": "failed or still running, or 'none'",
        "count": "units in each row, or 'none'",
        "lower": "when a unit was last seen running",
        "upper": "when it was found failed",
    }.items():
        reading.add_argument(f"--{column}", metavar="COLUMN", help=holds)
    reading.add_argument("--failed", metavar="VALUES", help="the status values that mean failed")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    reading.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")
    reading.add_argument("--sheet", metavar="NAME", help="of a workbook")


def _table(title: str, rows: list[list[str]], text_columns: int = 1) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield from ("", title)
    for row in rows:
        cells = (
            cell.ljust(width) if i < text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield f"  {'  '.join(cells)}".rstrip()


def _lines(result: "lifepick.CompareResult") -> Iterator[str]:
    from lifepick.presenting.comparison.wording import probability, separation_sentence, with_interval

    yield textwrap.fill(result.summary, 100)
    fitted = {name: fit for name, fit in result.fits.items() if not fit.problem}
    if fitted:
        rows = [["family", "ln L", "AIC", "BIC", "p fit", "p rivals", "plausible"]]
        for name, fit in fitted.items():
            criteria = (f"{value:.2f}" for value in (fit.loglik, fit.aic, fit.bic))
            tests = map(probability, (fit.p_fit, fit.p_rivals))
            rows.append([name, *criteria, *tests, "yes" if name in result.plausible else "no"])
        yield from _table("Fits (small p fit: fits badly; small p rivals: another fits clearly better)", rows)
        rows = [
            [name, *(f"{key} {with_interval(fit, key)}" for key in fit.parameters or ()), ""][:3]
            for name, fit in fitted.items()
        ]
        yield from _table("Estimates, with 95% intervals", rows, 3)
        lives = list(next(iter(fitted.values())).life)
        rows = [[name, *(with_interval(fitted[name], key) for key in lives)] for name in result.plausible]
        yield from _table(
            "Life under each plausible family, with 95% intervals", [["family", *lives], *rows], 4
        )
    if (units := separation_sentence(result)) not in result.summary:
        yield from ("", textwrap.fill(units, 100))
    if len(result.selection) > 1:
        rows = [[true, *(f"{share:.0%}" for share in row.values())] for true, row in result.selection.items()]
        title = f"Who gets picked, in {result.replications:,} samples of {result.simulated_n:,} units"
        yield from _table(title, [["true \\ picked", *fitted], *rows])
    yield ""
    notes = [f"{name}: {fit.problem}" for name, fit in result.fits.items() if fit.problem] + result.notes
    for line in (f"Censoring assumed: {result.censoring}", *(f"Note: {note}" for note in notes)):
        yield textwrap.fill(f"{line.rstrip('.')}.", 100, subsequent_indent="  ")


def _run(options: argparse.Namespace) -> None:
    given = keywords(options)
    report, source = given.pop("report", None), Path(options.data)
    if report is not None and page_target(report) == source.resolve():  # before the work, not after it
        raise InputError("--report would overwrite the data file; choose another name")
    result = lifepick.compare(**given, progress=True)
    if report:
        result.write_report(report, "standard input" if options.data == "-" else source.name)
    show(options, result, _lines(result))
