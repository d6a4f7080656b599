"""Finds a matrix's leading eigenvector on a cluster, coded and uncoded, and plots the error.

    outpace cluster up --delay exp:30ms
    python3 power_iteration.py .outpace --plot power-iteration.svg
"""

from collections.abc import Iterator

import numpy as np

import outpace
import race
from race import Vector

SIZE = 600


def power_iteration(w: outpace.Model) -> Iterator[Vector]:
    x = np.ones(w.shape[1])
    while True:
        y = w @ x
        x = y / np.linalg.norm(y)
        yield x


def main() -> None:
    # The eigenvalues are 1, then 0.85 and below, so each step leaves at most 0.85 of the error.
    basis, _ = np.linalg.qr(np.random.default_rng(1).normal(size=(SIZE, SIZE)))
    eigenvalues = np.append(1, np.linspace(0.85, 0, SIZE - 1))
    leading = basis[:, 0]
    race.run(
        race.Problem(
            name="power-iteration",
            title=f"Power iteration on a {SIZE} × {SIZE} matrix",
            error_label="Sine of the angle to the eigenvector",
            matrix=(basis * eigenvalues) @ basis.T,
            needs_transpose=False,
            solve=power_iteration,
            error=lambda x: float(np.linalg.norm(x - (x @ leading) * leading)),
        )
    )


if __name__ == "__main__":
    main()
