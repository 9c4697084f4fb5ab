# Recompute the papers, audit what they print, and report. docs/workflow.md is the manual.

import json
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

from lifepick.basics.errors import InputError
from lifepick.pipeline.run_plan import RunPlan

min_version("9.27")


# Outside a checkout, a config.yaml in the working folder replaces the shipped one.
configfile: "config.yaml" if Path("config.yaml").exists() else Path(workflow.basedir) / "config.yaml"


try:
    plan = RunPlan(config)
except InputError as error:
    raise WorkflowError(str(error)) from None


include: "workflow/rules/common.smk"
include: "workflow/rules/limits.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/analyses.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        "report/index.html",
        "results/errata.csv",
        plan.errata_pages(),


# Each paper, study and data set is a target of its own: `snakemake --cores 2 dey2012`.
for name in [*plan.papers, *plan.datasets]:

    rule:
        name:
            name
        input:
            plan.files(name),


onstart:
    plan.stamps.retire_others()


onsuccess:
    plan.stamps.retire_others()


onerror:
    plan.stamps.retire_others()
