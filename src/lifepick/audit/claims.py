"""The claims of a paper, each with its value and its first verdict."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from lifepick.audit.measures import measure_of
from lifepick.audit.phrases import brief, filled, outcome
from lifepick.audit.records import VERDICTS, Row, Trial
from lifepick.audit.subjects import Subject, subjects
from lifepick.audit.verdicts import Judge, Judgement, critical_z, judge_conclusion, missing
from lifepick.basics.errors import InputError
from lifepick.expressions.limits import TooCostly
from lifepick.expressions.values import Estimate, Unchecked, Undefined, as_text, central, is_list
from lifepick.papers.printed import Printed
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Claim
from lifepick.papers.uses import Use, built_in, sibling
from lifepick.papers.vocabulary import SIMULATING

_OUR_FAULT = "our description of it could not be evaluated"


class Topic(NamedTuple):
    """A finding that the audit makes by itself, for the claims that no finding of the paper file covers."""

    id: str
    title: str
    explanation: str = ""
    slip: Trial | None = None
    first: bool = False
    blames: bool = True  # false for a conflict in which no single value can be called wrong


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
        self.faults = {subject.id: subject.fault for subject in self.subjects.values() if subject.fault}
        self.topics: dict[str, Topic] = {}
        self.assumed: list[str] = []
        self._spelt: dict[tuple[Any, ...], Subject] = {}
        for s in self.subjects.values():
            row = Row(self.paper.id, s.id, s.where, s.kind, s.printed.text, "", None, "", what=s.what)
            self.rows[s.id] = row
            with self.guard(s):
                if not s.fault:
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
        """Take back whatever was said of these claims."""
        for subject in subjects:
            self.settle(subject, Unchecked(reason), Judgement("unchecked", reason))
            self.rows[subject.id].sources, self.rows[subject.id].explained_by = [], ""
            self.topics.pop(subject.id, None)

    def rejudge(self, subject: Subject, by: Recomputation) -> None:
        """Judge a number afresh, by the nearest of its readings."""
        values = [self.value(use, by=by) for use in (subject.use, *subject.also)]
        judged = [(value, self.judge(subject).printed(subject.printed, value)) for value in values]
        self.settle(subject, *min(judged, key=lambda pair: VERDICTS.index(pair[1].verdict)))

    def set_aside_undecided(self) -> None:
        """What our replications were too few to decide is not confirmed. Its value is still shown."""
        for row in self.rows.values():
            if not row.decided and row.verdict in ("match", "minor"):
                runs = self.recomputation.engine.replications
                row.verdict, row.remark = "unchecked", f"our {runs:,} replications were too few to decide"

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
            defined = self.value(use) if i else value
            printed = self.value(sibling(use, "as_printed", as_printed))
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
        row.correction = (claim.correction or "") * agrees
