"""What text does a file hold? Its kind is told from its content."""

import re

from ...reading import UnreadableAnnouncement
from .encodings import decoded
from .html import is_html, text_of_html
from .limits import MOST_CHARACTERS, check_limit
from .mail import is_mail, sections_of_mail
from .pdf import is_pdf, text_of_pdf

_CONTROLS = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f\ud800-\udfff]")


def sections_of(content: bytes) -> tuple[str, list[str]]:
    """The file's format and its texts. Only an e-mail has more than one."""
    if is_mail(content):
        format_name, sections = "e-mail", sections_of_mail(content)
    elif is_pdf(content):
        format_name, sections = "PDF", [text_of_pdf(content)]
    else:
        text = decoded(content)
        format_name, sections = ("HTML", [text_of_html(text)]) if is_html(text) else ("text", [text])
    check_limit(sum(map(len, sections)), MOST_CHARACTERS, "characters of text")
    if not any(section.strip() for section in sections):
        raise UnreadableAnnouncement("There is no text in this.")
    return format_name, [_CONTROLS.sub(" ", re.sub("\r\n?", "\n", section)) for section in sections]
