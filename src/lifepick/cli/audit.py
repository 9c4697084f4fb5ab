"""`lifepick audit`."""

import argparse
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from lifepick.basics.arguments import checked_seed, whole_number
from lifepick.basics.progress import progress_bar
from lifepick.cli.common import Commands, add_command, add_simulation, show
from lifepick.presenting.markup import to_plain

if TYPE_CHECKING:
    from lifepick.audit.records import Audit


def register(commands: Commands) -> None:
    parser = add_command(commands, "audit", "check the numbers, formulas and conclusions of a paper", _run)
    parser.add_argument("paper", metavar="PAPER.yaml", help="a paper file, or the name of a shipped paper")
    add_simulation(parser, "simulated samples a cell (default 100000)")


def _lines(audit: "Audit") -> Iterator[str]:
    rows = {row.id: row for row in audit.claims}
    counts = ", ".join(f"{count} {verdict}" for verdict, count in audit.counts.items() if count)
    yield f"{audit.paper}: {len(rows)} claims: {counts or 'nothing printed to check'}."
    yield f"Version checked: {audit.version}"
    if audit.undecided:
        yield f"Too few replications ({audit.replications:,}) to decide {audit.undecided} of the claims."
    if audit.failed_fits:
        yield f"{audit.failed_fits:,} simulated samples could not be fitted and are left out."
    for number, finding in enumerate(audit.findings, 1):
        changes = any(rows[claim].changes_conclusion for claim in finding.claims)
        yield ""
        yield f"{number}. {finding.title}" + (" [changes a conclusion]" if changes else "")
        for row in (rows[claim] for claim in finding.examples):
            note = f" ({row.note})" if row.note else ""
            yield f"   {row.verdict:9} {row.id}: printed {row.printed}, computed {row.shown}{note}"
        if more := len(finding.claims) - len(finding.examples):
            yield f"   and {more} more; --json lists them all"
        yield f"   Cause: {finding.cause}"
        for trial in finding.evidence:
            yield f"   Second route: {trial.what}: agrees on {trial.agreed} of {trial.tried}"
    if minor := [row for row in audit.claims if row.verdict == "minor"]:
        yield ""
        yield "Minor:"
        yield from (f"   {row.id}: printed {row.printed}, computed {row.shown} ({row.note})" for row in minor)


def _run(options: argparse.Namespace) -> None:
    from lifepick.audit.run import audit_paper
    from lifepick.engine.simulation import DEFAULT_SEED
    from lifepick.papers.engine import Engine
    from lifepick.papers.loading import load_paper
    from lifepick.papers.recomputation import Recomputation
    from lifepick.presenting.errata import errata_row

    seed = checked_seed(getattr(options, "seed", DEFAULT_SEED))
    replications = whole_number("replications", getattr(options, "replications", 100_000), 100)
    paper = load_paper(options.paper)
    with progress_bar("simulating", None) as advance:
        audit = audit_paper(Recomputation(paper, Engine(seed, replications, advance)))
    record = asdict(audit)
    record["claims"] = [errata_row(claim) for claim in record["claims"]]
    record["findings"] = [{k: v for k, v in found.items() if k != "rank"} for found in record["findings"]]
    show(options, record, map(to_plain, _lines(audit)))
