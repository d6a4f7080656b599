"""Where coordinators listen."""

import ipaddress
import re
import socket
from dataclasses import dataclass

from .._errors import BadInputError

_FORM = re.compile(r"(?:\[([0-9A-Fa-f:.]+)\]|([\w.-]+)):(\d{1,5})", re.ASCII)


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    @staticmethod
    def parse(text: str) -> "Address":
        match = _FORM.fullmatch(text.strip())
        if not match or int(match[3]) > 65_535:
            raise BadInputError(
                f"'{text}' is not an address; write HOST:PORT, as in 127.0.0.1:7400."
            )
        return Address(match[1] or match[2], int(match[3]))

    def on_loopback(self) -> "Address | None":
        """The same with a numeric host, if that is on loopback. Raises OSError if it has none."""
        found = socket.getaddrinfo(self.host, self.port, type=socket.SOCK_STREAM)
        # Java, and so a coordinator that listens on a name, prefers IPv4.
        host = str(min(found, key=lambda entry: entry[0] != socket.AF_INET)[4][0])
        return Address(host, self.port) if ipaddress.ip_address(host).is_loopback else None

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"
