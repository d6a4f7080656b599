# Latency against load where nodes are slow and straggle little: a fifth of W takes 30 ms, and the
# mean delay is 10 ms. Redundant work then costs capacity, and stops paying as the load grows.
# Each scheme keeps one design; with --plan-for rate the planner sheds the redundancy in time.
# Takes about five minutes.
format-version: 1
title: Latency against load, with mild straggling
scheme: [bd-ir, mds-r, replication, uncoded]
rows: 2000
cols: 2000
edge-cores: 1
delay: exp:2ms
time-scale: 5
arrivals: poisson
duration: 9s
timeout: 20s
warm-up: 9s
seed: 1
sweep:
  rate: [4, 10, 15, 19, 23, 27]
