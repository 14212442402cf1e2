"""One line that stands for all that has been published so far. Kept elsewhere, it is beyond the database's owner.

It covers the first so many places of the two feeds. Places are given under a lock that is held until the commit,
so whatever is published later comes after them.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from .digest_records import cash_records, notice_records

_FORM = re.compile(r"(?:digest:\s*)?exdate1-([0-9]{1,18})-([0-9]{1,18})-([0-9a-f]{40})-[0-9a-f]{4}")


class UnreadableDigest(ValueError):
    """The line was not copied as `verify` printed it."""


@dataclass(frozen=True)
class Digest:
    notices: int
    cash_entries: int
    hash: str

    def __str__(self) -> str:
        line = f"exdate1-{self.notices}-{self.cash_entries}-{self.hash}"
        # Check digits, so that a slip in copying is not taken for a rewritten record.
        return f"{line}-{hashlib.sha256(line.encode()).hexdigest()[:4]}"

    @classmethod
    def read(cls, line: str) -> "Digest":
        written = line.strip().lower()
        if not (parts := _FORM.fullmatch(written)):
            raise UnreadableDigest(
                f"“{line[:80]}” is not a digest. Give the whole line that verify printed, which begins with exdate1-."
            )
        digest = cls(int(parts[1]), int(parts[2]), parts[3])
        if not written.endswith(str(digest)):
            raise UnreadableDigest(f"The digest “{written}” was copied wrongly: its check digits do not fit.")
        return digest

    @property
    def extent(self) -> str:
        notices = f"{self.notices:,} notice{'' if self.notices == 1 else 's'}"
        return f"{notices} and {self.cash_entries:,} cash entr{'y' if self.cash_entries == 1 else 'ies'}"


class _Feed:
    """The hash of a feed at its end, and after each of the numbers of records in `stops`."""

    def __init__(self, records: Iterable[bytes], stops: set[int]) -> None:
        running = hashlib.sha256()
        self.length, self.after = 0, {0: running.digest()}
        for record in records:
            running.update(record)
            self.length += 1
            if self.length in stops:
                self.after[self.length] = running.digest()
        self.after[self.length] = running.digest()


class PublishedRecord:
    """Reads everything once, however many digests are kept. The caller provides one snapshot of the database."""

    def __init__(self, kept: Sequence[Digest] = ()) -> None:
        self._kept = kept
        self._notices = _Feed(notice_records(), {digest.notices for digest in kept})
        self._cash = _Feed(cash_records(), {digest.cash_entries for digest in kept})

    @property
    def digest(self) -> Digest:
        return self._digest_of(self._notices.length, self._cash.length)

    def departures(self) -> Iterator[str]:
        for kept in self._kept:
            if kept.notices > self._notices.length or kept.cash_entries > self._cash.length:
                yield (
                    f"Digest {kept}: it covers {kept.extent}, but the database has {self.digest.extent}. "
                    "Records were removed, or this is an older backup or another database."
                )
            elif kept != self._digest_of(kept.notices, kept.cash_entries):
                yield (
                    f"Digest {kept}: the first {kept.extent} are not what they were. "
                    "A record was rewritten or removed, or this is another database."
                )

    def _digest_of(self, notices: int, cash_entries: int) -> Digest:
        both = hashlib.sha256(self._notices.after[notices] + self._cash.after[cash_entries])
        return Digest(notices, cash_entries, both.hexdigest()[:40])
