import subprocess
from collections.abc import Iterator

import numpy as np
import pytest
from clusters import LAUNCHER, LiveCluster

import outpace


def started(folder, *flags: object, **variables: str) -> Iterator[LiveCluster]:
    assert LAUNCHER.exists(), f"There is no {LAUNCHER}; run 'mvn package -DskipTests' first."
    live = LiveCluster(folder)
    try:
        live.run("cluster", "up", *flags, **variables)
        yield live
    finally:
        live.run("cluster", "down")


@pytest.fixture(scope="session")
def live(tmp_path_factory) -> Iterator[LiveCluster]:
    """The cluster that most tests share. One that harms it must heal it."""
    folder = tmp_path_factory.mktemp("live") / ".outpace"
    yield from started(folder, "--edges", 3, "--coordinators", 2)


@pytest.fixture(scope="session")
def small(tmp_path_factory) -> Iterator[LiveCluster]:
    """One coordinator with TLS and a small heap, and one node."""
    folder = tmp_path_factory.mktemp("small")
    names = ["--tls-name", "localhost,*.Apps.test"]
    subprocess.run([LAUNCHER, "cluster", "credentials", folder / "credentials", *names], check=True)
    yield from started(
        folder,
        *("--edges", 1, "--listen", "0.0.0.0:0", "--advertise", "127.0.0.1"),
        OUTPACE_COORDINATOR_JAVA_OPTS="-Xmx96m",
    )


@pytest.fixture
def cluster(live) -> Iterator[outpace.Cluster]:
    with outpace.connect(live.folder) as client:
        yield client


@pytest.fixture
def random() -> np.random.Generator:
    return np.random.default_rng(1)


@pytest.fixture(scope="session")
def wholes(live) -> np.ndarray:
    """The W of the model 'wholes', which no test changes."""
    w = np.random.default_rng(2).integers(-1000, 1000, (40, 13))
    with outpace.connect(live.folder) as client:
        client.load("wholes", w, field="int", scheme="bd-ir")
    return w
