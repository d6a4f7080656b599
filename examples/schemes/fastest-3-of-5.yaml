# Five nodes hold a third of W each, and any three of them give the answer. For every field.
# generate.py writes the matrices.
name: fastest-3-of-5
generator: binary-mds.csv
assignment: pairs.csv
stop: {whole-nodes: 3}
