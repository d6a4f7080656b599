# The same scheme from a plain 5 x 3 Vandermonde matrix, with one coded block on each node.
# Its entries go beyond 0 and 1, so it needs --field int or real. generate.py writes the matrix.
name: fastest-3-of-5-int
generator: vandermonde.csv
stop: {whole-nodes: 3}
