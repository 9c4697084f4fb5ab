"""Grouping wrong claims by root cause, and saying each claim's cause."""

from collections import Counter

from lifepick.audit.claims import Examination, Topic
from lifepick.audit.evidence import Witness
from lifepick.audit.fits.printed import SAME_LOGLIK
from lifepick.audit.fits.ranking import mark_changed_ranking
from lifepick.audit.records import WRONG, Found, Row, Trial
from lifepick.audit.slips import for_slips, try_common_slips, try_slip
from lifepick.papers.schema import Finding
from lifepick.papers.uses import covered

UNKNOWN = "cause unknown"
_ALL_SHOWN, _EXAMPLES = 12, 6  # a finding with more numbers than the first shows as many as the second


def _blames(examination: Examination, row: Row) -> bool:
    return row.id not in examination.topics or examination.topics[row.id].blames


def _assign(examination: Examination) -> dict[str, Finding]:
    """Give each wrong claim a finding: the first that covers it, else its source's, else a new one."""
    findings = {finding.id: finding for finding in examination.paper.findings}

    def owner(row: Row, seen: tuple[str, ...]) -> str:
        for finding in examination.paper.findings:
            if covered(row.id, finding.covers):
                return finding.id
        if row.sources and row.id not in seen and len(seen) < 200:
            return owner(examination.rows[row.sources[0]], (*seen, row.id))
        where = examination.subjects[row.id].part
        topic = examination.topics.get(row.id) or Topic(
            f"other-{row.id.partition('/')[0]}", f"Corrections to {where}"
        )
        made = Finding.model_construct(
            id=topic.id, title=topic.title, explanation=topic.explanation, covers=[]
        )
        return findings.setdefault(topic.id, made).id

    for row in examination.rows.values():
        if row.verdict in WRONG or not _blames(examination, row):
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
    if row.explained_by or row.correction:
        return row.explained_by or "a slip in the formula, named beside it"
    return "the quantity does not exist" if row.verdict == "undefined" else UNKNOWN


def _examples(examination: Examination, finding: Finding, rows: list[Row]) -> list[str]:
    """Those that the finding asks for, or every formula and conclusion with a spread of the numbers."""
    if any(covered(row.id, finding.show) for row in rows):  # a minor difference may be quoted beside them
        quotable = (
            row for row in examination.rows.values() if row.finding == finding.id or row.verdict == "minor"
        )
        return [row.id for row in quotable if covered(row.id, finding.show)]
    numbers = [row for row in rows if row.kind in ("cell", "number")]
    if len(numbers) > _ALL_SHOWN:
        numbers = numbers[:: -(-len(numbers) // _EXAMPLES)]
    chosen = {row.id for row in numbers}
    return [row.id for row in rows if row.id in chosen or row.kind in ("formula", "conclusion")]


def _rank(rows: list[Row], first: bool) -> tuple[int, ...]:
    """Doubt about the data, overturned conclusions, wrong numbers, formulas; more claims before fewer."""
    conclusions = sum(row.changes_conclusion and row.kind == "conclusion" for row in rows)
    numbers = sum(row.kind in ("cell", "number") for row in rows)
    gravity = 2 if first else any(row.changes_conclusion for row in rows)
    return -gravity, -conclusions * len(rows), -numbers, -len(rows)


def _write_causes(examination: Examination, findings: dict[str, Finding]) -> None:
    for row in examination.rows.values():
        topic = examination.topics.get(row.id)
        parts = [f"{row.finding}: {findings[row.finding].title}"] if row.finding else []
        if topic and topic.first and topic.id != row.finding:
            parts.append("the data may differ")
        if row.explained_by:
            parts.append(f"reproduced by: {row.explained_by}")
        elif (
            row.verdict in WRONG
            and row.kind != "conclusion"
            and not row.sources
            and _own_cause(row) == UNKNOWN
        ):
            parts.append(UNKNOWN)
        row.cause = "; ".join(filter(None, (*parts, row.note)))


def _slips(examination: Examination, findings: dict[str, Finding]) -> dict[str, list[Trial]]:
    by, slips = for_slips(examination), {}
    for i, (key, finding) in enumerate(findings.items()):
        own = [row for row in examination.rows.values() if row.finding == key]
        # The values that are right are tried too: a slip that would have spoilt them is the less credible.
        others = (row for row in examination.rows.values() if row.verdict in ("match", "minor"))
        rows = own + [row for row in others if finding.slips and covered(row.id, finding.covers)]
        tried = [examination.subjects[row.id] for row in rows if not row.sources]
        trials = [
            try_slip(examination, by, slip, f"findings[{i}].slips[{j}]", tried)
            for j, slip in enumerate(finding.slips)
        ]
        searched = (examination.topics[row.id].slip for row in own if row.id in examination.topics)
        slips[key] = list(dict.fromkeys(filter(None, (*trials, *searched))))
    return slips


def gather_findings(examination: Examination, witness: Witness, with_evidence: bool) -> list[Found]:
    findings = _assign(examination)
    slips = _slips(examination, findings)
    try_common_slips(examination)
    _write_causes(examination, findings)
    rankings: dict[str, str] = {}
    for table in examination.paper.tables:
        rankings |= mark_changed_ranking(examination, table._fits) if table._fits else {}
    doubts = {topic.id for topic in examination.topics.values() if topic.first}

    found = []
    for i, (key, finding) in enumerate(findings.items()):
        if rows := [row for row in examination.rows.values() if row.finding == key]:
            blames = any(row.verdict in WRONG for row in rows)
            members = [examination.subjects[row.id] for row in rows if row.recomputed and blames]
            evidence = witness.independent(members) if with_evidence else []
            for j, route in enumerate(finding.evidence):
                evidence += witness.stated(route, f"findings[{i}].evidence[{j}]", members)
            found.append(
                Found(
                    key,
                    finding.title,
                    finding.explanation,
                    finding.consequence
                    or next((rankings[r.id] for r in rows if r.id in rankings and blames), ""),
                    [row.id for row in rows],
                    _examples(examination, finding, rows) * blames,
                    [row.id for row in rows if row.changes_conclusion and row.kind == "conclusion"],
                    slips[key],
                    evidence,
                    _cause(rows) * blames,
                    _rank(rows, finding.first or key in doubts),
                    bool(finding.covers and finding.explanation),
                    blames,
                )
            )
    return sorted(found, key=lambda finding: finding.rank)


def small_points(examination: Examination) -> list[Found]:
    """What the audit has to say of differences that are all minor, such as a likelihood above the maximum."""
    by_topic: dict[Topic, list[str]] = {}
    for claim_id, topic in examination.topics.items():
        by_topic.setdefault(topic, []).append(claim_id)
    points = []
    for topic, ids in by_topic.items():
        subjects = [examination.subjects[claim_id] for claim_id in ids]
        gaps = (abs(s.printed.number - s.value) / s.measure.weight for s in subjects if s.measure.weight)
        if (
            all(examination.rows[s.id].verdict == "minor" for s in subjects)
            and max(gaps, default=0) > SAME_LOGLIK
        ):
            slips = [topic.slip] if topic.slip else []
            points.append(
                Found(topic.id, topic.title, topic.explanation, "", ids, ids, [], slips, [], "", ())
            )
    return points
