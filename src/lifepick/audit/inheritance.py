"""Checking derived claims against the paper's own numbers, and finding which overturn a conclusion."""

from typing import Any, NamedTuple

from lifepick.audit.claims import Examination
from lifepick.audit.measures import written_measure
from lifepick.audit.phrases import brief, listed
from lifepick.audit.records import WRONG, Row
from lifepick.audit.subjects import Subject
from lifepick.audit.verdicts import LEFT_OVER, Judgement, missing
from lifepick.expressions.values import Truth, central
from lifepick.papers.uses import Use, covered


class _Derivation(NamedTuple):
    inputs: list[str]
    value: Any
    verdict: str  # on the printed entry, were the printed inputs right
    slack: float = 0.0  # for their rounding


def _nearly_follows(subject: Subject, derived: float, slack: float) -> bool:
    """If it is only cut off, or if the inputs account for nearly all of its error."""
    printed = subject.printed.number or 0.0
    error = abs(printed - central(subject.value))
    return abs(printed - derived) < max(subject.printed.unit + slack, LEFT_OVER * error)


def _derive(examination: Examination, subject: Subject, use: Use) -> _Derivation | None:
    read: dict[str, float] = {}
    value = examination.value(use, read)
    inputs = [claim_id for claim_id in read if claim_id != subject.id]
    if missing(value) or subject.kind == "formula" or not inputs:
        return None
    is_ks_p = subject.cell and subject.cell.column.startswith("ks")
    if is_ks_p and examination.subjects[inputs[0]].printed.is_impossible_share:
        return None  # the distance is to blame
    if subject.kind == "conclusion":
        return _Derivation(inputs, value, "match" if value is Truth.TRUE else "erratum")
    if examination.rows[subject.id].verdict == "unchecked":  # only this expression can say what it measures
        subject.measure = written_measure(examination.paper, use)
    try:
        verdict, slack = examination.verdict(subject, value), 0.0
        if verdict != "match" and not isinstance(value, str):
            # The authors may have worked from unrounded values, so allow for each input's rounding.
            nudged = [examination.value(use, nudged=source) for source in inputs]
            slack = sum(abs(central(v) - central(value)) for v in nudged if not missing(v))
            verdict = examination.verdict(subject, value, slack)
            if verdict == "minor" and examination.rows[subject.id].verdict == "erratum":
                verdict = "minor" if _nearly_follows(subject, central(value), slack) else "erratum"
    except (TypeError, ValueError) as error:
        raise examination.fault(use, error) from None
    return _Derivation(inputs, value, verdict, slack)


def inherit(examination: Examination, row: Row, inputs: list[str]) -> None:
    """The claim follows from these printed values, so it is as wrong as they are."""
    rows = examination.rows
    wrong = [source for source in inputs if rows[source].verdict in WRONG]
    row.sources = wrong or [source for source in inputs if rows[source].verdict == "minor"]
    if row.sources:
        row.add_note(f"follows from {listed(row.sources, 5)}")
        if row.verdict == "erratum":
            row.verdict = "inherited" if wrong or row.kind == "conclusion" else "minor"
    elif row.verdict != "undefined" and row.kind != "conclusion":
        row.verdict = "minor"
        row.add_note(f"follows from the rounded values of {listed(inputs, 5)}")


def _contradict(examination: Examination, subject: Subject, derived: _Derivation, used: set[str]) -> None:
    """The claim does not follow from its inputs. `used` holds those from which other claims do follow."""
    row = examination.rows[subject.id]
    wrong = [source for source in derived.inputs if examination.rows[source].verdict in WRONG]
    gives = f"it does not follow from {listed(derived.inputs, 5)}, which give {brief(derived.value)}"
    remark = f"the paper's own earlier numbers give {brief(derived.value, 4)}."
    if row.verdict == "match" and wrong:
        # If nothing else was computed from a wrong input, that input is only misprinted.
        row.verdict = "erratum" if used.issuperset(wrong) else "minor"
        row.add_note(f"it equals our value, but {gives}")
        row.add_remark(f"It agrees with our value, but {remark}")
    elif row.verdict == "erratum":
        row.add_note(gives)
        row.add_remark(f"T{remark[1:]}" * bool(wrong))


def trace_inheritance(examination: Examination) -> None:
    derivations: dict[str, _Derivation] = {}
    for subject in examination.subjects.values():
        row = examination.rows[subject.id]
        # A conclusion that holds needs no support.
        settled = row.verdict == "unreadable" or (row.verdict, row.kind) == ("match", "conclusion")
        diagnosed = row.sources or subject.id in examination.faults or subject.id in examination.topics
        if subject.follows and not (settled or diagnosed):
            with examination.guard(subject):
                if derived := _derive(examination, subject, subject.follows):
                    derivations[subject.id] = derived
    used = {
        source
        for claim_id, derived in derivations.items()
        if derived.verdict == "match" and examination.rows[claim_id].verdict in WRONG
        for source in derived.inputs
    }

    def trace(claim_id: str, depth: int = 0) -> None:
        derived, subject, row = (
            derivations.pop(claim_id),
            examination.subjects[claim_id],
            examination.rows[claim_id],
        )
        for source in derived.inputs:  # their verdicts first
            if source in derivations and depth < 200:
                trace(source, depth + 1)
        if row.verdict == "unchecked":
            note = f"checked only against {listed(derived.inputs, 5)}"
            examination.settle(subject, derived.value, Judgement(derived.verdict, note))
            row.recomputed = False
            row.slack = derived.slack
            row.remark = "It does not follow from the paper's own numbers." * (row.verdict != "match")
        elif derived.verdict == "erratum":
            if subject.is_number:
                _contradict(examination, subject, derived, used)
        elif row.verdict != "match" and (derived.verdict == "match" or row.verdict == "erratum"):
            inherit(examination, row, derived.inputs)

    while derivations:
        trace(next(iter(derivations)))


def mark_changed_conclusions(examination: Examination) -> None:
    """A false conclusion, a wrong choice of model, and the wrong numbers on which either rests."""
    for subject in examination.subjects.values():
        row = examination.rows[subject.id]
        concludes = subject.kind == "conclusion" or isinstance(subject.value, str)
        if row.verdict in WRONG and concludes and not (subject.claim and subject.claim.aside):
            row.changes_conclusion = True
            patterns = subject.claim.rests_on if subject.claim else []
            for other in examination.rows.values() if patterns else ():
                if other.verdict in WRONG and covered(other.id, patterns):
                    other.changes_conclusion = True
            for source in (examination.rows[claim_id] for claim_id in row.sources):
                source.changes_conclusion = True
                if source.verdict == "minor":  # however small, it changed something
                    source.verdict = "erratum"
