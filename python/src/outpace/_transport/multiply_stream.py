"""A stream of Multiply, which all products of a client share."""

import itertools
import queue
import threading
import time
from collections.abc import Callable, Iterator
from typing import TypeAlias

import grpc

from .._errors import ConnectionFailed, CoordinatorUnavailable, OutpaceError, Reconnecting, refusal
from .._wire import DESCRIBE, MULTIPLY, Message
from .address import Address
from .call import Call
from .endpoint import Endpoint

#: Only a whole reply shows that bytes are moving, so an answer is asked for in pieces that take
#: about a second each. These are for a link of unknown speed.
_LEAST_PIECE_BYTES = 64 << 10

#: gRPC and protobuf copy a piece four times, which is quick while it fits the cache.
_MOST_PIECE_BYTES = 256 << 10

#: Takes a reply with a piece of y, and the bytes that came before it. Returns the piece's bytes.
Sink: TypeAlias = Callable[[Message, int], int]


class StreamedCall(Call):
    """One request on a stream's connection. Its result is the last reply."""

    def __init__(
        self, stream: "MultiplyStream", request: Message, deadline: float | None, sink: Sink | None
    ) -> None:
        super().__init__(stream.address)
        self.stream = stream
        self.request = request
        self.deadline = deadline
        self.id = 0
        self.began = time.monotonic()
        self.received = 0
        self._sink = sink
        self._writing = threading.Lock()

    def take(self, piece: Message) -> None:
        with self._writing:
            if self._sink and not self.ended:
                self.received += self._sink(piece, self.received)

    def end(self, error: BaseException | None = None) -> None:
        """No piece is written after this, so none overwrites that of a later try."""
        with self._writing:
            super().end(error)

    def signs_of_life(self) -> int:
        return self.stream.heard

    def cancel(self, cause: OutpaceError) -> None:
        self.end(cause)
        self.stream.forget(self)


class MultiplyStream:
    """A connection with one open stream. Once broken, it is never used again. For many threads.

    One that is for `single_use` hangs up when its first call ends.
    """

    def __init__(self, endpoint: Endpoint, address: Address, single_use: bool = False) -> None:
        self.address = address
        self._single_use = single_use
        self.heard = 0
        self.broken: OutpaceError | None = None
        self._endpoint = endpoint
        self._piece_bytes = _LEAST_PIECE_BYTES
        self._ids = itertools.count(1)
        self._lock = threading.Lock()
        self._pending: dict[int, StreamedCall] = {}
        self._unsent: queue.SimpleQueue[StreamedCall | None] = queue.SimpleQueue()
        self._metadata = endpoint.authorization(admin=False)
        self._channel = endpoint.dial(address)
        start = self._channel.stream_stream(MULTIPLY.path, None, MULTIPLY.reply.FromString)
        self._replies = start(self._requests(), metadata=self._metadata)
        self._reader = threading.Thread(target=self._read, name="outpace-stream", daemon=True)
        self._reader.start()

    def submit(self, request: Message, deadline: float | None, sink: Sink | None) -> StreamedCall:
        """Multiplies or, beside the stream, describes a model, which spares that a connection."""
        call = StreamedCall(self, request, deadline, sink)
        with self._lock:
            if self.broken:
                call.end(self.broken)
                return call
            call.id = next(self._ids)
            self._pending[call.id] = call
            if isinstance(request, MULTIPLY.request):
                self._unsent.put(call)
                return call
            describe = self._channel.unary_unary(DESCRIBE.path, None, DESCRIBE.reply.FromString)
            reply = describe.future(request.SerializeToString(), metadata=self._metadata)
        reply.add_done_callback(lambda done: self._take_description(call, done))
        return call

    def forget(self, call: StreamedCall) -> None:
        with self._lock:
            self._pending.pop(call.id, None)
        if self._single_use:
            self.hang_up(Reconnecting())

    def hang_up(self, cause: OutpaceError) -> None:
        """Ends every call on the stream with this error. It does not wait."""
        with self._lock:
            self.broken = self.broken or cause
            calls, self._pending = list(self._pending.values()), {}
        for call in calls:
            call.end(self.broken)
        self._unsent.put(None)
        self._replies.cancel()

    def join(self) -> None:
        """Waits until a stream that was hung up has closed its connection."""
        self._reader.join()

    def _requests(self) -> Iterator[bytes]:
        """gRPC asks for a request once the last has left, so one that has ended is never sent."""
        while call := self._unsent.get():
            if not call.ended:
                left = 0.0 if call.deadline is None else max(1e-9, call.deadline - time.monotonic())
                header = MULTIPLY.request(
                    id=call.id, timeout_nanos=round(left * 1e9), piece_bytes=self._piece_bytes
                )
                # Messages that follow each other merge, and the request stays fit for a new try.
                yield header.SerializeToString() + call.request.SerializeToString()

    def _read(self) -> None:
        cause: OutpaceError = ConnectionFailed("The coordinator ended the stream; try again.")
        try:
            for reply in self._replies:
                self.heard += 1
                self._take(reply)
        except grpc.RpcError as error:
            cause = self._explain(error)
        finally:
            self.hang_up(cause)
            self._channel.close()

    def _explain(self, error: grpc.RpcError) -> OutpaceError:
        cause = self._endpoint.explain(error, self.heard > 0)
        # A coordinator ends its calls like this as it stops, and it may come back.
        return ConnectionFailed(str(cause)) if isinstance(cause, CoordinatorUnavailable) else cause

    def _take_description(self, call: StreamedCall, reply: grpc.Future) -> None:
        error = reply.exception()
        if error is None:
            call.replies.append(reply.result())
        call.end(error and self._explain(error))
        self.forget(call)

    def _take(self, reply: Message) -> None:
        call = self._pending.get(reply.id)
        if call is None:
            # A sign of life, or the answer to a call that was given up.
            return
        try:
            if reply.HasField("error"):
                raise refusal(reply.error.code, reply.error.message)
            call.take(reply)
        except (OutpaceError, MemoryError) as error:
            call.end(error)
        else:
            if reply.more:
                return
            per_second = call.received / max(1e-6, time.monotonic() - call.began)
            self._piece_bytes = int(min(_MOST_PIECE_BYTES, max(_LEAST_PIECE_BYTES, per_second)))
            call.replies = [reply]
            call.end()
        self.forget(call)
