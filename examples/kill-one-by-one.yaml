# Kills four of five nodes, one every four seconds, and then brings them back. Each scheme meets
# the schedule on its own, at a steady rate that two nodes can still serve.
# Takes about three minutes.
format-version: 1
title: Nodes die one by one
scheme: [bd-ir, rateless-ir, replication, uncoded]
rate: 10
duration: 30s
timeout: 2s
seed: 1
faults:
  - {at: 4s, fault: kill, node: edge-1}
  - {at: 8s, fault: kill, node: edge-2}
  - {at: 12s, fault: kill, node: edge-3}
  - {at: 16s, fault: kill, node: edge-4}
  - {at: 20s, fault: heal}
