# The paper's second figure: latency against the mean delay, beta. Add your scheme to the list.
# In the model:       outpace simulate examples/paper-straggling.yaml
# On real processes:  outpace bench examples/paper-straggling.yaml --time-scale 3 --requests 150  (half an hour)
format-version: 1
title: Latency against the mean delay
scheme: [rateless-ir, mds-ir, mds-r, bd-ir, uncoded]
decode-at: [user, edge]
costs: paper
requests: 1000
seed: 1
sweep:
  delay: [exp:10ms, exp:20ms, exp:30ms, exp:40ms, exp:50ms, exp:60ms, exp:70ms, exp:80ms]
