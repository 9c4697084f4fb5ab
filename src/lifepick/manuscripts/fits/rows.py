"""A sheet read as families against their estimates and statistics, if that is what it is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lifepick.manuscripts.families.names import Known
from lifepick.manuscripts.fits.columns import P_VALUES, Column, columns_of
from lifepick.manuscripts.tables.found import Cell
from lifepick.manuscripts.tables.sheet import Row, Sheet
from lifepick.manuscripts.text.entries import Entry, entries, is_numeric
from lifepick.manuscripts.text.headings import (
    is_error_heading,
    is_estimate_heading,
    is_family_heading,
    is_panel_title,
    key_of,
    parameter_in,
)
from lifepick.manuscripts.text.methods import is_maximum_likelihood
from lifepick.papers.fit_tables import STATISTICS
from lifepick.papers.printed import Printed
from lifepick.papers.scores import penalty

_SHIFTS = ("loc", "location", "shift", "threshold")
_ROUND = re.compile(r"[012](\.0*)?")
_MOST_COLUMNS = 100
_MOST_ESTIMATES = 8  # with more, the lines are the settings of a simulation study


def _is_interval(ends: list[Entry], estimate: Entry) -> bool:
    numbers = [Printed(entry.text).number for entry in (ends[0], estimate, ends[1])]
    return None not in numbers and numbers == sorted(numbers, key=lambda number: number or 0)


def _cell(entry: Entry) -> Cell:
    return Cell(entry.text, entry.spot)


@dataclass
class Estimate:
    name: str  # empty if the table does not say
    text: Cell
    error: Cell = Cell("")  # noqa: RUF009 - it is text, and never changes
    interval: list[Cell] = field(default_factory=list)


@dataclass(eq=False)
class Fitted:
    """One family's line of a table. `remark` is whatever else its label says."""

    label: str
    remark: str = ""
    estimates: list[Estimate] = field(default_factory=list)
    values: list[tuple[Column, Cell]] = field(default_factory=list)
    # The label names an estimator or a data set, and the family is the paper's own.
    is_of_subject: bool = False

    @property
    def count(self) -> int:
        """Of parameters, or 0 if the table does not show it."""
        return len(self.estimates) or next((int(k) for column, k in self.values if column.kind == "count"), 0)

    @property
    def implied_count(self) -> int:
        """What AIC shows beside the log-likelihood, or 0."""
        aic = self.printed("aic")
        for name in ("loglik", "minus_loglik", "minus_2_loglik"):
            if aic and aic.is_plain and (score := self.printed(name)) and score.is_plain:
                return max(round((aic.number or 0) / 2 + (score.number or 0) / STATISTICS[name].weight), 0)
        return 0

    def printed(self, statistic: str) -> Printed | None:
        found = (Printed(text) for column, text in self.values if column.readings[:1] == (statistic,))
        return next((value for value in found if value.number is not None), None)

    def logliks(self, count: int) -> Iterator[tuple[float, float]]:
        """Those that it prints, or implies with `count` parameters, each with the slack of its rounding."""
        for name in ("loglik", "minus_loglik", "minus_2_loglik", "aic"):
            if (value := self.printed(name)) and value.number is not None:
                weight = STATISTICS[name].weight
                yield (value.number - penalty(name, count, None)) / weight, value.unit / 2 / abs(weight)

    def keep(self, heading: str, cell: list[Entry]) -> None:
        """Entries that have no known meaning."""
        self.values += [(Column("other", heading), _cell(entry)) for entry in cell]

    @property
    def held(self) -> list[Estimate]:
        """Those that may be no estimates: a location of 0, or the 1 that makes a wider family this one."""

        def is_held(estimate: Estimate) -> bool:
            is_zero_shift = key_of(estimate.name) in _SHIFTS and Printed(estimate.text).number == 0
            return is_zero_shift or bool(_ROUND.fullmatch(estimate.text))

        return [estimate for estimate in self.estimates if not estimate.error and is_held(estimate)]

    def set_aside_held(self) -> None:
        for estimate in self.held:
            self.estimates.remove(estimate)
            self.keep(f"{estimate.name}, fixed", [Entry(estimate.text, spot=estimate.text.spot)])

    def add_estimates(self, cell: list[Entry], name: str) -> None:
        """A bracket follows each, or one follows them all. Two in the bracket of one are an interval."""
        groups: list[tuple[list[Entry], list[Entry]]] = []
        enclosed = all(entry.bracketed for entry in cell)
        for entry in cell:
            if not groups or (groups[-1][1] and not entry.bracketed):
                groups.append(([], []))
            groups[-1][entry.bracketed and not enclosed].append(entry)
        name = name if sum(len(values) for values, _ in groups) == 1 else ""
        for values, brackets in groups:
            if any(Printed(value.text).number is None for value in values):
                self.keep(f"estimate {name}".strip(), values + brackets)
                continue
            if len(values) == 1 and len(brackets) in (2, 3) and _is_interval(brackets[-2:], values[0]):
                own_error = _cell(brackets[0]) if len(brackets) == 3 else Cell("")
                self.estimates.append(Estimate(values[0].name or name, _cell(values[0]), own_error))
                self.add_interval(brackets[-2:], "")
                continue
            if len(brackets) != len(values) or any(" " in entry.text for entry in brackets):
                self.keep(f"{name or 'estimate'}, in brackets", brackets)
                brackets = [Entry("")] * len(values)
            for value, error in zip(values, brackets, strict=True):
                self.estimates.append(Estimate(value.name or name, _cell(value), _cell(error)))

    def add_errors(self, cell: list[Entry], heading: str, of_last: bool) -> None:
        words = set(map(key_of, re.split(r"[ ()_]", heading))) - {""}
        for entry in cell:
            lacking = [e for e in self.estimates[-len(cell) if of_last else 0 :] if not e.error]
            if lacking and is_numeric(entry.text):
                next((e for e in lacking if key_of(e.name) in words), lacking[0]).error = _cell(entry)
            else:
                self.keep(heading or "standard error", [entry])

    def add_interval(self, cell: list[Entry], heading: str) -> None:
        """Its ends may come in one cell or in two. It belongs to the estimate that it names, or the last."""
        words = set(map(key_of, re.split(r"[ ()_]", heading))) - {""}
        lacking = [one for one in self.estimates if len(one.interval) + len(cell) <= 2]
        named = [one for one in lacking if key_of(one.name) in words]
        if (named or lacking[-1:] == self.estimates[-1:] != []) and all(is_numeric(e.text) for e in cell):
            (named or lacking)[-1].interval += map(_cell, cell)
        else:
            self.keep(heading, cell)

    def add_value(self, cell: list[Entry], column: Column) -> None:
        # A line for each parameter may repeat it.
        if (column, cell[0].text) not in self.values[:_MOST_COLUMNS]:
            self.values.append((column, _cell(cell[0])))
        if column.readings in P_VALUES and len(cell) == 2:
            self.add_value(cell[1:], Column("statistic", "p-value", P_VALUES[column.readings]))
        else:
            self.keep(f"{column.heading}, in brackets", cell[1:])


def _listed_names(text: str) -> list[str]:
    """Those in "Weibull(α, β)" or in "α, β"."""
    inside = re.search(r"\(([^()]*)\)\W*$", text)
    names = [parameter_in(part.strip()) for part in re.split("[,;]", inside[1] if inside else text)]
    return names if all(names) and (inside or len(names) > 1) else []


def _rename(estimates: list[Estimate], names: list[str]) -> None:
    """Names beside the family outrank the headings, unless they are the same ones in another order."""
    if len(names) == len(estimates) and {*map(key_of, names)} != {key_of(e.name) for e in estimates}:
        for estimate, name in zip(estimates, names, strict=True):
            estimate.name = name


def _family_place(sheet: Sheet, known: Known) -> int:
    """Which of a row's labels names the family."""

    def evidence(i: int) -> tuple[bool, int, bool]:
        labels = {row.labels[i] for row in sheet.rows}
        named = sum(len(label) > 1 and bool(known.candidates(label)) for label in labels)
        is_words = any(label and not is_numeric(label) and not parameter_in(label) for label in labels)
        return is_family_heading(sheet.stubs[i]), named, is_words and i > 0

    return max(reversed(range(len(sheet.stubs))), key=evidence)


class _Reader:
    """Gathers the lines of each family, under the title of each panel."""

    def __init__(self, sheet: Sheet, caption: str, known: Known):
        self._sheet, self._columns, self._place = (
            sheet,
            columns_of(sheet, known.own_parameters),
            _family_place(sheet, known),
        )
        self._unnamed = known.named_in(caption)
        labels = {row.labels[self._place] for row in sheet.rows}
        self._is_of_subject = any(map(is_maximum_likelihood, labels)) and any(
            is_estimate_heading(stub) or "met" in key_of(stub) for stub in sheet.stubs
        )
        self._is_by_data = all(map(is_panel_title, labels))
        # Labels before the family's part the panels, unless they only rank or number the lines.
        lines = list(dict.fromkeys(row.labels[: self._place + 1] for row in sheet.rows))
        families = len({line[-1] for line in lines})
        self._ranks = [
            i
            for i in range(1, self._place)
            if len({line[i] for line in lines}) > len(lines) - families + 1
            and (families == len(lines) or all(line[i].isdigit() for line in lines))
        ]
        self.panels: dict[str, list[Fitted]] = {}
        for row in sheet.rows:
            for part in dict.fromkeys(self._columns[j].part for j in sorted(row.cells)):
                self._add(row, part)
        for fitted in (fitted for rows in self.panels.values() for fitted in rows):
            parts = re.fullmatch(r"(.+?) ?(\(.*\d\.\d.*\))", fitted.label)  # as in Weibull(2.1, 81.9)
            if parts and not fitted.estimates and (cell := entries(parts[2])):
                fitted.label = parts[1]
                fitted.add_estimates(list(cell), "")
            _rename(fitted.estimates, _listed_names(fitted.label))

    def _owner(self, row: Row, part: str, label: str, remark: str, goes_on: bool) -> Fitted:
        titles = [text for i, text in enumerate(row.labels[: self._place]) if i not in self._ranks]
        rows = self.panels.setdefault(
            ", ".join(filter(None, [*(t for t in titles if not is_estimate_heading(t)), part])), []
        )
        given = {self._columns[j] for j in row.cells if self._columns[j].readings}
        same = rows and (rows[-1].label, rows[-1].remark) == (label, remark)
        if not same or (given and not goes_on and any(column in given for column, _ in rows[-1].values)):
            rows.append(Fitted(label, remark, is_of_subject=self._is_of_subject or not label))
            for i in self._ranks:
                rows[-1].keep(self._sheet.stubs[i], [Entry(row.labels[i])] if row.labels[i] else [])
        return rows[-1]

    def _add(self, row: Row, part: str) -> None:
        (label, *after), own_part = row.labels[self._place :], part
        if self._is_by_data:
            label, part = self._unnamed, f"{label} {part}".strip()
        elif not self._is_of_subject and (not label or is_estimate_heading(label) or is_error_heading(label)):
            label, after = self._unnamed, [label, *after]
        name = next((text for text in after if parameter_in(text) or _listed_names(text)), "")
        of_errors = any(map(is_error_heading, after))
        rest = (
            t for t in after if t and t != name and not is_error_heading(t) and not is_estimate_heading(t)
        )
        fitted = self._owner(row, part, label, " ".join(rest), goes_on=bool(name or of_errors))
        start, kinds = len(fitted.estimates), [column.kind for column in self._columns]
        for j, cell in sorted(row.cells.items()):
            column = self._columns[j]
            if column.part != own_part:
                continue
            if column.kind == "error" or (of_errors and column.kind == "estimate"):
                alone = kinds[j - 1 : j + 1] == ["estimate", "error"] and kinds[j + 1 : j + 2] != ["error"]
                fitted.add_errors(cell, column.heading, of_last=alone)
            elif of_errors:
                fitted.keep(f"{column.heading}, error", cell)
            elif column.kind == "interval":
                fitted.add_interval(cell, column.heading)
            elif column.kind == "estimate":
                fitted.add_estimates(cell, parameter_in(name) or ("" if row.loose else column.heading))
            else:
                fitted.add_value(cell, column)
        _rename(fitted.estimates[start:], _listed_names(name))


def _parted(panels: dict[str, list[Fitted]]) -> dict[str, list[Fitted]]:
    """Where the same families come round again, they are fitted to other data, though no title says so."""
    parted: dict[str, list[Fitted]] = {}
    for title, rows in panels.items():
        runs: list[list[Fitted]] = [[]]
        for row in rows:
            if any((other.label, other.remark) == (row.label, row.remark) for other in runs[-1]):
                runs.append([])
            runs[-1].append(row)
        runs = runs if min(map(len, runs)) > 1 else [rows]
        parted |= {f"{title} (part {i + 1})".strip() if i else title: run for i, run in enumerate(runs)}
    return parted


def _evidence(panels: dict[str, list[Fitted]], known: Known) -> int:
    """How many entries have a meaning, in a table that has families or likelihoods at all."""
    rows = [fitted for rows in panels.values() for fitted in rows]
    statistics = [column.readings[0] for fitted in rows for column, _ in fitted.values if column.readings]
    named = [
        one
        for one in rows
        if any(found.sure for found in known.candidates(one.label))
        or (known.proposed and one.is_of_subject and one.label)
    ]
    scored = any(
        STATISTICS[column.readings[0]].weight or column.readings in (("a_star",), ("w_star",))
        for fitted in rows
        for column, _ in fitted.values
        if column.readings
    )
    counts = [len(fitted.estimates) for fitted in rows]
    numbered = 2 * sum(is_numeric(fitted.label) for fitted in rows) > len(rows)
    # A formula has whole numbers too, and a table of quantiles has a column A.
    texts = [
        text
        for fitted in rows
        for text in (*(e.text for e in fitted.estimates), *dict(fitted.values).values())
    ]
    is_rough = not any(is_numeric(text) and ("." in text or len(text) > 2) for text in texts)
    if numbered or is_rough or not (named or scored) or max(counts) > _MOST_ESTIMATES:
        return 0
    return 2 * len(statistics) + sum(len(fitted.estimates) for fitted in named)


def fit_panels(sheet: Sheet, caption: str, known: Known) -> dict[str, list[Fitted]]:
    """The fits under each title, such as that of a data set. Families may head the rows or the columns."""
    sheets = (way for way in (sheet, sheet.transposed()) if len(way.columns) <= _MOST_COLUMNS)
    ways = [_Reader(way, caption, known).panels for way in sheets]
    panels = max(ways, key=lambda way: _evidence(way, known), default={})
    return _parted(panels) if _evidence(panels, known) else {}
