"""A load ends with products of its own, unless they would use up injected delays."""

import contextlib

import numpy as np
import pytest
from conftest import started

import outpace
from outpace import _cluster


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
