"""A model as a linear operator."""

import inspect
import numbers
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arrays
from ._arrays import Array, MatrixLike, RowSource
from ._batched_product import BatchedProduct, ModelReplaced
from ._errors import BadInputError, OutpaceError, Reason, report
from ._transport.client import InferenceClient
from ._transport.request import CallKind
from ._transpose import are_transposes
from ._wire import Message

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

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

    It stands for whichever model has its name, so `shape`, `field`, `dtype`, `scheme` and
    `tolerance` ask the cluster; without an answer they give what was last known. One product never
    mixes two versions. Get one from `Cluster.load` or `Cluster.model`. It is safe for many threads.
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
        summary = self._current().summary
        return summary.rows, summary.cols

    @property
    def field(self) -> str:
        """gf2 (sums modulo 2), int (exact) or real (fixed point)."""
        return str(self._current().summary.field)

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the answers: uint8, int64 or float64, by the field."""
        return np.dtype(_DTYPES[self.field])

    @property
    def scheme(self) -> str:
        return str(self._current().summary.scheme)

    @property
    def tolerance(self) -> float:
        """Each entry of an answer is within this share of ‖w‖ ‖x‖; 0 in the exact fields."""
        return float(self._current().summary.tolerance)

    @property
    def private(self) -> int:
        """Any so many edge nodes together learn nothing about x or y; 0 if they see them."""
        return int(self._current().summary.private)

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
        y = self._times(vectors, timeout)[0]
        return y.reshape(-1) if given.ndim == 1 else y.T

    def matvec(self, x: MatrixLike) -> Array:
        return self.dot(x)

    def matmat(self, x: MatrixLike) -> Array:
        return self.dot(x)

    def rmatvec(self, x: MatrixLike) -> Array:
        return self.T.dot(x)

    def rmatmat(self, x: MatrixLike) -> Array:
        return self.T.dot(x)

    def operator(self) -> "LinearOperator":
        """The model as SciPy's own type, for what takes no other: `expm_multiply`, `lsq_linear`,
        and sums and products of operators. Its adjoint needs `transpose=True`."""
        from scipy.sparse.linalg import LinearOperator

        summary = self._current().summary
        forward, adjoint = _also_complex(self.dot), _also_complex(self.rmatmat)
        return LinearOperator(
            (summary.rows, summary.cols),
            dtype=_DTYPES[summary.field],
            matvec=forward,
            matmat=forward,
            rmatvec=adjoint,
            rmatmat=adjoint,
        )

    def __matmul__(self, x: MatrixLike) -> Array:
        return self.dot(x)

    def __rmatmul__(self, x: MatrixLike) -> Array:
        return self.T.dot(_arrays.numbers(x, "x").T).T

    def __array__(self, dtype: object = None, copy: object = None) -> Array:
        """SciPy's `op @ W` takes W for an array, and never asks `__rmatmul__`, so it is told here.
        Others get the array of one object by which a sparse `S @ W` knows to ask."""
        linalg, frame = sys.modules.get("scipy.sparse.linalg"), inspect.currentframe()
        caller = frame.f_back.f_locals.get("self") if frame and frame.f_back else None
        if linalg and isinstance(caller, linalg.LinearOperator):
            raise BadInputError(
                "A LinearOperator multiplies only arrays and other operators, and the model"
                f" '{self.name}' is neither; write op @ W.operator()."
            )
        held = np.empty(1, object)
        held[0] = self
        return held.reshape(())

    def __repr__(self) -> str:
        known = self._description.summary
        shape = f"{known.rows} x {known.cols}"
        return f"<outpace.Model '{self.name}': {shape}, {known.field}, {known.scheme}>"

    def _times(self, x: RowSource, timeout: float | None) -> tuple[Array, int]:
        """A row for each vector, and the version that gave them all."""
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
                return y, version

    def _attempt(self, model: Message, x: RowSource, timeout: float | None) -> tuple[Array, int]:
        if x.cols != model.summary.cols:
            raise BadInputError(
                f"The vectors have {x.cols} values, but '{self.name}' has {model.summary.cols}"
                " columns; give a vector of that length, or a matrix with that many rows."
            )
        if x.count == 0:
            model = self._current()
            return np.empty((0, model.summary.rows), _DTYPES[model.summary.field]), model.version
        product = BatchedProduct(self._client, model, x, timeout)
        y, version = product.run()
        # A solver's loop would otherwise be told the same at every step.
        if product.notices and version != self._warned_version:
            self._warned_version = version
            report(product.notices[:1])
        return y, version

    def _current(self) -> Message:
        self._refresh(self._client.timeout)
        return self._description

    def _refresh(self, timeout: float | None) -> None:
        """If this fails, the next product finds out why."""
        try:
            self._description = self._client.describe_again(self.name, timeout, CallKind.READ)
        except OutpaceError:
            pass


class TransposedModel(Model):
    """The model NAME.T as `W.T`. It answers only while it is the transpose of the model NAME."""

    def __init__(self, original: Model, description: Message, loaded_together: bool) -> None:
        super().__init__(original._client, description)
        self._transpose, original._transpose = original, self
        #: The last versions of the original and of this model that were found to match.
        self._matching: tuple[int, int] | None = None
        if loaded_together:
            self._matching = original._description.version, description.version
        else:
            self._check(description.version, self._client.timeout)

    def _times(self, x: RowSource, timeout: float | None) -> tuple[Array, int]:
        while True:
            try:
                y, version = super()._times(x, timeout)
            except BadInputError:
                # The vectors may be meant for the transpose of a newer original.
                self._check(self._description.version, timeout)
                raise
            if self._check(version, timeout):
                return y, version

    def _check(self, version: int, timeout: float | None) -> bool:
        """Raises if the pair does not match. False if this version has been replaced meanwhile."""
        describe = partial(self._client.describe_again, timeout=timeout, kind=CallKind.PRODUCT)
        w = describe(self.T.name)
        if self._matching == (w.version, version):
            return True
        v = describe(self.name)
        self.T._description, self._description = w, v
        if v.summary.private < w.summary.private:
            raise BadInputError(
                f"{self.T} has private={w.summary.private}, which {self} would not keep; load W"
                " again with transpose=True."
            )
        try:
            probes = partial(self._probe, w, timeout), partial(self._probe, v, timeout)
            if not are_transposes(w.summary, v.summary, *probes):
                raise BadInputError(
                    f"{self} is not the transpose of {self.T}, since one was replaced without the"
                    " other; load W again with transpose=True."
                )
        except ModelReplaced:
            return False
        self._matching = w.version, v.version
        return bool(v.version == version)

    def _probe(self, model: Message, timeout: float | None, x: Array) -> Array:
        y, version = BatchedProduct(self._client, model, RowSource(x.T, "x"), timeout).run()
        if version != model.version:
            raise ModelReplaced
        return np.asarray(y.T)


def _also_complex(times: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """SciPy hands complex vectors to a real operator, as in `expm_multiply(-1j * H, v)`."""

    def either(x: Array) -> Array:
        return np.asarray(times(x.real) + 1j * times(x.imag)) if np.iscomplexobj(x) else times(x)

    return either
