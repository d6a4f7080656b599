"""One system's turn: it is started, loaded, measured in each condition, and stopped."""

import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from entrants import HERE, Entrant
from plan import Row

Record = dict[str, Any]

_START_SECONDS = 120
_LOAD_SECONDS = 120
_STOP_SECONDS = 5

# After a rank is killed, mpiexec lets the others run for a second before it ends them too.
_AFTER_KILL_SECONDS = 2

# A caller gives up by itself, unless it is stuck outside Python. It has this long to say so.
_GRACE_SECONDS = 2

# The warm-up under a fault, as a share of that for calm workers.
FAULT_WARM_UP = 0.2


@dataclass(frozen=True)
class Rules:
    """Times are in seconds, for each row and condition."""

    rows: Sequence[Row]
    conditions: Sequence[str]
    warm_up: float
    seconds: float
    patience: float


class CallerProcess:
    """The other end of caller.py. Once that has died or hung, every order fails in the same way."""

    def __init__(self, entrant: Entrant, inputs: Path, stack: ExitStack) -> None:
        # Sockets lie in this folder, so its name must be short.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="race")))
        self._log = stack.enter_context(open(folder / "log", "a+", errors="replace"))
        self._failure: Record | None = None
        try:
            self._link = self._start(entrant, inputs, folder, stack)
            self._replies = stack.enter_context(self._link.makefile())
        except (OSError, subprocess.SubprocessError) as error:
            self._fail("did not start", error)

    def ask(self, order: str, row: Row, limit: float, **given: float) -> Record:
        if self._failure:
            return self._failure
        message = {"order": order, "row": str(row), "limit": limit, **given}
        try:
            self._link.settimeout(limit + _GRACE_SECONDS)
            self._link.sendall(json.dumps(message).encode() + b"\n")
            return dict(json.loads(self._replies.readline()))
        except TimeoutError as error:
            return self._fail("hung", error)
        except (OSError, ValueError):
            return self._fail("died", "the caller's process ended")

    def _start(
        self, entrant: Entrant, inputs: Path, folder: Path, stack: ExitStack
    ) -> socket.socket:
        files = str(folder / "files")
        if entrant.up:
            stack.callback(run, [*entrant.down, files], self._log)
            run([*entrant.up, files], self._log).check_returncode()
        server = stack.enter_context(socket.socket(socket.AF_UNIX))
        server.bind(str(folder / "orders"))
        server.listen()
        words = [server.getsockname(), str(inputs), entrant.module, entrant.argument or files]
        caller = [sys.executable, str(HERE / "caller.py"), *words]
        process = subprocess.Popen(
            [*entrant.before_caller, *caller, *entrant.after_caller],
            env={**os.environ, **entrant.environment},
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
            start_new_session=True,
        )
        stack.callback(_stop, process)
        server.settimeout(0.1)
        deadline = time.monotonic() + _START_SECONDS
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(TimeoutError):
                return stack.enter_context(server.accept()[0])
        raise ConnectionError("the caller never reported")

    def _fail(self, failure: str, cause: object) -> Record:
        self._log.seek(0)
        said = " ".join(self._log.read().split())[-400:]
        self._failure = {"failure": failure, "cause": f"{cause}; its log ends: {said}"}
        return self._failure


def take(entrant: Entrant, rules: Rules, inputs: Path) -> Iterator[Record]:
    """A record for each load, and for each row in each condition that the system has."""
    with ExitStack() as stack:
        caller = CallerProcess(entrant, inputs, stack)
        models = {row.shape: row for row in rules.rows}
        victims: set[int] = set()
        # A call that was broken off leaves its model in no state for another.
        broken: dict[str, Record] = {}
        for shape, row in models.items():
            loaded = dict(caller.ask("load", row, _LOAD_SECONDS))
            if victim := loaded.pop("victim", None):
                victims.add(victim)
            if "failure" in loaded:
                broken[shape] = loaded
            yield {"condition": "load", "row": shape, **loaded}

        def ask(order: str, row: Row, **seconds: float) -> Record:
            limit = rules.patience + sum(seconds.values())
            reply = broken.get(row.shape) or caller.ask(order, row, limit, **seconds)
            if "failure" in reply:
                broken[row.shape] = reply
            return reply

        for condition in rules.conditions:
            warm_up = rules.warm_up * (1 if condition == "calm" else FAULT_WARM_UP)
            if condition != "calm" and not victims and not broken:
                continue
            with ExitStack() as fault:
                if condition != "calm":
                    for row in models.values():
                        ask("settle", row, seconds=warm_up)
                if condition == "frozen":
                    fault.callback(_signal, victims, signal.SIGCONT)
                    _signal(victims, signal.SIGSTOP)
                elif condition == "killed":
                    _signal(victims, signal.SIGKILL)
                    time.sleep(_AFTER_KILL_SECONDS)
                for row in rules.rows:
                    measured = ask("measure", row, warm_up=warm_up, seconds=rules.seconds)
                    yield {"condition": condition, "row": str(row), **measured}


def run(command: Sequence[str], log: IO[str] | int) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, timeout=_START_SECONDS
    )


def _signal(pids: set[int], number: signal.Signals) -> None:
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """A caller ends its system when its link closes. What remains is in its process group."""
    for number in signal.SIGTERM, signal.SIGKILL:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_STOP_SECONDS)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, number)
    process.wait()
