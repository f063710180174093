#!/usr/bin/env bash
# Runs the shards of one run with GNU parallel, and merges them into certificate.json.
# Usage: certify-parallel.sh SHARDS SOURCE [OPTION...]
#   as in: certify-parallel.sh 4 sfc64 --battery certify --replicas 4
# For other machines, set PARALLEL='--sshloginfile hosts --workdir .' in a folder that they all share.
set -u
shards=$1
shift
reports=$(mktemp -d shards-XXXXXX)

# A shard that finds a flaw exits 1, so the verdict is left to merge.
parallel --quote -I '<shard>' rngauge test "$@" --threads 1 --shard "<shard>/$shards" \
  --report "$reports/<shard>.json" ::: $(seq "$shards") >"$reports/log"
rngauge merge "$reports"/*.json --report certificate.json
