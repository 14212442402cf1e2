"""The text layer of a PDF."""

import io
import logging
import unicodedata
from typing import TYPE_CHECKING, Any

from ...reading import UnreadableAnnouncement
from .limits import MOST_CHARACTERS, MOST_PAGES, MOST_PDF_CONTENT, MOST_PDF_OPERATIONS, check_limit

if TYPE_CHECKING:
    from pypdf import PdfReader

# pypdf reports each flaw that it works around, which is nothing for an operator to act on.
logging.getLogger("pypdf").setLevel(logging.CRITICAL)


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def text_of_pdf(content: bytes) -> str:
    from pypdf import PdfReader  # late, to spare every other command its 10 MB

    try:
        text = _pages(PdfReader(io.BytesIO(content)))
    except UnreadableAnnouncement:
        raise
    except Exception as error:  # a damaged file can make pypdf raise almost anything
        raise UnreadableAnnouncement("This PDF is damaged. Paste its text instead.") from error
    if not text.strip():
        raise UnreadableAnnouncement(
            "This PDF has no text layer, as it is a scan or a picture. Paste its text instead."
        )
    return unicodedata.normalize("NFC", text)


def _pages(reader: "PdfReader") -> str:
    if reader.is_encrypted and not reader.decrypt(""):
        raise UnreadableAnnouncement("This PDF needs a password. Paste its text instead.")
    check_limit(len(reader.pages), MOST_PAGES, "pages")
    pages: list[str] = []
    size = operations = 0

    def count(*_: Any) -> None:
        nonlocal operations
        operations += 1
        check_limit(operations, MOST_PDF_OPERATIONS, "drawing operations")

    for page in reader.pages:
        contents = page.get_contents()
        size += 0 if contents is None else len(contents.get_data())
        check_limit(size, MOST_PDF_CONTENT, "bytes of page content")
        pages.append(page.extract_text(visitor_operand_before=count))
        count()  # pypdf swallows an error that is raised inside an embedded form
        check_limit(sum(map(len, pages)), MOST_CHARACTERS, "characters of text")
    return "\n".join(pages)
