"""The glyphs of the PDF's typeface and their widths, to set text without the renderer."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

ASSETS = Path(__file__).resolve().parents[1] / "static" / "exdate"
REGULAR, BOLD = "fonts/IBMPlexSans-Regular.woff", "fonts/IBMPlexSans-SemiBold.woff"
EM = 1000  # a PDF counts a glyph's width in thousandths of the font's size


class Glyph(NamedTuple):
    id: int
    width: int


@cache
def glyphs(face: str = REGULAR) -> dict[str, Glyph]:
    from fontTools.ttLib import TTFont

    with TTFont(ASSETS / face) as font:
        scale = EM / font["head"].unitsPerEm
        return {
            chr(code): Glyph(font.getGlyphID(name), round(font["hmtx"][name][0] * scale))
            for code, name in font.getBestCmap().items()
        }


def width(text: str, size: float, face: str = REGULAR) -> float:
    """In points, without kerning."""
    known = glyphs(face)
    return sum(known[letter].width for letter in text) * size / EM
