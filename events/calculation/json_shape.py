"""How much a JSON text holds, measured before it is parsed: three bytes of it can become 70 in memory."""

import json
import re
from typing import NamedTuple

from .errors import InvalidInput

MOST_KEYS = 1000
DEEPEST = 32
TOO_DEEP = "The JSON is nested too deeply to be a request."
TOO_MANY_KEYS = f"The JSON has more than {MOST_KEYS:,} different keys, which no request has."

_PIECE = 256 * 1024
_ALL_BUT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{},:'))
_INNERMOST = re.compile(rb"\{:*+\}|\[\]")


class Room(NamedTuple):
    """The default fits 500,000 series or rows."""

    items: int = 1_000_000  # lists and objects, and likewise the items of all lists
    values: int = 7_000_000


def check_shape(source: str | bytes, room: Room) -> None:
    """What is merely malformed is left to the parser, which can say where."""
    marks = _punctuation(_in_utf8(source))
    commas, colons, lists = marks.count(b","), marks.count(b":"), marks.count(b"[")
    containers = lists + marks.count(b"{")
    # Each list or object that is not empty has one member more than it has commas.
    members = commas + containers - marks.count(b"{}")
    if max(containers, members - colons) > room.items:
        raise InvalidInput("", f"The JSON has more than {room.items:,} objects, lists or items of lists. Split it.")
    if members > room.values:
        raise InvalidInput("", f"The JSON has more than {room.values:,} values. Split it.")
    marks = marks.replace(b",", b"")
    for _ in range(DEEPEST + 1):
        if b":" * (MOST_KEYS + 1) in marks:
            raise InvalidInput("", TOO_MANY_KEYS)
        marks, removed = _INNERMOST.subn(b"", marks)
        if not removed:
            return
    raise InvalidInput("", TOO_DEEP)


def _in_utf8(source: str | bytes) -> bytes:
    if isinstance(source, bytes):
        encoding = json.detect_encoding(source)
        if encoding.startswith("utf-8"):
            return source
        source = source.decode(encoding, "surrogatepass")
    return source.encode("utf-8", "surrogatepass")


def _punctuation(utf8: bytes) -> bytes:
    """The brackets, commas and colons that stand outside strings."""
    if b"\\" in utf8:
        utf8 = utf8.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = utf8.translate(None, _ALL_BUT_PUNCTUATION).replace(b'""', b"")
    outside, quotes = [], 0
    for start in range(0, len(marks), _PIECE):
        runs = marks[start : start + _PIECE].split(b'"')
        outside.append(b"".join(runs[quotes % 2 :: 2]))
        quotes += len(runs) - 1
    return b"".join(outside)
