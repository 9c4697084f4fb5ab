# Snakemake applies these to every run of the Snakefile beside this folder. No result depends on them.
logger: [lifepick] # one line of progress
scheduler: greedy # the jobs are alike, and the default solves a linear program for each choice
