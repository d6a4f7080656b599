"""The host names in a certificate, for which the standard library has no public reader."""

import base64
import re
from collections.abc import Iterator

_PEM = re.compile(rb"-----BEGIN CERTIFICATE-----([^-]*)")

# Tags and an object identifier of RFC 5280, in DER.
_EXTENSIONS = 0xA3
_DNS_NAME = 0x82
_SUBJECT_ALT_NAME = bytes([0x55, 0x1D, 0x11])


def names(pem: bytes, host: str) -> bool:
    """Whether the first certificate has this host among its DNS names, itself or by a wildcard.

    Raises ValueError if there is no certificate.
    """
    found = _PEM.search(pem)
    if not found:
        raise ValueError("no certificate")
    wanted = {host.lower(), re.sub(r"^[^.]+\.", "*.", host.lower())}
    return any(name.lower() in wanted for name in _dns_names(base64.b64decode(found[1])))


def _dns_names(der: bytes) -> Iterator[str]:
    extensions = dict(_elements(_first(_first(der)))).get(_EXTENSIONS)
    if extensions is None:
        return
    for _, extension in _elements(_first(extensions)):
        (_, identifier), *_, (_, value) = _elements(extension)
        if identifier == _SUBJECT_ALT_NAME:
            yield from (name.decode() for tag, name in _elements(_first(value)) if tag == _DNS_NAME)


def _first(der: bytes) -> bytes:
    (_, content), *_ = _elements(der)
    return content


def _elements(der: bytes) -> Iterator[tuple[int, bytes]]:
    """The tag and content of each. A length above 127 counts the bytes of the real length."""
    while der:
        tag, length = der[:2]
        start = 2
        if length > 127:
            start += length - 128
            length = int.from_bytes(der[2:start], "big")
        if start + length > len(der):
            raise ValueError("cut short")
        yield tag, der[start:][:length]
        der = der[start:][length:]
