"""The race of benchmarks/race, at a size that takes seconds."""

import json
import subprocess
import sys
from pathlib import Path

from clusters import ROOT

# Its one worker is needed for every product, and it answers for the wrong vector.
FRAGILE = """
import subprocess

class PlainMds:
    def __init__(self, w):
        self.w = w
        self.worker = subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.pids = [self.worker.pid]

    def __matmul__(self, x):
        self.worker.stdin.write(b".")
        self.worker.stdin.flush()
        self.worker.stdout.read(1)
        return self.w @ abs(x)

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.worker.kill()
"""


def race(folder: Path, *options: str) -> tuple[dict, subprocess.CompletedProcess]:
    file = folder / "race.json"
    brief = ["--rounds", "1", "--warm-up", "0.05", "--seconds", "0.02", "--json", str(file)]
    done = subprocess.run(
        [sys.executable, ROOT / "benchmarks/race", *brief, *options],
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    results = json.loads(file.read_text())["results"]
    return {(r["system"], r["condition"], r["row"]): r for r in results}, done


def test_every_system_answers_in_every_condition(tmp_path: Path) -> None:
    rows = ["101x24x1", "101x24x7"]
    results, done = race(tmp_path, "--systems", "outpace,sockets,numpy", "--rows", ",".join(rows))

    assert "Skipping" not in done.stderr
    for row in rows:
        for condition in "calm", "frozen", "killed":
            assert 0 < results["outpace", condition, row]["error"] < 1e-3, done.stderr
            assert 0 < results["sockets", condition, row]["error"] < 1e-5, done.stderr
        assert results["numpy", "calm", row]["ms"] > 0
        assert ("numpy", "frozen", row) not in results
    assert "| One worker killed | outpace | sockets | numpy | outpace / sockets |" in done.stdout
    assert "| First product of 101 × 24 |" in done.stdout


def test_wrong_hung_and_missing_systems_are_reported(tmp_path: Path) -> None:
    (tmp_path / "fragile.py").write_text(FRAGILE)
    results, done = race(
        tmp_path,
        *("--systems", "outpace", "--outpace", f"unbuilt={tmp_path}"),
        *("--rival", f"fragile={tmp_path / 'fragile.py'}", "--conditions", "calm,frozen"),
        *("--rows", "7x24x1", "--patience", "2"),
    )

    assert results["fragile", "calm", "7x24x1"]["error"] > 0.01
    assert "| 7 × 24, 1 vector | hung (1 of 1) |" in done.stdout
    assert "Skipping unbuilt" in done.stderr
