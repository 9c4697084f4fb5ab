"""A comparison as lines of text: the short answer, or every table."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from lifepick.presenting.comparison import tables, wording
from lifepick.presenting.reading import opening_lines
from lifepick.questions.comparison.results import Comparison

_MOST_LINES = 25  # for one sample; each further group or mode may add one
# What gets the lines that are left, and how many of each kind; None is all.
_PRIORITY = (("step", 1), ("warning", None), ("family", 2), ("note", None), ("family", None), ("step", None))


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, 100, break_on_hyphens=False, subsequent_indent=indent)


def _aligned(table: tables.Table) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
    yield from ("", *_wrapped(table.title))
    for row in table.rows:
        cells = (
            cell.rjust(width) if i in table.numeric else cell.ljust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield f"  {'  '.join(cells)}".rstrip()


def details(result: Comparison) -> Iterator[str]:
    for paragraph in opening_lines(result.read, result.warnings, result.unit):
        yield from (*_wrapped(paragraph), "")
    yield from _wrapped(wording.summary(result))
    for table in tables.every_table(result):
        yield from _aligned(table)
    yield ""
    notes, steps = wording.remarks(result), wording.next_steps(result)
    for line in (*tables.censoring(result), *(f"Note: {n}" for n in notes), *(f"Next: {s}" for s in steps)):
        yield from _wrapped(line, "  ")


def short(result: Comparison) -> list[str]:
    """Always the reading, the first warning, the promise and the bounds; the rest as far as there is room."""
    read, *warnings = opening_lines(result.read, result.warnings, result.unit)
    lead, bounds = wording.lead(result), [line for t in tables.short_tables(result) for line in _aligned(t)]
    texts = {
        "warning": warnings,
        "step": [f"Next: {step}" for step in wording.next_steps(result)],
        "family": list(wording.on_families(result)),
        "note": [f"Note: {note}" for note in wording.remarks(result, routine=False)],
    }
    shown = dict.fromkeys(texts, 0) | {"warning": 1}

    def lines() -> list[str]:
        kept = {kind: texts[kind][:count] for kind, count in shown.items()}
        rest = {kind: len(texts[kind]) - len(kept[kind]) for kind in ("warning", "note")}
        more = "".join(f", {count} more {kind}{'s' * (count > 1)}" for kind, count in rest.items() if count)
        opening, closing = (
            [line for text in part for line in _wrapped(text, "  ")]
            for part in ([read, *kept["warning"]], kept["note"] + kept["step"])
        )
        answer = _wrapped(" ".join(lead + kept["family"]))
        closing.append(f"--details has the fits{more} and every table.")
        return [*opening, "", *answer, *bounds, "", *closing]

    most = _MOST_LINES + max(len(result.groups) + len(result.modes) - 1, 0)
    for kind, wanted in _PRIORITY:
        while shown[kind] < len(texts[kind][:wanted]):
            shown[kind] += 1
            if len(lines()) > most:
                shown[kind] -= 1
                break
    return found if len(found := lines()) <= most else list(filter(None, found))
