#!/usr/bin/env bash
# A Kubernetes cluster of one node, until the standard input ends: isolate.sh node.sh IMAGE.tar
# It keeps its files in the current folder, and makes the file 'ready' once it can run pods.
set -euo pipefail
[[ $$ == 1 ]] || { echo "A kubelet takes over its machine; run this through isolate.sh." >&2 && exit 2; }

image=$1
settings=$(dirname "$0")
NODE=10.78.0.1
SERVICES=10.78.1.0/24
export KUBECONFIG=$PWD/kubeconfig KUBECACHEDIR=$PWD/cache

start() {
  "$@" </dev/null >"logs/$1.log" 2>&1 &
}

await() {
  until "$@" >logs/await.log 2>&1; do
    ((SECONDS < 180)) || { echo "'$*' still fails: $(<logs/await.log)" >&2 && exit 1; }
    sleep 0.3
  done
}

prepare_machine() {
  local folder setting
  hostname node
  ip address add $NODE/32 dev lo
  ip route add $SERVICES dev lo src $NODE
  mkdir logs
  for folder in /var/lib /var/log; do
    mkdir -p ".$folder"
    mount --bind ".$folder" "$folder"
  done
  echo "nameserver $NODE" >resolv.conf
  mount --bind resolv.conf /etc/resolv.conf
  # The kubelet would set these for the whole kernel, so it is shown files that hold its values.
  for setting in vm/overcommit_memory=1 vm/panic_on_oom=0 kernel/panic=10 kernel/panic_on_oops=1 \
    kernel/keys/root_maxkeys=1000000 kernel/keys/root_maxbytes=25000000; do
    echo "${setting#*=}" | install -D /dev/stdin "sysctl/${setting%=*}"
    mount --bind "sysctl/${setting%=*}" "/proc/sys/${setting%=*}"
  done
  mount --make-rshared /
}

# One image, which only sleeps unless it is given a command.
import_busybox() {
  local tool
  install -D /bin/busybox busybox/root/bin/busybox
  for tool in sleep tar; do ln -s busybox "busybox/root/bin/$tool"; done
  tar -C busybox/root -cf busybox/layer.tar bin
  cat >busybox/config.json <<END
{"os": "linux", "architecture": "$(dpkg --print-architecture)", "config": {"Cmd": ["/bin/sleep", "1d"]},
 "rootfs": {"type": "layers", "diff_ids": ["sha256:$(sha256sum <busybox/layer.tar | cut -c-64)"]}}
END
  echo '[{"Config": "config.json", "RepoTags": ["localhost/busybox:1"], "Layers": ["layer.tar"]}]' \
    >busybox/manifest.json
  tar -C busybox -c manifest.json config.json layer.tar | ctr -n k8s.io images import -
}

start_runtime() {
  install -D "$settings/pods.conflist" /run/cni/pods.conflist
  start containerd --config "$settings/containerd.toml"
  await ctr version
  import_busybox
  ctr -n k8s.io images import "$image" &
  importing=$!
}

start_api_server() {
  local token
  token=$(openssl rand -hex 16)
  echo "$token,admin,admin,system:masters" >tokens.csv
  openssl ecparam -name prime256v1 -genkey -noout -out accounts.key
  start etcd --data-dir /run/etcd --listen-client-urls http://127.0.0.1:2379 \
    --advertise-client-urls http://127.0.0.1:2379 --listen-peer-urls http://127.0.0.1:2380
  start kube-apiserver --etcd-servers http://127.0.0.1:2379 --cert-dir certificates \
    --advertise-address $NODE --service-cluster-ip-range $SERVICES --token-auth-file tokens.csv \
    --service-account-issuer https://$NODE --service-account-key-file accounts.key \
    --service-account-signing-key-file accounts.key --kubelet-preferred-address-types InternalIP
  kubectl config set-cluster test --server https://$NODE:6443 \
    --certificate-authority certificates/apiserver.crt
  kubectl config set-credentials admin --token "$token"
  kubectl config set-context test --cluster test --user admin
  kubectl config use-context test
  await kubectl get --raw /readyz
}

start_node() {
  start kube-controller-manager --kubeconfig kubeconfig --leader-elect=false --secure-port 0 \
    --root-ca-file certificates/apiserver.crt --flex-volume-plugin-dir /run/volume-plugins
  start kube-scheduler --kubeconfig kubeconfig --leader-elect=false --secure-port 0
  start kubelet --kubeconfig kubeconfig --config "$settings/kubelet.yaml" --node-ip $NODE
  await kubectl get node node
  start kube-proxy --kubeconfig kubeconfig --proxy-mode nftables --oom-score-adj 0 \
    --conntrack-max-per-core 0
  start coredns -conf "$settings/Corefile"
  kubectl wait --for condition=Ready --timeout 2m node/node
}

# What a cloud's provisioner would make on demand.
offer_volumes() {
  local number
  for number in {1..8}; do
    mkdir -p "/var/lib/volumes/$number"
    sed "s/NUMBER/$number/" "$settings/volume.yaml"
  done | kubectl create -f -
}

prepare_machine
start_runtime
start_api_server
offer_volumes
start_node
wait "$importing"
touch ready
cat
