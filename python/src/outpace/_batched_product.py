"""One product with many vectors, cut into batches of which a few fly at once."""

import time
from collections import deque
from functools import partial

from ._answer import Answer
from ._arrays import Array, RowSource
from ._errors import OutpaceError, Reason
from ._transport.client import InferenceClient
from ._transport.request import DEFAULT_TIMEOUT_SECONDS, Request
from ._wire import MULTIPLY, Message

#: One is multiplied, one checked, and one on its way. More would only leave the caches.
_MOST_IN_FLIGHT = 3

#: What may fly before the speed of the link is known.
_FIRST_BYTES = 1 << 20

_OVERLOAD_PAUSE_SECONDS = 0.2


class ModelReplaced(Exception):
    """The batches were answered by two versions of the model, so none of them counts."""


class BatchedProduct:
    """Each batch has its own timeout, which waiting behind the others uses up, so fewer fly when
    they are slow."""

    def __init__(
        self, client: InferenceClient, model: Message, x: RowSource, timeout: float | None
    ) -> None:
        self._client = client
        self._name = model.summary.name
        self._x = x
        self._y = Answer(x.count)
        self._timeout = timeout
        self._patience = timeout or DEFAULT_TIMEOUT_SECONDS
        self._width: int = model.batch_vectors
        self._most = max(1, min(_MOST_IN_FLIGHT, model.vectors_in_flight // self._width))
        batch_bytes = 8 * self._width * (model.summary.rows + model.summary.cols)
        self._allowed = max(1, min(self._most, _FIRST_BYTES // batch_bytes))
        self._unsent = deque(range(0, x.count, self._width))
        self._flying: deque[tuple[int, Request]] = deque()
        self._last_answer = time.monotonic()
        self.notices: list[str] = []

    def run(self) -> tuple[Array, int]:
        """A row for each vector, and the version that gave them all. X must not be empty."""
        try:
            while self._unsent or self._flying:
                self._fill()
                start, request = self._flying.popleft()
                for last in self._await(start, request):
                    if last.version != self._y.version:
                        raise ModelReplaced
                    self.notices += last.notices
            return self._y.rows(), self._y.version
        finally:
            for _, request in self._flying:
                request.cancel()

    def _fill(self) -> None:
        while self._unsent and len(self._flying) < self._allowed:
            start = self._unsent.popleft()
            x = self._x.pack(start, self._width)
            message = MULTIPLY.request(model=self._name, x=x, vectors_before=start)
            request = self._client.multiply(message, partial(self._y.write, start), self._timeout)
            self._flying.append((start, request))

    def _await(self, start: int, request: Request) -> list[Message]:
        """The last reply, or none if the batch is to be sent again."""
        try:
            replies = request.result()
        except OutpaceError as error:
            if not self._may_yield(error):
                raise
            self._allowed = 1
            self._unsent.appendleft(start)
            time.sleep(_OVERLOAD_PAUSE_SECONDS)
            return []
        self._last_answer = time.monotonic()
        took = self._last_answer - request.sent
        if took < self._patience / 8:
            self._allowed = min(self._most, 2 * self._allowed)
        elif took > self._patience / 3:
            self._allowed = max(1, self._allowed // 2)
        return replies

    def _may_yield(self, error: OutpaceError) -> bool:
        """Many batches give way to other users of a full cluster, and so keep what they have
        done. A single one has nothing to lose, and fails at once."""
        return (
            error.reason == Reason.OVERLOADED
            and self._x.count > self._width
            and time.monotonic() - self._last_answer < self._patience
        )
