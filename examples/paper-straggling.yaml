# The paper's second figure on real processes: latency against the mean delay, beta.
# Takes about half an hour. The report's chart "Relative to computing alone" has the paper's axes.
format-version: 1
title: Latency against the mean delay
scheme: [rateless-ir, mds-ir, mds-r, bd-ir]
decode-at: [edge, user]
time-scale: 3
requests: 150
seed: 1
sweep:
  delay: [exp:10ms, exp:20ms, exp:30ms, exp:40ms, exp:50ms, exp:60ms, exp:70ms, exp:80ms]
