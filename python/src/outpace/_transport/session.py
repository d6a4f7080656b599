"""What the calls of one client share: the coordinator in use, and the open streams."""

import threading
import weakref
from collections.abc import Collection, Iterable

from .._errors import Reconnecting, closed
from .._wire import Message, Method
from . import fork_guard
from .address import Address
from .call import Call, DedicatedCall
from .endpoint import Endpoint
from .health import HealthMonitor
from .multiply_stream import MultiplyStream, Sink


class Session:
    """It stays with one coordinator until it is told to move. For many threads."""

    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        self.health = HealthMonitor(endpoint)
        self._lock = threading.Lock()
        self._current: Address | None = None
        self._streams: dict[Address | None, MultiplyStream] = {}
        self._opened: weakref.WeakSet[MultiplyStream] = weakref.WeakSet()
        self._calls: weakref.WeakSet[DedicatedCall] = weakref.WeakSet()
        self.closed = False

    def submit(
        self,
        request: Message,
        avoid: Collection[Address],
        due: float | None,
        alone: bool,
        sink: Sink | None = None,
    ) -> Call:
        """Sends a request on the shared stream, which is opened anew if it has broken, or `alone`
        on a stream of its own."""
        fork_guard.claim_grpc()
        with self._lock:
            stream = self._streams.get(self._current)
            if alone or stream is None or stream.broken or stream.address in avoid:
                address = self._choose(avoid)
                stream = None if alone else self._streams.get(address)
                if stream is None or stream.broken:
                    stream = MultiplyStream(self.endpoint, address, single_use=alone)
                    self._opened.add(stream)
                    if not alone:
                        self._streams[address] = stream
        return stream.submit(request, due, sink)

    def call(self, method: Method, requests: Iterable[Message], avoid: Collection[Address]) -> Call:
        fork_guard.claim_grpc()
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
        if fork_guard.is_inherited():
            return
        with self._lock:
            self.closed = True
            streams, calls = list(self._opened), list(self._calls)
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
