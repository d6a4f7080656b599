# The same total speed, shared out less and less evenly. Takes about three minutes.
format-version: 1
title: Uneven nodes
scheme: [bd-ir, rateless-ir, replication, uncoded]
delay: exp:10ms
time-scale: 2
requests: 300
seed: 1
sweep:
  speeds:
    - [1, 1, 1, 1, 1]
    - [1.5, 1.25, 1, 0.75, 0.5]
    - [2, 2, 0.5, 0.25, 0.25]
