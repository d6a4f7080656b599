# Four kinds of straggling, each with a mean of about 30 ms. Takes about six minutes.
format-version: 1
title: Heavy tails
scheme: [bd-ir, rateless-ir, replication, hedged, uncoded]
requests: 400
timeout: 60s
seed: 1
sweep:
  delay:
    - exp:30ms
    - lognormal:10ms:1.5
    - pareto:10ms:1.5
    - bursty:5ms:130ms:0.2:20
