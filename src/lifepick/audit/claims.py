"""Every claim of a paper in one form, and its first verdict."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifepick.audit.measures import Measure, measure_of
from lifepick.audit.phrases import brief, filled, outcome
from lifepick.audit.records import Row, Trial
from lifepick.audit.verdicts import Judge, Judgement, critical_z, judge_conclusion, missing
from lifepick.basics.errors import InputError
from lifepick.expressions.limits import TooCostly
from lifepick.expressions.values import Estimate, Unchecked, Undefined, as_text, central, is_list
from lifepick.papers.fields import unchecked_source
from lifepick.papers.printed import NO_CELL, Printed
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Claim, Paper, Table
from lifepick.papers.uses import Use, built_in, cell_siblings, cell_uses, prose_siblings, prose_uses, sibling
from lifepick.papers.vocabulary import SIMULATING

_OUR_FAULT = "our description of it could not be evaluated"


@dataclass(eq=False)
class Subject:
    id: str
    where: str
    what: str
    printed: Printed
    use: Use  # for a formula, at the point where it is judged
    line: str  # the table's row that holds it, or its own id
    also: list[Use] = field(default_factory=list)
    follows: Use | None = None
    replications: int | None = None
    claim: Claim | None = None  # None for a table cell
    value: Any = None
    is_simulated: bool = False
    measure: Measure = field(default_factory=Measure)

    @property
    def kind(self) -> str:
        return self.claim.kind if self.claim else "cell"

    @property
    def part(self) -> str:
        """The table or the section that holds it."""
        return self.where if self.claim else self.where.partition(", ")[0]

    @property
    def is_number(self) -> bool:
        return self.kind in ("cell", "number") and self.printed.number is not None

    @property
    def rests_on_fits_alone(self) -> bool:
        """False if the paper file says how it was derived. A p-value with two readings may rest on either."""
        return bool(self.measure.fits) and (not self.follows or bool(self.also))


class Topic(NamedTuple):
    """A finding that the audit makes by itself, for the claims that no finding of the paper file covers."""

    id: str
    title: str
    explanation: str = ""
    slip: Trial | None = None
    first: bool = False


def _cells(paper: Paper, table: Table) -> Iterator[Subject]:
    entries, misfits = table.printed_rows, table.misfits()
    replications = table.replications or paper.replications
    for place, (_, use) in zip(table.places(), cell_uses(paper, table), strict=True):
        where, line = f"Table {table.number}, {place.title}", f"table{table.number}/{place.row}"
        if place.row in misfits:
            if place.column == 0:  # the whole line stands in its first cell
                use = use._replace(expression=unchecked_source(misfits[place.row]))
                yield Subject(place.id, where, "", Printed(" ".join(entries[place.row])), use, line)
        elif entries and (entry := entries[place.row][place.column]) != NO_CELL:
            yield Subject(
                place.id,
                where,
                "",
                Printed(entry),
                use,
                line,
                *cell_siblings(paper, table, place),
                replications,
            )


def subjects(paper: Paper) -> Iterator[Subject]:
    for table in paper.tables:
        yield from _cells(paper, table)
    for key, section, claim, use in prose_uses(paper):
        printed, replications = Printed(claim.printed), claim.replications or paper.replications
        yield Subject(
            key,
            section.where,
            claim.what,
            printed,
            use,
            key,
            *prose_siblings(claim, use),
            replications,
            claim,
        )


class Examination:
    """The claims of one paper, with their values and rows."""

    def __init__(self, recomputation: Recomputation):
        self.recomputation, self.paper = recomputation, recomputation.paper
        self.subjects = {subject.id: subject for subject in subjects(self.paper)}
        for subject in self.subjects.values():
            subject.is_simulated = self.is_simulated(subject.use)
        self.simulated_claims = sum(
            len(s.claim.at) if s.claim else 1 for s in self.subjects.values() if s.is_simulated
        )
        self.z = critical_z(self.simulated_claims)
        self.rows: dict[str, Row] = {}
        self.faults: dict[str, str] = {}
        self.topics: dict[str, Topic] = {}
        self.assumed: list[str] = []
        self._spelt: dict[tuple[Any, ...], Subject] = {}
        for s in self.subjects.values():
            row = Row(self.paper.id, s.id, s.where, s.kind, s.printed.text, "", None, "", what=s.what)
            self.rows[s.id] = row
            with self.guard(s):
                self._first_verdict(s, row)
            if s.id in self.faults:
                self.settle(s, Unchecked(_OUR_FAULT), Judgement("unchecked", self.faults[s.id]))

    @contextmanager
    def guard(self, subject: Subject) -> Iterator[None]:
        """A fault in one claim of the paper file is noted, and the audit goes on."""
        try:
            yield
        except TooCostly:
            raise
        except ValueError as error:
            message = str(self.fault(subject.use, error))
            self.faults.setdefault(subject.id, message.removeprefix(f"{self.paper._source}: "))

    def fault(self, use: Use, error: Exception) -> Exception:
        """The error, with the file and the key before it."""
        is_placed = str(error).startswith(f"{self.paper._source}: ")
        return error if is_placed else self.recomputation.fault(use, str(error))

    def refuse_if_all_faulty(self) -> None:
        faulty = {self.subjects[claim_id].line for claim_id in self.faults}
        if faulty and faulty == {subject.line for subject in self.subjects.values()}:
            raise InputError(f"{self.paper._source}: {next(iter(self.faults.values()))}")

    def is_simulated(self, use: Use) -> bool:
        return not SIMULATING.isdisjoint(built_in(self.paper, use))

    def judge(self, subject: Subject) -> Judge:
        return Judge(self.z, subject.replications, subject.measure)

    def verdict(self, subject: Subject, value: Any, slack: float = 0.0) -> str:
        """On the printed entry, were this the right value."""
        return self.judge(subject).printed(subject.printed, value, slack).verdict

    def value(
        self,
        use: Use,
        read: dict[str, float] | None = None,
        nudged: str = "",
        by: Recomputation | None = None,
    ) -> Any:
        """Evaluate with `printed(...)` in scope. `read` collects the values read; one may be nudged."""

        def printed(*parts: Any) -> float:
            claim_id = "/".join(part if isinstance(part, str) else f"{part:g}" for part in parts)
            subject = self.subjects.get(claim_id) or self._by_number(claim_id)
            if subject.printed.number is None:
                raise Undefined(f"{subject.id} is not a printed number")
            if read is not None:
                read[subject.id] = subject.printed.number
            return subject.printed.number + (subject.printed.unit / 2 if subject.id == nudged else 0)

        return (by or self.recomputation).value(use, None if use.ours else {"printed": printed}, lists=True)

    def _by_number(self, claim_id: str) -> Subject:
        """The claim whose id differs only in how a number is spelt, as 2.0 from 2."""

        def spelt(text: str) -> tuple[Any, ...]:
            return tuple(
                part if (number := Printed(part).number) is None else number for part in text.split("/")
            )

        self._spelt = self._spelt or {spelt(key): subject for key, subject in reversed(self.subjects.items())}
        if spelt(claim_id) not in self._spelt:
            raise InputError(f"printed: no claim has the id {claim_id!r}")
        return self._spelt[spelt(claim_id)]

    def settle(self, subject: Subject, value: Any, judgement: Judgement) -> None:
        """Give a claim its value and its verdict."""
        row, subject.value = self.rows[subject.id], value
        row.verdict, row.note, row.decided = judgement
        row.computed, row.shown = as_text(value), brief(value)
        row.se = float(f"{value.se:.3g}") if isinstance(value, Estimate) else None
        row.remark = str(value) if isinstance(value, Unchecked) else ""
        if subject.is_number and not missing(value) and not isinstance(value, str):
            decimals, size = max(subject.printed.decimals, 0) + 1, abs(central(value))
            if 10.0**-decimals <= size < 1e9 and decimals <= 9 and "e" not in subject.printed.text.lower():
                row.shown = as_text(value, decimals)
            elif decimals > 9:
                row.shown = brief(value, 10)

    def withhold(self, subjects: list[Subject], reason: str) -> None:
        for subject in subjects:
            self.settle(subject, Unchecked(reason), Judgement("unchecked", reason))

    def _first_verdict(self, subject: Subject, row: Row) -> None:
        claim, value = subject.claim, self.value(subject.use)
        if isinstance(value, Unchecked):
            self.withhold([subject], str(value))
            return
        if claim and claim.as_printed:
            self._formula(subject, claim, claim.as_printed, value)
        elif claim and claim.holds:
            self.settle(subject, value, judge_conclusion(value))
            behind = self.value(sibling(subject.use, "value", claim.value)) if claim.value else None
            row.computed += "" if behind is None else f": {brief(behind)}"
            row.shown = filled(claim.found, behind) if claim.found else outcome(value, behind)
            row.worded = bool(claim.found)
        else:
            self._number(subject, value)
        if claim and claim.damage and row.verdict != "match":
            row.verdict, row.note = "unreadable", claim.damage
        if claim and claim.corrected and row.verdict != "match":
            self._try_correction(subject, claim, claim.corrected, row)

    def _number(self, subject: Subject, value: Any) -> None:
        if is_list(value):
            raise InputError("must give one number, not a list")
        printed = subject.printed
        if printed.damaged or (subject.claim and subject.claim.damage and printed.number is None):
            self.settle(
                subject, value, Judgement("unreadable", "the entry is lost or out of place in our copy")
            )
            return
        if subject.is_number:
            subject.measure = measure_of(self.recomputation, subject.use, value, subject.is_simulated)
        judgement = self.judge(subject).printed(printed, value)
        for reading in subject.also if judgement.verdict != "match" else ():
            other = self.value(reading)
            verdict = self.verdict(subject, other)
            if verdict == "match" or (verdict, judgement.verdict) == ("minor", "erratum"):
                value, judgement = other, Judgement(verdict, "by another reading that the text allows")
            if verdict == "match":
                break
        self.settle(subject, value, judgement)

    def _points(self, subject: Subject, claim: Claim) -> list[Use]:
        return [subject.use._replace(bindings={**subject.use.bindings, **point}) for point in claim.at]

    def _formula(self, subject: Subject, claim: Claim, as_printed: str, value: Any) -> None:
        self.settle(subject, value, Judgement("match"))
        for i, (point, use) in enumerate(zip(claim.at, self._points(subject, claim), strict=True)):
            defined, printed = (
                self.value(use) if i else value,
                self.value(sibling(use, "as_printed", as_printed)),
            )
            if isinstance(printed, Unchecked):
                self.withhold([subject], str(printed))
            elif reason := missing(defined):
                self.settle(subject, defined, Judgement("undefined", reason))
            elif not self.judge(subject).agree(printed, defined):
                at = ", ".join(f"{name} = {source}" for name, source in point.items())
                gives = f"as printed it gives {brief(printed)}{at and ' at '}{at}"
                self.settle(subject, defined, Judgement("erratum", gives))
                self.rows[subject.id].remark = f"A{gives[1:]}, where the definition gives {brief(defined)}."
            else:
                continue
            subject.use = use
            return

    def _try_correction(self, subject: Subject, claim: Claim, corrected: str, row: Row) -> None:
        pairs = (
            (self.value(sibling(use, "corrected", corrected)), self.value(use))
            for use in self._points(subject, claim)
        )
        agrees = all(self.judge(subject).agree(*pair) for pair in pairs)
        row.add_note(f"it {'agrees' if agrees else 'still disagrees'} with the definition {claim.correction}")
        row.correction = claim.correction or "" if agrees else ""
