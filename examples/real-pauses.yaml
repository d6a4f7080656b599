# Nothing is emulated here. A real 50,000 x 1024 W is multiplied at full speed, and for half of the
# time one edge node or another is really paused, for about 300 ms. Takes about four minutes.
# A node may store 0.6 of W, which is room for three copies, or 0.3, which is too little for two.
format-version: 1
title: A real model, with nodes that are really paused
scheme: [bd-ir, accumulate-ir, hedged, replication, uncoded]
field: real
rows: 50000
cols: 1024
pace: off
delay: none
interleave: yes
duration: 40s
warm-up: 10s
seed: 1
random-faults:
  every: 600ms
  for: 300ms
  kinds: [pause]
sweep:
  storage: [0.6, 0.3]
