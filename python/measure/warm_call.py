"""Times a warm call from Python and from Java, in turns, on a 10,000 x 384 real W.

Usage: warm_call.py CLUSTER_DIR OUTPACE_LIB_DIR
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import outpace

ROUNDS = 3


def python_millis(model: outpace.Model, vectors: int, calls: int) -> float:
    x = np.random.default_rng(1).uniform(-1, 1, (model.shape[1], vectors))
    millis = []
    for _ in range(2 * calls):
        start = time.perf_counter()
        model.dot(x)
        millis.append(1000 * (time.perf_counter() - start))
    return statistics.median(millis[calls:])


def java_millis(folder: str, lib: str, model: str, vectors: int, calls: int) -> float:
    source = Path(__file__).with_name("WarmCall.java")
    command = ["java", "-cp", f"{lib}/*", str(source), folder, model, str(vectors), str(calls)]
    return float(subprocess.run(command, check=True, capture_output=True).stdout)


def main(folder: str, lib: str) -> None:
    with outpace.connect(folder) as cluster:
        w = np.random.default_rng(1).normal(size=(10_000, 384))
        model = cluster.load("warm-call", w, scheme="bd-ir")
        python_millis(model, 1, 300)
        for vectors, calls in [(1, 400), (10, 100)]:
            java, python = [], []
            for _ in range(ROUNDS):
                java.append(java_millis(folder, lib, model.name, vectors, calls))
                python.append(python_millis(model, vectors, calls))
            added = statistics.median(python) - statistics.median(java)
            print(
                f"{vectors} vectors: medians of {np.round(java, 2)} ms in Java and"
                f" {np.round(python, 2)} ms in Python, which adds {added:.2f} ms"
            )
        cluster.drop(model.name)


if __name__ == "__main__":
    main(*sys.argv[1:])
