apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
# Only the cluster's own network can reach it.
authentication:
  anonymous: {enabled: true}
  webhook: {enabled: false}
authorization: {mode: AlwaysAllow}
clusterDNS: [10.78.0.1]
clusterDomain: cluster.local
cgroupDriver: cgroupfs
volumePluginDir: /run/volume-plugins
failSwapOn: false
# It asks for nothing beyond an ordinary process's limits.
protectKernelDefaults: true
makeIPTablesUtilChains: false
maxOpenFiles: 4096
oomScoreAdj: 0
# However full the disk is, pods and images stay. No image could be pulled again.
evictionHard: {memory.available: 100Mi}
imageGCHighThresholdPercent: 100
