# The setting of Mallick et al., from the result files of github.com/ankurmallick/RCMV at 624e326
# (Simulations/SIGMETRICS_2020). Ten workers share 10,000 rows. Each starts after an exponential delay
# of mean 1, and takes 0.001 for a row. Their unit of time is a second here, and their
# figure, the mean time to the stop, is compute_ms.
# In the model:       outpace simulate examples/mallick.yaml
# On real processes:  outpace bench examples/mallick.yaml --requests 5  (two minutes)
format-version: 1
title: The five schemes of Mallick et al.
scheme:
  - uncoded
  - mallick/two-copies.yaml
  - mallick/fastest-8-of-10.yaml
  - mallick/fastest-5-of-10.yaml
  - rateless-ir
edges: 10
rows: 10000
storage: 0.2
field: int
delay: exp:10us
time-scale: 100000
requests: 5000
seed: 1

# 20,000 coded rows, and a stop at 10,442 products, which is what their decoder needed on average.
outer-rate: 1/2
overhead: 0.0442

# A row takes 2 x 313 - 1 operations, which is 10 ns on these cores. They have no downlink.
users: 1
cols: 313
edge-cores: 100
clock-ghz: 0.625
downlink-mbps: 1e9
