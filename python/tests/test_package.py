"""The package as its users get it."""

import os
import re
import shutil
import signal
import subprocess
import sys
import venv

import pytest
from clusters import ROOT

#: The build tools and the dependencies are this Python's own, so nothing is downloaded.
OFFLINE = ["--quiet", "--no-index", "--no-build-isolation", "--disable-pip-version-check"]

EIGENVALUES = """
import sys
import numpy as np
import outpace
from scipy.sparse.linalg import eigsh

assert outpace.__file__.startswith(sys.prefix)
a = np.random.default_rng(1).normal(size=(150, 150))
a = a @ a.T
with outpace.connect(".outpace") as cluster:
    w = cluster.load("installed", a, scheme="bd-ir", tolerance=1e-7)
    found = np.sort(eigsh(w, k=3, v0=np.ones(150))[0])
np.testing.assert_allclose(found, np.linalg.eigvalsh(a)[-3:], rtol=1e-6)
"""


def run(*command: object, **how) -> str:
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        list(map(str, command)), env=variables, capture_output=True, text=True, timeout=200, **how
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def python(tmp_path):
    """That of a new virtual environment."""
    venv.create(tmp_path / "venv", system_site_packages=True, symlinks=True)
    return tmp_path / "venv/bin/python"


def test_the_descriptors_are_those_of_inference_proto(tmp_path):
    run(ROOT / "python/update-descriptors.sh", tmp_path / "fresh")
    shipped = (ROOT / "python/src/outpace/inference.binpb").read_bytes()
    assert shipped == (tmp_path / "fresh").read_bytes(), "Run python/update-descriptors.sh."


def test_the_wheel_finds_eigenvalues_with_a_node_dead(live, python, tmp_path):
    source = shutil.copytree(ROOT / "python", tmp_path / "source")
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--no-deps", "-w", tmp_path, source)
    run(python, "-m", "pip", "install", *OFFLINE, *tmp_path.glob("outpace-*-py3-none-any.whl"))
    assert list(tmp_path.glob("venv/lib/*/site-packages/outpace/py.typed"))
    os.kill(live.pid("edge-2"), signal.SIGKILL)
    try:
        run(python, "-c", EIGENVALUES, cwd=live.folder.parent)
    finally:
        live.heal()


def test_a_git_url_installs_and_runs_the_lines_in_the_docs(live, python):
    url = f"git+file://{ROOT}#subdirectory=python"
    run(python, "-m", "pip", "install", *OFFLINE, url)
    names = ["python/README.md", "docs/clients.md"]
    pages = [(ROOT / name).read_text() for name in names]
    programs = [code for page in pages for code in re.findall(r"```python\n(.*?)```", page, re.S)]
    assert programs
    for program in programs:
        printed = run(python, "-c", program, cwd=live.folder.parent)
        assert printed.splitlines() == re.findall(r"print\(.*# (.*)", program)
