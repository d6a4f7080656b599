"""Times the product that is under way when the client's coordinator is killed or frozen.

Usage: failover.py CLUSTER_DIR OUTPACE_LAUNCHER, on a local cluster with two coordinators
"""

import json
import os
import signal
import subprocess
import sys
import time

import numpy as np

import outpace

TRIALS = 3


def main(folder: str, launcher: str) -> None:
    def run(*words: str) -> bytes:
        return subprocess.check_output([launcher, *words, "--dir", folder])

    x = np.arange(20)
    with outpace.connect(folder) as cluster:
        cluster.load("failover", np.ones((100, 20), int), field="int", scheme="bd-ir")
    for fault in [signal.SIGSTOP, signal.SIGKILL]:
        millis = []
        for _ in range(TRIALS):
            status = json.loads(run("cluster", "status", "--json", "--wait", "1m"))
            addresses = [coordinator["address"] for coordinator in status["coordinators"]]
            # Both coordinators get warm. The last client stays, at the first coordinator.
            for order in [addresses[::-1], addresses]:
                cluster = outpace.connect(",".join(order), credentials=f"{folder}/credentials")
                model = cluster.model("failover")
                for _ in range(100):
                    model.dot(x)
            os.kill(status["coordinators"][0]["pid"], fault)
            start = time.perf_counter()
            if not (model @ x == x.sum()).all():
                sys.exit("The answer is wrong.")
            millis.append(round(1000 * (time.perf_counter() - start)))
            cluster.close()
            run("fault", "heal")
        print(f"{fault.name}: the product took {millis} ms")


if __name__ == "__main__":
    main(*sys.argv[1:])
