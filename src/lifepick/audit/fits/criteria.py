"""A table of fits against itself: AIC, BIC and their kin against the log-likelihood."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from lifepick.audit.claims import Examination, Topic
from lifepick.audit.fits.likelihoods import miscounted, mislabelled
from lifepick.audit.fits.printed import Likelihood, consensus
from lifepick.audit.fits.wording import given_by, heading_topic
from lifepick.audit.subjects import Subject
from lifepick.basics.errors import InputError
from lifepick.engine.criteria import PENALTIES
from lifepick.families import family_named
from lifepick.papers.fit_tables import STATISTICS, FitRow, FitTable

_NEED_N = ("aicc", "caic", "bic", "hqic")
_MOST_PARAMETERS, _MOST_UNITS = 12, 10**7


def _penalty(key: str, k: int, n: int) -> float:
    if key == "caic":
        return PENALTIES["bic"](k, n) + k
    return PENALTIES[key](k, n) if key in PENALTIES else 0.0


class _Row:
    """The entries of one row that are on the scale of the log-likelihood."""

    def __init__(self, examination: Examination, table: FitTable, row: FitRow):
        self.id, self.label = row.id, row.label or row.id
        cells = {key: examination.subjects.get(f"table{table.number}/{row.id}/{key}") for key in STATISTICS}
        self.entries = {
            key: subject
            for key, subject in cells.items()
            if subject and key in row.printed and STATISTICS[key].weight and _is_plain(subject)
        }
        k = len(row.estimates)
        with suppress(InputError):  # the row is listed as unchecked if its family is unknown
            k = len(family_named(row.family or "", examination.paper._families).parameters)
        k = row.k or k
        self.counts = [k] if k else list(range(1, _MOST_PARAMETERS + 1))

    def _under(self, k: int, n: int | None) -> list[Likelihood]:
        offsets = {key: _penalty(key, k, n or 3) for key in self.entries if n or key not in _NEED_N}
        return [
            Likelihood(self.entries[key], STATISTICS[key].weight, offset)
            for key, offset in offsets.items()
            if math.isfinite(offset)
        ]

    def likelihoods(self, n: int | None) -> list[Likelihood]:
        """With the number of parameters that suits them best, if the table does not give it."""

        def discord(entries: list[Likelihood]) -> tuple[float, float]:
            implied = [entry.implied for entry in entries]
            return -_agreeing(entries), max(implied, default=0) - min(implied, default=0)

        return min((self._under(k, n) for k in self.counts), key=discord)

    def sizes(self) -> Iterator[int]:
        """The sample sizes at which a criterion agrees best with the log-likelihood or AIC."""
        for k in self.counts:
            if not (known := self._under(k, None)):
                continue
            for key in self.entries.keys() & _NEED_N:
                penalty = (self.entries[key].printed.number or 0) + 2 * consensus(known).implied
                low, high = k + 2, _MOST_UNITS
                while high - low > 1:  # AICc's penalty falls with n, and the others rise
                    middle = (low + high) // 2
                    below = (_penalty(key, k, middle) < penalty) != (key == "aicc")
                    low, high = (middle, high) if below else (low, middle)
                yield from (low, high)


def _is_plain(subject: Subject) -> bool:
    printed = subject.printed
    return (
        printed.number is not None and math.isfinite(printed.number) and not (printed.side or printed.damaged)
    )


def _agreeing(entries: list[Likelihood]) -> int:
    return sum(map(consensus(entries).agrees, entries)) if entries else 0


def _implied_size(rows: list[_Row]) -> int | None:
    """The n that most entries bear out. One entry alone would bear out some n whatever it held."""
    sizes = sorted({n for row in rows[:12] for n in row.sizes()})
    support = {
        n: sum(_agreeing(row.likelihoods(n)) - _agreeing(row.likelihoods(None)) for row in rows[:40])
        for n in sizes
    }
    best = [n for n in sizes if support[n] == max(support.values()) >= 2]
    return best[len(best) // 2] if best else None


def _check_row(examination: Examination, table: FitTable, row: _Row, n: int | None) -> None:
    entries = row.likelihoods(n)
    if len(entries) < 2 or any(examination.rows[e.subject.id].verdict != "unchecked" for e in entries):
        return
    # Where the criteria show that the log-likelihood is mislabelled, they are the ones to trust.
    trusted = [
        one
        for one in entries
        if not any(mislabelled(one, other.implied) for other in entries if other.offset)
    ]
    stated = consensus(trusted)
    for entry in entries:
        subject = entry.subject
        if entry is stated:
            continue
        subject.measure = replace(subject.measure, weight=abs(entry.weight))
        value = entry.at(stated.implied)
        judgement = examination.judge(subject).printed(
            subject.printed, value, stated.rounding * abs(entry.weight)
        )
        examination.settle(subject, value, judgement)
        result = examination.rows[subject.id]
        result.recomputed = False
        result.add_note(f"checked only against {stated.subject.id}")
        if judgement.verdict == "erratum":
            doubt = " We cannot tell which of the two is wrong." * (len(entries) == 2)
            result.remark = given_by([*filter(stated.agrees, entries)], value) + doubt
            result.explained_by = miscounted(entry, stated.implied, stated.rounding, n)
            examination.topics[subject.id] = Topic(
                f"criteria-table{table.number}-{row.id}",
                f"Table {table.number}, {row.label}: the log-likelihood and the criteria do not agree",
            )
            if slip := mislabelled(entry, stated.implied):
                result.remark, result.explained_by = "", slip
                examination.topics[subject.id] = heading_topic(subject, slip)


def check_against_itself(examination: Examination, table: FitTable) -> None:
    """For the rows that could not be recomputed."""
    rows = [_Row(examination, table, row) for row in table.fits]
    if not any(examination.rows[s.id].verdict == "unchecked" for row in rows for s in row.entries.values()):
        return
    data = examination.paper.data.get(table.data or "")
    n = table.n if data is None else len(data) if isinstance(data, list) else data.n
    if n is None and (n := _implied_size(rows)):
        examination.assumed.append(f"Table {table.number}: the sample size is {n}, as its own criteria imply")
    for row in rows:
        _check_row(examination, table, row, n)
