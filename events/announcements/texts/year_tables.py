"""Tables with a column for each year, of which only the latest year's figures are announced."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .money import UNIT, Amount, amount_in_a_cell
from .prose import Prose, Span
from .words import pattern

_YEAR = r"(?:FY ?|GJ ?)?(20\d\d)(?:/\d{2,4})?"
_HEAD = re.compile(rf"[^\d.]{{0,60}}?((?:(?<![\w/]){_YEAR} ?){{2,6}})[^\d.]{{0,30}}")
_FIGURE = r"[0-9][0-9.,]{0,12}"
_CELL = rf"(?:(?:{UNIT}) ?)?{_FIGURE}|{_FIGURE} ?(?:{UNIT})|-|nil|n/a"
_LONGEST_ROW = 200


class Row(NamedTuple):
    label: Span
    cells: Span
    amount: Amount | None  # the latest year's, if it is one per share


def year_rows(prose: Prose) -> Iterator[Row]:
    years: list[str] = []
    head = ""
    for line in map(prose.line, prose.line_starts):
        words = prose.words(line) if line.end - line.start < _LONGEST_ROW else ""
        if found := _HEAD.fullmatch(words):
            years, head = re.findall(_YEAR, found[1]), words
        elif years and (row := _row(prose, line, years, head)):
            yield row
        else:
            years = []


def _row(prose: Prose, line: Span, years: list[str], head: str) -> Row | None:
    cells = " ".join(f"({_CELL})" for _ in years)
    whole = pattern(rf"[^\d]{{3,120}}? {cells}(?: [-+]?[0-9.,]{{1,8}} ?%)?").fullmatch(prose.flat, *line)
    if not whole:
        return None
    label = Span(line.start, whole.start(1) - 1)
    is_total = pattern(r"(?<![^\W\d])<<many>>\b|%").search(prose.words(label))
    cell = Span(*whole.span(years.index(max(years)) + 1))
    amount = None if is_total else amount_in_a_cell(prose, cell, [prose.words(Span(label.start, whole.end())), head])
    return Row(label, Span(label.end, line.end), amount)
