# An MDS code from 24 blocks to 36, with one coded block on each pair of nine nodes.
# Row x of the generator is 1, x, x^2, ... modulo 2^31 - 1.
name: one-mds-code
generator: vandermonde.csv
assignment: pairs.csv
stop: {whole-nodes: 6}
