#!/usr/bin/env bash
# Starts and stops the nodes of one host. Agent.java sends this text to a bare bash, then requests.
# A request is a count and that many words, each ending in a zero byte, so no word is ever parsed as
# code. A reply is its output and a closing line with the exit status.
# When the requests end, for whatever reason, nodes that were not committed are killed.
# shellcheck disable=SC2317
umask 077
uncommitted=()
scratch=
committed=()
lingering=
# Bash would keep a HOSTNAME that the environment has brought along from another host.
HOSTNAME=$(uname -n)
boot=
{ read -r boot </proc/sys/kernel/random/boot_id; } 2>/dev/null

# Sets state (running, paused or dead) and birth, which tells a process from a later one with its pid.
inspect() {
  local line fields
  state=dead birth=
  if [[ -e /proc/self/stat ]]; then
    { read -r line <"/proc/$1/stat"; } 2>/dev/null || return 0
    # shellcheck disable=SC2206
    fields=(${line##*) })
    birth=$boot/${fields[19]}
    # A zombie holds its files until its last thread has gone.
    [[ ${fields[0]} == Z && ${fields[17]} -le 1 ]] && return 0
  else
    line=$(LC_ALL=C TZ=UTC ps -o stat=,lstart= -p "$1") || return 0
    # shellcheck disable=SC2206
    fields=($line)
    birth=${fields[*]:1}
    [[ ${fields[0]} == Z* ]] && return 0
  fi
  if [[ ${fields[0]} == T* ]]; then state=paused; else state=running; fi
}

# Sets pid and state for the node with this name, and origin, the host that started it. Hosts may
# share a folder, so a process that is dead here may run there. Then absence is "elsewhere" if both
# the host's name and the kernel's boot id differ from those at its start, and "doubtful" if one
# does, as after a restart or in another container.
find_node() {
  local key value recorded='' differences=0 verdicts=(dead doubtful elsewhere)
  pid=0 state=dead absence=dead origin=$HOSTNAME
  [[ -r run/$1.pid ]] || return 0
  while IFS='=' read -r key value; do
    case $key in
      pid) pid=$value ;;
      birth) recorded=$value ;;
      host) origin=$value ;;
    esac
  done <"run/$1.pid"
  [[ $pid =~ ^[1-9][0-9]*$ ]] && inspect "$pid"
  if [[ $state != dead && $birth == "$recorded" ]]; then
    works_here "$pid" || pid=0 state=dead
  else
    [[ $origin == "$HOSTNAME" ]] || ((++differences))
    [[ -n $boot && $recorded == "$boot"/* || -z $boot && $origin == "$HOSTNAME" ]] || ((++differences))
    pid=0 state=dead absence=${verdicts[differences]}
  fi
}

# A node works in its cluster's folder, wherever that is moved. A copy of the folder has the node's
# pid too, and must leave it alone. Where the folder cannot be seen, the process counts as ours.
works_here() {
  local folder
  [[ /proc/$1/cwd -ef . ]] && return
  if [[ -e /proc/self/cwd ]]; then
    folder=$(readlink "/proc/$1/cwd" 2>/dev/null)
  else
    folder=$(lsof -a -p "$1" -d cwd -Fn 2>/dev/null | sed -n 's/^n//p')
  fi
  # A JVM that is starting steps into the folder of its performance counters for a moment.
  [[ $folder -ef . || ! -e $folder || ${folder##*/} == hsperfdata_* ]]
}

do_enter() {
  mkdir -p -- "$1" && CDPATH='' cd -- "$1" && pwd
}

# Makes a folder, under the given one or the system's, that lasts as long as this agent.
do_scratch() {
  local parent=${1:-${TMPDIR:-/tmp}} made
  mkdir -p -- "$parent" && made=$(mktemp -d -- "$parent/outpace-XXXXXXXX") && do_enter "$made" &&
    scratch=$PWD
}

do_adopt() {
  do_enter "$1" && scratch=$PWD
}

# A folder that had to be made is removed again, unless there is a commit.
do_visit() {
  if [[ -e $1 ]]; then do_enter "$1"; else do_adopt "$1"; fi
}

# Nodes get their settings as arguments, never from variables that were meant for another command.
do_environment() {
  unset "${!OUTPACE_@}"
  (($# == 0)) || export "${@?}"
}

# The first word names the nodes that the process hosts, with commas. Each gets a pid file, and a
# name for the process's log.
do_start() {
  local name names log detach=
  IFS=, read -r -a names <<<"$1"
  log=logs/${names[0]}.log
  shift
  mkdir -p run logs || return
  for name in "${names[@]}"; do
    [[ ! -e logs/$name.log ]] || mv -f "logs/$name.log" "logs/$name.log.1" || return
  done
  : >"$log" || return
  for name in "${names[@]:1}"; do
    ln -f "$log" "logs/$name.log" 2>/dev/null || echo "See $log." >"logs/$name.log" || return
  done
  command -v setsid >/dev/null && detach=setsid
  $detach "$@" </dev/null >>"$log" 2>&1 &
  pid=$!
  disown
  uncommitted+=("${names[@]}")
  inspect "$pid"
  for name in "${names[@]}"; do
    if ! printf 'format=1\npid=%s\nbirth=%s\nhost=%s\n' "$pid" "$birth" "$HOSTNAME" >"run/$name.pid"; then
      kill -KILL "$pid"
      return 1
    fi
  done
}

# Prints the id of a JVM's quick compiler thread. Fails if it has none yet.
find_compiler() {
  local task title
  set +f
  for task in /proc/"$1"/task/*; do
    read -r title <"$task/comm" && [[ $title == 'C1 Compiler'* ]] && echo "${task##*/}" && return
  done
  return 1
}

# Lowers the priority of these nodes' quick compilers, in the background. Left alone, each would take
# half of its node's processor time for code that only the start needs.
do_yield() {
  local name compiler tries=200
  [[ -e /proc/self/task ]] || return 0
  for name; do
    while find_node "$name" && [[ $state != dead ]] && ((tries-- > 0)); do
      compiler=$(find_compiler "$pid") && { renice -n 10 -p "$compiler" || true; } && break
      sleep 0.05
    done
  done </dev/null >/dev/null 2>&1 &
  disown
}

# Prints the nodes that it commits.
do_commit() {
  local name
  for name in "${uncommitted[@]}"; do
    find_node "$name"
    [[ $state == dead ]] || committed+=("$pid")
    echo "$name"
  done
  uncommitted=()
  scratch=
}

# Has this agent stay until the nodes that it committed have ended, for Slurm ends them with it.
do_linger() {
  lingering=true
}

outlast_nodes() {
  local node
  for node in "${committed[@]}"; do
    while inspect "$node" && [[ $state != dead ]]; do sleep 1; done
  done
}

do_states() {
  local name
  for name; do
    find_node "$name"
    [[ $state != dead ]] || state=$absence
    echo "$name $pid $state $origin"
  done
}

# Prints the nodes that were started from this folder, and not stopped since.
do_nodes() (
  set +f
  for file in run/*.pid; do
    file=${file#run/}
    [[ ! -e run/$file ]] || echo "${file%.pid}"
  done
)

do_signal() {
  local signal=$1 name
  shift
  for name; do
    find_node "$name"
    [[ $state == dead ]] || kill "-$signal" "$pid" 2>/dev/null
  done
  return 0
}

await_end() {
  local deadline=$((SECONDS + $1)) name
  shift
  for name; do
    while find_node "$name" && [[ $state != dead ]]; do
      ((SECONDS < deadline)) || return 1
      sleep 0.02
    done
    rm -f "run/$name.pid"
  done
}

do_kill() {
  do_signal KILL "$@"
  await_end 10 "$@" || { echo "a process outlasts SIGKILL" && return 1; }
}

do_stop() {
  do_signal TERM "$@"
  do_signal CONT "$@"
  await_end 15 "$@" || do_kill "$@"
}

# Stops these nodes, while their processes go on with others. A process deletes the request once it
# has acted on it, and one that is paused is let run until then.
do_release() {
  local name deadline=$((SECONDS + 15)) paused=() status=0
  for name; do
    find_node "$name"
    [[ $state != paused ]] || paused+=("$pid")
    [[ $state == dead ]] || : >"$name/stop" || return
  done
  do_signal CONT "$@"
  for name; do
    while find_node "$name" && [[ $state != dead && -e $name/stop ]] && ((SECONDS < deadline)); do
      sleep 0.05
    done
    [[ $state == dead || ! -e $name/stop ]] || { echo "$name does not stop" && status=1; }
    rm -f "run/$name.pid"
  done
  ((${#paused[@]} == 0)) || kill -STOP "${paused[@]}"
  return $status
}

do_list() {
  [[ ! -e $1 ]] || echo "$1"
}

do_tail() {
  [[ ! -e $2 ]] || tail -n "$1" -- "$2"
}

# Stores the bytes that follow the request. They are read to the end even if they cannot be stored.
do_put() {
  head -c "$3" | {
    mkdir -p -- "$(dirname -- "$1")" && cat >"$1.part" && chmod "$2" "$1.part" && mv -f "$1.part" "$1" && exit
    cat >/dev/null
    exit 1
  }
}

do_run() {
  "$@" </dev/null
}

reply() {
  printf '\n\001outpace %s\n' "$1"
}

leave() {
  ((${#uncommitted[@]} == 0)) || do_kill "${uncommitted[@]}"
  [[ -z $scratch ]] || { cd / && rm -rf -- "$scratch"; }
  [[ -z $lingering ]] || outlast_nodes
}

trap leave EXIT
trap exit TERM PIPE
set -f
reply 0
while IFS= read -r -d '' count; do
  words=()
  while ((${#words[@]} < count)); do
    IFS= read -r -d '' word || exit
    words+=("$word")
  done
  # A user process takes this one's place, and its input and output.
  if [[ ${words[0]} == become ]]; then
    reply 0
    exec "${words[@]:1}"
  fi
  "do_${words[0]}" "${words[@]:1}" 2>&1
  reply $?
done
