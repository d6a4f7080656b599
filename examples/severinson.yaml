# The MDS figure of Severinson et al., from results.tar.xz of github.com/severinson/coded-computing-tools
# at 5b28e49. Nine servers hold a third of 6,000 rows each: 36 batches of 250 coded rows, one on every
# pair. A server finishes after 1 + Exp(1), and any six suffice. Their unit of time is a second
# here, and their figure, the mean time to the stop, is compute_ms.
# In the model:  outpace simulate examples/severinson.yaml
format-version: 1
title: The MDS scheme of Severinson et al.
scheme: severinson/mds.yaml
field: int
edges: 9
rows: 6000
storage: 1/3
delay: exp:10us
time-scale: 100000
requests: 10000
seed: 1

# A row takes 2 x 313 - 1 operations, so 2,000 rows take 10 us on these cores. The downlink is left out.
users: 1
cols: 313
edge-cores: 100
clock-ghz: 1.25
downlink-mbps: 1e9
