"""The pages in the middle of a long table all look alike, so the renderer lays out one of them and it is repeated."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from .strips import ROWS_IN_A_STRIP, Strip, TableHead

# A page takes at most four full strips. So eight of them fill one, and twelve fill a whole number of pages.
LEAST_LAID_OUT, LEFT_OUT_TOGETHER = 8, 12
_ROW = re.compile(r'<tr><td><img src="(strip-\d+)" alt=""></td></tr>')  # as in notice/blocks/strips.html


@dataclass(frozen=True)
class Run:
    """The full strips of one table. Only the first of them are laid out."""

    strips: Sequence[Strip]

    @property
    def left_out(self) -> int:
        return max(len(self.strips) - LEAST_LAID_OUT, 0) // LEFT_OUT_TOGETHER * LEFT_OUT_TOGETHER

    @property
    def laid_out(self) -> Sequence[Strip]:
        return self.strips[: len(self.strips) - self.left_out]

    def fills(self, on_a_page: Sequence[Strip]) -> bool:
        """Whether the page has nothing but strips of this run, which goes on after it."""
        return bool(on_a_page) and set(on_a_page) <= set(self.laid_out[:-1])

    def stand_ins(self, on_the_page: Sequence[Strip]) -> dict[Strip, Sequence[Strip]]:
        """What is drawn in the place of each laid-out strip, page by page, if the page with these is repeated."""
        first, count = self.strips.index(on_the_page[0]), len(on_the_page)
        after = first + count + self.left_out
        repeated = {strip: self.strips[first + place : after : count] for place, strip in enumerate(on_the_page)}
        following = zip(self.laid_out[first + count :], self.strips[after:], strict=True)
        return repeated | {strip: [drawn] for strip, drawn in following}


def long_runs(pieces: Iterable[TableHead | Strip]) -> list[Run]:
    full = (piece for piece in pieces if isinstance(piece, Strip) and len(piece.rows) == ROWS_IN_A_STRIP)
    runs = (Run(list(strips)) for _, strips in groupby(full, key=lambda strip: id(strip.stops)))
    return [run for run in runs if run.left_out]


def shortened(html: str, runs: Iterable[Run]) -> str:
    """Without the strips that are not laid out."""
    names = {strip.name for run in runs for strip in run.strips[len(run.laid_out) :]}
    return _ROW.sub(lambda row: "" if row[1] in names else row[0], html) if names else html
