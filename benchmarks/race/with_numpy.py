"""No cluster: NumPy in the caller's process, on all cores."""

from collections.abc import Iterator
from contextlib import contextmanager

from system import Loader


@contextmanager
def start(_: str) -> Iterator[Loader]:
    yield lambda w: (w.copy(), None)
