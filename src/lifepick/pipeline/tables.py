"""The stages that turn a paper's limits and counts into numbers: sample sizes, analyses and tables."""

from lifepick.basics.csvtext import to_csv
from lifepick.basics.errors import InputError
from lifepick.basics.files import write_whole
from lifepick.expressions.values import Estimate, as_text
from lifepick.papers.sample_sizes import sample_size_rows
from lifepick.papers.uses import prose_uses
from lifepick.pipeline.computing.stages import recomputation_of, write_exhibits
from lifepick.pipeline.computing.store import stored_engine
from lifepick.pipeline.plan import Job
from lifepick.presenting.markup import to_plain
from lifepick.presenting.tables import table_exhibits


def sample_sizes(job: Job) -> None:
    write_whole(job.output.sizes, to_csv(sample_size_rows(stored_engine(job))))


def analyses(job: Job) -> None:
    """Our value of every number that the paper gives outside its tables."""
    recomputation, rows = recomputation_of(job), [["id", "where", "what", "value", "se"]]
    for claim_id, section, claim, use in prose_uses(recomputation.paper):
        if claim.kind == "number":
            try:
                value = recomputation.value(use)
            except InputError:  # the audit says what to mend
                value = "unchecked"
            se = f"{value.se:.3g}" if isinstance(value, Estimate) else ""
            rows.append([claim_id, to_plain(section.where), to_plain(claim.what), as_text(value), se])
    write_whole(job.output.analyses, to_csv(rows))


def tables(job: Job) -> None:
    write_exhibits(job, *table_exhibits(recomputation_of(job)))
