"""Keeps a forked child from using the gRPC that its parent has started.

The child shares gRPC's polling with its parent and its siblings, so they take each other's events,
and hang or abort. Closing every channel first does not help: gRPC ends only in the background, and
some releases keep their polling even then.
"""

import os

from .._errors import OutpaceError

#: The process that made the first client. A forked child inherits the value.
_owner: int | None = None


def claim_grpc() -> None:
    """To be called before any use of gRPC, and before taking a lock that its threads take."""
    global _owner
    _owner = _owner or os.getpid()
    if is_inherited():
        raise OutpaceError(
            "This process was forked from one that has had a client, and gRPC does not survive a"
            " fork; start workers with multiprocessing's 'spawn', and connect in each."
        )


def is_inherited() -> bool:
    return _owner not in (None, os.getpid())
