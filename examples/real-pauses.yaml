# Nothing is emulated here. A real 50,000 x 1024 W is multiplied at full speed, and for half of the
# time one edge node or another is really paused, for about 300 ms. Takes about three minutes.
# Requests come at random, 12 a second, whether or not the last has ended. So all that meet a pause
# feel it; if each waited for the one before, a single request would absorb the whole pause.
# Where nodes share cores, a frozen node leaves its core to the others. A scheme that does without
# that node then loses less than it would on separate machines.
# A node may store 0.6 of W, which is room for three copies, or 0.3, which is too little for two.
format-version: 1
title: A real model, with nodes that are really paused
scheme: [bd-ir, accumulate-ir, hedged, replication, uncoded]
field: real
rows: 50000
cols: 1024
pace: off
delay: none
rate: 12
arrivals: poisson
interleave: yes
duration: 40s
warm-up: 5s
seed: 1
random-faults:
  every: 600ms
  for: 300ms
  kinds: [pause]
sweep:
  storage: [0.6, 0.3]
