"""Tells a coordinator that is frozen or cut off from one that is slow.

Silence alone proves nothing, since the client or its link may be what is slow. A coordinator counts
as frozen only once it has been overtaken: another has answered a health check that was sent well
after the one that it still owes. The Java client has the same rule.
"""

import math
import threading
import time

import grpc

from .._errors import OutpaceError
from .address import Address
from .endpoint import Endpoint

#: How long a call is quiet before the first check, and how often its waiter then looks.
TICK_SECONDS = 0.02

_LONGEST_GAP_SECONDS = 0.2

#: How often the others are asked without doubt, so that their connections are ready.
_STANDBY_GAP_SECONDS = 1.0

#: By how much the other's check must be the later one. A slow past raises that only so far.
_LEAST_LEAD_SECONDS = 0.04
_MOST_LEAD_SECONDS = 0.5

#: How long an answer is believed without being given again.
_VERDICT_SECONDS = 1.0

#: A connection that has been quiet for this long may lead nowhere any more.
_STALE_SECONDS = 5.0

_CHECK = "/grpc.health.v1.Health/Check"

#: A HealthCheckResponse whose field 1, the status, is 1.
_SERVING = b"\x08\x01"


class _HealthProbe:
    """gRPC's health check of one coordinator, on a connection of its own."""

    def __init__(self, endpoint: Endpoint, address: Address) -> None:
        self._endpoint = endpoint
        self._address = address
        self._channel: grpc.Channel | None = None
        self._check: grpc.Future | None = None
        self._asked = -math.inf
        self._arrived: list[float] = []
        self._answered = -math.inf
        self._serving = False

        #: The longest recent round trip. Each quicker one takes a quarter off it.
        self._round_trip = 0.0
        self._owed_since = math.inf
        self._proven = -math.inf

    def ask(self, gap: float) -> None:
        """Sends a check, unless one is on its way or the last was sent less than this long ago."""
        now = time.monotonic()
        if now - self._asked >= _STALE_SECONDS:
            self.close()
        elif self._check is not None or now - self._asked < gap:
            return
        self._asked, self._owed_since = now, min(now, self._owed_since)
        try:
            self._channel = self._channel or self._endpoint.dial(self._address)
        except OutpaceError:
            self._note(False, now)
            return
        arrived = self._arrived = []
        self._check = self._channel.unary_unary(_CHECK).future(b"")
        self._check.add_done_callback(lambda _: arrived.append(time.monotonic()))

    def collect(self) -> None:
        """Takes the answer, if it has come. A refused connection is one too: not serving."""
        if self._check is not None and self._arrived:
            check, self._check = self._check, None
            broken = check.cancelled() or check.exception() is not None
            self._note(not broken and check.result() == _SERVING, self._arrived[0])
            if broken:
                self.close()

    def _note(self, serving: bool, when: float) -> None:
        self._serving, self._answered, self._owed_since = serving, when, math.inf
        self._proven = self._asked if serving else -math.inf
        took = min(when - self._asked, _MOST_LEAD_SECONDS / 2)
        self._round_trip = max(took, 0.75 * self._round_trip)

    def in_doubt(self) -> bool:
        return self._owed_since < math.inf or self._said(serving=False)

    def loses_to(self, other: "_HealthProbe", quiet_since: float, vain_moves: int) -> bool:
        """Each move that brought no answer doubles the lead, so that coordinators which all stall
        now and then cannot pass a long request around for ever."""
        if not other._said(serving=True) or other._proven < quiet_since:
            return False
        lead = max(_LEAST_LEAD_SECONDS, 2 * self._round_trip) * (1 << min(vain_moves, 8))
        overtaken = other._proven - max(self._owed_since, quiet_since) >= lead
        return overtaken or self._said(serving=False)

    def _said(self, serving: bool) -> bool:
        return self._serving == serving and time.monotonic() - self._answered < _VERDICT_SECONDS

    def close(self) -> None:
        self._check = None
        if self._channel is not None:
            self._channel.close()
            self._channel = None


class HealthMonitor:
    """The probes of all coordinators. For many threads."""

    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint = endpoint
        self._lock = threading.Lock()
        self._probes: dict[Address, _HealthProbe] = {}
        self._vain_moves = 0
        self._closed = False

    def better_than(
        self, ours: Address, others: list[Address], quiet_since: float
    ) -> Address | None:
        """The coordinator to move to, if any. It never waits, so ask again at every tick."""
        with self._lock:
            if self._closed:
                return None
            own = self._probe(ours)
            doubt = own.in_doubt()
            own.ask(min((time.monotonic() - quiet_since) / 8, _LONGEST_GAP_SECONDS))
            for address in others:
                other = self._probe(address)
                if own.loses_to(other, quiet_since, self._vain_moves):
                    return address
                other.ask(0 if doubt else _STANDBY_GAP_SECONDS)
        return None

    def moved(self) -> None:
        self._vain_moves += 1

    def progressed(self) -> None:
        """Some call has got its answer."""
        self._vain_moves = 0

    def _probe(self, address: Address) -> _HealthProbe:
        if address not in self._probes:
            self._probes[address] = _HealthProbe(self._endpoint, address)
        self._probes[address].collect()
        return self._probes[address]

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for probe in self._probes.values():
                probe.close()
