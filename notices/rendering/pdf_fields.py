"""Text that is not known when a page is laid out: page numbers, and what goes into a draft's blanks.

WeasyPrint takes each for a picture that stands on the baseline, as in `pdf_strips`.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from itertools import count
from typing import Any

from .blanks import LETTERS, WATERMARK, Blank
from .pen import BASELINE, PIXELS, Pen
from .strips import Stop
from .typeface import REGULAR


class PageNumbers:
    """Writes "Page 3 of 40", as the renderer's own count knows nothing of repeated pages."""

    WIDTH, HEIGHT = 60, 1

    def __init__(self, source: Any, pen: Callable[[str], Pen], pages: Callable[[], int]) -> None:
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


class Blanks:
    """Each is an object of its own in the PDF, which all pages share."""

    def __init__(self, texts: Mapping[Blank, str], basis: str, pen: Callable[[str], Pen]) -> None:
        self._texts, self._basis, self._pen = texts, basis, pen
        self._forms: dict[Blank, Any] = {}
        self._unwritten: list[Blank] = []
        self.pictures = {blank.name: _BlankPicture(blank, partial(self._draw, blank)) for blank in texts}

    def _draw(self, blank: Blank, stream: Any, style: Any) -> None:
        if blank not in self._forms:
            self._forms[blank] = self._empty_form(blank, stream, style)
            self._unwritten.append(blank)
        stream.draw_x_object(self._forms[blank].id)
        # The watermark is drawn before any text has brought the fonts in, so it is written with the next blank.
        while self._unwritten and blank is not WATERMARK:
            self._write(self._unwritten.pop())

    def _empty_form(self, blank: Blank, stream: Any, style: Any) -> Any:
        from pydyf import String

        form = stream.add_group(-blank.width, -2 * blank.size, 3 * blank.width, 3 * blank.size)
        del form.extra["Group"]  # nothing in it is transparent
        form.extra.update(Blank=String(blank.name), Basis=String(self._basis))
        form.set_color(style["color"])
        return form

    def _write(self, blank: Blank) -> None:
        form, text = self._forms[blank], self._texts[blank]
        form.begin_text()
        self._pen(blank.face).take_up(form, text + (LETTERS if blank.face == REGULAR else ""), blank.size)
        form.stream += [b"1 0 0 -1 0 1 Tm", blank.operator(text)]
        form.end_text()


class _BlankPicture:
    def __init__(self, blank: Blank, draw: Callable[[Any, Any], None]) -> None:
        self._blank, self._draw = blank, draw

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        return self._blank.width * PIXELS, PIXELS, self._blank.width

    def draw(self, stream: Any, _width: float, _height: float, style: Any) -> None:
        stream.transform(a=PIXELS, d=PIXELS)
        self._draw(stream, style)
