# Sustained vectors a second at full speed, against the width of a batch. Takes about two minutes.
# A gateway sends each batch as one query; with --gateway=false every user has a connection.
format-version: 1
title: Throughput at full speed
scheme: [bd-ir, uncoded]
gateway: yes
pace: off
delay: none
in-flight: 4
duration: 10s
seed: 1
sweep:
  users: [1, 10, 100]
