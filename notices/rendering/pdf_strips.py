"""Writes the rows of long tables into the PDF, many times faster than WeasyPrint sets text.

WeasyPrint takes each strip for a picture, finds it a place on a page and asks it to draw itself. How it asks, and how
it keeps its fonts, is not its public interface. Only this module and letters.py rely on that, and pyproject.toml
bounds the version.
"""

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import count, repeat
from typing import Any

from .full_pages import Run
from .strips import LABEL_LINE, LINE, PADDING, WIDTH, Stop, Strip, TableHead
from .typeface import BOLD, EM, REGULAR, glyphs

PIXELS = 96 / 72  # to a point
BASELINE = 0.375  # in ems below the middle of a line: half of ascent less descent
RULE, RULE_COLOUR = 0.4, (208 / 255, 207 / 255, 201 / 255)  # as between the rows of other tables in pdf.css
PAGE_NUMBER = "page-number"
FONT_NAMES = {REGULAR: b"+Plex", BOLD: b"+Plex-Bold"}


class RowsLost(RuntimeError):
    """A PDF that lacks rows, or has some twice, must never be issued."""


def write_pdf(
    source: Any, pieces: Iterable[TableHead | Strip], font_config: Any, runs: Sequence[Run] = (), **options: Any
) -> bytes:
    """`source` is WeasyPrint's HTML, with an image by the name of each piece but for those that `runs` leave out."""
    pen = cache(lambda face: _Pen(document, face))
    pictures = {piece: _Picture(piece, pen) for piece in pieces}
    page_numbers = _PageNumbers(source, pen, lambda: len(document.pages))
    if runs:
        options["stylesheets"] = [*options.get("stylesheets", ()), _own_page_numbers(source.base_url)]
    # The renderer looks for a picture in its cache before it fetches one.
    known = {source.base_url + piece.name: picture for piece, picture in pictures.items()}
    document = source.render(font_config, cache={**known, source.base_url + PAGE_NUMBER: page_numbers}, **options)
    for run in runs:
        _repeat_a_full_page(document, run, pictures)
    content: bytes = document.write_pdf(finisher=_compress_once, **options)
    drawn = Counter(piece for picture in pictures.values() for piece in picture.drawn)
    if any(drawn[piece] != 1 for piece in pictures if isinstance(piece, Strip)):
        raise RowsLost("WeasyPrint did not place each row of a long table exactly once. Check its version.")
    return content


def _repeat_a_full_page(document: Any, run: Run, pictures: Mapping[TableHead | Strip, "_Picture"]) -> None:
    for place, page in enumerate(document.pages):
        placed = (getattr(box, "replacement", None) for box in page._page_box.descendants())
        pieces = (picture.piece for picture in placed if isinstance(picture, _Picture))
        strips = [piece for piece in pieces if isinstance(piece, Strip)]
        if run.fills(strips):
            document.pages[place:place] = [page] * (run.left_out // len(strips))
            for strip, in_its_place in run.stand_ins(strips).items():
                pictures[strip].to_draw = iter(in_its_place)
            return


@cache
def _own_page_numbers(base_url: str) -> Any:
    from weasyprint import CSS

    return CSS(string=f"@page {{ @bottom-right {{ content: url({PAGE_NUMBER}) }} }}", base_url=base_url)


def _compress_once(_document: Any, pdf: Any) -> None:
    """pydyf would compress each stream at its slowest level, and twice: for the file's identifier too."""
    from pydyf import Stream, _to_bytes

    for item in pdf.objects:
        if isinstance(item, Stream) and item.compress:
            item.stream = [zlib.compress(b"\n".join(map(_to_bytes, item.stream)))]
            item.extra, item.compress = {**item.extra, "Filter": "/FlateDecode"}, False


class _Pen:
    """Writes in one of the document's fonts. The masthead has brought in both before any table is drawn."""

    def __init__(self, document: Any, face: str) -> None:
        self._font = next(font for font in document.fonts.values() if font.name.endswith(FONT_NAMES[face]))
        self._glyphs = glyphs(face)
        self._letter, self._cell = cache(self._enter), cache(self._encode)

    def _enter(self, letter: str) -> tuple[str, int]:
        """The renderer embeds only the glyphs that are entered in its font."""
        glyph = self._glyphs[letter]
        self._font.to_unicode.setdefault(glyph.id, letter)
        return f"{glyph.id:04x}", self._font.widths.setdefault(glyph.id, glyph.width)

    def _encode(self, text: str) -> tuple[str, int]:
        letters = list(map(self._letter, text))
        return "".join([code for code, _ in letters]), sum([width for _, width in letters])

    def write(self, stream: Any, cells: Sequence[str], stops: Sequence[Stop], middle: float, size: float) -> None:
        """One line. Each cell is moved to its stop, and followed by a space for those who search or copy the text."""
        (space, space_width), units, reached, parts = self._letter(" "), EM / size, 0, []
        for cell, (at, is_end) in zip(cells, stops, strict=False):
            code, width = self._cell(cell)
            start = round(at * units) - (width if is_end else 0)
            parts.append(f"{reached - start}<{code}{space}>")
            reached = start + width + space_width
        stream.set_font_size(self._font.hash, size)
        stream.stream.append(f"1 0 0 -1 0 {middle + BASELINE * size:.2f} Tm [{''.join(parts)}] TJ".encode())


class _Picture:
    def __init__(self, piece: TableHead | Strip, pen: Callable[[str], _Pen]) -> None:
        self.piece, self._pen = piece, pen
        self.to_draw: Iterator[TableHead | Strip] = repeat(piece)
        self.drawn: list[TableHead | Strip] = []

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        return WIDTH * PIXELS, self.piece.height * PIXELS, WIDTH / self.piece.height

    def draw(self, stream: Any, _width: float, _height: float, style: Any) -> None:
        piece = next(self.to_draw, self.piece)
        self.drawn.append(piece)
        stream.transform(a=PIXELS, d=PIXELS)
        stream.set_color(style["color"])
        if isinstance(piece, TableHead):
            _draw_head(piece, self._pen(BOLD), stream)
        else:
            _draw_strip(piece, self._pen(REGULAR), stream)


class _PageNumbers:
    """Writes "Page 3 of 40", as the renderer's own count knows nothing of repeated pages. It stands on the baseline."""

    WIDTH, HEIGHT = 60, 1

    def __init__(self, source: Any, pen: Callable[[str], _Pen], pages: Callable[[], int]) -> None:
        self._source, self._pen, self._pages, self._numbers = source, pen, pages, count(1)

    @cached_property
    def _words(self) -> tuple[str, str]:
        foot = self._source.etree_element.find(".//div[@class='foot']")
        return ("", "") if foot is None else (foot.get("data-page"), foot.get("data-of"))

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        return self.WIDTH * PIXELS, self.HEIGHT * PIXELS, self.WIDTH / self.HEIGHT

    def draw(self, stream: Any, _width: float, _height: float, style: Any) -> None:
        (page, of), size = self._words, style["font_size"] / PIXELS
        stream.transform(a=PIXELS, d=PIXELS)
        stream.set_color(style["color"])
        stream.begin_text()
        text = f"{page} {next(self._numbers)} {of} {self._pages()}"
        self._pen(REGULAR).write(stream, [text], [Stop(self.WIDTH, True)], self.HEIGHT - BASELINE * size, size)
        stream.end_text()


def _draw_head(head: TableHead, pen: _Pen, stream: Any) -> None:
    stream.begin_text()
    for lines, stop in zip(head.labels, head.stops, strict=True):
        for place, line in enumerate(lines, -len(lines)):
            pen.write(stream, [line], [stop], head.height + (place + 0.5) * LABEL_LINE, head.size)
    stream.end_text()


def _draw_strip(strip: Strip, pen: _Pen, stream: Any) -> None:
    top, rules = 0.0, []
    stream.begin_text()
    for group in strip.groups:
        for place, cells in enumerate(group):
            pen.write(stream, cells, strip.stops, top + PADDING + (place + 0.5) * LINE, strip.size)
        top += len(group) * LINE + 2 * PADDING
        rules.append(f"0 {top - RULE:.2f} {WIDTH:.2f} {RULE} re".encode())
    stream.end_text()
    stream.set_color_rgb(*RULE_COLOUR)
    stream.stream.extend(rules)
    stream.fill()
