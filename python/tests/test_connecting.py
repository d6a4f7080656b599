"""Folders, addresses, tokens and TLS."""

import gc
import os
import pickle
import shutil
import socket
import threading

import numpy as np
import pytest

import outpace
from outpace import Reason


def failure_of(call, *arguments, **keywords) -> outpace.OutpaceError:
    with pytest.raises(outpace.OutpaceError) as failure:
        call(*arguments, **keywords)
    return failure.value


def copied(cluster, folder, *names):
    for name in names:
        shutil.copy(cluster.credentials / name, folder)
    return folder


@pytest.fixture
def refusing():
    """An address that is ours, and where nothing listens."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{bound.getsockname()[1]}"


def test_the_user_token_multiplies_but_neither_loads_nor_drops(live, wholes, tmp_path):
    with outpace.connect(live.address(), credentials=copied(live, tmp_path, "user.token")) as user:
        assert np.array_equal(user.model("wholes") @ np.arange(13), wholes @ np.arange(13))
        assert "no admin token" in str(failure_of(user.drop, "wholes"))
        shutil.copy(tmp_path / "user.token", tmp_path / "admin.token")
        for failure in [failure_of(user.drop, "wholes"), failure_of(user.load, "w", [[1]])]:
            assert failure.reason == Reason.DENIED and "user token may not" in str(failure)


def test_the_admin_token_stands_in_for_the_users(live, wholes, tmp_path):
    credentials = copied(live, tmp_path, "admin.token")
    with outpace.connect(live.address().replace("127.0.0.1", "localhost"), credentials=credentials):
        pass
    # As an editor on Windows would save it.
    token = credentials / "admin.token"
    token.write_bytes(b"\xef\xbb\xbf" + token.read_bytes().replace(b"\n", b" \r\n"))
    with outpace.connect(live.address(), credentials=credentials) as admin:
        assert admin.model("wholes").shape == wholes.shape


@pytest.mark.parametrize(
    "content, complaint",
    [
        (None, "no user token"),
        ("format=1\ntoken=00ff\n", "another cluster"),
        ("format=1\ntoken=é\n", "does not hold a token"),
        ("format=1\n", "no line 'token='"),
        ("format=2\ntoken=00ff\n", "newer release"),
    ],
)
def test_a_wrong_token_is_named(live, tmp_path, content, complaint):
    if content:
        (tmp_path / "user.token").write_text(content, encoding="utf-8")
    assert complaint in str(failure_of(outpace.connect, live.address(), credentials=tmp_path))


def test_tls_trusts_the_clusters_certificate_alone(small, live, tmp_path):
    credentials = copied(small, tmp_path, "user.token", "tls.crt")
    with outpace.connect(small.address(), credentials=credentials) as cluster:
        assert failure_of(cluster.model, "absent").reason == Reason.NOT_FOUND
    plain = failure_of(outpace.connect, small.address(), credentials=credentials, insecure=True)
    assert plain.reason == Reason.UNAVAILABLE

    copied(live, tmp_path, "user.token")
    assert "no TLS" in str(failure_of(outpace.connect, live.address(), credentials=credentials))
    outpace.connect(live.address(), credentials=credentials, insecure=True).close()

    (credentials / "tls.crt").write_text("")
    damaged = failure_of(outpace.connect, small.address(), credentials=credentials)
    assert "not a readable certificate" in str(damaged)


def test_a_token_never_leaves_loopback_without_tls(live, monkeypatch):
    elsewhere = [(socket.AF_INET, socket.SOCK_STREAM, 0, "", ("192.0.2.1", 7400))]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *where, **how: elsewhere)
    monkeypatch.setattr("grpc.insecure_channel", lambda *how: pytest.fail("It was dialled."))
    failure = failure_of(outpace.connect, "head:7400", credentials=live.credentials)
    assert failure.reason == Reason.DENIED and "insecure=True" in str(failure)


def test_an_absent_cluster_is_named(live, tmp_path, refusing):
    assert "No cluster is running" in str(failure_of(outpace.connect, tmp_path / "nothing"))
    failure = failure_of(outpace.connect, refusing, credentials=live.credentials)
    assert failure.reason == Reason.UNAVAILABLE and f"answers at {refusing}" in str(failure)


def test_the_first_address_may_be_dead(live, wholes, refusing):
    with outpace.connect(f"{refusing}, {live.address()}", credentials=live.credentials) as cluster:
        assert np.array_equal(cluster.model("wholes") @ np.arange(13), wholes @ np.arange(13))


def test_a_copy_of_a_folder_does_not_reach_the_original(live, tmp_path):
    copy = shutil.copytree(live.folder, tmp_path / "copy", ignore=lambda *_: ["models", "logs"])
    assert "No cluster is running" in str(failure_of(outpace.connect, copy))
    (copy / "hosts.owner").write_text("format=1\ninode=1\npath=%2Fmy+cluster\n")
    assert "is a copy of /my cluster" in str(failure_of(outpace.connect, copy))


@pytest.mark.parametrize("where", ["head:", "head:99999", "a:1,", "::1:7400", 7400, ["a:1"]])
def test_a_bad_address_is_a_value_error(where):
    assert isinstance(failure_of(outpace.connect, where), ValueError)


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), 1e6, "5s"])
def test_a_bad_timeout_is_a_value_error(tmp_path, timeout):
    assert isinstance(failure_of(outpace.connect, tmp_path, timeout=timeout), ValueError)


def test_a_closed_client_says_so(live, wholes):
    with outpace.connect(live.folder) as cluster:
        model = cluster.model("wholes")
        model @ np.arange(13)
    assert "closed" in str(failure_of(model.dot, np.arange(13)))
    assert "closed" in str(failure_of(cluster.models))


def test_a_forgotten_client_closes_itself(live, wholes):
    before = set(threading.enumerate())
    model = outpace.connect(live.folder).model("wholes")
    gc.collect()
    assert np.array_equal(model @ np.arange(13), wholes @ np.arange(13))
    [reader] = [new for new in set(threading.enumerate()) - before if new.name == "outpace-stream"]
    del model
    gc.collect()
    reader.join(60)
    assert not reader.is_alive()


def test_a_client_refuses_to_run_in_a_forked_process(cluster, monkeypatch):
    with monkeypatch.context() as forked:
        forked.setattr(os, "getpid", lambda: -1)
        assert "fork" in str(failure_of(cluster.models))


def test_an_error_can_cross_between_processes():
    copy = pickle.loads(pickle.dumps(outpace.BadInputError("Gone.", Reason.NOT_FOUND)))
    assert isinstance(copy, outpace.BadInputError)
    assert (str(copy), copy.reason) == ("Gone.", Reason.NOT_FOUND)
