"""The answer to one product, which the pieces of its batches fill as they arrive."""

import threading

import numpy as np

from ._arrays import Array
from ._errors import OutpaceError
from ._wire import DenseRows, Message

_TYPES = {DenseRows.BIT: "u1", DenseRows.INT64: "<i8", DenseRows.FLOAT64: "<f8"}


class Answer:
    """A row for each vector. A piece is copied while it is still in the processor's cache, and its
    memory serves the next. For many threads, each with rows of its own."""

    def __init__(self, vectors: int) -> None:
        self._vectors = vectors
        self._lock = threading.Lock()
        self._bytes = memoryview(b"")
        self._rows: Array | None = None
        self._row_bytes = 0
        self._bits = 0
        #: That of the first piece. Pieces of any other are left out.
        self.version = 0

    def write(self, first_vector: int, reply: Message, offset: int) -> int:
        """Takes a piece from this offset in its batch's values, and returns its length."""
        piece = reply.y
        with self._lock:
            if self._rows is None:
                self._make_room(piece, reply.version)
        values = piece.values
        if reply.version == self.version:
            end = offset + len(values)
            if not reply.more and end != piece.rows * self._row_bytes:
                raise OutpaceError("The coordinator sent only a part of an answer; try again.")
            start = first_vector * self._row_bytes
            self._bytes[start + offset:start + end] = values
        return len(values)

    def rows(self) -> Array:
        """Once every batch has been answered."""
        assert self._rows is not None
        if self._bits:
            return np.unpackbits(self._rows, axis=1, count=self._bits, bitorder="little")
        return self._rows.astype(self._rows.dtype.newbyteorder("="), copy=False)

    def _make_room(self, piece: Message, version: int) -> None:
        self._bits = piece.cols if piece.type == DenseRows.BIT else 0
        width = (piece.cols + 7) // 8 if self._bits else piece.cols
        self._rows = np.empty((self._vectors, width), _TYPES[piece.type])
        self._bytes = self._rows.data.cast("B")
        self._row_bytes = width * self._rows.itemsize
        self.version = version
