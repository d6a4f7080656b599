#!/usr/bin/env bash
# A cluster on hosts that ssh can reach. hosts.example shows the file.
set -euo pipefail

usage() {
  cat <<'END'
Usage: ssh.sh up HOSTS [FLAGS]   copy the package and credentials, start the nodes, wait for them
       ssh.sh status [--json]    show each node
       ssh.sh logs [NODE...]     print the end of the logs
       ssh.sh down [--purge]     stop the nodes; --purge also removes their files
All take --dir DIR, the local folder that remembers the cluster (default: .outpace).
'ssh.sh up --help' lists the flags.
END
}

cluster() {
  exec "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/local.sh" "$@"
}

case ${1:-} in
  status | logs | down) cluster "$@" ;;
  -h | --help) usage && exit ;;
  up)
    [[ ${2:--} == -* ]] || cluster up --hosts="$2" "${@:3}"
    # Without hosts, the nodes would start on this machine.
    for word; do
      case $word in --hosts | --hosts=* | -h | --help) cluster "$@" ;; esac
    done
    [[ -z ${OUTPACE_HOSTS:-} ]] || cluster "$@"
    ;;
esac
usage >&2
exit 2
