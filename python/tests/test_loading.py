import tracemalloc

import numpy as np
import pytest
import scipy.sparse

import outpace


@pytest.mark.parametrize(
    "w, field, notice",
    [
        ([[1, 0], [1, 1]], "gf2", 'modulo 2; for ordinary sums.*field="int"'),
        ([[1, 0], [1, -7]], "int", 'exact; for fractional vectors.*field="real"'),
    ],
)
def test_the_values_of_integers_choose_the_field_with_a_warning(cluster, w, field, notice):
    with pytest.warns(outpace.OutpaceWarning, match=notice):
        assert cluster.load("chosen", w, scheme="uncoded").field == field
    with pytest.warns(outpace.OutpaceWarning, match="chosen automatically.*" + notice):
        cluster.model("chosen")


@pytest.mark.filterwarnings("error")
def test_what_the_planner_chose_is_logged_and_no_warning(cluster, random, caplog):
    caplog.set_level("INFO", "outpace")
    for scheme in [None, "auto"]:
        cluster.load("quiet", random.normal(size=(100, 30)), scheme=scheme, tolerance=1e-7)
    assert "The best scheme" in caplog.text and "times the work" in caplog.text


def test_floats_are_real_even_if_they_are_whole(cluster):
    model = cluster.load("floats", np.ones((2, 2)), scheme="uncoded")
    assert model @ [0.25, 1] == pytest.approx([1.25, 1.25], abs=2e-3)


def test_the_last_strip_can_still_widen_the_field(cluster, random):
    w = random.integers(0, 2, (700, 400))
    w[-1, -1] = 300
    model = cluster.load("late", w, scheme="uncoded")
    x = random.integers(0, 2, 400)
    assert model.field == "int" and np.array_equal(model @ x, w @ x)


def test_the_command_line_makes_the_same_model(live, cluster, random, tmp_path):
    w, x = random.normal(size=(50, 30)), random.normal(size=30)
    np.save(tmp_path / "W.npy", w)
    live.run("model", "load", "by-java", tmp_path / "W.npy", "--tolerance", "1e-6")
    theirs, ours = cluster.model("by-java"), cluster.load("by-python", w, tolerance=1e-6)
    assert (ours.scheme, ours.tolerance) == (theirs.scheme, 1e-6)
    assert np.array_equal(ours @ x, theirs @ x)


def test_options_reach_the_planner(cluster, wholes):
    options = dict(storage=[1, 1, 1], speeds=[1, 1, 0.5], objective="p99", outer_rate="1/2")
    model = cluster.load("planned", wholes, field="int", scheme="mds-ir", **options)
    assert outpace.ModelInfo("planned", (40, 13), "int", "mds-ir") in cluster.models()
    assert np.array_equal(model @ np.arange(13), wholes @ np.arange(13))
    with pytest.warns(outpace.OutpaceWarning, match="storage is raised from 0.01"):
        cluster.load("planned", wholes, field="int", scheme="uncoded", storage=0.01)
    assert {each.name: each.code for each in cluster.models()}["planned"] == "none"


@pytest.mark.parametrize("layout", ["coo", "csc", "dia"])
def test_a_sparse_matrix_and_its_transpose(cluster, random, layout):
    sparse = scipy.sparse.diags([2, -3], [0, 4], (30, 20), format=layout, dtype=int)
    model = cluster.load("sparse", sparse, field="int", scheme="uncoded", transpose=True)
    x, z = random.integers(-9, 9, 20), random.integers(-9, 9, (2, 30))
    assert np.array_equal(model @ x, sparse @ x)
    assert np.array_equal(z @ model, z @ sparse)
    assert np.array_equal(cluster.model("sparse", transpose=True).rmatmat(z.T), sparse.T @ z.T)
    assert model.T.T is model and model.T.name == "sparse.T"


@pytest.mark.parametrize("field, one", [("gf2", np.float32(1)), (None, np.int32(2**20))])
def test_neither_end_holds_a_large_w_whole(small, field, one):
    """As it is sent, this W is larger than the coordinator's heap. Without a field it must wait."""
    w = scipy.sparse.eye(2_000, 16_000, 5, dtype=one.dtype, format="csr") * one
    x = np.arange(16_000) % 2
    with outpace.connect(small.folder) as cluster:
        tracemalloc.start()
        model = cluster.load("large", w, field=field, scheme="uncoded", storage=1)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert np.array_equal(model @ x, w @ x)
        cluster.drop("large")
    assert peak < 16 << 20


@pytest.mark.parametrize(
    "w, options, complaint",
    [
        ([1, 2], {}, "two dimensions"),
        (np.ones((0, 3)), {}, "at least one row"),
        (np.ones((3, 0)), {}, "at least one row"),
        (scipy.sparse.coo_matrix((2**31 + 1, 2)), {}, "past the limit"),
        (scipy.sparse.coo_matrix((10**6, 10**6)), {}, "past the limit"),
        ("W.npy", {}, "dtype"),
        ([[1j]], {}, "complex"),
        ([[1, np.inf]], {}, "row 1, column 2 is Infinity"),
        ([[1], [0.5]], {"field": "int"}, "row 2, column 1 is 0.5"),
        ([[1]], {"field": "float"}, "not a field"),
        ([[1]], {"field": "--field real"}, "'--field real' is not a field"),
        ([[1]], {"field": float}, "string"),
        ([[1]], {"scheme": "fastest"}, "not a scheme"),
        ([[1]], {"scheme": "mine.yaml"}, "scheme file"),
        ([[1]], {"tolerance": 0}, "tolerance"),
        ([[1]], {"tolerance": "fine"}, "tolerance"),
        ([[1]], {"storage": float("nan")}, "storage"),
        ([[1]], {"speeds": [-1]}, "speed"),
        ([[1]], {"objective": "best"}, "not an objective"),
        ([[1]], {"outer_rate": 7}, "outer-rate"),
        ([[1]], {"tolerence": 1e-7}, "parameter 'tolerence'"),
    ],
)
def test_a_bad_load_leaves_the_old_model(cluster, wholes, w, options, complaint):
    with pytest.raises(outpace.BadInputError, match=complaint):
        cluster.load("wholes", w, **{"scheme": "uncoded", **options})
    assert np.array_equal(cluster.model("wholes") @ np.arange(13), wholes @ np.arange(13))


@pytest.mark.parametrize("name", ["", "../w", "é", "\udc80", "w" * 65, "w" * 10**6], ids=len)
def test_a_bad_name_is_refused(cluster, name):
    for call in [lambda: cluster.load(name, [[1]]), lambda: cluster.model(name)]:
        with pytest.raises(outpace.BadInputError, match="name"):
            call()


def test_what_the_matrix_raises_reaches_the_caller(cluster):
    class Unreadable(scipy.sparse.csr_matrix):
        def __getitem__(self, rows):
            raise MemoryError("no strip")

    with pytest.raises(MemoryError, match="no strip"):
        cluster.load("unreadable", Unreadable(np.ones((2, 2))), scheme="uncoded")
    assert "unreadable" not in [model.name for model in cluster.models()]


@pytest.mark.parametrize("value, field", [(0.5, "real"), (2, "int")])
def test_a_sparse_w_that_cannot_fit_is_refused_before_it_is_sent(cluster, value, field):
    """Its one entry comes last, after 800 GB of zeros."""
    w = scipy.sparse.coo_matrix(([value], ([999_999], [0])), shape=(1_000_000, 200_000))
    with pytest.raises(outpace.BadInputError, match=f"stored dense.* in the field {field}"):
        cluster.load("huge", w)
