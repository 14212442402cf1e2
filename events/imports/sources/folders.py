"""A folder on this machine."""

import os
import stat
from datetime import UTC, datetime
from pathlib import Path

from .place import MOST_ENTRIES, TOO_MANY, Entry, FileUnreadable, Unreachable, is_wanted, shown_name


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path

    def entries(self, pattern: str) -> list[Entry]:
        try:
            names = os.listdir(self.path)
            if len(names) > MOST_ENTRIES:
                raise Unreachable(TOO_MANY)
            return [entry for name in names if is_wanted(name, pattern) and (entry := self._entry(name))]
        except OSError as error:
            raise Unreachable(f"The folder {self.path} cannot be read: {error.strerror}.") from None

    def read(self, entry: Entry) -> bytes | None:
        try:
            # A link or a pipe may have taken the file's place since it was listed.
            with open(os.open(self.path / entry.name, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
                content = file.read(entry.size + 1)
                is_as_listed = _described(entry.name, os.fstat(file.fileno())) == entry
        except FileNotFoundError:
            return None
        except OSError as error:
            raise FileUnreadable(f"{shown_name(entry.name)} cannot be read: {error.strerror}.") from None
        return content if is_as_listed and len(content) == entry.size else None

    def _entry(self, name: str) -> Entry | None:
        try:
            return _described(name, (self.path / name).lstat())
        except FileNotFoundError:
            return None


def _described(name: str, status: os.stat_result) -> Entry | None:
    if not stat.S_ISREG(status.st_mode):
        return None
    # A copy can keep the size and the time of the file that it replaces, but not the time of the last change.
    stamp = f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"
    return Entry(name, status.st_size, datetime.fromtimestamp(status.st_mtime, UTC), stamp)
