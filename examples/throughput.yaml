# Sustained vectors a second at full speed, against the width of a batch. Takes about two minutes.
format-version: 1
title: Throughput at full speed
scheme: [bd-ir, uncoded]
pace: off
delay: none
in-flight: 4
duration: 10s
seed: 1
sweep:
  users: [1, 10, 100]
