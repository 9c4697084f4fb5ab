"""The stages that turn stored results into analyses, tables, figures, verdicts and the report."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from lifepick.basics.csvtext import to_csv
from lifepick.basics.files import strict_json, write_whole
from lifepick.expressions.values import Estimate, as_text
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Paper
from lifepick.papers.uses import prose_uses
from lifepick.pipeline.computing.store import stored_engine
from lifepick.presenting.markup import to_plain


def _recomputation(paper: Paper, folder: Path) -> Recomputation:
    return Recomputation(paper, stored_engine(folder))


def analyses(paper: Paper, folder: Path) -> None:
    """Our value of every number that the paper gives outside its tables."""
    recomputation = _recomputation(paper, folder)
    rows: list[list[Any]] = [["id", "where", "what", "value", "se"]]
    for claim_id, section, claim, use in prose_uses(paper):
        if claim.kind == "number":
            value = recomputation.value(use)
            se = f"{value.se:.3g}" if isinstance(value, Estimate) else ""
            rows.append([claim_id, to_plain(section.where), to_plain(claim.what), as_text(value), se])
    write_whole(folder / "analyses.csv", to_csv(rows))


def tables(paper: Paper, folder: Path) -> None:
    from lifepick.presenting.tables import table_csv, table_latex, table_record

    recomputation, records = _recomputation(paper, folder), []
    for table in paper.tables:
        grid = recomputation.grid(table)
        write_whole(folder / f"table{table.number}.csv", table_csv(grid))
        write_whole(folder / f"table{table.number}.tex", table_latex(table, grid))
        records.append(table_record(table, grid))
    about = paper.model_dump(include={"id", "title", "citation", "version", "summary"})
    write_whole(folder / "tables.json", strict_json({**about, "tables": records}, indent=None))


def figures(paper: Paper, folder: Path) -> None:
    from lifepick.presenting.figures import figure_files

    recomputation = _recomputation(paper, folder)
    for figure in paper.figures:
        for suffix, content in figure_files(recomputation, figure).items():
            write_whole(folder / f"figure{figure.number}.{suffix}", content)
    captions = [{"number": figure.number, "caption": figure.caption} for figure in paper.figures]
    write_whole(folder / "figures.json", strict_json(captions))


def audit(paper: Paper, folder: Path) -> None:
    from lifepick.audit.run import audit_paper
    from lifepick.presenting.errata import errata_csv

    record = asdict(audit_paper(_recomputation(paper, folder)))
    write_whole(folder / "errata.csv", errata_csv(record["claims"]))
    write_whole(folder / "audit.json", strict_json(record, indent=None))


def compare(options: dict[str, Any], seed: int, folder: Path) -> None:
    import lifepick
    from lifepick.presenting.comparison.page import section

    given = {name: value for name, value in {**options.pop("read"), **options}.items() if value is not None}
    result = lifepick.compare(Path(given.pop("file")), seed=seed, **given)
    write_whole(folder / "compare.html", str(section(result)))
    write_whole(folder / "compare.json", strict_json(result))


def errata(results: Path, names: list[str]) -> None:
    from lifepick.presenting.errata import errata_csv

    audits = (json.loads((results / name / "audit.json").read_text(encoding="utf-8")) for name in names)
    write_whole(results / "errata.csv", errata_csv([claim for found in audits for claim in found["claims"]]))
