format-version: 1
title: Two rates under two seeds
scheme: [mds-ir, uncoded]
decode-at: [edge, user]
rows: 96
cols: 64
edges: 2
users: 2
storage: [1, 1]
speeds: [0.00002, 0.00002]
link: 20mbit:1ms
decoder: transform
delay: exp:2ms
requests: 3
warm-up: 1s
seed: 1
seeds: 2
sweep:
  rate: [20, 400]
