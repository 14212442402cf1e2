"""The texts of an e-mail: its subject and body, and each attachment that is text, HTML, a PDF or an e-mail."""

import re
from collections.abc import Iterator
from email import message_from_bytes
from email.errors import MessageError
from email.header import decode_header
from email.message import Message

from ...reading import UnreadableAnnouncement
from .encodings import decoded
from .html import is_html, text_of_html
from .limits import DEEPEST_MAIL, LONGEST_MAIL_HEADER, MOST_CHARACTERS, MOST_MAIL_PARTS, check_limit
from .pdf import is_pdf, text_of_pdf

_HEADER = re.compile(rb"[\w-]{1,70}:|[ \t]|From ")
_OF_MAIL = re.compile(
    rb"^(from|to|subject|mime-version|content-type|received|message-id):", re.IGNORECASE | re.MULTILINE
)


def is_mail(content: bytes) -> bool:
    """A notice may open with "Date:" and "Subject:" too, but an e-mail has nothing else before its first empty line."""
    head, *body = re.split(rb"\r?\n\r?\n", content[:100_000].removeprefix(b"\xef\xbb\xbf"), maxsplit=1)
    names = {name.lower() for name in _OF_MAIL.findall(head)}
    is_addressed = b"@" in head or bool(names - {b"from", b"to", b"subject"})
    return bool(body) and len(names) >= 2 and is_addressed and all(map(_HEADER.match, head.splitlines()))


def sections_of_mail(content: bytes) -> list[str]:
    # Counted before parsing, which is slow on very many parts.
    check_limit(len(re.findall(rb"(?im)^content-type:", content)), MOST_MAIL_PARTS, "parts of an e-mail")
    sections: list[str] = []
    try:
        message = message_from_bytes(content.removeprefix(b"\xef\xbb\xbf"))
        check_limit(sum(1 for _ in message.walk()), MOST_MAIL_PARTS, "parts of an e-mail")
        for section in _sections(message, 1):
            sections.append(section)
            check_limit(sum(map(len, sections)), MOST_CHARACTERS, "characters of text")
    except UnreadableAnnouncement:
        raise
    except (MessageError, ValueError, LookupError, TypeError, RecursionError) as error:
        raise UnreadableAnnouncement("This e-mail is damaged. Paste its text instead.") from error
    return sections


def _sections(part: Message, depth: int) -> Iterator[str]:
    check_limit(depth, DEEPEST_MAIL, "levels of an e-mail")
    for name in ("subject", "content-type", "content-disposition"):
        check_limit(len(str(part.get(name, ""))), LONGEST_MAIL_HEADER, "characters in a header")
    if part.is_multipart():
        texts = [
            text for inner in part.get_payload() if isinstance(inner, Message) for text in _sections(inner, depth + 1)
        ]
    else:
        texts = [_text(part)]
    # An HTML part that says the same as the plain one is shown once.
    texts = list({" ".join(text.split()): text for text in texts if text.strip()}.values())
    if subject := _header(part.get("subject", "")):
        texts[:1] = ["\n\n".join([subject, *texts[:1]])]
    yield from texts


def _header(value: str) -> str:
    pieces = (piece if isinstance(piece, str) else decoded(piece, charset) for piece, charset in decode_header(value))
    return " ".join("".join(pieces).split())


def _text(part: Message) -> str:
    content = part.get_payload(decode=True)
    name = _header(part.get_filename() or "")
    if not isinstance(content, bytes) or (part.get_content_maintype() == "image" and not is_pdf(content)):
        return ""
    try:
        if is_pdf(content):
            return text_of_pdf(content)
        if part.get_content_maintype() == "text" or name.lower().endswith((".txt", ".htm", ".html", ".fin", ".xml")):
            text = decoded(content, part.get_content_charset())
            return text_of_html(text) if part.get_content_subtype() == "html" or is_html(text) else text
    except UnreadableAnnouncement as error:
        if not name:
            raise
        return f"(An attachment was not read: {error})"
    return f"(An attachment of the type {part.get_content_type()} was not read.)"
