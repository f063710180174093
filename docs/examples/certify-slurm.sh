#!/usr/bin/env bash
# Submits the shards of one run as a Slurm job array, and a job that merges them into certificate.json.
# Usage, in a folder that the nodes share: certify-slurm.sh SHARDS SOURCE [OPTION...]
# Set SBATCH_PARTITION, SBATCH_TIMELIMIT and the like as your cluster needs.
set -eu
export SHARDS=$1
shift
REPORTS=$(mktemp -d shards-XXXXXX)
export REPORTS

# At its time limit a shard gets SIGTERM, and reports what it has. merge then names it.
array=$(sbatch --parsable --array="1-$SHARDS" --mem=4500M --output="$REPORTS/%a.log" /dev/stdin "$@" <<'JOB'
#!/bin/sh
exec rngauge test "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" \
  --report "$REPORTS/$SLURM_ARRAY_TASK_ID.json"
JOB
)
sbatch --dependency="afterany:${array%%;*}" --mem=1G --output=certificate.log \
  --wrap "rngauge merge $REPORTS/*.json --report certificate.json"
