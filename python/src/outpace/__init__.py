"""A client of Outpace clusters, which compute y = W x without waiting for slow nodes.

    with outpace.connect(".outpace") as cluster:
        W = cluster.load("w", array, tolerance=1e-7)
        Y = W @ X
        values, vectors = scipy.sparse.linalg.eigsh(W, k=3)
"""

from ._cluster import Cluster, ModelInfo, connect
from ._errors import BadInputError, OutpaceError, OutpaceWarning, Reason
from ._model import Model

__all__ = [
    "BadInputError",
    "Cluster",
    "Model",
    "ModelInfo",
    "OutpaceError",
    "OutpaceWarning",
    "Reason",
    "connect",
]
