# snakemake --profile workflow/profiles/slurm      docs/cluster.md says what a site must set.
executor: slurm
jobs: 200
local-cores: 2 # for the small steps, which stay on the submitting host
latency-wait: 60
retries: 2 # each retry gets more memory and time
keep-going: true
rerun-incomplete: true
# default-resources:
#   slurm_partition: your_partition
#   slurm_account: your_account
