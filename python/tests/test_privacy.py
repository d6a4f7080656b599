"""private=, which travels among the parameters of a load."""

import numpy as np
import pytest

import outpace


@pytest.mark.parametrize("field", ["gf2", "int", "real"])
def test_answers_keep_every_bit(cluster, random, field):
    a, x = random.integers(0, 2, (40, 30)), random.integers(0, 2, (30, 7))
    if field != "gf2":
        a, x = a * 77, x * random.integers(-(10**9), 10**9, x.shape)
    hidden = cluster.load("hidden", a, field=field, private=1, storage=1)
    plain = cluster.load("plain", a, field=field, storage=1)
    assert (hidden.private, plain.private) == (1, 0)
    assert {m.name: m.private for m in cluster.models()}["hidden"] == 1
    assert np.array_equal(hidden @ x, plain @ x)
    if field != "real":
        assert np.array_equal(hidden @ x, a @ x % 2 if field == "gf2" else a @ x)


def test_too_little_storage_is_refused_with_one_that_works(cluster):
    with pytest.raises(outpace.BadInputError, match="private=1 has 2 nodes.*give .*storage"):
        cluster.load("cramped", np.eye(30), private=1, storage=0.35)


def test_a_transpose_must_be_as_private(cluster):
    a = [[1, 2], [3, 4]]
    both = cluster.load("pair", a, private=1, storage=1, transpose=True)
    assert both.T.private == 1
    with pytest.warns(outpace.OutpaceWarning, match="lose that promise"):
        cluster.load("pair.T", np.transpose(a), storage=1)
    with pytest.raises(outpace.BadInputError, match="private=1"):
        cluster.model("pair", transpose=True)
