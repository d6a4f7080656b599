#!/usr/bin/env bash
# A cluster on this machine: local.sh up|status|logs|down [FLAGS]
set -euo pipefail

root=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/..
outpace=$root/bin/outpace
[[ -x $outpace ]] || outpace=$root/outpace

exec "$outpace" cluster "$@"
