"""Tells a coordinator that is frozen or cut off from one that is slow, by asking them all."""

import math
import threading
import time

import grpc

from ._address import Address
from ._endpoint import Endpoint
from ._errors import OutpaceError

#: A call that has waited this long starts the asking, which is then repeated no more often.
FIRST_SECONDS = 0.04

_RAREST_SECONDS = 0.25
_LEAST_PATIENCE_SECONDS = 0.05
_MOST_OWN_PATIENCE_SECONDS = 0.6
_ROUND_TRIPS = 4
_PROBE_TIMEOUT_SECONDS = 5

_CHECK = "/grpc.health.v1.Health/Check"

#: A HealthCheckResponse whose field 1, the status, is 1.
_SERVING = b"\x08\x01"


class _Probe:
    """gRPC's health check of one coordinator, on a connection of its own."""

    def __init__(self, endpoint: Endpoint, address: Address) -> None:
        self._endpoint = endpoint
        self._address = address
        self._channel: grpc.Channel | None = None
        self._broken = False
        self._asked = -math.inf
        self._waiting = False
        self._answered = -math.inf
        self._serving = False
        self.round_trip = 0.0

    def ask(self, period: float) -> None:
        """Asks again, unless the last question is younger than this or still open."""
        if self._waiting or time.monotonic() - self._asked < period:
            return
        if self._broken:
            self.close()
        self._asked = time.monotonic()
        try:
            self._channel = self._channel or self._endpoint.dial(self._address)
        except OutpaceError:
            self._serving, self._answered = False, self._asked
            return
        self._waiting, self._broken = True, False
        check = self._channel.unary_unary(_CHECK).future(b"", timeout=_PROBE_TIMEOUT_SECONDS)
        check.add_done_callback(self._take)

    def _take(self, check: grpc.Future) -> None:
        now = time.monotonic()
        self._broken = check.cancelled() or check.exception() is not None
        self._serving = not self._broken and check.result() == _SERVING
        if not self._broken:
            # A slow round trip is forgotten only gradually.
            self.round_trip = max(now - self._asked, self.round_trip / 2)
        self._answered, self._waiting = now, False

    def says(self, serving: bool, since: float) -> bool:
        """Whether this is what it last answered, and after that moment."""
        return self._serving == serving and self._answered >= since

    def unanswered_seconds(self) -> float:
        return time.monotonic() - self._asked if self._waiting else 0

    def close(self) -> None:
        if self._channel is not None:
            self._channel.close()
            self._channel = None


class Health:
    """The probes of all coordinators. For many threads."""

    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint = endpoint
        self._lock = threading.Lock()
        self._probes: dict[Address, _Probe] = {}
        self._closed = False

    def better_than(self, ours: Address, others: list[Address], since: float) -> Address | None:
        """Another coordinator that serves while ours does not, for a call that waits `since`.

        It never waits, so ask again and again. A slow link delays the others' answers too, and a
        long request does not delay a health check, so neither is a reason to move.
        """
        now = time.monotonic()
        period = min(_RAREST_SECONDS, max(FIRST_SECONDS, (now - since) / 4))
        with self._lock:
            if self._closed:
                return None
            for address in (ours, *others):
                if address not in self._probes:
                    self._probes[address] = _Probe(self._endpoint, address)
                self._probes[address].ask(period)
            own = self._probes[ours]
            for address in others:
                other = self._probes[address]
                patience = max(
                    _LEAST_PATIENCE_SECONDS,
                    _ROUND_TRIPS * other.round_trip,
                    min(_MOST_OWN_PATIENCE_SECONDS, _ROUND_TRIPS * own.round_trip),
                )
                lost = own.says(False, since) or own.unanswered_seconds() > patience
                if lost and other.says(True, since) and other.unanswered_seconds() <= patience:
                    return address
        return None

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for probe in self._probes.values():
                probe.close()
