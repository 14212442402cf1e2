"""The text that a browser would show for HTML. Nothing is fetched."""

import re
from html.parser import HTMLParser

from ...reading import UnreadableAnnouncement
from .limits import DEEPEST_HTML, MOST_HTML_CHARACTERS, check_limit

_TAG = re.compile(
    r"<(?:!doctype html|html|body|head|p|div|table|span|h[1-6]|td|li)(?:>|\s[^<>]{0,500}>)", re.IGNORECASE
)
# A tag that never closes makes the parser search the rest of the text again from each "<".
_NO_TAG = re.compile(r"<(?![^<>]*>|!--)")
_HIDDEN = re.compile(r"display\s{0,3}:\s{0,3}none|line-through", re.IGNORECASE)
_UNSEEN = {"script", "style", "template", "title", "noscript", "svg", "del", "s", "strike"}
_VOID = {"br", "hr", "img", "meta", "link", "input", "col", "area", "base", "wbr", "source"}
_NESTING = {"div", "table", "ul", "ol", "blockquote", "section"}
_BREAKS = (
    dict.fromkeys(("p", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "blockquote", "hr", "pre"), "\n\n")
    | dict.fromkeys(("div", "br", "tr", "li", "dt", "dd", "section", "article", "header", "footer", "caption"), "\n")
    | {"td": "\t", "th": "\t"}
)


def is_html(text: str) -> bool:
    return bool(_TAG.search(text, 0, 5000)) or (text.lstrip().startswith("<") and "<br" in text[:5000].lower())


def text_of_html(source: str) -> str:
    check_limit(len(source), MOST_HTML_CHARACTERS, "characters of HTML")
    parser = _Text()
    try:
        parser.feed(_NO_TAG.sub("&lt;", source) + "<!-- -->")
        parser.close()
    except (AssertionError, ValueError) as error:
        raise UnreadableAnnouncement("This HTML is damaged. Paste its text instead.") from error
    lines = (line.strip() for line in "".join(parser.pieces).split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._depth = 0
        self._hiding: list[str] = []  # the tag that hides, once for each of its kind that is open
        self._is_raised = self._keeps_lines = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._depth += tag in _NESTING
        check_limit(self._depth, DEEPEST_HTML, "levels of HTML")
        given = dict(attrs)
        if self._hiding:
            self._hiding += [tag] if tag == self._hiding[0] else []
        elif tag not in _VOID and (tag in _UNSEEN or "hidden" in given or _HIDDEN.search(given.get("style") or "")):
            self._hiding = [tag]
        else:
            self._break(tag)
            self._is_raised |= tag == "sup"
            self._keeps_lines |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        self._depth = max(0, self._depth - (tag in _NESTING))
        if self._hiding:
            del self._hiding[: tag == self._hiding[0]]
        elif tag not in ("td", "th", "br"):
            self._break(tag)
            self._is_raised &= tag != "sup"
            self._keeps_lines &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self._is_raised:  # a footnote's number must not become a digit of the amount before it
            data = re.sub(r"[(),]", "", data).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
        is_idle = not data.strip() and self.pieces[-1:] in (["\n"], ["\n\n"])
        if not self._hiding and not is_idle:
            self.pieces.append(data if self._keeps_lines else re.sub(r"[ \t\r\n]+", " ", data))

    def _break(self, tag: str) -> None:
        if tag in _BREAKS and (tag == "br" or self.pieces[-1:] != [_BREAKS[tag]]):
            self.pieces.append(_BREAKS[tag])
