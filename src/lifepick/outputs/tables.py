"""A recomputed table as CSV, as LaTeX, and as a record for the report."""

from typing import Any

from lifepick.markup import to_csv, to_latex, to_plain
from lifepick.papers.recomputation import Grid
from lifepick.papers.schema import Table
from lifepick.papers.values import Estimate, Undefined, as_text


def _rounded(grid: Grid) -> list[list[str]]:
    return [list(map(as_text, *row)) for row in zip(grid.values, grid.decimals, strict=True)]


def _without_repeats(headings: list[list[str]]) -> list[list[str]]:
    """An outer heading stands once, beside the first of its rows."""
    return [
        [text if i == 0 or row[: j + 1] != headings[i - 1][: j + 1] else "" for j, text in enumerate(row)]
        for i, row in enumerate(headings)
    ]


def table_csv(grid: Grid) -> str:
    rows = (
        [*map(to_plain, heading), *map(as_text, row)]
        for heading, row in zip(grid.row_headings, grid.values, strict=True)
    )
    return to_csv([[to_plain(text) for text in (*grid.corner, *grid.column_headings)], *rows])


def _latex_cell(text: str) -> str:
    if text in ("inf", "-inf"):
        return "$" + text.replace("inf", r"\infty") + "$"
    return to_latex(f"${text}$" if text.startswith("-") and text[1:2].isdigit() else text)


def table_latex(table: Table, grid: Grid) -> str:
    """A `table` environment that needs no package."""
    body = [
        " & ".join([*map(to_latex, heading), *map(_latex_cell, row)]) + r" \\"
        for heading, row in zip(_without_repeats(grid.row_headings), _rounded(grid), strict=True)
    ]
    lines = [
        r"\begin{table}",
        r"\centering",
        rf"\caption{{{to_latex(table.caption)}}}",
        *([r"\tiny\setlength{\tabcolsep}{1pt}"] if len(grid.column_headings) > 9 else []),
        rf"\begin{{tabular}}{{{'l' * len(grid.corner)}{'r' * len(grid.column_headings)}}}",
        r"\hline",
        " & ".join(map(to_latex, (*grid.corner, *grid.column_headings))) + r" \\",
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def table_record(table: Table, grid: Grid) -> dict[str, Any]:
    values = [value for row in grid.values for value in row]
    return {
        "number": table.number,
        "caption": table.caption,
        "is_printed": table.printed is not None,
        "header": [grid.corner, grid.column_headings],
        "rows": [
            {"headings": heading, "cells": list(zip(ids, texts, strict=True))}
            for heading, ids, texts in zip(
                _without_repeats(grid.row_headings), grid.ids, _rounded(grid), strict=True
            )
        ],
        "largest_se": max((value.se for value in values if isinstance(value, Estimate)), default=None),
        "undefined": sorted({str(value) for value in values if isinstance(value, Undefined)}),
    }
