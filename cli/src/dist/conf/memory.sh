# shellcheck shell=bash disable=SC2154
# The part of bin/outpace that fits a JVM into its memory. It uses role, given and fail, and adds to
# flags. Sizes are in MiB.

# What a JVM takes beside its heap and its network buffers: classes, compiled code, the compiler's
# work, threads and TLS. The collector's and the kernel's tables add a share of the whole.
JVM_MEBIBYTES=160
TABLES_DIVISOR=32

# Sets limit to the least limit of this process's cgroup and those above it, or to nothing. A JVM may
# read only its own cgroup's, and Slurm sets the limit further up.
find_limit() {
  local controllers path top file bytes
  limit=
  [[ -r /proc/self/cgroup ]] || return 0
  while IFS=: read -r _ controllers path; do
    case ,$controllers, in
      ,,) top=/sys/fs/cgroup file=memory.max ;;
      *,memory,*) top=/sys/fs/cgroup/$controllers file=memory.limit_in_bytes ;;
      *) continue ;;
    esac
    path=${path%/}/
    while [[ $path == */* ]]; do
      path=${path%/*}
      if read -r bytes 2>/dev/null <"$top$path/$file" && [[ $bytes =~ ^[0-9]{1,18}$ ]]; then
        if [[ -z $limit ]] || ((bytes >> 20 < limit)); then limit=$((bytes >> 20)); fi
      fi
    done
  done </proc/self/cgroup
}

# Sets size from a text such as 512m or 2G.
read_size() {
  [[ $1 =~ ^([1-9][0-9]{0,8})([mMgG])$ ]] || return 1
  size=${BASH_REMATCH[1]}
  if [[ ${BASH_REMATCH[2]} == [gG] ]]; then size=$((size << 10)); fi
}

# Sets heap and buffers, so that with the JVM's own needs they add up to this size.
divide_memory() {
  local rest=$(($1 - JVM_MEBIBYTES - $1 / TABLES_DIVISOR))
  ((rest >= 64)) ||
    fail "This process may use $1 MiB, which is too little; raise its memory limit or OUTPACE_MEMORY, so that it has 256 MiB or more."
  # A node's messages come and go in small pieces. The other roles buffer whole ones.
  if [[ $role == edge ]]; then buffers=$((24 + rest / 16)); else buffers=$((rest / 3)); fi
  heap=$((rest - buffers))
}

fit_memory() {
  local limit machine='' size heap buffers word chosen=''
  find_limit
  if [[ -r /proc/meminfo ]]; then
    read -r _ machine _ </proc/meminfo
    machine=$((machine >> 10))
    if [[ $limit ]] && ((limit >= machine)); then limit=; fi
  fi

  if [[ -z ${OUTPACE_MEMORY:-} ]]; then
    [[ $limit ]] || return 0
    # Other processes may share the limit. This is what a JVM takes of one that it sees.
    heap=$((limit / 4 > 128 ? limit / 4 : limit / 2 > 128 ? 128 : limit / 2))
  else
    if [[ $machine && $OUTPACE_MEMORY =~ ^(100|[1-9][0-9]?)%$ ]]; then
      size=$((${limit:-$machine} * BASH_REMATCH[1] / 100))
    elif ! read_size "$OUTPACE_MEMORY"; then
      fail "OUTPACE_MEMORY is '$OUTPACE_MEMORY'; give a size such as 512m or 2g, or on Linux a share such as 50%."
    fi
    divide_memory $((${limit:-$size} < size ? limit : size))
    [[ ${given[*]:-} == *MaxDirectMemorySize=* ]] || flags+=("-XX:MaxDirectMemorySize=${buffers}m")
  fi

  for word in ${given[@]+"${given[@]}"}; do
    [[ $word =~ ^-(Xm[sx]|XX:(MaxHeapSize|InitialHeapSize|MaxRAM)) ]] || continue
    chosen=true
    if [[ $limit && ${OUTPACE_MEMORY:-} ]] && read_size "${word#-Xmx}" && ((size > heap)); then
      echo "outpace: $word is more than the $heap MiB of heap that fit in this process's memory, so the system may kill it; leave that flag out, and raise the memory limit." >&2
    fi
  done
  [[ $chosen ]] || flags+=("-Xmx${heap}m")
}
