"""One paper's whole audit."""

from lifepick.audit.claims import Examination
from lifepick.audit.findings import gather_findings
from lifepick.audit.inheritance import mark_changed_conclusions, trace_inheritance
from lifepick.audit.records import VERDICTS, Audit
from lifepick.audit.verdicts import RULES
from lifepick.papers.recomputation import Recomputation


def audit_paper(recomputation: Recomputation, with_evidence: bool = True) -> Audit:
    examination = Examination(recomputation)
    trace_inheritance(examination)
    mark_changed_conclusions(examination)
    findings = gather_findings(examination, with_evidence)
    paper, engine, rows = recomputation.paper, recomputation.engine, list(examination.rows.values())
    return Audit(
        paper.id,
        paper.version,
        engine.seed,
        engine.replications,
        examination.simulated_claims,
        examination.z,
        RULES,
        {verdict: sum(row.verdict == verdict for row in rows) for verdict in VERDICTS},
        sum(not row.decided for row in rows),
        sum(tally.failed for tally in engine.tallies.values()),
        rows,
        findings,
    )
