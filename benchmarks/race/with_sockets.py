"""Five NumPy processes on loopback sockets, of which the fastest three give the answer."""

import select
import socket
import struct
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np

import mds
from plan import Floats
from system import Loader

_SHAPE = struct.Struct("qq")


class SocketWorkers:
    """A worker that is busy with an earlier job gets the present one when it has finished."""

    def __init__(self, w: Floats, stack: ExitStack) -> None:
        self._rows = len(w)
        self._links: dict[socket.socket, int] = {}
        # The length of the reply that each busy worker owes.
        self._busy: dict[socket.socket, int] = {}
        self.pids = []
        for worker, block in enumerate(mds.encode(w)):
            with socket.create_server(("127.0.0.1", 0)) as server:
                process = subprocess.Popen([sys.executable, __file__, str(server.getsockname()[1])])
                stack.enter_context(process)
                stack.callback(process.kill)
                link = stack.enter_context(_prompt(server.accept()[0]))
            link.sendall(_message(block))
            self._links[link] = worker
            self.pids.append(process.pid)

    def __matmul__(self, x: Floats) -> Floats:
        columns = x.reshape(len(x), -1)
        job = _message(columns)
        length = mds.height(self._rows) * columns.shape[1]
        asked = set()
        replies: dict[int, Floats] = {}
        ready = [link for link in self._links if link not in self._busy]
        while True:
            for link in ready:
                try:
                    if link in self._busy:
                        reply = _receive(link, np.empty(self._busy.pop(link), np.float32))
                    if link in asked:
                        replies[self._links[link]] = reply
                    else:
                        link.sendall(job)
                        asked.add(link)
                        self._busy[link] = length
                except ConnectionError:
                    del self._links[link]
                if len(replies) == mds.NEEDED:
                    return mds.decode(replies, self._rows, x)
            ready = select.select(list(self._busy), [], [])[0]


@contextmanager
def start(_: str) -> Iterator[Loader]:
    with ExitStack() as stack:

        def load(w: Floats) -> tuple[SocketWorkers, int]:
            workers = SocketWorkers(w, stack)
            return workers, workers.pids[0]

        yield load


def _prompt(link: socket.socket) -> socket.socket:
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return link


def _message(matrix: Floats) -> bytes:
    return _SHAPE.pack(*matrix.shape) + matrix.tobytes()


def _receive(link: socket.socket, array: Floats) -> Floats:
    rest = array.data.cast("B")
    while rest:
        count = link.recv_into(rest)
        if not count:
            raise ConnectionError("the other end has gone")
        rest = rest[count:]
    return array


def _work(port: int) -> None:
    with _prompt(socket.create_connection(("127.0.0.1", port))) as link:
        stream = open(link.fileno(), "rb", closefd=False)
        block = None
        while header := stream.read(_SHAPE.size):
            matrix = np.empty(_SHAPE.unpack(header), np.float32)
            stream.readinto(matrix.data)
            if block is None:
                block = matrix
            else:
                link.sendall((block @ matrix).data)


if __name__ == "__main__":
    _work(int(sys.argv[1]))
