"""What the race needs of a system. Each `with_*` module has a `start` that gives a `Loader`."""

from collections.abc import Callable
from typing import Protocol

from plan import Floats


class Product(Protocol):
    def __matmul__(self, x: Floats, /) -> Floats:
        """W times a vector, or times the columns of a matrix."""


# Stores W. Beside the model it gives the process of its first worker, which holds W's first rows.
Loader = Callable[[Floats], tuple[Product, int | None]]
