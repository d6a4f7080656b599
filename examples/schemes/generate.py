"""Writes the matrices of the example schemes into a folder (default: this one)."""

import sys
from pathlib import Path

import numpy as np
import numpy.typing as npt

Matrix = npt.NDArray[np.int64]


def vandermonde() -> Matrix:
    """A (5, 3) MDS code for int and real: row i evaluates a polynomial of degree 2 at i + 1."""
    return np.vander(np.arange(1, 6), 3, increasing=True).astype(np.int64)


def binary_mds() -> Matrix:
    """A (5, 3) MDS code over GF(4), written in bits, so that it serves every field.

    No such code exists over GF(2) itself. An element of GF(4) becomes the 2 x 2 binary
    matrix that multiplies by it, so W has 6 blocks and each node gets two rows. The rows
    of any three nodes have an odd determinant, which is not zero in any field of Outpace.
    """
    zero, one = np.zeros((2, 2), np.int64), np.eye(2, dtype=np.int64)
    a = np.array([[0, 1], [1, 1]])
    return np.block([
        [one, zero, zero],
        [zero, one, zero],
        [zero, zero, one],
        [one, one, one],
        [one, a, (a + one) % 2],
    ])


def raptor(blocks: int = 100, coded: int = 300) -> Matrix:
    """A precode adds parity blocks to W, and an LT code draws from both kinds.

    The LT code is too sparse to reach every block, and the parities make up for that.
    The generator is the product of the two codes.
    """
    random = np.random.RandomState(1)  # This generator is the same in every NumPy.
    sparse = np.zeros((blocks // 10, blocks), np.int64)
    for block in range(blocks):
        sparse[random.choice(len(sparse), 3, replace=False), block] = 1
    dense = random.randint(2, size=(6, blocks))
    precode = np.vstack([np.eye(blocks, dtype=np.int64), sparse, dense])

    degrees, chances = [1, 2, 3, 4, 10, 11, 40], [0.01, 0.45, 0.21, 0.11, 0.11, 0.08, 0.03]
    lt = np.zeros((coded, len(precode)), np.int64)
    for row in lt:
        row[random.choice(len(precode), random.choice(degrees, p=chances), replace=False)] = 1
    generator: Matrix = lt @ precode % 2
    return generator


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    tables = {
        "vandermonde.csv": vandermonde(),
        "binary-mds.csv": binary_mds(),
        # A column for each node: node 1 has blocks 1 and 2, node 2 has 3 and 4, and so on.
        "pairs.csv": np.arange(1, 11).reshape(5, 2).T,
        "raptor.csv": raptor(),
    }
    for name, matrix in tables.items():
        np.savetxt(folder / name, matrix, fmt="%d", delimiter=",")


if __name__ == "__main__":
    main()
