"""inference.proto as a program in another language meets it, without the client's care."""

import queue
import struct

import grpc
import pytest
from grpc import StatusCode

from outpace import _wire
from outpace._wire import LOAD, MULTIPLY, DenseRows


@pytest.fixture
def call(live):
    token = (live.credentials / "admin.token").read_text().split("token=")[1].strip()
    metadata = [("authorization", f"Bearer {token}")]
    with grpc.insecure_channel(live.address(), [("grpc.enable_http_proxy", 0)]) as channel:

        def stream(method: _wire.Method, requests):
            start = channel.stream_stream(
                method.path, method.request.SerializeToString, method.reply.FromString
            )
            return start(iter(requests), metadata=metadata, timeout=60)

        yield stream


def int8(rows: int, cols: int, size: int | None = None):
    values = b"\x02" * (rows * cols if size is None else size)
    return DenseRows(type=DenseRows.INT8, rows=rows, cols=cols, values=values)


def header(name: str = "raw", **fields):
    return LOAD.request(header={"model": name, "rows": 2, "cols": 3, "scheme": "uncoded", **fields})


def test_a_bad_request_ends_alone_and_the_stream_ends_after_the_last_answer(call, wholes):
    complaints = {
        "element type 0": dict(),
        "element type 99": dict(x=DenseRows(type=99, rows=1, cols=13)),
        "0 x 13": dict(x=int8(0, 13)),
        "-1 x -13": dict(x=int8(-1, -13)),
        "has 12 bytes": dict(x=int8(1, 13, 12)),
        "has 0 bytes": dict(x=int8(2**30, 2**30, 0)),
        "length of x is 12": dict(x=int8(1, 12)),
        "at most 1024": dict(x=int8(1025, 13)),
        "negative": dict(x=int8(1, 13), timeout_nanos=-1),
        "cannot name a model": dict(x=int8(1, 13), model="/"),
    }
    requests = [
        MULTIPLY.request(**{"id": number, "model": "wholes", **fields})
        for number, fields in enumerate([*complaints.values(), dict(x=int8(1024, 13))], 1)
    ]
    replies = {reply.id: reply for reply in call(MULTIPLY, requests)}
    for number, complaint in enumerate(complaints, 1):
        assert replies[number].error.code == StatusCode.INVALID_ARGUMENT.value[0]
        assert complaint in replies[number].error.message
    y = replies[len(requests)].y
    assert (y.type, y.rows, y.cols) == (DenseRows.INT64, 1024, 40)
    assert y.values == struct.pack("<40q", *(2 * wholes.sum(axis=1))) * 1024


@pytest.mark.parametrize("field", ["", "int"])
@pytest.mark.parametrize(
    "strips, complaint",
    [
        ([], "ended after 0 rows"),
        ([int8(1, 3)], "ended after 1 rows"),
        ([int8(1, 3), int8(2, 3)], "does not fit after 1 rows"),
        ([int8(2, 4)], "does not fit"),
        ([int8(2, 3, 5)], "has 5 bytes"),
        ([None], "out of order"),
    ],
)
def test_a_malformed_upload_stores_nothing(call, cluster, field, strips, complaint):
    parts = [header() if strip is None else LOAD.request(strip=strip) for strip in strips]
    with pytest.raises(grpc.RpcError) as failure:
        list(call(LOAD, [header(field=field), *parts]))
    assert failure.value.code() == StatusCode.INVALID_ARGUMENT
    assert complaint in failure.value.details()
    assert "raw" not in [model.name for model in cluster.models()]


@pytest.mark.parametrize("field", ["", "int"])
def test_a_drop_calls_off_an_upload(call, cluster, field):
    parts = queue.SimpleQueue()
    parts.put(header("dropped", field=field))
    replies = call(LOAD, iter(parts.get, None))
    # Until the load has begun, there is nothing to drop.
    while not replies.done():
        try:
            cluster.drop("dropped")
            break
        except ValueError:
            continue
    parts.put(LOAD.request(strip=int8(2, 3)))
    parts.put(None)
    with pytest.raises(grpc.RpcError) as failure:
        list(replies)
    assert failure.value.code() == StatusCode.NOT_FOUND
    assert "dropped" not in [model.name for model in cluster.models()]
