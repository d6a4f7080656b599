# A wired network, good Wi-Fi and a slow backhaul between the nodes and the coordinator. Only a long
# decoding goes to an edge node, and so crosses a link twice more. Takes about six minutes.
format-version: 1
title: Slower and slower links
scheme: [bd-ir, replication, uncoded]
decode-at: [edge, user]
requests: 150
seed: 1
sweep:
  link: [none, 1gbit:200us, 100mbit:2ms, 20mbit:5ms]
