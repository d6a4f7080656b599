"""Pieces go straight into the answer, so those of a try that was given up must do no harm."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from outpace import OutpaceError
from outpace._answer import Answer
from outpace._transport.multiply_stream import StreamedCall
from outpace._wire import MULTIPLY, DenseRows


def piece(values, version=1, more=False, cols=4):
    y = DenseRows(type=DenseRows.FLOAT64, rows=1, cols=cols, values=np.float64(values).tobytes())
    return MULTIPLY.reply(y=y, version=version, more=more)


def try_for(answer, vector):
    return StreamedCall(SimpleNamespace(address=None), None, None, partial(answer.write, vector))


def test_a_late_piece_of_an_ended_try_is_not_written():
    answer = Answer(2)
    first, second, other = try_for(answer, 1), try_for(answer, 1), try_for(answer, 0)
    first.take(piece([9, 9], more=True))
    first.end(OutpaceError("given up"))
    other.take(piece([1, 2, 3, 4]))
    second.take(piece([5, 6, 7, 8]))
    first.take(piece([9, 9]))
    assert answer.rows().tolist() == [[1, 2, 3, 4], [5, 6, 7, 8]]


def test_a_piece_of_another_version_and_shape_is_left_out():
    answer = Answer(1)
    try_for(answer, 0).take(piece([1, 2, 3, 4]))
    try_for(answer, 0).take(piece([9] * 6, version=2, cols=6))
    assert (answer.version, answer.rows().tolist()) == (1, [[1, 2, 3, 4]])


def test_a_short_answer_is_an_error():
    with pytest.raises(OutpaceError, match="only a part"):
        try_for(Answer(1), 0).take(piece([1, 2, 3]))
