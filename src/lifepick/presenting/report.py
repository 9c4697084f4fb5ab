"""The report and the errata page, filled from the files in results/ and from nothing else."""

import csv
import json
from pathlib import Path
from typing import Any

from markupsafe import Markup

from lifepick.audit.records import VERDICTS
from lifepick.presenting.markup import to_html, to_markdown, to_plain
from lifepick.presenting.pages import fill

_FILTERS = {
    "text": lambda text: Markup(to_html(text)),
    "display": lambda tex: Markup(to_html(f"${tex}$", "block")),
    "plain": to_plain,
    "markdown": to_markdown,
    "thousands": "{:,}".format,
    "typeset": lambda text: {"inf": "∞", "-inf": "−∞"}.get(text, "−" + text[1:] if text[:1] == "-" else text),
}


def _json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _audited(results: Path, name: str) -> dict[str, Any]:
    paper, audit = _json(results / name / "tables.json"), _json(results / name / "audit.json")
    rows = {claim["id"]: claim for claim in audit["claims"]}
    for finding in audit["findings"]:
        finding["paper"] = name
        finding["changes"] = any(rows[claim]["changes_conclusion"] for claim in finding["claims"])
    return {**paper, "audit": audit, "rows": rows}


def _with_pictures(results: Path, paper: dict[str, Any]) -> dict[str, Any]:
    folder = results / paper["id"]
    figures = [
        {**figure, "svg": (folder / f"figure{figure['number']}.svg").read_bytes()}
        for figure in _json(folder / "figures.json")
    ]

    def rows(file: str) -> list[dict[str, str]]:
        return list(csv.DictReader((folder / file).read_text(encoding="utf-8").splitlines()))

    cells = rows("simulation.csv")
    sizes: dict[tuple[str, ...], list[dict[str, str]]] = {}
    for row in rows("sample_sizes.csv"):
        sizes.setdefault((row["true"], row["rival"], row["observed"]), []).append(row)
    failed = sum(int(cell["failed_fits"]) for cell in cells)
    return {"rows": {}, **paper, "figures": figures, "cells": len(cells), "failed": failed, "sizes": sizes}


def _overview(papers: list[dict[str, Any]]) -> dict[str, Any]:
    audits = [paper["audit"] for paper in papers]
    findings = sorted((finding for audit in audits for finding in audit["findings"]), key=lambda f: f["rank"])
    return {
        "papers": papers,
        "verdicts": VERDICTS,
        "totals": {verdict: sum(audit["counts"][verdict] for audit in audits) for verdict in VERDICTS},
        "claims": sum(len(audit["claims"]) for audit in audits),
        "undecided": sum(audit["undecided"] for audit in audits),
        "findings": findings,
    }


def report_page(results: Path, papers: list[str], studies: list[str], datasets: list[str]) -> str:
    return fill(
        "report.html",
        _FILTERS,
        **_overview([_with_pictures(results, _audited(results, name)) for name in papers]),
        studies=[_with_pictures(results, _json(results / name / "tables.json")) for name in studies],
        # These sections were escaped by their own template.
        datasets={
            name: Markup((results / name / "compare.html").read_text(encoding="utf-8")) for name in datasets
        },
        run=_json(results / "provenance.json"),
    )


def errata_page(results: Path, papers: list[str]) -> str:
    return fill("errata.md", _FILTERS, **_overview([_audited(results, name) for name in papers]))
