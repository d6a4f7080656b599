"""How to reach a cluster: its addresses, its tokens and its certificate."""

import re
from dataclasses import dataclass
from pathlib import Path

import grpc

from .._errors import ConnectionFailed, OutpaceError, Reason, StreamReset, refusal
from .._wire import MESSAGE_BYTES
from . import certificate, cluster_folder
from .address import Address

#: The name to ask for, unless the certificate names the host that is dialled.
_TLS_NAME = "outpace"

_CHANNEL_OPTIONS = (
    ("grpc.max_receive_message_length", MESSAGE_BYTES),
    ("grpc.enable_http_proxy", 0),
    ("grpc.enable_retries", 0),
    ("grpc.service_config_disable_resolution", 1),
    # A new channel must make a new connection, and not inherit an old one's back-off.
    ("grpc.use_local_subchannel_pool", 1),
    # This is also how long connecting may take. The limit on silence is to come first.
    ("grpc.min_reconnect_backoff_ms", 60_000),
)

_BROKEN = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED, grpc.StatusCode.UNKNOWN)

#: gRPC reports a failed connection with the status that a coordinator may also send. Only the
#: coordinator's come with a whole sentence.
_SENTENCE = re.compile(r"[A-Z].*; .*\.")

#: A proxy refuses with an HTTP status until the coordinator has answered, and later with a reset.
_CUT_OFF = re.compile(r"RST_STREAM(?: with error code \d+)?|status: 413")


@dataclass(frozen=True)
class Endpoint:
    """With no addresses, it follows those in the folder, which may change."""

    folder: Path
    addresses: tuple[Address, ...]
    credentials: Path
    insecure: bool

    def locate(self) -> list[Address]:
        """The coordinators' addresses at this moment; perhaps none."""
        return list(self.addresses) or cluster_folder.coordinators_of(self.folder)

    def absent(self) -> ConnectionFailed:
        if self.addresses:
            where = ",".join(map(str, self.addresses))
            return ConnectionFailed(
                f"No coordinator answers at {where}; check the address, and that the cluster is up."
            )
        return ConnectionFailed(
            f"No cluster is running in {self.folder}; start one with 'outpace cluster up', or give"
            " another folder or HOST:PORT."
        )

    def authorization(self, admin: bool) -> list[tuple[str, str]]:
        """A call's metadata. The admin token stands in for a missing user token."""
        names = ["admin"] if admin else ["user", "admin"]
        for file in (self.credentials / f"{name}.token" for name in names):
            if file.exists():
                token = cluster_folder.read_setting(file, "token")
                if not (token.isascii() and token.isalnum()):
                    raise OutpaceError(
                        f"{file} does not hold a token; copy it again from the cluster.",
                        Reason.DENIED,
                    )
                return [("authorization", f"Bearer {token}")]
        raise OutpaceError(
            f"There is no {names[0]} token in {self.credentials}; copy {names[0]}.token from the"
            " cluster's credentials folder, or name that folder with credentials=.",
            Reason.DENIED,
        )

    def dial(self, address: Address) -> grpc.Channel:
        """A channel of the caller's own. It connects when it is first used."""
        if self.insecure:
            return grpc.insecure_channel(f"dns:///{address}", _CHANNEL_OPTIONS)
        if self._certificate.exists():
            return self._dial_with_tls(address)
        try:
            local = address.on_loopback()
        except (OSError, UnicodeError):
            raise self.absent() from None
        if local is None:
            raise OutpaceError(
                f"{address} is beyond loopback and there is no certificate at {self._certificate};"
                " copy it from the cluster's credentials folder, or pass insecure=True.",
                Reason.DENIED,
            )
        return grpc.insecure_channel(f"dns:///{local}", _CHANNEL_OPTIONS)

    def explain(self, error: grpc.RpcError, heard: bool) -> OutpaceError:
        """Why a call ended. `heard` is whether the coordinator had said anything on it."""
        code, details = error.code(), error.details() or ""
        if code == grpc.StatusCode.UNIMPLEMENTED:
            return OutpaceError(
                "The coordinator lacks a call that this package needs; upgrade the cluster."
            )
        cut_off = _CUT_OFF.search(details)
        if cut_off and code in (grpc.StatusCode.INTERNAL, grpc.StatusCode.UNKNOWN):
            return StreamReset(cut_off[0])
        if code not in _BROKEN or _SENTENCE.fullmatch(details):
            return refusal(code.value[0], details)
        if heard:
            return ConnectionFailed(
                "The connection to the coordinator broke; see with 'outpace cluster status' that"
                " it is running, and try again."
            )
        if "handshake" in details.lower() and self._certificate.exists() and not self.insecure:
            return ConnectionFailed(
                f"The coordinator does not hold the certificate {self._certificate}, or speaks no"
                " TLS; copy that again from the cluster's credentials folder, or pass"
                " insecure=True if the cluster was started with --insecure."
            )
        return self.absent()

    @property
    def _certificate(self) -> Path:
        return self.credentials / "tls.crt"

    def _dial_with_tls(self, address: Address) -> grpc.Channel:
        try:
            pem = self._certificate.read_bytes()
            # This also refuses an empty file, for which gRPC would trust the public authorities.
            named = certificate.names(pem, address.host)
        except (OSError, ValueError):
            raise OutpaceError(
                f"{self._certificate} is not a readable certificate; copy the cluster's again.",
                Reason.DENIED,
            ) from None
        # The certificate is pinned, so any address may serve it. But an ingress routes by its name.
        name = address.host if named else _TLS_NAME
        options = (*_CHANNEL_OPTIONS, ("grpc.ssl_target_name_override", name))
        return grpc.secure_channel(f"dns:///{address}", grpc.ssl_channel_credentials(pem), options)
