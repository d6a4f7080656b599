"""A slow link in front of a server on loopback."""

import socket
import socketserver
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress


def _carry(source: socket.socket, target: socket.socket, bytes_per_second: float) -> None:
    with suppress(OSError):
        while data := source.recv(8192):
            time.sleep(len(data) / bytes_per_second)
            target.sendall(data)
        target.shutdown(socket.SHUT_WR)


@contextmanager
def slow_link(address: str, bytes_per_second: float) -> Iterator[str]:
    """Yields the address to dial instead. Only what the server sends is slowed."""
    host, port = address.split(":")

    class Relay(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            with socket.create_connection((host, int(port))) as server:
                up = threading.Thread(target=_carry, args=[self.request, server, float("inf")])
                up.start()
                _carry(server, self.request, bytes_per_second)
                up.join()

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        relay.daemon_threads = True
        threading.Thread(target=relay.serve_forever).start()
        try:
            yield f"127.0.0.1:{relay.server_address[1]}"
        finally:
            relay.shutdown()
