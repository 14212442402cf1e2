"""What a folder on this machine and one on a server have in common."""

from datetime import datetime
from fnmatch import fnmatchcase
from typing import NamedTuple, Protocol

from contracts.errors import Refusal

MOST_ENTRIES = 50_000
TOO_MANY = f"The folder holds more than {MOST_ENTRIES:,} files. Have the old ones moved away."
# Under these, programs write a file that they rename once it is whole.
_UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".crdownload")


class Unreachable(Refusal):
    """The source cannot be read at present."""


class FileUnreadable(Refusal):
    """One file cannot be read, though the others may be."""


class Entry(NamedTuple):
    name: str
    size: int
    modified_at: datetime
    stamp: str  # changes whenever the file is written or replaced


class Place(Protocol):
    def entries(self, pattern: str) -> list[Entry]:
        """The plain files that match. Links are left out, as they may lead anywhere."""

    def read(self, entry: Entry) -> bytes | None:
        """None if the file is no longer as it was listed."""


def is_wanted(name: str, pattern: str) -> bool:
    lower = name.lower()
    if lower.startswith((".", "~$")) or lower.endswith(_UNFINISHED) or "/" in name:
        return False
    return fnmatchcase(lower, pattern.lower())


def shown_name(name: str) -> str:
    """The name as it can be stored. Characters that cannot be printed are spelt out, so that names stay apart."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in name)[-255:]
