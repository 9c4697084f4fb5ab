# Recompute the papers, audit what they print, and report. docs/workflow.md is the manual.

from snakemake.utils import min_version

from lifepick.pipeline import RUN_VARIABLE
from lifepick.pipeline.console import Console
from lifepick.pipeline.run import shard_minutes
from lifepick.pipeline.startup import begin
from lifepick.pipeline.workers import work

min_version("9.27")

console = Console(workflow)
plan = begin(workflow)  # reads config.yaml once; a cluster job gets the plan that was made from it


envvars:
    RUN_VARIABLE,


wildcard_constraints:
    name="|".join(plan.targets),
    shard=r"\d+-\d+",


include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/atlas.smk"


rule all:
    default_target: True
    input:
        "report/index.html",
        "results/errata.csv",
        "results/errata.md" if plan.audited else [],
        list(plan.study_atlases.values()),


# Each paper, study and data set is a target of its own, and so is the atlas: `snakemake --cores 2 dey2012`.
for name, files in plan.targets.items():

    rule:
        name:
            name
        input:
            files,


onstart:
    console.start()


onsuccess:
    console.finish()
