#!/usr/bin/env bash
# Submits the shards of one run as a Slurm job array, and a job that merges them into certificate.json.
# Usage, in a folder that the nodes share: certify-slurm.sh SHARDS SOURCE [OPTION...]
# Set SBATCH_PARTITION, SBATCH_TIMELIMIT and the like as your cluster needs.
set -eu
export SHARDS=$1
shift
REPORTS=$(mktemp -d shards-XXXXXX)
export REPORTS

# Three minutes before its time limit a job gets USR1. It stops its shard, which saves itself, and asks to run again.
array=$(sbatch --parsable --array="1-$SHARDS" --mem=6G --requeue --signal=B:USR1@180 --open-mode=append \
  --output="$REPORTS/%a.log" /dev/stdin "$@" <<'JOB'
#!/bin/sh
own=$REPORTS/$SLURM_ARRAY_TASK_ID
rngauge test "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" \
  --state "$own.state" --report "$own.json" &
shard=$!
trap 'kill -TERM "$shard"; wait "$shard"; scontrol requeue "$SLURM_JOB_ID"; exit' USR1
wait "$shard"
JOB
)
# shellcheck disable=SC2016
sbatch --dependency="afterany:${array%%;*}" --mem=4G --output=certificate.log \
  --wrap 'rngauge merge "$REPORTS"/*.json --report certificate.json'
