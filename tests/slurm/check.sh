#!/usr/bin/env bash
# The same run on one local core and on a real Slurm, in other shards, must give the same bytes.
# Usage: make slurm-check [REPLICATIONS=100000] [PAPERS=dey2010,kantam2014]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
replications=${REPLICATIONS:-6000}

reproduce() { # the shard sizes of the papers and of the atlas, then Snakemake's arguments
  "$work/an environment/bin/python" -m lifepick reproduce all atlas --configfile "$here/settings.yaml" \
    --config replications="$replications" ${PAPERS:+papers="$PAPERS"} shard_size="$1" "atlas={shard_size: $2}" "${@:3}"
}

if [ "${1:-}" = --on-the-cluster ]; then
  if sbatch --wait --quiet --mem 50 --output /dev/null \
    --wrap "python -c 'import time; held = b\"x\" * 300_000_000; time.sleep(30)'"; then
    echo "this Slurm does not enforce its memory limits" >&2
    exit 1
  fi
  # It keeps no accounts, so job states must come from squeue. With no retries, a job short of memory fails.
  reproduce $((replications / 3)) 300 --profile=workflow/profiles/slurm --retries 0 --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2
  squeue --noheader --states COMPLETED | wc -l >completed
  exit
fi

work=$(mktemp -d)
export work
mkdir "$work/local" "$work/on slurm"
ln -s "$(python -c 'import sys; print(sys.prefix)')" "$work/an environment"
echo "working in $work"

cd "$work/local"
reproduce "$replications" 600 --cores 1

cd "$work/on slurm"
bash "$here/cluster.sh" bash "$here/check.sh" --on-the-cluster
# Three shards of a paper and of the study, the data set, and three jobs for each family of the atlas.
[ "$(cat completed)" -ge 16 ] || { echo "Slurm ran only $(cat completed) jobs" >&2; exit 1; }

reproduce 1000 100 --dry-run 2>&1 | grep "Nothing to be done" >/dev/null || { echo "the results are not current" >&2; exit 1; }
diff --recursive --brief --exclude logs --exclude .stamps --exclude shards "$work/local/results" results
diff --recursive --brief "$work/local/report" report
echo "Slurm ran $(cat completed) jobs; the pages and all $(find results -type f -not -path '*/logs/*' -not -path '*/.stamps/*' | wc -l) result files are identical."
rm -rf "$work"
