"""Worker processes. Each case is a program of its own, since a fault may abort or hang it."""

import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from clusters import ROOT

POOL = """
import multiprocessing, sys
import outpace

def work(folder):
    try:
        with outpace.connect(folder) as own:
            return (own.model("wholes") @ range(13)).tolist()
    except outpace.OutpaceError as error:
        return error

if __name__ == "__main__":
    folder, method, parent = sys.argv[1:]
    if parent != "unconnected":
        cluster = outpace.connect(folder)
        model = cluster.model("wholes")
        model @ range(13)
    if parent == "closed":
        cluster.close()
    with multiprocessing.get_context(method).Pool(2) as pool:
        print(*pool.map_async(work, [folder] * 2).get(60), sep="\\n")
    print((model @ range(13)).tolist() if parent == "connected" else work(folder))
"""


def printed_by_pool(live, folder, method: str, parent: str) -> list[str]:
    (folder / "pool.py").write_text(POOL)
    return subprocess.check_output(
        [sys.executable, folder / "pool.py", live.folder, method, parent],
        env=os.environ | {"PYTHONPATH": str(ROOT / "python/src")},
        text=True,
        timeout=120,
    ).splitlines()


@pytest.mark.parametrize("method, parent", [("spawn", "connected"), ("fork", "unconnected")])
def test_workers_connect_by_themselves(live, wholes, tmp_path, method, parent):
    answer = str((wholes @ np.arange(13)).tolist())
    assert printed_by_pool(live, tmp_path, method, parent) == [answer] * 3


@pytest.mark.parametrize("parent", ["connected", "closed"])
def test_a_forked_child_is_refused_and_its_parent_goes_on(live, wholes, tmp_path, parent):
    *workers, afterwards = printed_by_pool(live, tmp_path, "fork", parent)
    assert len(workers) == 2 and all("fork" in line and "'spawn'" in line for line in workers)
    assert afterwards == str((wholes @ np.arange(13)).tolist())


def test_pickling_says_what_to_do_instead(cluster, wholes):
    for holder in [cluster, cluster.model("wholes")]:
        with pytest.raises(TypeError, match="cannot be pickled.*connect in each worker"):
            pickle.dumps(holder)
