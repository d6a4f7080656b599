"""Tests whether two models are each other's transpose.

The cluster does not know that they belong together, and anybody may replace either. But for random
X and Z, Zᵀ (W X) equals (V Z)ᵀ X only if V is Wᵀ, as in Freivalds' check of a product.
"""

from collections.abc import Callable

import numpy as np

from ._arrays import Array
from ._wire import Message

#: In the exact fields, a wrong pair passes with a chance of about 2 in 2 to the power of this.
_VECTORS = 24

#: Rounding moves the two sides apart by about a third of the sum of the tolerances.
_MARGIN = 2


def are_transposes(
    w: Message, v: Message, times_w: Callable[[Array], Array], times_v: Callable[[Array], Array]
) -> bool:
    """`w` and `v` are summaries. Real models may differ by what their tolerances hide."""
    if (v.rows, v.cols, v.field) != (w.cols, w.rows, w.field):
        return False
    random = np.random.default_rng(0)
    values = np.array([0, 1] if w.field == "gf2" else [-1, 1], np.int8)
    x, z = (random.choice(values, (length, _VECTORS)) for length in (w.cols, w.rows))
    wx, vz = times_w(x), times_v(z)
    if w.field != "real":
        # Sums that overflow do so alike on both sides, and keep their parity.
        difference = z.T @ wx - vz.T @ x
        return not (difference % 2 if w.field == "gf2" else difference).any()
    scale = max(abs(wx).max(), abs(vz).max()) or 1.0
    left, right = z.T @ (wx / scale), (vz / scale).T @ x
    allowed = _MARGIN * (w.tolerance + v.tolerance) * np.linalg.norm(left)
    return bool(np.linalg.norm(left - right) <= allowed)
