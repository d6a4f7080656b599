"""The process that calls one system and holds the clock. It takes orders as lines of JSON."""

import importlib
import json
import signal
import socket
import statistics
import sys
import time
from pathlib import Path
from typing import Any

from plan import Inputs, Row
from system import Loader, Product

_LEAST_CALLS = 3


class Hung(BaseException):
    """A call has outlasted the race's patience. No system's own handler is to swallow this."""


class Caller:
    """Each method is an order."""

    def __init__(self, inputs: Inputs, loader: Loader) -> None:
        self._inputs = inputs
        self._loader = loader
        self._models: dict[str, Product] = {}

    def load(self, row: Row) -> dict[str, Any]:
        """Also times the model's first product, with one vector."""
        w = self._inputs.w(row)
        x = w[0].copy()
        began = time.perf_counter()
        self._models[row.shape], victim = self._loader(w)
        loaded = time.perf_counter()
        self._models[row.shape] @ x
        first = time.perf_counter() - loaded
        return {"load_ms": 1e3 * (loaded - began), "first_ms": 1e3 * first, "victim": victim}

    def settle(self, row: Row, seconds: float) -> dict[str, Any]:
        """Single vectors, during which late workers finish whatever large job they still have."""
        x = self._inputs.x(Row(row.rows, row.cols, 1))
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            self._models[row.shape] @ x
        return {}

    def measure(self, row: Row, warm_up: float, seconds: float) -> dict[str, Any]:
        """Calls alternate between X and -X, so that a stale reply shows as an error."""
        model = self._models[row.shape]
        x = self._inputs.x(row)
        turns = (x, -x)
        calls, slowest = 0, 0.0
        for duration, least in (warm_up, 1), (seconds, _LEAST_CALLS):
            times: list[float] = []
            end = time.perf_counter() + duration
            while len(times) < least or time.perf_counter() < end:
                calls += 1
                began = time.perf_counter()
                y = model @ turns[calls % 2]
                times.append(1e3 * (time.perf_counter() - began))
            slowest = max(slowest, *times)
        return {
            "ms": statistics.median(times),
            "calls": len(times),
            "slowest_ms": slowest,
            "error": self._inputs.error(row, -y if calls % 2 else y),
        }


def _give_up(*_: object) -> None:
    raise Hung


def _obey(caller: Caller, order: str, row: str, limit: float, **given: float) -> object:
    try:
        signal.setitimer(signal.ITIMER_REAL, limit)
        return getattr(caller, order)(Row.parse(row), **given)
    except Hung:
        return {"failure": "hung", "cause": f"not done in {limit:g} s"}
    except (Exception, SystemExit) as error:
        return {"failure": "died", "cause": repr(error)[:300]}
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def main(address: str, inputs: str, module: str, argument: str) -> None:
    signal.signal(signal.SIGALRM, _give_up)
    with importlib.import_module(module).start(argument) as loader:
        caller = Caller(Inputs(Path(inputs)), loader)
        with socket.socket(socket.AF_UNIX) as link:
            link.connect(address)
            for line in link.makefile():
                link.sendall(json.dumps(_obey(caller, **json.loads(line))).encode() + b"\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
