"""The library side of the Snakemake workflow: its configuration, its stages and their files."""

# In the environment: the files that `lifepick reproduce --define` names, and the plan that jobs inherit.
DEFINE_VARIABLE, RUN_VARIABLE = "LIFEPICK_DEFINE", "LIFEPICK_RUN"
JOB_DONE = "done"  # a worker's answer
