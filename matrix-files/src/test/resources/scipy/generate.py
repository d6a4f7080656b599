"""Writes the archives that SparseNpzTest reads, into the current folder."""

import numpy as np
from scipy import sparse

values = np.array([[0, 2, 0], [0, 0, 0], [-3, 0, 4], [0, 5, 0]])
repeated = ([1, 0, 0], [0, 1, 1])

sparse.save_npz("csr", sparse.csr_matrix(values))
sparse.save_npz("csc", sparse.csc_matrix(values / 2, dtype=np.float32), compressed=False)
sparse.save_npz("coo", sparse.coo_matrix((np.int8([7, 1, 2]), repeated)))
sparse.save_npz("coo-bool", sparse.coo_matrix(([True, True, True], repeated)))
sparse.save_npz("empty", sparse.csr_matrix((2, 3)))
sparse.save_npz("dia", sparse.eye(3))
