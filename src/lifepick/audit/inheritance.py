"""Which wrong claims follow from the paper's own earlier numbers, and which overturn a conclusion."""

from lifepick.audit.claims import Examination, Subject
from lifepick.audit.records import WRONG
from lifepick.audit.verdicts import missing
from lifepick.expressions.values import Truth, central
from lifepick.papers.uses import covered, sibling


def _sources(examination: Examination, subject: Subject) -> list[str]:
    """The printed values from which the claim follows; none if it does not follow."""
    use = sibling(subject.use, "follows", subject.follows or "")
    read: dict[str, float] = {}
    value = examination.value(use, read)
    if missing(value) or subject.kind == "formula":
        return []
    if subject.kind == "conclusion":
        return list(read) if value is Truth.TRUE else []
    # The authors may have worked from unrounded values, so allow for each source's rounding.
    nudged = [examination.value(use, nudged=source) for source in read]
    slack = sum(abs(central(v) - central(value)) for v in nudged if not isinstance(v, str) and not missing(v))
    try:
        verdict = examination.judge(subject).printed(subject.printed, value, slack).verdict
    except (TypeError, ValueError) as error:
        raise examination.recomputation.fault(use, str(error)) from None
    return list(read) if verdict == "match" else []


def trace_inheritance(examination: Examination) -> None:
    rows = examination.rows
    for subject in examination.subjects.values():
        row = rows[subject.id]
        if not subject.follows or row.verdict in ("match", "unreadable", "unchecked"):
            continue
        sources = [source for source in _sources(examination, subject) if source != subject.id]
        wrong = [source for source in sources if rows[source].verdict in WRONG]
        row.sources = wrong or [source for source in sources if rows[source].verdict == "minor"]
        if row.sources:
            row.add_note(f"follows from {_listed(row.sources)}")
            if row.verdict == "erratum":
                row.verdict = "inherited"
        elif sources and row.verdict != "undefined" and subject.kind != "conclusion":
            row.verdict = "minor"
            row.add_note(f"follows from the rounded values of {_listed(sources)}")


def _listed(ids: list[str]) -> str:
    return ", ".join(ids[:4]) + (f" and {len(ids) - 4} more" if len(ids) > 4 else "")


def mark_changed_conclusions(examination: Examination) -> None:
    """A false conclusion, a wrong choice of model, and the wrong numbers on which either rests."""
    for subject in examination.subjects.values():
        row = examination.rows[subject.id]
        concludes = subject.kind == "conclusion" or isinstance(subject.value, str)
        if row.verdict in WRONG and concludes and not (subject.claim and subject.claim.aside):
            row.changes_conclusion = True
            patterns = subject.claim.rests_on if subject.claim else []
            for other in examination.rows.values():
                if other.verdict in WRONG and covered(other.id, patterns):
                    other.changes_conclusion = True
            for source in (examination.rows[claim_id] for claim_id in row.sources):
                source.changes_conclusion = True
                if source.verdict == "minor":  # however small, it changed something
                    source.verdict = "erratum"
