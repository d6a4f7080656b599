"""What a race consists of: rows, the workers' conditions, and each row's numbers."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

WORKERS = 5
CONDITIONS = ("calm", "frozen", "killed")


@dataclass(frozen=True)
class Row:
    """A W of `rows` by `cols`, times so many vectors."""

    rows: int
    cols: int
    vectors: int

    @staticmethod
    def parse(text: str) -> "Row":
        match = re.fullmatch(r"([1-9][0-9]*)x([1-9][0-9]*)x([1-9][0-9]*)", text)
        if not match:
            raise ValueError(f"'{text}' is not a row; write ROWSxCOLSxVECTORS, as in 512x384x1.")
        return Row(*map(int, match.groups()))

    def __str__(self) -> str:
        return f"{self.shape}x{self.vectors}"

    @property
    def shape(self) -> str:
        """Rows of one shape share their W."""
        return f"{self.rows}x{self.cols}"


class Inputs:
    """The same numbers for every system, and their float64 products, in a folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def make(self, row: Row) -> None:
        if not self._file(f"w-{row.shape}").exists():
            np.save(self._file(f"w-{row.shape}"), _normal(row.rows, row.cols))
        w = self.w(row).astype(np.float64)
        x = self.x(row).reshape(row.cols, -1).astype(np.float64)
        np.save(self._file(f"y-{row}"), w @ x)
        np.save(self._file(f"lengths-{row.shape}"), np.linalg.norm(w, axis=1))

    def w(self, row: Row) -> Floats:
        w: Floats = np.load(self._file(f"w-{row.shape}"))
        return w

    def x(self, row: Row) -> Floats:
        return _normal(row.cols) if row.vectors == 1 else _normal(row.cols, row.vectors)

    def error(self, row: Row, y: Floats) -> float:
        """The largest error of an entry, as a share of ‖w‖ ‖x‖ for its row and its vector."""
        x = self.x(row)
        if y.shape != (row.rows, *x.shape[1:]) or not np.isfinite(y).all():
            raise ValueError(f"the answer has the shape {y.shape}, or is not finite")
        misses = np.load(self._file(f"y-{row}"))
        misses -= y.reshape(row.rows, -1)
        misses /= np.load(self._file(f"lengths-{row.shape}"))[:, None]
        return float((np.abs(misses, out=misses).max(axis=0) / np.linalg.norm(x, axis=0)).max())

    def _file(self, name: str) -> Path:
        return self._folder / f"{name}.npy"


def _normal(*shape: int) -> Floats:
    return np.random.default_rng(shape).standard_normal(shape, np.float32)
