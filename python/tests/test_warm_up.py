"""A load ends with products of its own, unless they would use up injected delays."""

import contextlib
from unittest.mock import Mock

import numpy as np
import pytest
from conftest import started

import outpace
from outpace import _cluster, _warm_up
from outpace._wire import DESCRIBE


@pytest.mark.parametrize("flags, warms", [((), True), (("--delay", "exp:1ms"), False)])
def test_only_a_cluster_that_emulates_nothing_is_warmed(tmp_path, monkeypatch, flags, warms):
    asked, warm_up = [], _cluster.warm_up

    def recording(client, model, products):
        asked.append(products)
        warm_up(client, model, min(products, 40))

    monkeypatch.setattr(_cluster, "warm_up", recording)
    with contextlib.contextmanager(started)(tmp_path, "--edges", 1, *flags) as live:
        with outpace.connect(live.folder) as cluster:
            for _ in range(2):
                model = cluster.load("w", np.diag([2, 3]))
            assert (model @ [1, 1]).tolist() == [2, 3]
    # The second load asks for fewer, since the coordinator has counted those of the first.
    assert asked[0] > asked[1] > 0 if warms else asked == [0, 0]


@pytest.mark.parametrize("rows, products", [(4096, 3), (4097, 0)])
def test_a_large_model_is_not_warmed(monkeypatch, rows, products):
    batched = Mock()
    monkeypatch.setattr(_warm_up, "BatchedProduct", batched)
    model = DESCRIBE.reply(summary={"rows": rows, "cols": 4096}, batch_vectors=10)
    _warm_up.warm_up(None, model, 3)
    assert batched.call_count == products
