"""The stage that draws a paper's figures. Its code is hashed apart, so that an edit reruns no other."""

from lifepick.pipeline.computing.stages import recomputation_of, write_exhibits
from lifepick.pipeline.plan import Job
from lifepick.presenting.figures import figure_exhibits


def figures(job: Job) -> None:
    write_exhibits(job, *figure_exhibits(recomputation_of(job)))
