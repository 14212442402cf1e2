"""Letters that no font of this machine has. WeasyPrint would draw an empty box, which PDF/A forbids too."""

from html import escape

from .renderer import one_at_a_time, style
from .typeface import BOLD, REGULAR, glyphs

_is_missing: dict[str, bool] = dict.fromkeys("\t\n\r", False)


def missing_letters(text: str) -> set[str]:
    unusual = {letter for letter in set(text) if letter not in glyphs(REGULAR) or letter not in glyphs(BOLD)}
    if untried := unusual - _is_missing.keys():
        boxes = _drawn_as_boxes(untried)
        _is_missing.update({letter: letter in boxes for letter in untried})
    return {letter for letter in unusual if _is_missing[letter]}


def _drawn_as_boxes(letters: set[str]) -> set[str]:
    """Only the renderer knows which fonts it falls back on, and which letters are invisible and need none."""
    from weasyprint import HTML

    trial = "".join(f"<p>x{escape(letter)}x</p>" for letter in sorted(letters))
    with one_at_a_time:
        sheet, fonts = style()
        document = HTML(string=trial).render(fonts, stylesheets=[sheet])
        document.write_pdf()
    # `missing` is not WeasyPrint's public interface. pyproject.toml bounds the version.
    return {chr(code) for font in document.fonts.values() for code in font.missing}


def code_of(letter: str) -> str:
    return f"U+{ord(letter):04X}"


def with_codes(text: str, letters: set[str]) -> str:
    """With "[U+4E2D]" and the like in place of these letters."""
    return text.translate({ord(letter): f"[{code_of(letter)}]" for letter in letters}) if letters else text
