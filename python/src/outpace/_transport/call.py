"""Calls to one coordinator, which run in the background while their caller watches the clock."""

import threading
from collections.abc import Iterable, Iterator

import grpc

from .._errors import ConnectionFailed, OutpaceError
from .._wire import Message, Method
from .address import Address
from .endpoint import Endpoint


class Call:
    """One try of a request, at one coordinator. It ends once, and the first end counts."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self.replies: list[Message] = []
        self.error: BaseException | None = None
        self._ending = threading.Lock()
        self._running = threading.Lock()
        self._running.acquire()

    @property
    def ended(self) -> bool:
        return self._ending.locked()

    def end(self, error: BaseException | None = None) -> None:
        if self._ending.acquire(blocking=False):
            self.error = error
            self._running.release()

    def wait(self, seconds: float) -> bool:
        """Whether it ended within this time. For one thread, which asks no more after a yes."""
        return self._running.acquire(timeout=seconds)

    def signs_of_life(self) -> int:
        """A count that grows whenever the coordinator says anything."""
        raise NotImplementedError

    def cancel(self, cause: OutpaceError) -> None:
        """Ends the call, and frees what it holds."""
        self.end(cause)


class DedicatedCall(Call):
    """A rare call, on a connection of its own. Its result is the last reply."""

    def __init__(
        self, endpoint: Endpoint, address: Address, method: Method, requests: Iterable[Message]
    ) -> None:
        super().__init__(address)
        self._endpoint = endpoint
        self._heard = 0
        metadata = endpoint.authorization(method.needs_admin)
        self._channel = endpoint.dial(address)
        # On the wire, a call of one message is a stream of one.
        start = self._channel.stream_stream(
            method.path, method.request.SerializeToString, method.reply.FromString
        )
        self._started = threading.Event()
        self._stream = start(self._guarded(requests), metadata=metadata)
        self._started.set()
        self._reader = threading.Thread(target=self._read, name="outpace-call", daemon=True)
        self._reader.start()

    def signs_of_life(self) -> int:
        return self._heard

    def cancel(self, cause: OutpaceError) -> None:
        self.end(cause)
        self._stream.cancel()

    def join(self) -> None:
        """Waits until a call that has ended has closed its connection."""
        self._reader.join()

    def _guarded(self, requests: Iterable[Message]) -> Iterator[Message]:
        """gRPC would log what making a request raises, and the caller would never see it."""
        try:
            yield from requests
        except Exception as error:
            self.end(error)
            self._started.wait()
            self._stream.cancel()

    def _read(self) -> None:
        try:
            for reply in self._stream:
                self._heard += 1
                self.replies = [reply]
            if not self.replies:
                self.end(ConnectionFailed("The call ended without a reply; try again."))
            self.end()
        except grpc.RpcError as error:
            self.end(self._endpoint.explain(error, self._heard > 0))
        finally:
            self._channel.close()
