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
address=$(scontrol show node "${nodes[0]}" | sed -n 's/^ *NodeAddr=\([^ ]*\).*/\1/p')

hosts() {
  local head="${nodes[0]} address=${address:-${nodes[0]}} coordinator user"
  if ((${#nodes[@]} == 1)); then
    echo "$head edge"
  else
    echo "$head"
    printf '%s edge\n' "${nodes[@]:1}"
  fi
}

# These would send the experiment to a running cluster.
unset OUTPACE_DIR OUTPACE_COORDINATOR

# A job that is requeued keeps its number, and its earlier runs keep their results.
restart=${SLURM_RESTART_COUNT:+-restart-$SLURM_RESTART_COUNT}
out=${OUTPACE_OUT:-outpace-results/slurm-$SLURM_JOB_ID}
arguments=()
while (($#)); do
  case $1 in
    --out=*) out=${1#*=} ;;
    --out) out=${2:?needs a folder} && shift ;;
    *) arguments+=("$1") ;;
  esac
  shift
done
exec "$outpace" bench --launcher=srun --hosts=<(hosts) --out="${out%/}$restart" "${arguments[@]}"
