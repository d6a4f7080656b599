format-version: 1
title: Two policies, and a scheme with its own
scheme: [bd-ir, hedged]
policy: [all, quotas]
rows: 96
cols: 64
edges: 3
users: 2
storage: 0.7
speeds: [0.00002, 0.00002, 0.00002]
delay: exp:2ms
requests: 3
warm-up: 1s
seed: 1
