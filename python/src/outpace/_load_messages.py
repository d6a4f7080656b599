"""The messages of a load."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import RowSource
from ._errors import BadInputError
from ._wire import LOAD, Message


def text(value: object, what: str) -> str:
    if not isinstance(value, str) or not value.isprintable() or len(value) > 1024:
        raise BadInputError(f"{what} is {value!r:.80}; give a short string.")
    return value


def options(
    scheme: str | None,
    field: str | None,
    tolerance: float | None,
    storage: float | Sequence[float] | None,
    speeds: Sequence[float] | None,
    objective: str | None,
    parameters: Mapping[str, object],
) -> dict[str, Any]:
    """The fields of a header. Only the types are checked here; the cluster judges the values."""
    if isinstance(scheme, os.PathLike) or isinstance(scheme, str) and set(scheme) & set("./"):
        raise BadInputError(
            f"'{scheme}' is a scheme file, which only Java reads; load W with 'outpace model load"
            " --scheme FILE', and then use model()."
        )
    words = {"scheme": scheme, "field": field, "objective": objective}
    header: dict[str, Any] = {
        key: text(word, f"The {key}") for key, word in words.items() if word is not None
    }
    if tolerance is not None:
        header["tolerance"] = _floats([tolerance], "tolerance")[0]
    header["storage"] = _floats(storage, "storage")
    header["speeds"] = _floats(speeds, "speeds")
    header["parameters"] = {
        key.replace("_", "-"): text(str(value), key)
        for key, value in parameters.items()
        if value is not None
    }
    return header


def parts(name: str, w: RowSource, chosen: Mapping[str, Any]) -> Iterator[Message]:
    """W is made dense, and packed, only as fast as the link takes it."""
    shape: dict[str, Any] = {"rows": w.count, "cols": w.cols, "beyond_bits": w.beyond_bits()}
    yield LOAD.request(header={"model": name, **shape, **chosen})
    for strip in w.strips():
        yield LOAD.request(strip=strip)


def _floats(given: Any, keyword: str) -> list[float]:
    if given is None:
        return []
    try:
        return [float(value) for value in (given if np.iterable(given) else [given])]
    except (TypeError, ValueError):
        raise BadInputError(f"{keyword}= holds {given!r:.80}; give numbers.") from None
