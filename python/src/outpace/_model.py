"""A model as a linear operator."""

import numbers
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Array, MatrixLike, RowSource
from ._batched_product import BatchedProduct, ModelReplaced
from ._errors import BadInputError, OutpaceError, Reason, warn
from ._transport.client import InferenceClient
from ._wire import Message

_DAY_SECONDS = 86_400
_DTYPES = {"gf2": np.uint8, "int": np.int64, "real": np.float64}


def checked_timeout(timeout: float | None) -> float | None:
    if timeout is None:
        return None
    if not isinstance(timeout, numbers.Real) or not 0 < float(timeout) <= _DAY_SECONDS:
        raise BadInputError(
            f"The timeout is {timeout!r}; give a number of seconds above zero, of at most a day."
        )
    return float(timeout)


class Model:
    """A matrix W that a cluster holds, for `W @ X` and for SciPy's iterative solvers.

    It stands for whichever model has its name. One product never mixes two versions. Get one from
    `Cluster.load` or `Cluster.model`. It is safe for many threads.
    """

    ndim = 2

    #: Has NumPy leave `x @ W` to this class.
    __array_ufunc__ = None

    def __init__(self, client: InferenceClient, description: Message) -> None:
        self._client = client
        self._description = description
        self._transpose: Model | None = None
        self._warned_version: int | None = None

    @property
    def name(self) -> str:
        return str(self._description.summary.name)

    @property
    def shape(self) -> tuple[int, int]:
        summary = self._description.summary
        return summary.rows, summary.cols

    @property
    def field(self) -> str:
        """gf2 (sums modulo 2), int (exact) or real (fixed point)."""
        return str(self._description.summary.field)

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the answers: uint8, int64 or float64, by the field."""
        return np.dtype(_DTYPES[self.field])

    @property
    def scheme(self) -> str:
        return str(self._description.summary.scheme)

    @property
    def tolerance(self) -> float:
        """Each entry of an answer is within this share of ‖w‖ ‖x‖; 0 in the exact fields."""
        return float(self._description.summary.tolerance)

    @property
    def T(self) -> "Model":
        """The transpose, which is a model of its own."""
        if self._transpose is None:
            raise BadInputError(
                f"The transpose of '{self.name}' is a second model, which this one does not have;"
                " pass transpose=True to load() and to model()."
            )
        return self._transpose

    def dot(self, x: MatrixLike, *, timeout: float | None = None) -> Array:
        """W x for a vector, or W X for a matrix with a column for each vector.

        `timeout` is in seconds for each batch, and replaces that of `connect`.
        """
        timeout = checked_timeout(timeout) or self._client.timeout
        given = _arrays.numbers(x, "x")
        if given.ndim not in (1, 2):
            raise BadInputError(
                f"x has the shape {given.shape}; give a vector, or a matrix with a column for each."
            )
        vectors = RowSource(given.reshape(1, given.shape[0]) if given.ndim == 1 else given.T, "x")
        y = self._times(vectors, timeout)
        return y.reshape(-1) if given.ndim == 1 else y.T

    def matvec(self, x: MatrixLike) -> Array:
        return self.dot(x)

    def matmat(self, x: MatrixLike) -> Array:
        return self.dot(x)

    def rmatvec(self, x: MatrixLike) -> Array:
        return self.T.dot(x)

    def rmatmat(self, x: MatrixLike) -> Array:
        return self.T.dot(x)

    def __matmul__(self, x: MatrixLike) -> Array:
        return self.dot(x)

    def __rmatmul__(self, x: MatrixLike) -> Array:
        return self.T.dot(_arrays.numbers(x, "x").T).T

    def __repr__(self) -> str:
        rows, cols = self.shape
        return f"<outpace.Model '{self.name}': {rows} x {cols}, {self.field}, {self.scheme}>"

    def _pair(self, transpose: "Model") -> None:
        if transpose.shape != self.shape[::-1] or transpose.field != self.field:
            raise BadInputError(
                f"{transpose} is not the transpose of {self}; load both with transpose=True."
            )
        self._transpose, transpose._transpose = transpose, self

    def _times(self, x: RowSource, timeout: float | None) -> Array:
        while True:
            known = self._description
            try:
                y, version = self._attempt(known, x, timeout)
            except ModelReplaced:
                self._refresh(timeout)
            except BadInputError as error:
                # The vectors may be meant for a newer version than the one remembered.
                if error.reason == Reason.NOT_FOUND:
                    raise
                self._refresh(timeout)
                if self._description.version == known.version:
                    raise
            else:
                if version != known.version:
                    self._refresh(timeout)
                return y

    def _attempt(self, model: Message, x: RowSource, timeout: float | None) -> tuple[Array, int]:
        if x.cols != model.summary.cols:
            raise BadInputError(
                f"The vectors have {x.cols} values, but '{self.name}' has {model.summary.cols}"
                " columns; give a vector of that length, or a matrix with that many rows."
            )
        if x.count == 0:
            return np.empty((0, model.summary.rows), self.dtype), model.version
        product = BatchedProduct(self._client, model, x, timeout)
        y, version = product.run()
        # A solver's loop would otherwise be told the same at every step.
        if product.notices and version != self._warned_version:
            self._warned_version = version
            warn(product.notices[:1])
        return y, version

    def _refresh(self, timeout: float | None) -> None:
        """If this fails, the next product finds out why."""
        try:
            self._description = self._client.describe(self.name, timeout)
        except OutpaceError:
            pass
