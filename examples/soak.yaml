# Ten minutes and 9,000 requests under random faults of every kind, at both decoding sites.
# At most one of the two coordinators is under a fault at a time, so no request should fail. Bench
# exits with 1 if an answer is wrong, a request hangs, or a model is lost. Each run draws new faults;
# --seed replays one.
# The rate is under a third of the healthy cluster's capacity, which leaves room for two lost nodes.
format-version: 1
title: Soak under random faults
coordinators: 2
scheme: [bd-ir, rateless-ir]
decode-at: [edge, user]
interleave: yes
rate: 15
duration: 10min
timeout: 5s
random-faults:
  every: 5s
  for: 3s
  at-once: 2
  kinds: [kill, restart, wipe, pause, slow, drop, partition, corrupt]
  nodes: [edges, decoder, coordinators]
