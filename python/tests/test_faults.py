"""Coordinators that die, freeze or are cut off. Each test ends with a whole cluster."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import numpy as np
import pytest
from relay import slow_link

import outpace
from outpace._transport import request

#: Far less than the limit on silence, so that only a move can meet it.
TIMEOUT = 10


@contextmanager
def frozen(cluster, node):
    pid = cluster.pid(node)
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


@contextmanager
def killed(cluster, node):
    os.kill(cluster.pid(node), signal.SIGKILL)
    yield


@contextmanager
def cut_off(cluster, node):
    cluster.run("fault", "partition", node)
    yield


@pytest.mark.parametrize("fault", [frozen, cut_off, killed])
def test_no_product_fails_with_its_coordinator(live, wholes, random, fault):
    x = random.integers(-99, 99, (4, 13, 35))
    with outpace.connect(live.folder, timeout=TIMEOUT) as cluster, ThreadPoolExecutor(4) as pool:
        model = cluster.model("wholes")
        model @ x[0]
        try:
            with fault(live, "coordinator"):
                assert np.array_equal(list(pool.map(model.dot, x)), wholes @ x)
                addresses = f"{live.address()},{live.address('coordinator-2')}"
                with outpace.connect(addresses, credentials=live.credentials) as newcomer:
                    assert np.array_equal(newcomer.model("wholes") @ x[0], wholes @ x[0])
        finally:
            live.heal()


def test_either_coordinator_takes_loads_and_drops(live):
    first, second = (
        outpace.connect(live.address(name), credentials=live.credentials)
        for name in ["coordinator", "coordinator-2"]
    )
    with first, second:
        for value, (writer, reader) in enumerate([(first, second), (second, first)], 2):
            writer.load("shared", [[value]], scheme="uncoded")
            assert (reader.model("shared") @ [1]).tolist() == [value]
            writer.drop("shared")
            with pytest.raises(outpace.BadInputError, match="no model"):
                reader.model("shared")


@pytest.fixture
def lone(small):
    """A model on the cluster that has one coordinator."""
    with outpace.connect(small.folder) as cluster:
        yield cluster.load("lone", [[2, 3]], field="int", scheme="uncoded", storage=1)


def test_a_frozen_coordinator_ends_in_a_timeout(small, lone, monkeypatch):
    with frozen(small, "coordinator"), monkeypatch.context() as impatient:
        with pytest.raises(outpace.OutpaceError, match="within 0.3 s.*said nothing") as late:
            lone.dot([1, 1], timeout=0.3)
        impatient.setattr(request, "SILENCE_SECONDS", 0.6)
        with pytest.raises(outpace.OutpaceError, match="said nothing for 0.6 s") as silent:
            lone @ [1, 1]
        with pytest.raises(outpace.OutpaceError, match="said nothing for 0.6 s"):
            outpace.connect(small.folder)
    assert late.value.reason == silent.value.reason == outpace.Reason.TIMEOUT
    assert (lone @ [1, 1]).tolist() == [5]


def test_a_coordinator_that_waits_for_its_nodes_is_not_silent(small, lone, monkeypatch):
    small.run("fault", "slow", "edge-1", "--by", "4s")
    try:
        with pytest.raises(outpace.OutpaceError) as late:
            lone.dot([1, 1], timeout=0.5)
        assert late.value.reason == outpace.Reason.TIMEOUT
        monkeypatch.setattr(request, "SILENCE_SECONDS", 3.5)
        assert (lone @ [1, 1]).tolist() == [5]
    finally:
        small.run("fault", "heal")


def test_a_slow_link_that_moves_is_not_silent(small, monkeypatch):
    w = np.arange(100_000).reshape(-1, 1)
    with slow_link(small.address(), bytes_per_second=160_000) as address:
        with outpace.connect(address, credentials=small.credentials) as cluster:
            model = cluster.load("long", w, field="int", scheme="uncoded", storage=1)
            # The answer takes 5 s.
            monkeypatch.setattr(request, "SILENCE_SECONDS", 4)
            assert np.array_equal(model @ [3], w @ [3])


def test_a_product_outlasts_a_restart(small, lone):
    os.kill(small.pid("coordinator"), signal.SIGTERM)
    with ThreadPoolExecutor(1) as pool:
        try:
            with pytest.raises(outpace.OutpaceError, match="link to the coordinator was lost"):
                # It serves until it has noticed the signal.
                while True:
                    lone.dot([1, 1], timeout=2)
            with suppress(ProcessLookupError):
                os.kill(small.pid("coordinator"), signal.SIGKILL)
            waiting = pool.submit(lone.dot, [1, 1], timeout=120)
        finally:
            small.heal()
        assert waiting.result().tolist() == [5]
