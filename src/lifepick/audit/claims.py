"""Every claim of a paper in one form, and its first verdict."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lifepick.audit.records import WRONG, Row
from lifepick.audit.verdicts import Judge, Judgement, critical_z, judge_conclusion, missing
from lifepick.expressions.values import Estimate, Truth, Unchecked, Undefined, as_text, is_list
from lifepick.papers.fields import unchecked_source
from lifepick.papers.printed import NO_CELL, Printed
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Claim, Paper
from lifepick.papers.uses import Use, built_in, cell_uses, prose_uses, sibling
from lifepick.papers.vocabulary import SIMULATING


@dataclass
class Subject:
    id: str
    where: str
    what: str
    printed: Printed
    use: Use  # for a formula, at the point where it is judged
    follows: str | None
    replications: int | None
    claim: Claim | None = None  # None for a table cell
    value: Any = None

    @property
    def kind(self) -> str:
        return self.claim.kind if self.claim else "cell"


def subjects(paper: Paper) -> Iterator[Subject]:
    for table in paper.tables:
        entries, misfits = table.printed_rows, table.misfits()
        for place, (_, use) in zip(table.places(), cell_uses(paper, table), strict=True):
            if place.row in misfits:
                use = use._replace(expression=unchecked_source(misfits[place.row]))
                if place.column == 0:
                    line = Printed(" ".join(entries[place.row]))
                    yield Subject(place.id, f"Table {table.number}, {place.title}", "", line, use, None, None)
            elif entries and (entry := entries[place.row][place.column]) != NO_CELL:
                where, replications = (
                    f"Table {table.number}, {place.title}",
                    table.replications or paper.replications,
                )
                yield Subject(place.id, where, "", Printed(entry), use, place.follows, replications)
    for claim_id, section, claim, use in prose_uses(paper):
        printed, replications = Printed(claim.printed), claim.replications or paper.replications
        yield Subject(claim_id, section.where, claim.what, printed, use, claim.follows, replications, claim)


class Examination:
    """The claims of one paper, with their values and rows."""

    def __init__(self, recomputation: Recomputation):
        self.recomputation, self.paper = recomputation, recomputation.paper
        self.subjects = {subject.id: subject for subject in subjects(self.paper)}
        self.simulated_claims = sum(
            len(s.claim.at) if s.claim else 1 for s in self.subjects.values() if self.is_simulated(s.use)
        )
        self.z = critical_z(self.simulated_claims)
        self.rows: dict[str, Row] = {}
        for subject in self.subjects.values():
            try:
                self.rows[subject.id] = self._first_row(subject)
            except ValueError as error:
                if type(error).__name__ == "TooCostly":
                    raise
                subject.value = Unchecked(str(error).removeprefix(f"{self.paper._source}: "))
                if len(self.subjects) == 1 or "replications" in str(error) or "both numbers" in str(error):
                    raise recomputation.fault(subject.use, str(error)) from None
                self.rows[subject.id] = Row(
                    self.paper.id,
                    subject.id,
                    subject.where,
                    subject.kind,
                    subject.printed.text,
                    "unchecked",
                    None,
                    "unchecked",
                    note=str(subject.value),
                )

    def is_simulated(self, use: Use) -> bool:
        return not SIMULATING.isdisjoint(built_in(self.paper, use))

    def judge(self, subject: Subject) -> Judge:
        return Judge(self.z, subject.replications)

    def value(self, use: Use, read: dict[str, float] | None = None, nudged: str = "") -> Any:
        """Evaluate with `printed(...)` in scope. `read` collects the values read; one may be nudged."""

        def printed(*parts: Any) -> float:
            claim_id = "/".join(part if isinstance(part, str) else f"{part:g}" for part in parts)
            subject = self.subjects.get(claim_id) or self._by_number(claim_id)
            if subject.printed.number is None:
                raise Undefined(f"{subject.id} is not a printed number")
            if read is not None:
                read[subject.id] = subject.printed.number
            return subject.printed.number + (subject.printed.unit / 2 if subject.id == nudged else 0)

        return self.recomputation.value(use, None if use.ours else {"printed": printed}, lists=True)

    def _by_number(self, claim_id: str) -> Subject:
        """The claim whose id differs only in how a number is spelt, as 2.0 from 2."""

        def spelt(text: str) -> list[Any]:
            return [part if (number := Printed(part).number) is None else number for part in text.split("/")]

        table = claim_id.partition("/")[0] + "/"
        for subject in self.subjects.values():
            if subject.id.startswith(table) and spelt(subject.id) == spelt(claim_id):
                return subject
        raise ValueError(f"printed: no claim has the id {claim_id!r}")

    def _first_row(self, subject: Subject) -> Row:
        claim, shown = subject.claim, None
        subject.value = self.value(subject.use)
        if subject.kind == "formula":
            judgement = self._formula(subject)
        elif claim and claim.holds:
            judgement = judge_conclusion(subject.value)
            if claim.value:
                behind = self.value(sibling(subject.use, "value", claim.value))
                shown = f"{as_text(subject.value)}: {brief(behind)}"
        else:
            judgement = self._number(subject)
        if claim and claim.damage and judgement.verdict != "match":
            judgement = Judgement("unreadable", claim.damage)
        value, number = subject.value, subject.printed.number
        decimals = max(subject.printed.decimals, 0) + 1 if subject.kind in ("cell", "number") else None
        row = Row(
            self.paper.id,
            subject.id,
            subject.where,
            subject.kind,
            subject.printed.text,
            shown or as_text(value),
            float(f"{value.se:.3g}") if isinstance(value, Estimate) else None,
            judgement.verdict,
            what=subject.what,
            shown=shown or (brief(value) if number is None or decimals is None else as_text(value, decimals)),
            note=judgement.note,
            decided=judgement.decided,
        )
        if claim and claim.corrected and row.verdict != "match":
            self._try_correction(subject, claim, row)
        return row

    def _number(self, subject: Subject) -> Judgement:
        if is_list(subject.value):
            raise ValueError("must give one number, not a list")
        if subject.printed.damaged or (
            subject.claim and subject.claim.damage and subject.printed.number is None
        ):
            return Judgement("unreadable", "the entry is lost or out of place in our copy")
        judge = self.judge(subject)
        judgement = judge.printed(subject.printed, subject.value)
        for reading in subject.claim.also if subject.claim and judgement.verdict != "match" else ():
            other = self.value(sibling(subject.use, "also", reading, ours=True))
            if judge.printed(subject.printed, other).verdict == "match":
                subject.value = other
                return Judgement("match", "by another reading that the text allows")
        return judgement

    def _points(self, subject: Subject, claim: Claim) -> list[Use]:
        return [subject.use._replace(bindings={**subject.use.bindings, **point}) for point in claim.at]

    def _formula(self, subject: Subject) -> Judgement:
        claim = subject.claim
        assert claim and claim.as_printed
        for point, use in zip(claim.at, self._points(subject, claim), strict=True):
            defined, printed = self.value(use), self.value(sibling(use, "as_printed", claim.as_printed))
            if missing(defined) or not self.judge(subject).agree(printed, defined):
                subject.use, subject.value = use, defined
                at = (
                    " at " + ", ".join(f"{name} = {source}" for name, source in point.items())
                    if point
                    else ""
                )
                if reason := missing(defined):
                    return Judgement("undefined", reason)
                return Judgement("erratum", f"as printed it gives {brief(printed)}{at}")
        return Judgement("match")

    def _try_correction(self, subject: Subject, claim: Claim, row: Row) -> None:
        assert claim.corrected
        pairs = (
            (self.value(sibling(use, "corrected", claim.corrected)), self.value(use))
            for use in self._points(subject, claim)
        )
        if all(self.judge(subject).agree(*pair) for pair in pairs):
            row.add_note(f"it agrees with the definition {claim.correction}")
            row.explained_by = "the correction" if row.verdict in WRONG else ""
        else:
            row.add_note(f"it still disagrees with the definition {claim.correction}")


def brief(value: Any) -> str:
    """To 5 significant digits."""
    if is_list(value):
        return ", ".join(map(brief, value))
    text = as_text(value)
    if isinstance(value, str | Truth) or missing(value) or text.lstrip("-").isdigit():
        return text
    return f"{float(text):.5g}"
