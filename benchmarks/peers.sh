#!/usr/bin/env bash
# Measures our kernels and decoders and their peers in turn, and prints a table with the ratios.
# An argument keeps only the rows whose name contains it. Run this on a quiet machine.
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

# Every forked JVM would put this warning between the table's rows.
exec 2> >(grep --line-buffered -v '^WARNING: Using incubator modules' >&2)

# OpenBLAS is to pick its own best kernel, and to start no threads.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
OPENBLAS_NUM_THREADS=1 BENCHMARK_MAIN=dev.outpace.benchmarks.Peers exec "$here/jmh.sh" "$programs" "${1:-}"
