"""What a cluster's folder says of its coordinators."""

import re
import sys
from pathlib import Path
from urllib.parse import unquote_plus

from .._errors import BadInputError, OutpaceError
from .address import Address

_ADDRESS_FILE = re.compile(r"coordinator(?:-([1-9][0-9]*))?\.address")

#: The byte of its lock file that a coordinator holds while it serves.
_ANNOUNCING = 1


def read_setting(file: Path, key: str) -> str:
    """One value from a file of key=value lines."""
    try:
        text = file.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise OutpaceError(f"Cannot read {file} ({error.strerror}); check its rights.") from None
    lines = (line.partition("=") for line in text.splitlines())
    values = {name.strip(): value.strip() for name, _, value in lines}
    if values.get("format", "1") != "1":
        raise OutpaceError(f"{file} is from a newer release of Outpace; upgrade this package.")
    if "format" not in values or key not in values:
        missing = key if "format" in values else "format"
        raise OutpaceError(f"{file} has no line '{missing}='; copy it again from the cluster.")
    return values[key]


def coordinators_of(folder: Path) -> list[Address]:
    """Where this very folder's coordinators listen, but for those that are known not to run."""
    _refuse_copy(folder)
    matches = (_ADDRESS_FILE.fullmatch(file.name) for file in folder.glob("coordinator*.address"))
    numbered = sorted((int(match[1] or 1), folder / match[0]) for match in matches if match)
    return [
        Address.parse(read_setting(file, "address"))
        for _, file in numbered
        if _may_be_served(folder / file.stem)
    ]


def _may_be_served(role_folder: Path) -> bool:
    """A copy of a folder has the original's address and tokens, but never its locks."""
    if sys.platform == "win32":
        return True
    import fcntl

    try:
        with open(role_folder / ".lock", "rb") as probe:
            fcntl.lockf(probe, fcntl.LOCK_SH | fcntl.LOCK_NB, 1, _ANNOUNCING)
    except OSError:
        # It is held, was never locked, or cannot be tested.
        return True
    return False


def _refuse_copy(folder: Path) -> None:
    """The folder of a cluster on other hosts records its own inode and path."""
    owner = folder / "hosts.owner"
    if not owner.exists():
        return
    path = unquote_plus(read_setting(owner, "path"))
    if read_setting(owner, "inode") != str(folder.stat().st_ino) and path != str(folder.resolve()):
        raise BadInputError(
            f"{folder} is a copy of {path}, whose cluster is on other hosts; use that folder or,"
            f" if this one is to take its place, delete {owner}."
        )
