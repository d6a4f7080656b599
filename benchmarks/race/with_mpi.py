"""Five MPI ranks with the code of the socket workers. Rank 0 is the caller."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from mpi4py import MPI

import mds
from plan import WORKERS, Floats
from system import Loader

_WORLD = MPI.COMM_WORLD

# A job's tag is this plus its model's number, and its length gives its width.
_FIRST_MODEL = 1
_STORE = 0


class Ranks:
    """A rank that is busy with an earlier job gets the present one when it has finished."""

    def __init__(self) -> None:
        self._models = 0
        self._replies = [MPI.REQUEST_NULL] * WORKERS
        self._sends = [MPI.REQUEST_NULL] * WORKERS

    def load(self, w: Floats) -> tuple["Model", int]:
        pids = []
        for worker, block in enumerate(mds.encode(w)):
            _WORLD.send(block.shape, 1 + worker, _STORE)
            _WORLD.Send(block, 1 + worker, _STORE)
            pids.append(_WORLD.recv(source=1 + worker, tag=_STORE))
        self._models += 1
        return Model(self, _FIRST_MODEL + self._models - 1, len(w)), pids[0]

    def multiply(self, tag: int, rows: int, x: Floats) -> Floats:
        length = mds.height(rows) * x.size // len(x)
        asked: dict[int, Floats] = {}
        replies: dict[int, Floats] = {}
        while len(replies) < mds.NEEDED:
            for worker in range(WORKERS):
                if worker not in asked and not self._replies[worker]:
                    self._sends[worker].Wait()
                    asked[worker] = np.empty(length, np.float32)
                    self._replies[worker] = _WORLD.Irecv(asked[worker], 1 + worker, tag)
                    self._sends[worker] = _WORLD.Isend(x, 1 + worker, tag)
            worker = MPI.Request.Waitany(self._replies)
            if worker in asked:
                replies[worker] = asked[worker]
        return mds.decode(replies, rows, x)


class Model:
    def __init__(self, ranks: Ranks, tag: int, rows: int) -> None:
        self._ranks, self._tag, self._rows = ranks, tag, rows

    def __matmul__(self, x: Floats) -> Floats:
        return self._ranks.multiply(self._tag, self._rows, x)


@contextmanager
def start(_: str) -> Iterator[Loader]:
    try:
        yield Ranks().load
    finally:
        # Finalising would wait for every rank, whatever has been done to it.
        _WORLD.Abort()


def _work() -> None:
    blocks: list[Floats] = []
    status = MPI.Status()
    while True:
        _WORLD.Probe(0, MPI.ANY_TAG, status)
        tag = status.Get_tag()
        if tag == _STORE:
            blocks.append(np.empty(_WORLD.recv(source=0, tag=tag), np.float32))
            _WORLD.Recv(blocks[-1], 0, tag)
            _WORLD.send(os.getpid(), 0, tag)
        else:
            block = blocks[tag - _FIRST_MODEL]
            x = np.empty(status.Get_count(MPI.FLOAT), np.float32)
            _WORLD.Recv(x, 0, tag)
            _WORLD.Send(block @ x.reshape(block.shape[1], -1), 0, tag)


if __name__ == "__main__":
    _work()
