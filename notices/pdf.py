"""HTML to PDF/A-3b. The renderer can load the product's own style sheet, fonts and logo, and nothing else."""

import atexit
import threading
from collections.abc import Mapping
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.template.loader import render_to_string
from django.utils import translation

from contracts.models import Operator

from .document.layout import for_pdf
from .models import Notice

if TYPE_CHECKING:
    from weasyprint.urls import URLFetcher

ASSETS = Path(__file__).resolve().parent / "static" / "exdate"
# Not a place on any network: the fetcher answers these names from memory.
BASE_URL = "https://assets.invalid/"
_FONTS = ("fonts/IBMPlexSans-Regular.woff", "fonts/IBMPlexSans-SemiBold.woff")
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
    fetcher = _fetcher({name: (ASSETS / name).read_bytes() for name in _FONTS})
    sheet = CSS(string=(ASSETS / "pdf.css").read_text(), base_url=BASE_URL, url_fetcher=fetcher, font_config=fonts)
    atexit.register(_style.cache_clear)  # the fonts must be let go while Python can still remove their files
    return sheet, fonts


def html_to_pdf(html: str, *, now: datetime, logo: bytes = b"", csv: tuple[str, bytes] | None = None) -> bytes:
    """`csv` is the name and content of a file to attach."""
    from weasyprint import HTML, Attachment

    attachments = (
        [Attachment(string=csv[1], name=csv[0], created=now, modified=now, relationship="Data")] if csv else []
    )
    with _one_at_a_time:
        sheet, fonts = _style()
        source = HTML(string=html, base_url=BASE_URL, url_fetcher=_fetcher({"logo": logo} if logo else {}))
        return source.write_pdf(stylesheets=[sheet], font_config=fonts, pdf_variant="pdf/a-3b", attachments=attachments)


def notice_pdf(notice: Notice, csv: bytes, now: datetime) -> bytes:
    """The notice's current revision, with a watermark unless it is approved."""
    revision, logo = notice.current, bytes(Operator.current().logo)
    content = revision.content
    with translation.override(content["language"]):
        sections = for_pdf(revision)
        context = {"notice": notice, "content": content, "sections": sections, "has_logo": bool(logo), "now": now}
        html = render_to_string("pdf/notice.html", context)
    return html_to_pdf(html, now=now, logo=logo, csv=(f"{notice.file_stem}.csv", csv))
