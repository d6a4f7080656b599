# Latency against load at the paper's setting, up to and beyond each scheme's capacity. Every scheme
# has the cluster to itself, and meets the same arrivals and delays. Takes about five minutes.
# Here the delays outweigh the work, so redundancy pays at every load; load-mild.yaml is the contrast.
format-version: 1
title: Latency against load
scheme: [bd-ir, replication, hedged, uncoded]
time-scale: 2
arrivals: poisson
duration: 8s
timeout: 20s
warm-up: 12s
seed: 1
sweep:
  rate: [4, 10, 16, 22, 28]
