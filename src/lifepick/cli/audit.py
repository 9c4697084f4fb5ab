"""`lifepick audit`."""

import argparse
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from lifepick.basics.arguments import checked_seed, whole_number
from lifepick.basics.files import page_target, write_whole
from lifepick.basics.progress import progress_bar
from lifepick.cli.common import Commands, add_command, add_define, add_simulation, show
from lifepick.presenting.markup import to_plain


def register(commands: Commands) -> None:
    parser = add_command(commands, "audit", "check the numbers, formulas and conclusions of a paper", _run)
    parser.add_argument("paper", metavar="PAPER.yaml", help="a paper file, or the name of a shipped paper")
    parser.add_argument("--report", metavar="OUT.html", help="write the paper's page of the report")
    parser.add_argument(
        "--letter",
        metavar="OUT.md",
        help="write a letter to the paper's authors, and any corrected tables as OUT-tables.md",
    )
    add_define(parser)
    parser.add_argument(
        "--allow-long", action="store_true", default=False, help="run a paper that is expected to take long"
    )
    add_simulation(parser, "simulated samples a cell (default 100000)")


def _wrapped(text: str, first: str = "   ") -> str:
    return textwrap.fill(to_plain(text), 110, initial_indent=first, subsequent_indent=" " * len(first))


def _minor(claims: list[dict[str, Any]]) -> Iterator[str]:
    """One line for each row of a table, and for each section."""
    from lifepick.presenting.entries import line, place

    lines: dict[str, list[str]] = {}
    for row in (row for row in claims if row["verdict"] == "minor"):
        name = place(row).removeprefix(line(row)).removeprefix(", ")
        lines.setdefault(line(row), []).append(f"{name} {row['printed']} for {row['shown']}".strip())
    return (f"{where}: {'; '.join(values)}" for where, values in lines.items())


def _lines(paper: dict[str, Any]) -> Iterator[str]:
    from lifepick.presenting.letter import letter_of

    audit, letter = paper["audit"], letter_of(paper)
    asked = f", {len(letter.questions)} question{'s' * (len(letter.questions) != 1)}" * bool(letter.questions)
    yield f"{paper['id']}: {len(letter.entries) or 'no'} finding{'s' * (len(letter.entries) != 1)}{asked}."
    for number, entry in enumerate(letter.entries, 1):
        yield ""
        yield _wrapped(entry.title + " [changes a conclusion]" * entry.changes, f"{number}. ")
        yield from map(_wrapped, filter(None, [entry.explanation]))
        for passage in entry.passages:
            yield _wrapped(
                f"{passage.place}. {passage.label}: {passage.printed} {passage.reply}{passage.ours}", "   - "
            )
        for value in entry.values:
            where = ", ".join(filter(None, (entry.within, value.place)))
            ours = f"{entry.heading.lower()} {value.ours}"
            yield _wrapped(f"{where}: printed {value.printed}, {ours}. {value.remark}", "   - ")
        causes = (f"Possible cause: {cause}" for cause in entry.causes)
        yield from map(_wrapped, filter(None, [entry.extent, *causes, entry.consequence]))
    lists = {
        "Small points": letter.small_points,
        "Too small to matter": list(_minor(audit["claims"])),
        "Questions": [f"{question['where']}: {question['text']}" for question in audit["questions"]],
        "Assumed": letter.assumed,
        "Unchecked": letter.not_checked,
        "To mend in the paper file": audit["faults"],
    }
    for heading, items in lists.items():
        yield from ["", f"{heading}:", *(_wrapped(item, "   - ") for item in items)] if items else ()
    counts = ", ".join(f"{count} {verdict}" for verdict, count in audit["counts"].items() if count)
    yield ""
    claims = f"{len(audit['claims'])} claim{'s' * (len(audit['claims']) != 1)}"
    yield f"{claims}: {counts or 'nothing printed to check'}. --json lists them all."
    if audit["undecided"]:
        yield f"Too few replications ({audit['replications']:,}) to decide {audit['undecided']} of them."
    yield f"Version checked: {to_plain(audit['version'])}"
    if audit["failed_fits"]:
        yield f"{audit['failed_fits']:,} simulated samples gave no value, and are left out."
    if audit["empty_tests"]:
        yield f"{audit['empty_tests']:,} simulated tests had no failure, and count as wrong picks."


def _run(options: argparse.Namespace) -> None:
    from lifepick.audit.run import audit_paper
    from lifepick.engine.simulation import DEFAULT_SEED
    from lifepick.papers.cost import Metered, check_cost
    from lifepick.papers.loading import load_paper, shipped_papers
    from lifepick.papers.recomputation import Recomputation
    from lifepick.presenting.corrections import corrections_of
    from lifepick.presenting.errata import audit_json, corrections_page, letter_page

    seed = checked_seed(getattr(options, "seed", DEFAULT_SEED))
    replications = whole_number("replications", getattr(options, "replications", 100_000), 100)
    report = page_target(options.report) if "report" in options else None
    letter = page_target(options.letter, "letter", (".md", ".markdown")) if "letter" in options else None
    enclosure = letter and page_target(letter.with_name(f"{letter.stem}-tables.md"), "enclosure", (".md",))
    paper = load_paper(options.paper, getattr(options, "define", None))
    for note in paper._outside:
        print(f"lifepick: {to_plain(note)}", file=sys.stderr)
    is_quick = options.paper in shipped_papers() and replications <= 100_000  # no need to rehearse these
    if not is_quick and (remark := check_cost(paper, replications, options.allow_long)):
        print(f"lifepick: {remark}", file=sys.stderr)
    with progress_bar("simulating", None) as advance:
        recomputation = Recomputation(paper, Metered(seed, replications, advance, options.allow_long))
        audit = audit_paper(recomputation)
        if report:
            from lifepick.presenting.report import paper_page

            write_whole(report, paper_page(recomputation, audit))
    about = paper.model_dump(
        include={"id", "title", "citation", "version", "outcome", "confirmed", "not_checked"}
    )
    about["audit"] = asdict(audit)
    if letter and enclosure:
        if corrections := corrections_of(recomputation, about["audit"]):
            write_whole(enclosure, corrections_page(about, corrections))
            print(f"lifepick: the corrected tables to enclose are in {enclosure.name}", file=sys.stderr)
        write_whole(letter, letter_page(about, enclosure.name if corrections else ""))
    show(options, audit_json(about["audit"]), _lines(about))
