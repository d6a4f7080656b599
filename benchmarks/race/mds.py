"""The code of "fastest 3 of 5" over floats: W in three blocks, and two combinations of them."""

import functools

import numpy as np

from plan import Floats

NEEDED = 3

# Any three of these rows are independent.
_GENERATOR = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, -1, 2]], np.float32)


def height(rows: int) -> int:
    """The rows of a block."""
    return -(-rows // NEEDED)


def encode(w: Floats) -> list[Floats]:
    """A block for each worker."""
    padded = np.pad(w, ((0, -len(w) % NEEDED), (0, 0))).reshape(NEEDED, -1)
    blocks = [*padded, *(_GENERATOR[NEEDED:] @ padded)]
    return [block.reshape(-1, w.shape[1]) for block in blocks]


def decode(replies: dict[int, Floats], rows: int, x: Floats) -> Floats:
    """W x, from the flat products of any three workers."""
    workers = tuple(sorted(replies))[:NEEDED]
    y = np.concatenate([replies[worker] for worker in workers])
    if workers[-1] >= NEEDED:
        y = _inverse(workers) @ y.reshape(NEEDED, -1)
    return y.reshape(-1, *x.shape[1:])[:rows]


@functools.cache
def _inverse(workers: tuple[int, ...]) -> Floats:
    return np.linalg.inv(_GENERATOR[list(workers)]).astype(np.float32)
