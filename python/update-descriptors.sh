#!/usr/bin/env bash
# Compiles inference.proto into the descriptors that the package reads. Run it after changing that file.
set -euo pipefail
cd "$(dirname "$0")"
protoc -I ../proto/src/main/proto --descriptor_set_out "${1:-src/outpace/inference.binpb}" \
  outpace/v1/inference.proto
