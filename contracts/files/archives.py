"""The files inside a zip or gz archive. What they unpack to is measured before any of it is kept."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import IO, NamedTuple

from .errors import UnreadableFile
from .limits import MAX_ARCHIVE_ENTRIES, MAX_BYTES, MAX_ZIP_ENTRIES, TOO_LARGE

_GZIP, _ZIP, _ZIP_ENTRY = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06"), b"PK\x01\x02"
# Workbooks and other office documents are zip files too.
_DOCUMENT_PARTS = {"[content_types].xml", "xl/workbook.xml", "xl/workbook.bin", "content.xml", "mimetype"}
_HAS_PASSWORD = 0x1
_STEP = 1024 * 1024
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)
_DAMAGED = "This archive is damaged, or was cut short. Pack the file again."


class Packed(NamedTuple):
    name: str  # empty in a gz archive
    content: bytes


def files_in(content: bytes, most: int = MAX_ARCHIVE_ENTRIES) -> list[Packed] | None:
    """None if this is no archive. An archive inside it stays packed."""
    if len(content) > MAX_BYTES:
        raise UnreadableFile(TOO_LARGE)
    try:
        if content.startswith(_GZIP):
            return [Packed("", _unpacked(lambda: gzip.GzipFile(fileobj=io.BytesIO(content))))]  # type: ignore[arg-type,return-value]
        archive = _zip_archive(content)
        return None if archive is None else _files_of(archive, most)
    except _FAULTS:
        raise UnreadableFile(_DAMAGED) from None


def stated_size(content: bytes) -> int:
    """What an archive or a workbook says that it unpacks to, without unpacking it. Any other file is its own size."""
    size = 0
    if content.startswith(_GZIP):
        size = int.from_bytes(content[-4:], "little")
    elif content.startswith(_ZIP) and not has_too_many_entries(content):
        with suppress(*_FAULTS):
            size = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
    return max(size, len(content))


def has_too_many_entries(content: bytes) -> bool:
    return content.count(_ZIP_ENTRY) > MAX_ZIP_ENTRIES


def _zip_archive(content: bytes) -> zipfile.ZipFile | None:
    # A zip file with too many entries is refused where workbooks are read.
    if not content.startswith(_ZIP) or has_too_many_entries(content):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _FAULTS:
        if b"[Content_Types].xml" in content or b"xl/" in content[:100] or b"docProps/" in content[:100]:
            return None
        raise
    names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    return None if names & _DOCUMENT_PARTS else archive


def _files_of(archive: zipfile.ZipFile, most: int) -> list[Packed]:
    entries = [entry for entry in archive.infolist() if _is_a_file(entry.filename)]
    if not entries:
        raise UnreadableFile("The archive is empty.")
    if len(entries) > most:
        advice = "Pack each table on its own." if most == 1 else f"It may hold {most}."
        raise UnreadableFile(f"The archive holds {len(entries):,} files. {advice}")
    if sum(entry.file_size for entry in entries) > MAX_BYTES:
        raise _too_large()
    if any(entry.flag_bits & _HAS_PASSWORD for entry in entries):
        raise UnreadableFile("This archive has a password. Pack the file without one.")
    # Python unpacks the other methods without a bound on memory.
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise UnreadableFile("This archive is packed by an unusual method. Pack it as a plain zip or gz.")
    return [Packed(entry.filename, _unpacked(partial(archive.open, entry))) for entry in entries]


def _is_a_file(path: str) -> bool:
    """macOS adds hidden files of its own to an archive."""
    name = path.replace("\\", "/").rpartition("/")[2]
    return bool(name) and not name.startswith(".")


def _unpacked(open_it: Callable[[], IO[bytes]]) -> bytes:
    """The size that an archive states may be false, so a first pass counts the bytes and keeps none."""
    size = 0
    with open_it() as stream:
        while step := stream.read(_STEP):
            size += len(step)
            if size > MAX_BYTES:
                raise _too_large()
    with open_it() as stream:
        return stream.read(size)


def _too_large() -> UnreadableFile:
    return UnreadableFile(
        f"This archive unpacks to more than {MAX_BYTES // 1024**2} MB. Split it, for example by contract."
    )
