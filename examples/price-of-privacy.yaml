# Latency against Z, the number of nodes that together learn nothing about x or y. The lower bound
# is the one without privacy. Ten nodes hold W six times between them, and a row takes Z + 1 of its
# copies, which leaves 5 - Z for stragglers. bd-ir keeps its code wherever one fits, and from Z = 2 plain
# copies are quicker. Takes about five minutes with bench.
format-version: 1
title: The price of privacy
scheme: [bd-ir, replication, hedged, uncoded]
edges: 10
requests: 150
seed: 1
sweep:
  private: [0, 1, 2, 3, 4]
