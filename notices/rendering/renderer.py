"""WeasyPrint's style sheet and fonts. It can load the product's own assets, and nothing else."""

import atexit
import threading
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from .typeface import ASSETS, BOLD, REGULAR

if TYPE_CHECKING:
    from weasyprint.urls import URLFetcher

# Not a place on any network: the fetcher answers these names from memory.
BASE_URL = "https://assets.invalid/"
one_at_a_time = threading.Lock()  # Pango's font map is shared, and is not safe between threads


def fetcher(assets: Mapping[str, bytes]) -> "URLFetcher":
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
            name = url.removeprefix(BASE_URL)
            if name == url or name not in assets:
                raise ValueError(f"{url} is not one of Exdate's own assets.")
            return URLFetcherResponse(url, assets[name])

    return OwnAssets()


@cache
def style() -> tuple[Any, Any]:
    # WeasyPrint is imported late: it needs Pango, and takes a second that other commands should not pay.
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    own = fetcher({name: (ASSETS / name).read_bytes() for name in (REGULAR, BOLD)})
    sheet = CSS(string=(ASSETS / "pdf.css").read_text(), base_url=BASE_URL, url_fetcher=own, font_config=fonts)
    atexit.register(style.cache_clear)  # the fonts must be let go while Python can still remove their files
    return sheet, fonts
