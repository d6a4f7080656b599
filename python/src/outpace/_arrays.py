"""NumPy's and SciPy's matrices as packed rows."""

from collections.abc import Iterator
from typing import Any, Protocol, TypeAlias

import numpy as np
import numpy.typing as npt

from ._errors import BadInputError
from ._wire import DenseRows, Message

Array: TypeAlias = npt.NDArray[Any]

_STRIP_BYTES = 1 << 20
_DIMENSION = 1 << 24

_WHOLE_TYPES = [
    (np.iinfo(name), code)
    for name, code in [
        ("int8", DenseRows.INT8),
        ("uint8", DenseRows.UINT8),
        ("int16", DenseRows.INT16),
        ("int32", DenseRows.INT32),
        ("int64", DenseRows.INT64),
    ]
]


class Sparse(Protocol):
    """A sparse matrix or array of SciPy, which this package need not import."""

    def tocsr(self) -> Any: ...


MatrixLike: TypeAlias = npt.ArrayLike | Sparse


class RowSource:
    """A matrix of real numbers whose rows are made dense a few at a time."""

    def __init__(self, matrix: Any, name: str) -> None:
        if matrix.ndim != 2:
            raise BadInputError(f"{name} has the shape {matrix.shape}; give it two dimensions.")
        if max(matrix.shape) > _DIMENSION and name == "W":
            raise BadInputError(
                f"W has the shape {matrix.shape}, past the limit of {_DIMENSION} rows or columns;"
                " split it into several models."
            )
        self._matrix = matrix.tocsr() if _is_sparse(matrix) else matrix
        self.count: int = matrix.shape[0]
        self.cols: int = matrix.shape[1]

    def beyond_bits(self) -> bool:
        """Whether a glance shows a value other than 0 and 1: at the entries, or the first row."""
        values = self._matrix.data if _is_sparse(self._matrix) else np.asarray(self._matrix[:1])
        return bool(values.min(initial=0) < 0 or values.max(initial=0) > 1)

    def pack(self, start: int, count: int) -> Message:
        rows = self._matrix[start:min(self.count, start + count)]
        return _pack(rows.toarray() if _is_sparse(rows) else rows)

    def strips(self) -> Iterator[Message]:
        count = max(1, _STRIP_BYTES // max(1, self.cols * self._matrix.dtype.itemsize))
        return (self.pack(start, count) for start in range(0, self.count, count))


def numbers(given: MatrixLike, name: str) -> Any:
    """An array or a sparse matrix of real numbers. It is not copied if it is one already."""
    if np.ma.isMaskedArray(given) and np.ma.getmaskarray(given).any():  # type: ignore
        raise BadInputError(f"{name} has masked entries; say what they are with .filled().")
    try:
        matrix: Any = given if _is_sparse(given) else np.asarray(given)
    except (TypeError, ValueError, RuntimeError) as error:
        raise BadInputError(f"{name} is not an array ({error}); give it as one.") from None
    if matrix.dtype.kind == "c":
        raise BadInputError(
            f"{name} is complex, but the cluster computes with real numbers; treat its real and"
            " imaginary parts apart."
        )
    if matrix.dtype.kind not in "biuf":
        raise BadInputError(
            f"{name} ({type(given).__name__}) has the dtype {matrix.dtype}, which is not that of"
            " numbers; give an array of floats, integers or booleans."
        )
    return matrix


def _is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocsr")


def _pack(rows: Array) -> Message:
    code, values = _narrowest(rows)
    return DenseRows(type=code, rows=rows.shape[0], cols=rows.shape[1], values=values.tobytes())


def _narrowest(rows: Array) -> tuple[int, Array]:
    """The shortest type on the wire that loses nothing of a float64, and the rows in it."""
    if rows.dtype.kind != "f":
        least, most = int(rows.min(initial=0)), int(rows.max(initial=0))
        if least == 0 and most <= 1:
            return DenseRows.BIT, np.packbits(rows, axis=1, bitorder="little")
        for limits, code in _WHOLE_TYPES:
            if limits.min <= least and most <= limits.max:
                return code, rows.astype(limits.dtype.newbyteorder("<"), copy=False)
    elif rows.dtype.itemsize <= 4:
        return DenseRows.FLOAT32, rows.astype("<f4", copy=False)
    return DenseRows.FLOAT64, rows.astype("<f8", copy=False)
