"""Real clusters, started with the outpace command."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = Path(os.environ.get("OUTPACE_TEST_LAUNCHER", ROOT / "cli/target/outpace/bin/outpace"))


class LiveCluster:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.credentials = folder / "credentials"

    def run(self, *words: object, **variables: str) -> str:
        command = [str(word) for word in (LAUNCHER, *words, "--dir", self.folder)]
        done = subprocess.run(
            command, env=os.environ | variables, capture_output=True, text=True, timeout=200
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def heal(self) -> dict:
        """Returns the status, once every process serves again."""
        self.run("fault", "heal")
        return self.status()

    def status(self) -> dict:
        return json.loads(self.run("cluster", "status", "--json", "--wait", "2m"))

    def address(self, coordinator: str = "coordinator") -> str:
        lines = (self.folder / f"{coordinator}.address").read_text().splitlines()
        return dict(line.split("=", 1) for line in lines)["address"]

    def pid(self, node: str) -> int:
        lines = (self.folder / "run" / f"{node}.pid").read_text().splitlines()
        return int(dict(line.split("=", 1) for line in lines)["pid"])
