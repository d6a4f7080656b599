"""Ordinary products at the end of a load, so that the caller's first ones are quick."""

import time

import numpy as np

from ._arrays import RowSource
from ._batched_product import BatchedProduct, ModelReplaced
from ._errors import OutpaceError
from ._transport.client import InferenceClient
from ._wire import Message

_MOST_SECONDS = 3.0

#: Beside a larger model's products the cluster's own slowness matters less, and its load is long.
_MOST_ENTRIES = 1 << 24

#: Every so many products fill this share of a batch, since longer messages take other code.
_WIDER = (32, 1.0), (4, 1 / 16)


def warm_up(client: InferenceClient, model: Message, products: int) -> None:
    """The model is loaded whatever happens here, so a failure only ends the warm-up."""
    if model.summary.rows * model.summary.cols > _MOST_ENTRIES:
        return
    end = time.monotonic() + _MOST_SECONDS
    ones = np.ones(model.summary.cols, np.float32 if model.summary.field == "real" else np.uint8)
    for count in range(1, products + 1):
        if time.monotonic() > end:
            return
        share = max((share for every, share in _WIDER if count % every == 0), default=0)
        width = max(1, int(share * model.batch_vectors))
        x = RowSource(np.broadcast_to(ones, (width, len(ones))), "x")
        try:
            BatchedProduct(client, model, x, _MOST_SECONDS).run()
        except (OutpaceError, ModelReplaced):
            return
