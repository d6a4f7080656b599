"""Five Ray actors. W is cut into five blocks, and each actor holds its own and the next one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from plan import WORKERS, Floats
from system import Loader

# Ray sends a smaller argument inside the call, and would store a larger one again for each call.
_INLINE_BYTES = 100 << 10


class Worker:
    def __init__(self) -> None:
        self._models: list[Floats] = []

    def store(self, blocks: Floats) -> tuple[int, int]:
        self._models.append(blocks)
        return len(self._models) - 1, os.getpid()

    def multiply(self, model: int, x: Floats) -> Floats:
        return self._models[model] @ x


class Replicas:
    """An actor that is busy with an earlier job gets the present one when it has finished."""

    def __init__(self, ray: Any, actors: list[Any], w: Floats) -> None:
        self._ray = ray
        self._actors = dict(enumerate(actors))
        self._rows = len(w)
        self._busy: dict[object, int] = {}
        blocks = np.split(np.pad(w, ((0, -len(w) % WORKERS), (0, 0))), WORKERS)
        pairs = (np.vstack([blocks[i], blocks[(i + 1) % WORKERS]]) for i in range(WORKERS))
        stored = ray.get([actor.store.remote(pair) for actor, pair in zip(actors, pairs)])
        self._model, self.first_pid = stored[0]

    def __matmul__(self, x: Floats) -> Floats:
        ray = self._ray
        argument = x if x.nbytes < _INLINE_BYTES else ray.put(x)
        asked: set[int] = set()
        blocks: dict[int, Floats] = {}
        while len(blocks) < WORKERS:
            for worker in self._actors.keys() - asked - set(self._busy.values()):
                self._busy[self._actors[worker].multiply.remote(self._model, argument)] = worker
                asked.add(worker)
            [reply], _ = ray.wait(list(self._busy))
            worker = self._busy.pop(reply)
            if worker not in asked:
                continue
            try:
                pair = ray.get(reply)
                half = len(pair) // 2
                blocks[worker], blocks[(worker + 1) % WORKERS] = pair[:half], pair[half:]
            except ray.exceptions.RayActorError:
                del self._actors[worker]
        return np.concatenate([blocks[block] for block in range(WORKERS)])[: self._rows]


@contextmanager
def start(folder: str) -> Iterator[Loader]:
    _stay_on_this_machine(Path(folder))
    import ray

    ray.init(
        address="local",
        num_cpus=1,
        num_gpus=0,
        include_dashboard=False,
        log_to_driver=False,
        _temp_dir=folder,
        _system_config={"task_events_report_interval_ms": 0, "enable_metrics_collection": False},
    )
    try:
        actors = [ray.remote(num_cpus=0)(Worker).remote() for _ in range(WORKERS)]
        ray.get([actor.__ray_ready__.remote() for actor in actors])

        def load(w: Floats) -> tuple[Replicas, int]:
            replicas = Replicas(ray, actors, w)
            return replicas, replicas.first_pid

        yield load
    finally:
        ray.shutdown()


def _stay_on_this_machine(home: Path) -> None:
    """Must come before Ray is imported."""
    os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
    # Otherwise Ray looks for its address on the route to a public name server, and listens there.
    os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] = "0"
    # Without this file Ray asks three clouds' metadata services, even with statistics off.
    home.mkdir()
    (home / "ray_bootstrap_config.yaml").write_text("provider: {type: local}\n")
    os.environ["HOME"] = str(home)
