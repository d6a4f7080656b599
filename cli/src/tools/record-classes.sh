#!/usr/bin/env bash
# Writes conf/classes.list anew, from what a small cluster and its commands load. Run it on Java 17,
# after a build, when a library has changed. A list that is out of date only costs start-up time.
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
"$outpace" cluster down
unset OUTPACE_JAVA_OPTS

{
  echo '# The classes of the JDK and of libraries that a start loads. Made by cli/src/tools/record-classes.sh.'
  sed 's/ id: .*//' loaded-* | grep -vE '^#|dev/outpace|org/apache|me/tongfei|[$]Proxy[0-9]' | LC_ALL=C sort -u
} >"$cli/src/dist/conf/classes.list"
