# Snakemake applies these to every run of the Snakefile beside this folder.
rerun-triggers: mtime # the stamps cover code and settings, and another list of shards is no reason to rerun
scheduler: greedy # the jobs are alike, and the default solves a linear program for each choice
force-use-threads: true # a rule only hands its job to a worker, which needs no second Snakemake
