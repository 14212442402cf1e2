"""Tells a file of messages from other documents, and reads it."""

import codecs
import re

from ..reading import Reading
from . import mt_fields, xml_tree
from .facts import Message
from .mt import read_mt
from .seev import read_seev
from .stated_events import events_of

_PREFIX = r"(?:[\w.-]{1,40}:)?"
_SEEV = re.compile(rf"<{_PREFIX}CorpActn(?:Ntfctn|CxlAdvc)[\s/>]")
_ISO_20022 = re.compile(r"""xmlns(?::[\w.-]{1,40})?=["']urn:(?:iso:std:iso:20022:tech|swift):xsd:""")
_XML_START = re.compile(rf"<\?xml\s|<!DOCTYPE|<{_PREFIX}(?:AppHdr|Document|CorpActnNtfctn|CorpActnCxlAdvc)[\s>]")
_XML_END = re.compile(rf"</{_PREFIX}(?:Document|CorpActnNtfctn|CorpActnCxlAdvc)>")
# An e-mail whose lines may be broken anywhere, even within a figure, until it is unpacked.
_ENCODED_MAIL = re.compile(r"^content-transfer-encoding:[ \t]*+quoted-printable", re.IGNORECASE | re.MULTILINE)
_HTML = re.compile(r"<(?:html|body)[\s>]|\A\s*+<(?:pre|p|div|table|span)[\s>]", re.IGNORECASE)
# Gateways frame messages with control characters, and a database refuses some of them.
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufeff]")


def read_message(content: bytes) -> Reading | None:
    """None if this is no such message, or if an e-mail or a page around it must be unpacked first."""
    if content.lstrip().startswith((b"%PDF", b"PK\x03\x04")):
        return None
    text = _CONTROLS.sub(" ", _decoded(content)).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    messages = None if _ENCODED_MAIL.search(text) else _messages(text)
    if not messages:
        return None
    formats = ", ".join(dict.fromkeys(message.format for message in messages))
    return Reading(formats, text, events_of(text, messages))


def _messages(text: str) -> list[Message] | None:
    is_xml = text.lstrip().startswith("<")
    if _SEEV.search(text):
        start, end = (0, len(text)) if is_xml else _xml_within(text)
        return read_seev(xml_tree.parse(text, start, end))
    if _HTML.search(text):
        return None
    if mt_fields.START.search(text) or mt_fields.TYPE.search(text) or text.lstrip().startswith("{1:F"):
        return read_mt(text)
    if is_xml and _ISO_20022.search(text):
        return read_seev(xml_tree.parse(text, 0, len(text)))
    return None


def _xml_within(text: str) -> tuple[int, int]:
    """Where the XML starts and ends, in a message that was pasted with words around it."""
    first = _XML_START.search(text)
    start = first.start() if first else 0
    end = max((found.end() for found in _XML_END.finditer(text, start)), default=len(text))
    return start, len(text) if _XML_START.search(text, end) or text[end:].lstrip().startswith("<") else end


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    for encoding, zeros in (("utf-16-le", content[1:8:2]), ("utf-16-be", content[0:8:2])):
        if zeros == bytes(4):
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
