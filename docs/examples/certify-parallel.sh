#!/usr/bin/env bash
# Runs the shards of one run with GNU parallel, and merges them into certificate.json.
# Usage: certify-parallel.sh SHARDS SOURCE [OPTION...]
#   as in: certify-parallel.sh 4 sfc64 --battery certify --replicas 4
# For other machines, set PARALLEL='--sshloginfile hosts --workdir .' in a folder that they all share.
set -u
shards=$1
shift
reports=$(mktemp -d shards-XXXXXX)

# parallel would fill in {/}, {#} and the like, so the options go past it in a file.
printf '%s\0' "$@" >"$reports/options"
# shellcheck disable=SC2016
shard=(bash -c 'mapfile -d "" options <"$1/options"
  exec rngauge test "${options[@]}" --threads 1 --shard "$3/$2" --report "$1/$3.json"' shard)

# A shard that finds a flaw exits 1, so the verdict is left to merge.
parallel --quote "${shard[@]}" "$reports" "$shards" ::: $(seq "$shards") >"$reports/log"
rngauge merge "$reports"/*.json --report certificate.json
