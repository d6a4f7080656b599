"""SciPy's solvers, and the examples."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest
from clusters import ROOT
from scipy.linalg import expm
from scipy.optimize import lsq_linear
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import LinearOperator, aslinearoperator, cg, eigsh, expm_multiply, lsqr

import outpace


def test_eigsh_and_cg(cluster, random):
    basis, _ = np.linalg.qr(random.normal(size=(80, 80)))
    w = (basis * np.linspace(1, 3, 80) ** 2) @ basis.T
    model = cluster.load("definite", w, scheme="bd-ir", tolerance=1e-7)
    values = eigsh(model, k=3, v0=np.ones(80), return_eigenvectors=False)
    assert sorted(values) == pytest.approx(np.linalg.eigvalsh(w)[-3:], rel=1e-6)
    b = random.normal(size=80)
    x, failed = cg(model, b, atol=0)
    assert not failed and x == pytest.approx(np.linalg.solve(w, b), abs=1e-4)


def test_lsqr_needs_the_transpose(cluster, random):
    a, b = random.normal(size=(90, 20)), random.normal(size=90)
    model = cluster.load("oblong", a, scheme="bd-ir", tolerance=1e-7, transpose=True)
    assert lsqr(model, b)[0] == pytest.approx(np.linalg.lstsq(a, b, rcond=None)[0], abs=1e-5)
    with pytest.raises(outpace.BadInputError, match="transpose=True"):
        lsqr(cluster.model("oblong"), b)
    cluster.load("oblong", a[:5], scheme="uncoded")
    with pytest.raises(outpace.BadInputError, match="not the transpose"):
        cluster.model("oblong", transpose=True)


def test_the_operator_is_scipys_own(cluster, random, monkeypatch):
    a, x = random.normal(size=(12, 12)) / 4, random.normal(size=(12, 3))
    model = cluster.load("operator", a, scheme="bd-ir", tolerance=1e-9, transpose=True)
    op = model.operator()
    assert isinstance(op, LinearOperator) and (op.shape, op.dtype) == (a.shape, np.float64)
    assert (aslinearoperator(x.T) @ op) @ x == pytest.approx(x.T @ a @ x, abs=1e-6)
    with pytest.raises(outpace.BadInputError, match=r"write op @ W\.operator\(\)"):
        aslinearoperator(x.T) @ model
    assert csr_matrix(x.T) @ model == pytest.approx(x.T @ a, abs=1e-6)
    assert (op.T @ op + 2 * op) @ x == pytest.approx((a.T @ a + 2 * a) @ x, abs=1e-6)
    for factor in [1, -1j]:
        found = expm_multiply(factor * op, x, traceA=factor * np.trace(a))
        assert found == pytest.approx(expm(factor * a) @ x, abs=1e-6)

    shapes, times = [], outpace.Model._times
    monkeypatch.setattr(
        outpace.Model, "_times", lambda w, x, *more: shapes.append(x.count) or times(w, x, *more)
    )
    assert op @ x == pytest.approx(a @ x, abs=1e-6) and op.H @ x == pytest.approx(a.T @ x, abs=1e-6)
    assert shapes == [3, 3], "a matrix is one product, and not one for each column"


def test_bounded_least_squares(cluster, random):
    a, b = random.normal(size=(30, 4)), random.normal(size=30)
    op = cluster.load("bounded", a, scheme="bd-ir", tolerance=1e-9, transpose=True).operator()
    expected = lsq_linear(a, b, (0, 1))
    assert expected.active_mask.any()
    assert lsq_linear(op, b, (0, 1), tol=1e-7).x == pytest.approx(expected.x, abs=1e-4)


@pytest.mark.parametrize("example", ["power_iteration", "least_squares"])
def test_an_example_converges_and_plots(live, tmp_path, example):
    pytest.importorskip("matplotlib")
    plot = tmp_path / "errors.svg"
    script = ROOT / "examples/python" / f"{example}.py"
    printed = subprocess.check_output(
        [sys.executable, script, live.folder, "--steps", "60", "--warm-up", "0", "--plot", plot],
        env=os.environ | {"PYTHONPATH": str(ROOT / "python/src")},
        text=True,
    )
    errors = dict(re.findall(r"(\S+): error (\S+)", printed))
    assert errors.keys() == {"bd-ir", "uncoded"}
    assert all(float(error) < 2e-3 for error in errors.values())
    assert all(label in plot.read_text() for label in [*errors, "Wall clock"])
