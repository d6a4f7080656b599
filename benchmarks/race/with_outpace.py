"""Outpace's Python client, on a cluster that is up, with every setting at its default."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import outpace
from plan import Floats
from system import Loader, Product


@contextmanager
def start(folder: str) -> Iterator[Loader]:
    lines = Path(folder, "run", "edge-1.pid").read_text().splitlines()
    pid = int(dict(line.split("=", 1) for line in lines)["pid"])
    with outpace.connect(folder) as cluster:

        def load(w: Floats) -> tuple[Product, int]:
            return cluster.load(f"w{len(w)}x{w.shape[1]}", w), pid

        yield load
