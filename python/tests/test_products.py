"""Answers, checked against NumPy's own product."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse

import outpace


def test_whole_numbers_are_exact_in_every_shape(cluster, wholes, random):
    model = cluster.model("wholes")
    assert (model.shape, model.dtype, model.tolerance) == ((40, 13), np.int64, 0)
    for shape in [(13,), (13, 1), (13, 10), (13, 57), (13, 0)]:
        x = random.integers(-(10**9), 10**9, shape)
        y = model @ x
        assert y.dtype == np.int64 and y.flags.writeable
        assert np.array_equal(y, wholes @ x)


@pytest.mark.parametrize("dtype", [*"?bBhHiIqQefdg", ">i4", ">f8"])
def test_every_type_of_number_is_taken(cluster, wholes, random, dtype):
    kind = np.dtype(dtype).kind
    least, most = (0, 1) if kind == "b" else (-2000, 2000)
    if kind in "iu":
        least, most = max(np.iinfo(dtype).min, -(2**33)), min(np.iinfo(dtype).max, 2**33)
    x = random.integers(least, most, (13, 3), endpoint=True)
    x[:2, 0] = least, most
    assert np.array_equal(cluster.model("wholes") @ x.astype(dtype), wholes @ x)


def test_lists_views_and_sparse_vectors_are_taken(cluster, wholes, random):
    model = cluster.model("wholes")
    x = random.integers(-9, 9, (26, 24))[::-2, ::2]
    for given in [x, x.tolist(), np.asfortranarray(x), scipy.sparse.coo_matrix(x)]:
        assert np.array_equal(model @ given, wholes @ x)


def test_bits_are_summed_modulo_two(cluster, random):
    w, x = random.integers(0, 2, (51, 77)), random.integers(0, 2, (77, 23))
    model = cluster.load("bits", w.astype(bool), field="gf2", scheme="bd-ir")
    y = model @ x
    assert y.dtype == model.dtype == np.uint8
    assert np.array_equal(y, w @ x % 2)


@pytest.mark.parametrize("tolerance", [None, 1e-7])
def test_real_numbers_keep_their_tolerance(cluster, random, tolerance):
    w, x = random.normal(size=(60, 200)), random.normal(size=(200, 12))
    model = cluster.load("reals", w, scheme="bd-ir", tolerance=tolerance)
    assert (model.field, model.tolerance) == ("real", tolerance or 1e-3)
    bound = model.tolerance * np.outer(np.linalg.norm(w, axis=1), np.linalg.norm(x, axis=0))
    assert (abs(model @ x - w @ x) <= bound).all()


def test_an_answer_that_is_mostly_rounding_is_warned_of_once(cluster, random):
    w, x = 1000 + random.normal(size=(30, 100)), random.normal(size=100)
    model = cluster.load("offset", w, scheme="uncoded")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model @ x
        assert not caught
        model @ (x - x.mean())
        model @ (x - x.mean())
    assert [(each.category, each.filename) for each in caught] == [
        (outpace.OutpaceWarning, __file__)
    ]
    assert "Rounding" in str(caught[0].message) and "tolerance=1e-" in str(caught[0].message)


@pytest.mark.parametrize(
    "x, complaint",
    [
        (np.ones(12), "12 values.*13 columns"),
        (np.ones((2, 13)), "2 values.*13 columns"),
        (np.ones((13, 1, 1)), "shape"),
        (3, "shape"),
        (np.ones(13) * 1j, "complex"),
        (["1"] * 13, "dtype"),
        (None, "dtype"),
        ([[1], [1, 2]], "not an array"),
        (np.ma.masked_equal(np.arange(13), 3), "masked"),
        (np.full(13, np.nan), "In x, entry 1 is NaN"),
        (np.full(13, 2**63, np.uint64), "2\\^53"),
        (np.hstack([np.ones((13, 24)), np.full((13, 1), 0.5)]), 'vector 25.*field="real"'),
    ],
)
def test_bad_vectors_are_value_errors(cluster, wholes, x, complaint):
    model = cluster.model("wholes")
    with pytest.raises(outpace.OutpaceError, match=complaint) as failure:
        model @ x
    assert isinstance(failure.value, ValueError)
    assert np.array_equal(model @ np.arange(13), wholes @ np.arange(13))


def test_threads_share_a_client(cluster, wholes, random):
    model = cluster.model("wholes")
    vectors = random.integers(-99, 99, (100, 13))
    with ThreadPoolExecutor(8) as pool:
        assert np.array_equal(list(pool.map(model.matvec, vectors)), vectors @ wholes.T)


def test_a_model_follows_its_name(cluster):
    model = cluster.load("changing", [[2, 3]], field="int", scheme="uncoded")
    cluster.load("changing", [[1, 1], [2, 5]], field="int", scheme="uncoded")
    assert (model @ [1, 1]).tolist() == [2, 7] and model.shape == (2, 2)
    cluster.load("changing", [[1, 2, 3]], field="int", scheme="uncoded")
    assert (model @ [1, 1, 1]).tolist() == [6]
    cluster.drop("changing")
    with pytest.raises(outpace.OutpaceError, match="no model 'changing'") as failure:
        model @ [1, 1, 1]
    assert failure.value.reason == outpace.Reason.NOT_FOUND


def test_a_model_describes_what_has_its_name_now(live, cluster):
    model = cluster.load("described", [[2, 3]], field="int", scheme="uncoded")
    with outpace.connect(live.folder) as other:
        other.load("described", np.ones((3, 4)), scheme="bd-ir", tolerance=1e-5)
        assert model.shape == (3, 4)
        assert (model.dtype, model.scheme, model.tolerance) == (np.float64, "bd-ir", 1e-5)
        other.load("described", np.ones((5, 4), int), field="gf2", scheme="uncoded")
        assert (model @ np.ones((4, 0))).shape == (5, 0)
    cluster.drop("described")
    assert (model.shape, model.field) == ((5, 4), "gf2")
    cluster.close()
    assert model.shape == (5, 4)


def test_a_product_never_mixes_two_versions(cluster):
    model = cluster.load("mixed", [[2]], field="int", scheme="uncoded")
    replaced = threading.Event()

    class ReplacedHalfway(scipy.sparse.csr_matrix):
        """The vectors are packed batch by batch, which gives the moment."""

        T = property(lambda self: self)

        def __getitem__(self, rows):
            if rows.start > 0 and not replaced.is_set():
                replaced.set()
                cluster.load("mixed", [[3]], field="int", scheme="uncoded")
            return np.ones((rows.stop - rows.start, 1))

    y = model @ ReplacedHalfway(np.ones((5000, 1)))
    assert replaced.is_set() and y.tolist() == [[3] * 5000]


def test_a_wide_product_with_long_answers_fits_a_small_heap(small, random):
    w, x = random.integers(-9, 9, (200_000, 2)), random.integers(-9, 9, (2, 30))
    with outpace.connect(small.folder) as cluster:
        model = cluster.load("tall", w, field="int", scheme="uncoded", storage=1)
        assert np.array_equal(model @ x, w @ x)
        cluster.drop("tall")
