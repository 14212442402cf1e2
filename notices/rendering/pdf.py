"""HTML to PDF/A-3b. The renderer can load the product's own style sheet, fonts and logo, and nothing else."""

import atexit
import gc
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING, Any

from django.template.loader import render_to_string
from django.utils import translation

from contracts.models import Operator

from ..models import Notice
from ..models.content import Block
from .layout import for_pdf
from .pdf_strips import write_pdf
from .strips import StripsBlock, pieces_of
from .typeface import ASSETS, BOLD, REGULAR

if TYPE_CHECKING:
    from weasyprint.urls import URLFetcher

# Not a place on any network: the fetcher answers these names from memory.
BASE_URL = "https://assets.invalid/"
_one_at_a_time = threading.Lock()  # Pango's font map is shared, and is not safe between threads


def _fetcher(assets: Mapping[str, bytes]) -> "URLFetcher":
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
            name = url.removeprefix(BASE_URL)
            if name == url or name not in assets:
                raise ValueError(f"{url} is not one of Exdate's own assets.")
            return URLFetcherResponse(url, assets[name])

    return OwnAssets()


@cache
def _style() -> tuple[Any, Any]:
    # WeasyPrint is imported late: it needs Pango, and takes a second that other commands should not pay.
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    fetcher = _fetcher({name: (ASSETS / name).read_bytes() for name in (REGULAR, BOLD)})
    sheet = CSS(string=(ASSETS / "pdf.css").read_text(), base_url=BASE_URL, url_fetcher=fetcher, font_config=fonts)
    atexit.register(_style.cache_clear)  # the fonts must be let go while Python can still remove their files
    return sheet, fonts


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
    with _one_at_a_time, _collector_paused():
        sheet, fonts = _style()
        source = HTML(string=html, base_url=BASE_URL, url_fetcher=_fetcher({"logo": logo} if logo else {}))
        return write_pdf(source, pieces, fonts, stylesheets=[sheet], pdf_variant="pdf/a-3b", attachments=attachments)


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
