"""Writes the rows of long tables into the PDF, many times faster than WeasyPrint sets text.

WeasyPrint takes each strip for a picture, finds it a place on a page and asks it to draw itself. How it asks, and how
it keeps its fonts, is not its public interface. Only this folder relies on that, and pyproject.toml bounds
the version.
"""

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import repeat
from typing import Any

from .blanks import FOOT_NUMBER, Blank
from .full_pages import Run
from .pdf_fields import Blanks, PageNumbers
from .pen import PIXELS, Pen
from .strips import LABEL_LINE, LINE, PADDING, WIDTH, Strip, TableHead
from .typeface import BOLD, REGULAR

RULE, RULE_COLOUR = 0.4, (208 / 255, 207 / 255, 201 / 255)  # as between the rows of other tables in pdf.css
PAGE_NUMBER = "page-number"
OWN_PAGE_NUMBERS = f"@page {{ @bottom-right {{ content: url({PAGE_NUMBER}) }} }}"
BLANK_IN_THE_FOOT = f"@page {{ @bottom-left {{ content: string(foot) ' ' url({FOOT_NUMBER.name}) }} }}"


class RowsLost(RuntimeError):
    """A PDF that lacks rows, or has some twice, must never be issued."""


def write_pdf(
    source: Any,
    pieces: Iterable[TableHead | Strip],
    font_config: Any,
    runs: Sequence[Run] = (),
    blanks: Mapping[Blank, str] | None = None,
    basis: str = "",
    **options: Any,
) -> bytes:
    """`source` is WeasyPrint's HTML, with an image by the name of each piece but for those that `runs` leave out.

    A draft has an image for each of its `blanks` too. They are marked with the `basis` that `stamping` asks for.
    """
    pen = cache(lambda face: Pen(document, face))
    pictures = {piece: _Picture(piece, pen) for piece in pieces}
    page_numbers = PageNumbers(source, pen, lambda: len(document.pages))
    margins = [OWN_PAGE_NUMBERS] * bool(runs) + [BLANK_IN_THE_FOOT] * bool(blanks)
    options["stylesheets"] = [*options.get("stylesheets", ()), *(_sheet(rule, source.base_url) for rule in margins)]
    # The renderer looks for a picture in its cache before it fetches one.
    known: dict[str, object] = {
        **{piece.name: picture for piece, picture in pictures.items()},
        **Blanks(blanks or {}, basis, pen).pictures,
        PAGE_NUMBER: page_numbers,
    }
    document = source.render(font_config, cache={source.base_url + name: known[name] for name in known}, **options)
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
def _sheet(rule: str, base_url: str) -> Any:
    from weasyprint import CSS

    return CSS(string=rule, base_url=base_url)


def _compress_once(_document: Any, pdf: Any) -> None:
    """pydyf would compress each stream at its slowest level, and twice: for the file's identifier too."""
    from pydyf import Stream, _to_bytes

    for item in pdf.objects:
        if isinstance(item, Stream) and item.compress:
            item.stream = [zlib.compress(b"\n".join(map(_to_bytes, item.stream)))]
            item.extra, item.compress = {**item.extra, "Filter": "/FlateDecode"}, False


class _Picture:
    def __init__(self, piece: TableHead | Strip, pen: Callable[[str], Pen]) -> None:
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


def _draw_head(head: TableHead, pen: Pen, stream: Any) -> None:
    stream.begin_text()
    for lines, stop in zip(head.labels, head.stops, strict=True):
        for place, line in enumerate(lines, -len(lines)):
            pen.write(stream, [line], [stop], head.height + (place + 0.5) * LABEL_LINE, head.size)
    stream.end_text()


def _draw_strip(strip: Strip, pen: Pen, stream: Any) -> None:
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
