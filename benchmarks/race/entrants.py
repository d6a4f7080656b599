"""The systems in a race, and the commands that start each."""

import importlib.metadata
import importlib.util
import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from plan import WORKERS

HERE = Path(__file__).resolve().parent

# Five workers with a pool of BLAS threads each would only fight for the cores.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

_OPEN_MPI = {
    # A waiting rank gives up its core at each poll. Otherwise it spins until its time slice ends.
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "PRTE_MCA_oob_tcp_if_include": "lo",
}


class Missing(Exception):
    """A system is not installed. The message says what would provide it."""


@dataclass(frozen=True)
class Entrant:
    """`module` is started with `argument`, or else with a new path for the turn's files. `up` and
    `down` get that path too, and run around the turn. `prepare` runs once, before the race."""

    name: str
    module: str
    version: str
    argument: str | None = None
    environment: Mapping[str, str] = field(default_factory=_ONE_THREAD.copy)
    before_caller: Sequence[str] = ()
    after_caller: Sequence[str] = ()
    prepare: Sequence[str] = ()
    up: Sequence[str] = ()
    down: Sequence[str] = ()


def outpace(name: str, root: Path) -> Entrant:
    """The package and the Python client of a built checkout."""
    package = root.resolve() / "cli/target/outpace"
    launcher = str(package / "bin/outpace")
    if not os.access(launcher, os.X_OK):
        raise Missing(f"{launcher} is not there; run 'mvn package -DskipTests' in {root}")
    for library in "grpc", "google.protobuf":
        _require(library, "grpcio and protobuf")
    built = dict(line.split("=", 1) for line in (package / "VERSION").read_text().splitlines())
    return Entrant(
        name,
        "with_outpace",
        f"{built['version']} ({built['commit']})",
        environment=_ONE_THREAD | {"PYTHONPATH": str(root.resolve() / "python/src")},
        # This makes the class archives, which a first 'cluster up' would make during the turn.
        prepare=[launcher, "bench", "--help"],
        up=[launcher, "cluster", "up", "--edges", str(WORKERS), "--dir"],
        down=[launcher, "cluster", "down", "--dir"],
    )


def from_file(name: str, file: Path) -> Entrant:
    if not file.is_file():
        raise Missing(f"{file} is not a file")
    return Entrant(name, "with_file", file.name, argument=str(file.resolve()))


def sockets() -> Entrant:
    return Entrant("sockets", "with_sockets", _version("numpy"))


def ray() -> Entrant:
    _require("ray", "ray-core")
    return Entrant("ray", "with_ray", _version("ray"))


def mpi() -> Entrant:
    _require("mpi4py", "mpi4py and openmpi")
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    launcher = shutil.which("mpiexec", path=path)
    if launcher is None:
        raise Missing("there is no mpiexec; install openmpi")
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return Entrant(
        "mpi",
        "with_mpi",
        _version("mpi4py"),
        environment=_ONE_THREAD | _OPEN_MPI,
        before_caller=[launcher, *as_root, "--oversubscribe", "--bind-to", "none", "-n", "1"],
        after_caller=[":", "-n", str(WORKERS), sys.executable, str(HERE / "with_mpi.py")],
    )


def numpy() -> Entrant:
    return Entrant("numpy", "with_numpy", _version("numpy"), environment={})


def _require(module: str, packages: str) -> None:
    try:
        found = importlib.util.find_spec(module)
    except ModuleNotFoundError:
        found = None
    if found is None:
        raise Missing(f"{sys.executable} has no {module}; install {packages}")


def _version(library: str) -> str:
    return f"{library} {importlib.metadata.version(library)}"
