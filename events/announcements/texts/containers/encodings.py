"""Bytes as text."""

import codecs
import re
import unicodedata

from ...reading import UnreadableAnnouncement

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""<meta[^<>]{0,200}charset=["']?([\w-]{1,20})""", re.IGNORECASE)
_KNOWN = re.compile(r"utf-(?:8|16)(?:-[lb]e)?|iso8859-\d+|cp(?:125\d|437|850)|mac-roman")
_MOST_CONTROLS = 0.02


def decoded(content: bytes, declared: str | None = None) -> str:
    """By the byte-order mark, else as UTF-8, else as the document declares, else as Western European."""
    text = ""
    for encoding in _candidates(content, declared):
        try:
            text = content.decode(encoding)
            break
        except UnicodeError:
            continue
    sample = text[:4000]
    controls = len(re.findall("[\x00-\x08\x0e-\x19\x1b-\x1f\x80-\x9f]", sample))
    if controls > max(1, len(sample) * _MOST_CONTROLS) or content.startswith((b"PK\x03\x04", b"{\\rtf")):
        raise UnreadableAnnouncement(
            "This is not text, an e-mail, HTML or a PDF. Save it as one of those, or paste its text."
        )
    return unicodedata.normalize("NFC", re.sub("([\u0300-\u036f]{4})[\u0300-\u036f]+", r"\1", text))


def _candidates(content: bytes, declared: str | None) -> list[str]:
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    start = content[:400]
    if start.count(0) > len(start) / 3:
        marked.append("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be")
    meta = _DECLARED.search(content[:4000])
    # Latin-9 has the euro sign where Windows-1252 has a sign that no announcement uses.
    western = "iso8859-15" if b"\xa4" in content and not re.search(b"[\x80-\x9f]", content) else "cp1252"
    return [*marked, "utf-8", *_known(declared or (meta[1].decode() if meta else "")), western, "latin-1"]


def _known(name: str) -> list[str]:
    try:
        encoding = codecs.lookup(name).name
    except (LookupError, ValueError):
        return []
    # What is declared as Latin-1 is Windows-1252 in practice.
    return [encoding] if _KNOWN.fullmatch(encoding) and encoding != "iso8859-1" else []
