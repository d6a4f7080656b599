#!/usr/bin/env bash
# Measures how many requests one coordinator serves, and what each costs its network thread.
# Usage: benchmarks/capacity.sh [EDGES...], from the largest down, after a build. Needs Linux and curl.
set -euo pipefail

outpace=$(dirname -- "$0")/../cli/target/outpace/bin/outpace
(($# > 0)) || set -- 200 100 25 5
work=$(mktemp -d)
export OUTPACE_DIR=$work/cluster
trap '"$outpace" cluster down; rm -rf -- "$work"' EXIT

metrics=$("$outpace" cluster up --edges "$1" --edge-processes 1 --users 10 | grep '^coordinator' | grep -o 'http://[^ ]*')
pid=$(sed -n 's/^pid=//p' "$OUTPACE_DIR/run/coordinator.pid")
thread=$(dirname "$(grep -l '^outpace-loop' /proc/"$pid"/task/*/comm)")

# Prints the time, the thread's processor time, both in nanoseconds, and the batches so far.
sample() {
  local batches
  batches=$(curl -fsS --noproxy '*' "$metrics" | awk '/^outpace_latency_seconds_count.*"compute"/ { print $2 }')
  echo "$(date +%s%N) $(cut -d' ' -f1 "$thread/schedstat") $batches"
}

# The first size warms up the coordinator and the nodes, and the others only their user process.
warm_up=25s
echo 'nodes  requests/s  thread busy  thread ms/request'
for edges; do
  "$outpace" cluster resize --edges "$edges" >/dev/null 2>&1
  "$outpace" bench --dir "$OUTPACE_DIR" --out "$work/$edges" --scheme bd-ir --cols 1024 \
    --storage "$(awk "BEGIN { print ($edges > 3 ? 3 / $edges : 1) }")" --pace off --delay none \
    --gateway --in-flight 4 --warm-up "$warm_up" --duration 8s --seed 1 2>&1 >/dev/null |
    while read -r line; do
      echo "$line" >&2
      [[ $line == Measuring* ]] || continue
      sleep 2
      echo "$(sample) $(sleep 5 && sample)" | awk -v edges="$edges" '{
        time = $4 - $1; busy = $5 - $2; requests = $6 - $3
        printf "%5d  %10.0f  %10.0f%%  %17.2f\n", edges, requests / time * 1e9, 100 * busy / time, busy / requests / 1e6
      }'
    done
  warm_up=5s
done
