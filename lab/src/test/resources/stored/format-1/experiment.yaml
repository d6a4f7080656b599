format-version: 1
title: Two sizes and a fault
scheme: [bd-ir, uncoded]
decode-at: [edge, user]
cols: 64
edges: 3
users: 2
storage: 2/3
speeds: [1, 1, 0.5]
block-rows: 8
delay: exp:2ms
interleave: yes
rate: 20
requests: 6
warm-up: 1s
seed: 1
sweep:
  rows: [96, 192]
faults:
  - {at: 300ms, fault: slow, node: edge-1, delay: 5ms, for: 200ms}
