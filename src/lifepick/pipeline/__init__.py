"""The library side of the Snakemake workflow: its configuration, its stages and their files."""

from lifepick.basics.files import project_root

SNAKEFILE = str(project_root() / "Snakefile")
# In the environment: the files that `lifepick reproduce --define` names, and the folder with a run's plan.
DEFINE_VARIABLE, RUN_VARIABLE = "LIFEPICK_DEFINE", "LIFEPICK_RUN"
