#!/usr/bin/env bash
# Measures the Python client, each part on a cluster of its own.
# Usage: run.sh OUTPACE_LAUNCHER [warm-call] [failover] [plots]; the plots go to outpace-results.
set -euo pipefail
outpace=$(realpath "$1")
shift
cd "$(dirname "$0")/../.."
python=${PYTHON:-/usr/bin/python3}
export PYTHONPATH=$PWD/python/src
dir=$(mktemp -d)
trap '"$outpace" cluster down --dir "$dir" >/dev/null 2>&1; rm -rf "$dir"' EXIT
(($#)) || set -- warm-call failover plots

for part; do
  case $part in
    warm-call)
      "$outpace" cluster up --dir "$dir" >/dev/null
      "$python" python/measure/warm_call.py "$dir" "$(dirname "$outpace")/../lib"
      ;;
    failover)
      "$outpace" cluster up --dir "$dir" --coordinators 2 >/dev/null
      "$python" python/measure/failover.py "$dir" "$outpace"
      ;;
    plots)
      mkdir -p outpace-results
      "$outpace" cluster up --dir "$dir" --delay exp:30ms --seed 1 >/dev/null
      for example in power-iteration least-squares; do
        "$python" "examples/python/${example/-/_}.py" "$dir" --plot "outpace-results/$example.svg"
      done
      ;;
    *)
      echo "'$part' is not a measurement; choose warm-call, failover or plots." >&2
      exit 2
      ;;
  esac
  "$outpace" cluster down --dir "$dir" >/dev/null
  rm -rf "${dir:?}"/*
done
