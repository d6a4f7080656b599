#!/usr/bin/env bash
# Measures our kernels and decoders and their peers in turn, and prints a table with the ratios.
# An argument keeps only the "kernels", "128-bit" or "decoders", or the rows whose name contains it,
# such as "Reed" or "gf2|LT". PEERS_QUICK=1 measures for less time. Run this on a quiet machine.
set -euo pipefail

here=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
programs=$here/target/peers

mkdir -p "$programs"
for peer in m4ri openblas fec; do
  if ! "${CC:-cc}" -O2 -Wall -Wextra "$here/src/main/c/$peer.c" -o "$programs/$peer" "-l$peer" -lm; then
    echo "The $peer program did not compile; on Debian, run 'apt install gcc libm4ri-dev libopenblas-dev libfec-dev'." >&2
    exit 1
  fi
done

# OpenBLAS is to pick its own best kernel, and to start no threads.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
export OPENBLAS_NUM_THREADS=1

# JMH would put each forked JVM's warning between the table's rows.
BENCHMARK_MAIN=dev.outpace.benchmarks.Peers "$here/jmh.sh" "$programs" "${1:-}" |
  sed '/^WARNING: Using incubator modules/d'
