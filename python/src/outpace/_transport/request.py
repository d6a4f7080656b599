"""Sees a request through: its deadline, silence, outages, and moves to another coordinator."""

import enum
import time
from collections.abc import Callable, Collection

from .._errors import (
    ConnectionFailed,
    CoordinatorUnavailable,
    OutpaceError,
    Reason,
    Reconnecting,
    StreamReset,
)
from .._wire import Message
from . import health
from .address import Address
from .call import Call
from .session import Session

#: For the cluster's work on a batch, and for an outage, unless the caller names a timeout.
DEFAULT_TIMEOUT_SECONDS = 30.0

#: A coordinator that is at work on a call says something twice a second.
SILENCE_SECONDS = 25.0

_REDIAL_SECONDS = 0.1
_TICK_SECONDS = 0.25

#: A stream that has been quiet for a whole timeout of at least this may lead nowhere any more.
_SUSPECT_SECONDS = 1.0


class CallKind(enum.Enum):
    """How hard a request is pressed. Each kind tries every coordinator before it fails."""

    #: A load or a drop. It never leaves a coordinator for being silent.
    WRITE = enum.auto()
    #: Leaves a coordinator that has stopped serving.
    READ = enum.auto()
    #: Also waits for a coordinator to come back, until its timeout.
    PRODUCT = enum.auto()


#: Starts a try at none of these coordinators, with this deadline on the monotonic clock, and
#: perhaps on a stream that it shares with no other request.
Start = Callable[[Collection[Address], float | None, bool], Call]


class Request:
    """It is sent as it is made. One thread then asks for the result, or cancels it."""

    def __init__(
        self, session: Session, kind: CallKind, start: Start, timeout: float | None = None
    ) -> None:
        self.sent = time.monotonic()
        self._session = session
        self._kind = kind
        self._start = start
        self._timeout = timeout
        self._deadline = None if timeout is None else self.sent + timeout
        self._failed: dict[Address, OutpaceError] = {}
        self._outage: OutpaceError | None = None
        self._outage_began = self.sent
        self._silence = 0.0
        self._redialled = False
        self._alone = False
        self._call = self._try()

    def result(self) -> list[Message]:
        """The replies of the first try that succeeds."""
        try:
            while True:
                if self._call is None:
                    self._await_next_round()
                else:
                    self._await(self._call)
                    if self._call.error is None:
                        self._session.health.progressed()
                        return self._call.replies
                    self._note_failure(self._call.address, self._call.error)
                self._call = self._try()
        except BaseException:
            self.cancel()
            raise

    def cancel(self) -> None:
        if self._call:
            self._call.cancel(OutpaceError("The request was given up."))

    def _try(self) -> Call | None:
        """None if no coordinator is left to try."""
        try:
            return self._start(self._failed, self._deadline, self._alone)
        except ConnectionFailed:
            return None

    def _note_failure(self, address: Address, error: BaseException) -> None:
        if isinstance(error, StreamReset) and not self._alone and self._kind != CallKind.WRITE:
            # A proxy counts a whole stream as one body. Only alone is a request itself to blame.
            self._alone = True
            return
        self._alone = False
        if not isinstance(error, CoordinatorUnavailable):
            raise error
        if not isinstance(error, Reconnecting):
            self._failed[address] = error
            # A refused connection is not silence: the coordinator is known to be away.
            self._silence = 0

    def _await_next_round(self) -> None:
        """Every coordinator has failed. Raises, unless one may yet come back in time."""
        errors = list(self._failed.values()) or [self._session.endpoint.absent()]
        for error in errors:
            if not isinstance(error, ConnectionFailed):
                raise error
        if self._kind != CallKind.PRODUCT:
            raise errors[0]
        now = time.monotonic()
        if self._outage is None:
            self._outage_began = now
        self._outage = errors[0]
        left = (self._deadline or self._outage_began + DEFAULT_TIMEOUT_SECONDS) - now
        time.sleep(max(0, min(_REDIAL_SECONDS, left)))
        if left <= _REDIAL_SECONDS:
            raise self._late(f"The link to the coordinator was lost. {self._outage}")
        self._failed.clear()

    def _await(self, call: Call) -> None:
        """Returns once the call has ended, which it is made to if another try would do better."""
        last = quiet_since = looked = time.monotonic()
        at_first = heard = call.signs_of_life()
        others: list[Address] | None = None
        tick = health.TICK_SECONDS
        while not call.wait(self._within_deadline(tick)):
            now = time.monotonic()
            # Time in which this process did not run counts for little.
            self._silence += min(now - last, 4 * _TICK_SECONDS)
            if call.signs_of_life() != heard:
                heard, quiet_since = call.signs_of_life(), now
                self._silence, self._outage = 0, None
            last = now
            self._check_patience(call, heard != at_first)
            if others is None or now - looked >= _TICK_SECONDS:
                others, looked = self._others(call.address), now
            tick = health.TICK_SECONDS if others else _TICK_SECONDS
            better = others and self._session.health.better_than(call.address, others, quiet_since)
            if better:
                self._leave(call, better)
            elif self._wants_redial():
                self._redialled = True
                self._leave(call, None)

    def _within_deadline(self, seconds: float) -> float:
        if self._deadline is None:
            return seconds
        return max(0, min(seconds, self._deadline - time.monotonic()))

    def _others(self, ours: Address) -> list[Address]:
        if self._kind == CallKind.WRITE:
            return []
        known = self._session.endpoint.locate()
        return [address for address in known if address != ours and address not in self._failed]

    def _wants_redial(self) -> bool:
        """A quiet stream may lead nowhere any more. A new one gets as long to prove itself."""
        halfway = self._silence >= SILENCE_SECONDS / 2
        return self._kind != CallKind.WRITE and halfway and not self._redialled

    def _leave(self, call: Call, to: Address | None) -> None:
        call.cancel(Reconnecting())
        self._session.move(call.address, to)

    def _check_patience(self, call: Call, heard: bool) -> None:
        if self._silence >= SILENCE_SECONDS:
            self._leave(call, None)
            raise OutpaceError(
                f"The coordinator said nothing for {SILENCE_SECONDS:g} s; check that it is not"
                " paused, and that the network still reaches it.",
                Reason.TIMEOUT,
            )
        if self._deadline is None or time.monotonic() < self._deadline:
            return
        if self._outage:
            raise self._late(f"The link to the coordinator was lost. {self._outage}")
        # Had the cluster been late, the coordinator would have said so just before the deadline.
        if heard and self._silence < 2 * _SUSPECT_SECONDS:
            raise self._late(
                "The coordinator is there, but the request or its answer was still on its way;"
                " raise the timeout, or send less at once."
            )
        if self._silence >= _SUSPECT_SECONDS:
            self._leave(call, None)
        raise self._late("The coordinator said nothing; check that it is running and not paused.")

    def _late(self, hold_up: str) -> OutpaceError:
        seconds = self._timeout or DEFAULT_TIMEOUT_SECONDS
        return OutpaceError(f"No answer came within {seconds:g} s. {hold_up}", Reason.TIMEOUT)
