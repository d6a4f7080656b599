"""What the two solvers share: their flags, and a race of coded against uncoded with its plot."""

import argparse
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import numpy.typing as npt
from matplotlib import rc_context
from matplotlib.figure import Figure

import outpace

Vector = npt.NDArray[np.float64]

COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"]
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Problem:
    """`solve` yields an estimate after each step, and `error` judges one."""

    name: str
    title: str
    error_label: str
    matrix: Vector
    needs_transpose: bool
    solve: Callable[[outpace.Model], Iterator[Vector]]
    error: Callable[[Vector], float]


def run(problem: Problem) -> None:
    parser = argparse.ArgumentParser(description=problem.title)
    parser.add_argument("cluster", nargs="?", default=".outpace", help="its folder, or HOST:PORT")
    parser.add_argument("--schemes", default="bd-ir,uncoded", help="default: %(default)s")
    parser.add_argument("--steps", type=int, default=100, help="default: %(default)s")
    parser.add_argument("--warm-up", type=int, default=20, help="steps that are not timed")
    parser.add_argument("--plot", type=Path, default=Path(f"{problem.name}.svg"))
    flags = parser.parse_args()
    if flags.steps < 1 or flags.warm_up < 0:
        parser.error("give --steps of 1 or more, and --warm-up of 0 or more")
    if flags.plot.suffix not in (".svg", ".png", ".pdf") or not flags.plot.parent.is_dir():
        parser.error("give --plot an .svg, .png or .pdf file in a folder that exists")
    warnings.showwarning = lambda message, *where, **more: print(message, file=sys.stderr)
    try:
        with outpace.connect(flags.cluster) as cluster:
            curves = {
                scheme: time_steps(cluster, problem, scheme, flags.warm_up, flags.steps)
                for scheme in flags.schemes.split(",")
            }
    except outpace.OutpaceError as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, ValueError) else 1)
    for scheme, (seconds, errors) in curves.items():
        print(f"{scheme}: error {errors[-1]:.1e} after {len(errors)} steps and {seconds[-1]:.2f} s")
    plot(problem, curves, flags.plot)


def time_steps(
    cluster: outpace.Cluster, problem: Problem, scheme: str, warm_up: int, steps: int
) -> tuple[list[float], list[float]]:
    """The wall clock and the error after each step. The errors are computed afterwards."""
    model = cluster.load(
        f"example-{problem.name}",
        problem.matrix,
        scheme=scheme,
        tolerance=TOLERANCE,
        transpose=problem.needs_transpose,
    )
    try:
        list(islice(problem.solve(model), warm_up))
        start = time.perf_counter()
        timed = [(time.perf_counter() - start, x) for x in islice(problem.solve(model), steps)]
    finally:
        cluster.drop(model.name)
        if problem.needs_transpose:
            cluster.drop(model.T.name)
    return [seconds for seconds, _ in timed], [problem.error(x) for _, x in timed]


def plot(problem: Problem, curves: dict[str, tuple[list[float], list[float]]], file: Path) -> None:
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.set_prop_cycle(color=COLOURS)
    for scheme, (seconds, errors) in curves.items():
        axes.semilogy(seconds, errors, label=scheme, linewidth=2)
    axes.set(title=problem.title, xlabel="Wall clock (s)", ylabel=problem.error_label)
    axes.set_xlim(left=0)
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(file)
