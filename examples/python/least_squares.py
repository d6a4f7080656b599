"""Minimises ‖A x − b‖ by gradient descent on a cluster, coded and uncoded, and plots the error.

    outpace cluster up --delay exp:30ms
    python3 least_squares.py .outpace --plot least-squares.svg
"""

from collections.abc import Iterator

import numpy as np

import outpace
import race
from race import Vector

ROWS, COLS = 1000, 300


def gradient_descent(a: outpace.Model, b: Vector, step: float) -> Iterator[Vector]:
    x = np.zeros(a.shape[1])
    while True:
        x = x - step * (a.T @ (a @ x - b))
        yield x


def main() -> None:
    random = np.random.default_rng(1)
    matrix = random.normal(size=(ROWS, COLS))
    b = matrix @ random.normal(size=COLS) + 0.1 * random.normal(size=ROWS)
    best, _, _, singular_values = np.linalg.lstsq(matrix, b, rcond=None)
    step = 1 / float(singular_values[0]) ** 2
    race.run(
        race.Problem(
            name="least-squares",
            title=f"Least squares by gradient descent on a {ROWS} × {COLS} matrix",
            error_label="Relative distance to the solution",
            matrix=matrix,
            needs_transpose=True,
            solve=lambda a: gradient_descent(a, b, step),
            error=lambda x: float(np.linalg.norm(x - best) / np.linalg.norm(best)),
        )
    )


if __name__ == "__main__":
    main()
