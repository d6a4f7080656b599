#!/usr/bin/env bash
# Serves Podman's API on FOLDER/engine.sock, and keeps all its files in that folder. ContainerEngine
# runs this in new namespaces, so the mounts below are seen by the engine alone.
set -euo pipefail
folder=$1
# A container that runs out of memory leaves a file in the working folder.
cd "$folder"

ip link set lo up
mount -t tmpfs none /run
mount -t tmpfs none /dev/shm

# Podman makes its cgroups at the top of each hierarchy. With ours as the top, whatever limits the
# tests also limits their containers. Version 2 allows no such children beside processes.
while IFS=: read -r _ controllers path; do
  top=/sys/fs/cgroup/${controllers#name=}
  if [[ $controllers && $path != / && -d $top$path ]]; then mount --bind "$top$path" "$top"; fi
done </proc/self/cgroup

cat >"$CONTAINERS_STORAGE_CONF" <<END
[storage]
driver = "overlay"
graphroot = "$folder/store"
runroot = "/run/containers/storage"
END

cat >"$CONTAINERS_CONF" <<END
[containers]
# By default Podman asks for more than a machine may allow.
default_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]
log_driver = "k8s-file"

[engine]
# crun does not run where both versions of cgroups are mounted.
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "file"

[network]
network_backend = "netavark"
network_config_dir = "$folder/networks"
END

exec unshare --cgroup catatonit -- podman system service --time 0 "unix://$folder/engine.sock"
