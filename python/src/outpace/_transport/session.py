"""What the calls of one client share: the coordinator in use, and the open streams."""

import os
import threading
import weakref
from collections.abc import Collection, Iterable

from .._errors import OutpaceError, Reconnecting, closed
from .._wire import Message, Method
from .address import Address
from .call import Call, DedicatedCall
from .endpoint import Endpoint
from .health import HealthMonitor
from .multiply_stream import MultiplyStream


class Session:
    """It stays with one coordinator until it is told to move. For many threads."""

    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        self.health = HealthMonitor(endpoint)
        self._process = os.getpid()
        self._lock = threading.Lock()
        self._current: Address | None = None
        self._streams: dict[Address | None, MultiplyStream] = {}
        self._calls: weakref.WeakSet[DedicatedCall] = weakref.WeakSet()
        self.closed = False

    def multiply(self, request: Message, avoid: Collection[Address], due: float | None) -> Call:
        """Sends a request on the stream, which is opened anew if it has broken."""
        self._check_process()
        with self._lock:
            stream = self._streams.get(self._current)
            if stream is None or stream.broken or stream.address in avoid:
                address = self._choose(avoid)
                stream = self._streams.get(address)
                if stream is None or stream.broken:
                    stream = self._streams[address] = MultiplyStream(self.endpoint, address)
        return stream.submit(request, due)

    def call(self, method: Method, requests: Iterable[Message], avoid: Collection[Address]) -> Call:
        self._check_process()
        with self._lock:
            call = DedicatedCall(self.endpoint, self._choose(avoid), method, requests)
            self._calls.add(call)
            return call

    def move(self, away_from: Address, to: Address | None) -> None:
        """Has the stream's requests sent again, to another coordinator if one is named."""
        with self._lock:
            if to and self._current == away_from:
                self._current = to
                self.health.moved()
            if away_from in self._streams:
                self._streams[away_from].hang_up(Reconnecting())

    def close(self) -> None:
        if os.getpid() != self._process:
            return
        with self._lock:
            self.closed = True
            streams, calls = list(self._streams.values()), list(self._calls)
            self._streams.clear()
        for call in calls:
            call.cancel(closed())
            call.join()
        for stream in streams:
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

    def _check_process(self) -> None:
        if os.getpid() != self._process:
            raise OutpaceError(
                "This client was made in another process, and gRPC does not survive a fork; start"
                " workers with multiprocessing's 'spawn', and connect in each."
            )
