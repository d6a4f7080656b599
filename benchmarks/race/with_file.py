"""Somebody else's workers: the class `PlainMds` of a Python file."""

import runpy
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from plan import Floats
from system import Loader, Product


@contextmanager
def start(file: str) -> Iterator[Loader]:
    workers = runpy.run_path(file)["PlainMds"]
    with ExitStack() as stack:

        def load(w: Floats) -> tuple[Product, int]:
            model = stack.enter_context(workers(w))
            return model, model.pids[0]

        yield load
