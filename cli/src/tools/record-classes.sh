#!/usr/bin/env bash
# Writes conf/classes.list anew, from what a small cluster and its commands load. Run it on Java 17,
# after a build, before a release. PYTHON must have the client's dependencies. A list that is out of
# date only costs start-up time.
set -euo pipefail

cli=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd)
outpace=$cli/target/outpace/bin/outpace
work=$(mktemp -d)
trap '"$outpace" cluster down; rm -rf -- "$work"' EXIT
cd -- "$work"
unset "${!OUTPACE_@}"

seq 5000 | paste -d, - - - - - >W.csv
seq 5 >x.csv
export OUTPACE_JAVA_OPTS="-Xshare:auto -XX:DumpLoadedClassList=$work/loaded-%p"
"$outpace" cluster up --edges 2
"$outpace" model load sample W.csv
"$outpace" infer sample x.csv -o y.csv
"$outpace" cluster status --json
# Other languages load and multiply through a service of their own.
PYTHONPATH=$cli/../python/src "${PYTHON:-python3}" -c '
import numpy, outpace
w = numpy.random.default_rng(1).standard_normal((512, 384), "float32")
outpace.connect(".outpace").load("real", w) @ w.T'
"$outpace" cluster down
seq -f %.0f.5 2100000 | paste -d, - - - - - >real.csv
"$outpace" run real.csv x.csv -o real-y.npy --edges 3 --scheme bd-ir
"$outpace" bench --rows 6000 --cols 100 --requests 20 --warm-up 2s --out results
unset OUTPACE_JAVA_OPTS

{
  echo '# The classes that a start loads. Made by cli/src/tools/record-classes.sh.'
  sed 's/ id: .*//' loaded-* | grep -vE '^#|org/apache|me/tongfei|[$]Proxy[0-9]' | LC_ALL=C sort -u
} >"$cli/src/dist/conf/classes.list"
