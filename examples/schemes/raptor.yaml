# A Raptor-like code: a precode and then a sparse LT code, from 100 blocks of W to 300.
# They are dealt to the nodes in turn, so five nodes store 0.6 of W each. For every field.
# generate.py writes the matrix.
name: raptor
generator: raptor.csv
stop: decodable
