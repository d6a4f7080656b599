"""What the calls of one client share: the coordinator in use, and the stream to it."""

import os
import threading
import weakref
from collections.abc import Collection, Iterable

from ._address import Address
from ._calls import Call, DialledCall
from ._endpoint import Endpoint
from ._errors import Outage, OutpaceError, closed
from ._health import Health
from ._stream import Stream
from ._wire import Message, Method


class Session:
    """It stays with one coordinator until it is told to move. For many threads."""

    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        self.health = Health(endpoint)
        self._process = os.getpid()
        self._lock = threading.Lock()
        self._current: Address | None = None
        self._stream: Stream | None = None
        self._calls: weakref.WeakSet[Call] = weakref.WeakSet()
        self.closed = False

    def multiply(self, request: Message, avoid: Collection[Address], due: float | None) -> Call:
        """Sends a request on the stream, which is opened anew if it has broken."""
        self._check_process()
        with self._lock:
            stream = self._stream
            if stream is None or stream.broken or stream.address in avoid:
                address = self._choose(avoid)
                self._hang_up()
                stream = self._stream = Stream(self.endpoint, address)
        return stream.submit(request, due)

    def call(self, method: Method, requests: Iterable[Message], avoid: Collection[Address]) -> Call:
        self._check_process()
        with self._lock:
            call = DialledCall(self.endpoint, self._choose(avoid), method, requests)
            self._calls.add(call)
            return call

    def move(self, away_from: Address, to: Address | None) -> None:
        """Has the stream's requests sent again, to another coordinator if one is named."""
        with self._lock:
            if to and self._current == away_from:
                self._current = to
                self.health.moved()
            if self._stream and self._stream.address == away_from:
                self._hang_up()

    def close(self) -> None:
        if os.getpid() != self._process:
            return
        with self._lock:
            self.closed = True
            stream, calls = self._stream, list(self._calls)
        for call in calls:
            call.cancel(closed())
        if stream:
            stream.hang_up(closed())
            stream.join()
        self.health.close()

    def _choose(self, avoid: Collection[Address]) -> Address:
        """The coordinator in use, or else the first that has not failed this call."""
        if self.closed:
            raise closed()
        usable = [address for address in self.endpoint.locate() if address not in avoid]
        if not usable:
            raise self.endpoint.absent()
        if self._current is None or self._current not in usable:
            self._current = usable[0]
        return self._current

    def _hang_up(self) -> None:
        if self._stream:
            self._stream.hang_up(Redialled())
            self._stream = None

    def _check_process(self) -> None:
        if os.getpid() != self._process:
            raise OutpaceError(
                "This client was made in another process, and gRPC does not survive a fork; start"
                " workers with multiprocessing's 'spawn', and connect in each."
            )


class Redialled(Outage):
    """This client left the connection itself, so the request is simply sent again."""

    def __init__(self) -> None:
        super().__init__("The client dialled the cluster anew; try again.")
