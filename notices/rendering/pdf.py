"""HTML to PDF/A-3b."""

import gc
import hashlib
import logging
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from contracts.files.logo import BadLogo, logo_png
from contracts.models import Operator
from events.results.wording import day

from ..models import Notice
from ..models.content import Block
from .blanks import FOOT_NUMBER, ISSUE_DATE, NUMBER, WATERMARK, Blank
from .full_pages import long_runs, shortened
from .layout import for_pdf
from .letters import code_of, missing_letters, with_codes
from .pdf_strips import write_pdf
from .renderer import BASE_URL, fetcher, one_at_a_time, style
from .stamping import Stamp, stamped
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
    blanks: Mapping[Blank, str] | None = None,
) -> bytes:
    """`csv` is the name and content of a file to attach. `blocks` are those that the HTML was made from."""
    from weasyprint import HTML, Attachment

    attachments = (
        [Attachment(string=csv[1], name=csv[0], created=now, modified=now, relationship="Data")] if csv else []
    )
    pieces = [piece for block in blocks for piece in pieces_of(block)]
    runs = long_runs(pieces)
    # A draft that lacks a letter must be laid out again once the font is there.
    basis = "" if missing_letters(html) else _basis(logo)
    html, logo = _without_boxes(shortened(html, runs)), _fit_for_pdf(logo)
    with one_at_a_time, _collector_paused():
        sheet, fonts = style()
        source = HTML(string=html, base_url=BASE_URL, url_fetcher=fetcher({"logo": logo} if logo else {}))
        return write_pdf(
            source,
            pieces,
            fonts,
            runs,
            blanks,
            basis,
            stylesheets=[sheet],
            pdf_variant="pdf/a-3b",
            attachments=attachments,
        )


def _basis(logo: bytes) -> str:
    """Stands for what a notice's pages show besides its revision."""
    return hashlib.sha256(logo).hexdigest()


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


def notice_pdf(notice: Notice, csv: bytes, now: datetime, draft: bytes | None = None) -> bytes:
    """The notice's current revision, with a watermark unless it is approved.

    Given that revision's `draft`, an approved notice has the very pages that its approver saw.
    """
    revision, logo, csv_name = notice.current, bytes(Operator.current().logo), f"{notice.file_stem}.csv"
    content = revision.content
    with translation.override(content["language"]):
        texts = _in_the_blanks(notice)
        title = f"{content['kind']} {texts[NUMBER]}: {content['company']}"
        if draft and (pdf := stamped(draft, _basis(logo), Stamp(texts, title, now, csv_name, csv))):
            return pdf
        sections, blanks = for_pdf(revision), None if notice.number else texts
        context = {"notice": notice, "content": content, "sections": sections, "has_logo": bool(logo), "now": now}
        html = render_to_string("pdf/notice.html", {**context, "has_blanks": bool(blanks)})
    blocks = [block for section in sections for block in section["blocks"]]
    return html_to_pdf(html, now=now, logo=logo, csv=(csv_name, csv), blocks=blocks, blanks=blanks)


def _in_the_blanks(notice: Notice) -> dict[Blank, str]:
    if notice.number and notice.issue_date:
        return {NUMBER: notice.number, FOOT_NUMBER: notice.number, ISSUE_DATE: day(notice.issue_date), WATERMARK: ""}
    return {NUMBER: _("Draft"), FOOT_NUMBER: _("Draft"), ISSUE_DATE: _("On approval"), WATERMARK: _("Draft").upper()}
