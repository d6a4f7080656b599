"""W.T is a second model, which must never answer for another W."""

import numpy as np
import pytest

import outpace


def matrix(random, field: str) -> np.ndarray:
    if field == "real":
        return random.normal(size=(30, 20))
    return random.integers(0, 2 if field == "gf2" else 1000, (30, 20))


@pytest.mark.parametrize("field", ["gf2", "int", "real"])
def test_a_transpose_that_was_left_behind_is_refused(live, cluster, random, field):
    a, z = matrix(random, field), random.integers(0, 2, 30)
    b = a.copy()
    b[7, 3] = a[7, 3] == 0 if field == "gf2" else a[7, 3] + 1
    options = dict(field=field, scheme="uncoded")
    held = cluster.load("left", a, transpose=True, **options)
    with outpace.connect(live.folder) as other:
        with pytest.warns(outpace.OutpaceWarning, match="'left.T' stays as it was"):
            other.load("left", b, **options)
    for use in [
        lambda: cluster.model("left", transpose=True),
        lambda: held.T @ z,
        lambda: z @ held,
        lambda: held.operator().rmatvec(z),
    ]:
        with pytest.raises(outpace.BadInputError, match="not the transpose.*transpose=True"):
            use()
    cluster.load("left", b, transpose=True, **options)
    expected = z @ b % 2 if field == "gf2" else z @ b
    for model in [held, cluster.model("left", transpose=True)]:
        assert model.T @ z == pytest.approx(expected, abs=0.03)


def test_a_transpose_that_was_replaced_alone_is_refused(cluster):
    held = cluster.load("half", [[1, 2], [3, 4]], field="int", scheme="uncoded", transpose=True)
    cluster.load("half.T", [[1, 2], [3, 4]], field="int", scheme="uncoded")
    with pytest.raises(outpace.BadInputError, match="not the transpose"):
        held.T @ [1, 0]
    assert (held @ [1, 0]).tolist() == [1, 3]


@pytest.mark.parametrize(
    "shape, offset, scale",
    [((1, 1), 0, 1), ((1, 90), 0, 1e200), ((70, 2), 1000, 1e-200), ((9, 9), 0, 0)],
)
def test_a_true_pair_may_be_loaded_apart(cluster, random, shape, offset, scale):
    a = (offset + random.normal(size=shape)) * scale
    cluster.load("apart.T", a.T, scheme="uncoded", tolerance=1e-2)
    cluster.load("apart", a, scheme="uncoded", tolerance=1e-7)
    first = cluster.model("apart", transpose=True).T @ np.eye(shape[0])[0]
    assert first == pytest.approx(a[0], abs=1e-2 * abs(a).sum())
