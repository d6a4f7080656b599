"""The calls of inference.proto, each seen through to its answer."""

import atexit
import threading
import weakref
from collections.abc import Callable, Iterable
from functools import partial
from typing import NoReturn

from .. import _wire
from .._errors import OutpaceError, Reason
from .._wire import Message, Method
from .endpoint import Endpoint
from .multiply_stream import Sink
from .request import CallKind, Request
from .session import Session

_LOAD_ATTEMPTS = 3


class InferenceClient:
    """What a `Cluster` and its models share. It closes itself once none of them is left."""

    def __init__(self, endpoint: Endpoint, timeout: float | None) -> None:
        #: For each batch of a product that names none.
        self.timeout = timeout
        self._session = Session(endpoint)
        # gRPC's threads must have left their calls before the interpreter ends.
        atexit.register(self._session.close)
        weakref.finalize(self, _close_elsewhere, self._session).atexit = False

    def list_models(self) -> Message:
        return self._call(CallKind.READ, _wire.LIST, lambda: [_wire.LIST.request()])

    def describe(self, name: str) -> Message:
        request = _wire.DESCRIBE.request(model=name)
        return self._call(CallKind.READ, _wire.DESCRIBE, lambda: [request])

    def describe_again(self, name: str, timeout: float | None, kind: CallKind) -> Message:
        """For a model in use, which asks often, and so uses the connection of its products."""
        send = partial(self._session.submit, _wire.DESCRIBE.request(model=name))
        return Request(self._session, kind, send, timeout).result()[0]

    def multiply(self, batch: Message, sink: Sink, timeout: float | None) -> Request:
        """Sends the batch, and does not wait. Each try gives its pieces anew."""
        send = partial(self._session.submit, batch, sink=sink)
        return Request(self._session, CallKind.PRODUCT, send, timeout)

    def load(self, parts: Callable[[], Iterable[Message]]) -> Message:
        """A load is sent again if the cluster has changed its size under it."""
        retries = _LOAD_ATTEMPTS - 1
        while True:
            try:
                return self._write(_wire.LOAD, parts)
            except OutpaceError as error:
                if error.reason != Reason.STALE or not retries:
                    raise
                retries -= 1

    def drop(self, name: str) -> None:
        self._write(_wire.DROP, lambda: [_wire.DROP.request(model=name)])

    def close(self) -> None:
        _close(self._session)

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "A Model or a Cluster holds connections, and cannot be pickled; pass the model's name,"
            " start workers with multiprocessing's 'spawn', and connect in each worker."
        )

    def _write(self, method: Method, requests: Callable[[], Iterable[Message]]) -> Message:
        if len(self._session.endpoint.locate()) > 1:
            # A write never leaves its coordinator, so a read first finds one that serves.
            self.list_models()
        return self._call(CallKind.WRITE, method, requests)

    def _call(
        self, kind: CallKind, method: Method, requests: Callable[[], Iterable[Message]]
    ) -> Message:
        session = self._session
        request = Request(session, kind, lambda avoid, *_: session.call(method, requests(), avoid))
        return request.result()[-1]


def _close(session: Session) -> None:
    atexit.unregister(session.close)
    session.close()


def _close_elsewhere(session: Session) -> None:
    """The garbage collector may run on one of the threads that closing waits for."""
    if not session.closed:
        threading.Thread(target=_close, args=[session], name="outpace-close", daemon=True).start()
