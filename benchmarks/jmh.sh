#!/usr/bin/env bash
# Builds the benchmarks and runs them with an edge node's JVM flags. Arguments go to JMH (try -h).
set -euo pipefail

root=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
conf=$root/cli/src/dist/conf
target=$root/benchmarks/target

(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -Prunnable -pl benchmarks -am package) >&2

# JMH hands these flags on to the JVMs that it forks.
flags=("@$conf/request-path.options" "@$conf/edge.options" -XX:+UseTransparentHugePages)
flags+=(-XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput "-XX:CompilerDirectivesFile=$conf/compiler.directives")
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "${flags[@]}" -cp "$target/classes:$target/lib/*" \
  "${BENCHMARK_MAIN:-org.openjdk.jmh.Main}" "$@"
