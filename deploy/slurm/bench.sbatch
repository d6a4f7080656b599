#!/usr/bin/env bash
#SBATCH --job-name=outpace-bench
#SBATCH --nodes=1-6
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=2
#SBATCH --signal=B:TERM@60
#SBATCH --no-kill
#SBATCH --open-mode=append

# Runs an experiment in a Slurm allocation: sbatch [SLURM FLAGS] bench.sbatch [FILE] [BENCH FLAGS]
# The first node takes the coordinator and the users, and the others share the edge nodes.
# With --coordinators N, the next N - 1 nodes take a coordinator too.
# With --no-kill, the job goes on when one of those others fails.
set -euo pipefail

fail() {
  echo "outpace: $*" >&2
  exit 1
}

[[ -n ${SLURM_JOB_ID:-} ]] || fail "This is a Slurm job; submit it with sbatch."

# Under --export=NONE, bash may have a PATH that it does not pass on.
export PATH

# Slurm runs a copy of this script, so only the job's record knows where the package is.
if [[ -z ${OUTPACE_HOME:-} ]]; then
  script=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=//p')
  OUTPACE_HOME=${script%%deploy/slurm/bench.sbatch*}.
fi
outpace=$OUTPACE_HOME/bin/outpace
[[ -x $outpace ]] || outpace=$OUTPACE_HOME/outpace
[[ -f $outpace && -x $outpace ]] ||
  fail "Outpace was not found from this script's path; set OUTPACE_HOME to its folder."

mapfile -t nodes < <(scontrol show hostnames "$SLURM_JOB_NODELIST")

address_of() {
  local address
  address=$(scontrol show node "$1" | sed -n 's/^ *NodeAddr=\([^ ]*\).*/\1/p')
  echo "${address:-$1}"
}

hosts() {
  local i roles
  for i in "${!nodes[@]}"; do
    if ((i == 0)); then roles=user; else roles=edge; fi
    if ((${#nodes[@]} == 1)); then roles+=" edge"; fi
    if ((i < coordinators)); then roles+=" coordinator address=$(address_of "${nodes[i]}")"; fi
    echo "${nodes[i]} $roles"
  done
}

# These would send the experiment to a running cluster.
unset OUTPACE_DIR OUTPACE_COORDINATOR

# A job that is requeued keeps its number, and its earlier runs keep their results.
restart=${SLURM_RESTART_COUNT:+-restart-$SLURM_RESTART_COUNT}
out=${OUTPACE_OUT:-outpace-results/slurm-$SLURM_JOB_ID}
coordinators=${OUTPACE_COORDINATORS:-1}
arguments=()
while (($#)); do
  case $1 in
    --out=*) out=${1#*=} ;;
    --out) out=${2:?needs a folder} && shift ;;
    --coordinators=*) coordinators=${1#*=} && arguments+=("$1") ;;
    --coordinators) coordinators=${2:?needs a number} && arguments+=("$1") ;;
    *) arguments+=("$1") ;;
  esac
  shift
done
[[ $coordinators =~ ^[1-9]$ ]] || coordinators=1 # bench says what is wrong with it.
exec "$outpace" bench --launcher=srun --hosts=<(hosts) --out="${out%/}$restart" "${arguments[@]}"
