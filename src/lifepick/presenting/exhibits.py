"""A paper's recomputed tables and figures: their files, and a record of them for its page."""

from collections.abc import Sequence
from typing import Any

from lifepick.papers.recomputation import Recomputation
from lifepick.presenting.frames import frame_csv
from lifepick.presenting.tables import table_frame, table_latex, table_record

_NOT_TEXT = {"data", "define", "families", "tables", "figures", "sections", "findings"}


def exhibits(
    recomputation: Recomputation, suffixes: Sequence[str] = ("svg", "pdf")
) -> tuple[dict[str, Any], dict[str, str | bytes]]:
    """The record, and the content of each file by its name."""
    paper, engine, tables = recomputation.paper, recomputation.engine, []
    files: dict[str, str | bytes] = {}
    for table in paper.tables:
        grid = recomputation.grid(table)
        files[f"table{table.number}.csv"] = frame_csv(table_frame(grid))
        files[f"table{table.number}.tex"] = table_latex(table, grid)
        tables.append(table_record(table, grid))
    for figure in paper.figures:
        from lifepick.presenting.figures import figure_files  # Matplotlib is slow to load

        for suffix, content in figure_files(recomputation, figure, suffixes).items():
            files[f"figure{figure.number}.{suffix}"] = content
    record = {
        **paper.model_dump(exclude=_NOT_TEXT),
        "tables": tables,
        "figures": [{"number": figure.number, "caption": figure.caption} for figure in paper.figures],
        "cells": len(engine.tallies),
        "failed": sum(tally.failed for tally in engine.tallies.values()),
        "compares_families": bool(engine.limits) or any(cell.pair for cell in engine.tallies),
    }
    return record, files
