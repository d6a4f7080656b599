# The paper's first figure on real processes: latency against the size of a square W.
# Takes about half an hour. The report's chart "Relative to computing alone" has the paper's axes.
format-version: 1
title: Latency against the size of W
scheme: [rateless-ir, mds-ir, mds-r, bd-ir]
decode-at: [edge, user]
time-scale: 3
requests: 150
seed: 1
sweep:
  - {rows: 5000, cols: 5000}
  - {rows: 6000, cols: 6000}
  - {rows: 7000, cols: 7000}
  - {rows: 8000, cols: 8000}
  - {rows: 9000, cols: 9000}
  - {rows: 10000, cols: 10000}
  - {rows: 11000, cols: 11000}
  - {rows: 12000, cols: 12000}
  - {rows: 13000, cols: 13000}
  - {rows: 14000, cols: 14000}
  - {rows: 15000, cols: 15000}
