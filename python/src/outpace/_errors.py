"""Failures and notices, in the caller's terms."""

import enum
import inspect
import logging
import re
import warnings
from collections.abc import Collection, Iterable

import grpc


class Reason(enum.Enum):
    """Why a call did not succeed. Later releases may add reasons."""

    BAD_INPUT = enum.auto()
    NOT_FOUND = enum.auto()
    DENIED = enum.auto()
    UNAVAILABLE = enum.auto()
    OVERLOADED = enum.auto()
    TIMEOUT = enum.auto()
    STALE = enum.auto()
    FAILED = enum.auto()


class OutpaceError(Exception):
    """A call that did not succeed. The message gives the cause and the remedy."""

    def __init__(self, message: str, reason: Reason = Reason.FAILED) -> None:
        super().__init__(message)
        self.reason = reason


class BadInputError(OutpaceError, ValueError):
    """The caller's arguments cannot work, so trying again will not help."""

    def __init__(self, message: str, reason: Reason = Reason.BAD_INPUT) -> None:
        super().__init__(message, reason)


class CoordinatorUnavailable(OutpaceError):
    """This coordinator cannot serve the call, but another may."""


class ConnectionFailed(CoordinatorUnavailable):
    """The connection failed, as against the coordinator refusing something."""

    def __init__(self, message: str, reason: Reason = Reason.UNAVAILABLE) -> None:
        super().__init__(message, reason)


class Reconnecting(ConnectionFailed):
    """This client left the connection itself, so the request is simply sent again."""

    def __init__(self) -> None:
        super().__init__("The client dialled the cluster anew; try again.")


class StreamReset(OutpaceError):
    """Something cut one stream of a sound connection, as a proxy does at its limit on a body."""

    def __init__(self, how: str) -> None:
        super().__init__(
            f"The call was cut off on its way ({how}), most likely by a proxy that limits the size"
            " of a request; in nginx, set 'client_max_body_size 0', as deploy/nginx/outpace.conf"
            " does.",
            Reason.UNAVAILABLE,
        )


class OutpaceWarning(UserWarning):
    """A model or an answer may not be what its caller expects."""


_REASONS = {
    grpc.StatusCode.INVALID_ARGUMENT: Reason.BAD_INPUT,
    grpc.StatusCode.NOT_FOUND: Reason.NOT_FOUND,
    grpc.StatusCode.UNAUTHENTICATED: Reason.DENIED,
    grpc.StatusCode.PERMISSION_DENIED: Reason.DENIED,
    grpc.StatusCode.UNAVAILABLE: Reason.UNAVAILABLE,
    grpc.StatusCode.FAILED_PRECONDITION: Reason.UNAVAILABLE,
    grpc.StatusCode.RESOURCE_EXHAUSTED: Reason.OVERLOADED,
    grpc.StatusCode.DEADLINE_EXCEEDED: Reason.TIMEOUT,
    grpc.StatusCode.ABORTED: Reason.STALE,
}
_REASONS_BY_NUMBER = {code.value[0]: reason for code, reason in _REASONS.items()}

_QUOTED = re.compile(r"((?<!\w)'[^']*')")
_WORD_FLAG = re.compile(r"--(field|scheme|objective) (gf2|int|real|mean|p99|auto|\w+-i?r)\b")
_NUMBER_FLAG = re.compile(r"--(tolerance|storage|private) (\d+(?:\.\d+)?(?:[eE]-?\d+)?)(?![,/]?\d)")
_BARE_FLAG = re.compile(r"--(field|scheme|objective|tolerance|storage|speeds|private)\b")


def as_keywords(sentence: str) -> str:
    """The cluster names the command line's flags, which are keyword arguments here. What it quotes
    is the caller's own text or a whole command, and stays."""
    parts = _QUOTED.split(sentence)
    for index in range(0, len(parts), 2):
        part = _WORD_FLAG.sub(r'\1="\2"', parts[index])
        parts[index] = _BARE_FLAG.sub(r"\1=", _NUMBER_FLAG.sub(r"\1=\2", part))
    return "".join(parts)


def refusal(status_code: int, message: str) -> OutpaceError:
    """The error for what the coordinator has answered."""
    reason = _REASONS_BY_NUMBER.get(status_code, Reason.FAILED)
    kind = OutpaceError
    if reason in (Reason.BAD_INPUT, Reason.NOT_FOUND):
        kind = BadInputError
    elif status_code == grpc.StatusCode.UNAVAILABLE.value[0]:
        kind = CoordinatorUnavailable
    return kind(as_keywords(message), reason)


def closed() -> OutpaceError:
    return OutpaceError("The client is closed; connect again.")


def report(notices: Iterable[str], explanations: Collection[str] = ()) -> None:
    """Logs explanations, and warns of the rest, at the line outside this package that led here."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for notice in notices:
        if notice in explanations:
            logging.getLogger("outpace").info("%s", as_keywords(notice))
        else:
            warnings.warn(as_keywords(notice), OutpaceWarning, stacklevel=level)
