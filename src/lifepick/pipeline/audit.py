"""The stages that set what a paper prints against our values."""

import json
from dataclasses import asdict
from pathlib import Path

from lifepick.audit.run import audit_paper
from lifepick.basics.files import strict_json, write_whole
from lifepick.pipeline.computing.stages import recomputation_of
from lifepick.pipeline.plan import Job
from lifepick.presenting.errata import errata_csv


def audit(job: Job) -> None:
    found = asdict(audit_paper(recomputation_of(job)))
    write_whole(job.output.errata, errata_csv(found["claims"]))
    write_whole(job.output.record, strict_json(found, None))


def errata(job: Job) -> None:
    audits = (json.loads(Path(file).read_bytes()) for file in job.input.audits)
    write_whole(job.output.errata, errata_csv([claim for found in audits for claim in found["claims"]]))
