"""Writing text straight into a PDF, in fonts that WeasyPrint keeps. How it keeps them is not its public interface."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from .strips import Stop
from .typeface import BOLD, EM, REGULAR, glyphs

PIXELS = 96 / 72  # to a point
BASELINE = 0.375  # in ems below the middle of a line: half of ascent less descent
FONT_NAMES = {REGULAR: b"+Plex", BOLD: b"+Plex-Bold"}


class Pen:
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

    def take_up(self, stream: Any, letters: str, size: float) -> None:
        """Choose the font, and have these letters embedded in it."""
        self._encode(letters)
        stream.set_font_size(self._font.hash, size)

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
