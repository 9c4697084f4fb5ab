#!/usr/bin/env bash
# The same run on one local core and on a real Slurm, in other shards, must give the same bytes.
# Usage: make slurm-check [REPLICATIONS=100000]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
replications=${REPLICATIONS:-6000}
work=$(mktemp -d)
mkdir "$work/local" "$work/slurm"
echo "working in $work"

cd "$work/local"
lifepick reproduce --cores 1 --quiet all --config replications="$replications" shard_size="$replications"

cd "$work/slurm"
# This Slurm keeps no accounts, so job states must come from squeue.
bash "$here/cluster.sh" bash -c '
  set -e
  lifepick reproduce --profile workflow/profiles/slurm --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2 \
    --config replications="$0" shard_size=$(($0 / 3)) >run.log 2>&1 || { tail -n 40 run.log; exit 1; }
  squeue --noheader --states COMPLETED | wc -l >completed' "$replications"
[ "$(cat completed)" -ge 15 ] || { echo "Slurm ran only $(cat completed) jobs" >&2; exit 1; }

diff --recursive --brief --exclude logs --exclude .stamps --exclude shards "$work/local/results" results
cmp "$work/local/report/index.html" report/index.html
echo "Slurm ran $(cat completed) jobs; the report and all $(find results -type f -not -path '*/logs/*' -not -path '*/.stamps/*' | wc -l) result files are identical."
rm -rf "$work"
