"""HTML to PDF/A-3b."""

import gc
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime

from django.template.loader import render_to_string
from django.utils import translation

from contracts.files.logo import BadLogo, logo_png
from contracts.models import Operator

from ..models import Notice
from ..models.content import Block
from .full_pages import long_runs, shortened
from .layout import for_pdf
from .letters import code_of, missing_letters, with_codes
from .pdf_strips import write_pdf
from .renderer import BASE_URL, fetcher, one_at_a_time, style
from .strips import StripsBlock, pieces_of

logger = logging.getLogger(__name__)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The boxes of all pages live until the PDF is written, so looking for garbage among them is time lost."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def html_to_pdf(
    html: str,
    *,
    now: datetime,
    logo: bytes = b"",
    csv: tuple[str, bytes] | None = None,
    blocks: Iterable[Block | StripsBlock] = (),
) -> bytes:
    """`csv` is the name and content of a file to attach. `blocks` are those that the HTML was made from."""
    from weasyprint import HTML, Attachment

    attachments = (
        [Attachment(string=csv[1], name=csv[0], created=now, modified=now, relationship="Data")] if csv else []
    )
    pieces = [piece for block in blocks for piece in pieces_of(block)]
    runs = long_runs(pieces)
    html, logo = _without_boxes(shortened(html, runs)), _fit_for_pdf(logo)
    with one_at_a_time, _collector_paused():
        sheet, fonts = style()
        source = HTML(string=html, base_url=BASE_URL, url_fetcher=fetcher({"logo": logo} if logo else {}))
        return write_pdf(
            source, pieces, fonts, runs, stylesheets=[sheet], pdf_variant="pdf/a-3b", attachments=attachments
        )


def _without_boxes(html: str) -> str:
    """A statement has no approver to stop it, and an approved notice must go out even if this machine lacks a font."""
    if missing := missing_letters(html):
        logger.warning("No font has %s, so the PDF gives the code.", ", ".join(sorted(map(code_of, missing))))
    return with_codes(html, missing)


def _fit_for_pdf(logo: bytes) -> bytes:
    """A logo may have been stored by other means than the form."""
    try:
        return logo and logo_png(logo)
    except BadLogo as refusal:
        logger.warning("The PDF goes without its logo. %s", refusal)
        return b""


def notice_pdf(notice: Notice, csv: bytes, now: datetime) -> bytes:
    """The notice's current revision, with a watermark unless it is approved."""
    revision, logo = notice.current, bytes(Operator.current().logo)
    content = revision.content
    with translation.override(content["language"]):
        sections = for_pdf(revision)
        context = {"notice": notice, "content": content, "sections": sections, "has_logo": bool(logo), "now": now}
        html = render_to_string("pdf/notice.html", context)
    blocks = [block for section in sections for block in section["blocks"]]
    return html_to_pdf(html, now=now, logo=logo, csv=(f"{notice.file_stem}.csv", csv), blocks=blocks)
