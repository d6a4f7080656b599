#!/usr/bin/env bash
# Runs a command as the first process of a machine within this one: isolate.sh COMMAND...
# It has no route out, sees no other process, and cannot change the kernel's settings. Its cgroups
# (version 1) lie inside the caller's, whose limits therefore hold. All of it ends with the command.
set -euo pipefail

# Prints each hierarchy's mount option, its mount point, and this process's place in it.
hierarchies() {
  local controllers path
  while IFS=: read -r _ controllers path; do
    [[ -z $controllers ]] || echo "$controllers /sys/fs/cgroup/${controllers#name=} $path"
  done </proc/self/cgroup
}

make_cgroups() {
  local options mount path group
  while read -r options mount path; do
    group=$(mktemp -d "$mount$path/outpace-XXXXXXXX")
    groups+=("$group")
    chmod 755 "$group"
    if [[ $options == cpuset ]]; then
      cat "$group/../cpuset.cpus" >"$group/cpuset.cpus"
      cat "$group/../cpuset.mems" >"$group/cpuset.mems"
    fi
  done < <(hierarchies)
}

mount_own_sys() {
  local options mount
  umount --recursive /sys
  mount -t sysfs -o ro none /sys
  mount -t tmpfs none /sys/fs/cgroup
  while read -r options mount _; do
    mkdir "$mount"
    mount -t cgroup -o "$options" none "$mount"
  done < <(hierarchies)
}

# All but those of the network, which belong to the namespace.
freeze_kernel_settings() {
  mount --bind -o ro /proc/sys /proc/sys
  mount --bind /proc/sys/net /proc/sys/net
  mount -o remount,bind,rw /proc/sys/net
}

if (($$ == 1)); then
  mount_own_sys
  freeze_kernel_settings
  # The sockets of the outer machine's services are here.
  mount -t tmpfs none /run
  ip link set lo up
  exec "$@"
fi

groups=()
trap 'for group in "${groups[@]}"; do find "$group" -depth -type d -delete; done' EXIT
make_cgroups
(
  for group in "${groups[@]}"; do echo "$BASHPID" >"$group/cgroup.procs"; done
  exec unshare --net --mount --uts --ipc --cgroup --pid --mount-proc --kill-child "$0" "$@"
)
