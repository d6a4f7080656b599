# The paper's first figure: latency against the size of a square W. Add your scheme to the list.
# In the model:       outpace simulate examples/paper-size.yaml
# On real processes:  outpace bench examples/paper-size.yaml --time-scale 3 --requests 150  (half an hour)
format-version: 1
title: Latency against the size of W
scheme: [rateless-ir, mds-ir, mds-r, bd-ir, uncoded]
decode-at: [user, edge]
costs: paper
cols: "{rows}"
requests: 1000
seed: 1
sweep:
  rows: [5000, 6000, 7000, 8000, 9000, 10000, 11000, 12000, 13000, 14000, 15000]
