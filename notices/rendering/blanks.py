"""The few places in which an approved notice differs from its draft. Lengths are in points."""

import string
from typing import NamedTuple

from .typeface import BOLD, EM, REGULAR, glyphs, width

# The draft's font has these, so that any number and any date can be filled in.
LETTERS = string.ascii_letters + string.digits + " /._-ä"


class Blank(NamedTuple):
    name: str
    width: float
    size: float  # as in pdf.css
    align: float = 0  # the share of the spare room that is left of the text
    face: str = REGULAR

    def takes(self, text: str) -> bool:
        return set(text) <= set(LETTERS) and width(text, self.size, self.face) <= self.width

    def operator(self, text: str) -> bytes:
        """What shows the text, in a PDF's content stream."""
        spare = self.width - width(text, self.size, self.face)
        codes = "".join(f"{glyphs(self.face)[letter].id:04x}" for letter in text)
        return f"[{-round(spare * self.align * EM / self.size)}<{codes}>] TJ".encode() if text else b"[] TJ"


NUMBER = Blank("blank-number", 110, 9.2, align=1)
FOOT_NUMBER = Blank("blank-foot", 90, 7.5)
ISSUE_DATE = Blank("blank-date", 120, 9.2)
WATERMARK = Blank("blank-watermark", 476, 96, align=0.5, face=BOLD)
