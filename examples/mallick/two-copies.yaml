# Five blocks, each on two of ten nodes.
generator: two-copies.csv
stop: decodable
