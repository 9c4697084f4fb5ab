"""Grouping wrong claims by root cause, and saying each claim's cause."""

from collections import Counter

from lifepick.audit.claims import Examination
from lifepick.audit.evidence import Witness
from lifepick.audit.records import WRONG, Found, Row, Trial
from lifepick.audit.slips import try_common_slips, try_slip
from lifepick.papers.schema import Finding
from lifepick.papers.uses import covered

UNKNOWN = "cause unknown"
_EXAMPLES = 6


def _assign(examination: Examination) -> dict[str, Finding]:
    """Give each wrong claim a finding: the first that covers it, else its source's, else a new one."""
    findings = {finding.id: finding for finding in examination.paper.findings}

    def owner(row: Row, seen: tuple[str, ...]) -> str:
        for finding in examination.paper.findings:
            if covered(row.id, finding.covers):
                return finding.id
        if row.sources and row.id not in seen:
            return owner(examination.rows[row.sources[0]], (*seen, row.id))
        place, where = (
            row.id.partition("/")[0],
            row.where.partition(", ")[0] if row.kind == "cell" else row.where,
        )
        findings.setdefault(
            f"other-{place}",
            Finding.model_construct(id=f"other-{place}", title=f"Wrong in {where}", covers=[]),
        )
        return f"other-{place}"

    for row in examination.rows.values():
        if row.verdict in WRONG:
            row.finding = owner(row, ())
    return findings


def _roots(rows: list[Row]) -> list[Row]:
    """The claims that need a cause of their own. A false conclusion needs one only when it stands alone."""
    own = [row for row in rows if not row.sources]
    return [row for row in own if row.kind != "conclusion"] or own


def _cause(rows: list[Row]) -> str:
    roots = _roots(rows)
    causes = Counter(_own_cause(row) for row in roots)
    if not causes:
        return "follows from earlier printed values"
    if len(causes) == 1:
        return next(iter(causes))
    return "; ".join(f"{cause} ({count} of {len(roots)})" for cause, count in causes.most_common())


def _own_cause(row: Row) -> str:
    if row.explained_by:
        return (
            "a slip in the formula, named beside it"
            if row.explained_by == "the correction"
            else row.explained_by
        )
    return "the quantity does not exist" if row.verdict == "undefined" else UNKNOWN


def _examples(rows: list[Row]) -> list[str]:
    """Every formula and conclusion, and an even spread of the numbers."""
    numbers = [row for row in rows if row.kind in ("cell", "number")]
    chosen = {row.id for row in numbers[:: -(-len(numbers) // _EXAMPLES) or 1]}
    return [row.id for row in rows if row.id in chosen or row.kind in ("formula", "conclusion")]


def _rank(rows: list[Row]) -> tuple[int, ...]:
    """Overturned conclusions first, then wrong numbers, then formulas; more claims before fewer."""
    conclusions = sum(row.changes_conclusion and row.kind == "conclusion" for row in rows)
    numbers = sum(row.kind in ("cell", "number") for row in rows)
    return -any(row.changes_conclusion for row in rows), -conclusions * len(rows), -numbers, -len(rows)


def _write_causes(examination: Examination, findings: dict[str, Finding]) -> None:
    for row in examination.rows.values():
        parts = [f"{row.finding}: {findings[row.finding].title}"] if row.finding else []
        if row.finding and not row.sources and row.verdict != "undefined" and row.kind != "conclusion":
            parts.append(f"reproduced by: {row.explained_by}" if row.explained_by else UNKNOWN)
        elif row.explained_by:
            parts.append(f"reproduced by: {row.explained_by}")
        parts = [part for part in (*parts, row.note) if part and part != "reproduced by: the correction"]
        row.cause = "; ".join(parts)


def gather_findings(examination: Examination, with_evidence: bool = True) -> list[Found]:
    findings, witness = _assign(examination), Witness(examination)
    members = {
        key: [examination.subjects[row.id] for row in examination.rows.values() if row.finding == key]
        for key in findings
    }
    slips: dict[str, list[Trial]] = {}
    for i, (key, finding) in enumerate(findings.items()):
        # Minor differences are tried too: a slip that explains them as well is the more credible.
        minor = [s for s in examination.subjects.values() if examination.rows[s.id].verdict == "minor"]
        tried = members[key] + [subject for subject in minor if covered(subject.id, finding.covers)]
        tried = [subject for subject in tried if not examination.rows[subject.id].sources]
        trials = (
            try_slip(examination, slip, f"findings[{i}].slips[{j}]", tried)
            for j, slip in enumerate(finding.slips)
        )
        slips[key] = [trial for trial in trials if trial]
    try_common_slips(examination)
    _write_causes(examination, findings)

    found = []
    for i, (key, finding) in enumerate(findings.items()):
        if rows := [examination.rows[subject.id] for subject in members[key]]:
            evidence = witness.independent(members[key]) if with_evidence else []
            for j, route in enumerate(finding.evidence):
                evidence += witness.stated(route, f"findings[{i}].evidence[{j}]", members[key])
            conclusions = [row.id for row in rows if row.changes_conclusion and row.kind == "conclusion"]
            ids = [row.id for row in rows]
            found.append(
                Found(
                    key,
                    finding.title,
                    finding.explanation,
                    ids,
                    _examples(rows),
                    conclusions,
                    slips[key],
                    evidence,
                    _cause(rows),
                    _rank(rows),
                )
            )
    return sorted(found, key=lambda finding: finding.rank)
