"""Finding the row that names the columns, and which column is which."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from .columns import Layout, as_text
from .errors import Ambiguous, UnreadableFile
from .limits import MAX_COLUMNS, ROWS_ABOVE_HEADER
from .numbers import CURRENCY
from .sheets import Row, Sheet
from .words import folded

IGNORE = "ignore"
# These also stand inside headings, so they divide a row only if nothing else does.
_WEAK_DELIMITERS = (" ", ":")
_WITH_CURRENCY = re.compile(rf"(.+?) ?(?:[(\[](?:in |en )?({CURRENCY})[)\]]| (?:in|en) ({CURRENCY})| ([€£$]))")
# Three capitals in brackets that are no currency.
_NO_CURRENCY = ("OLD", "NEW", "ALT", "NEU", "OUD", "ADJ")


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    headings: list[str]
    places: dict[str, list[int]]  # by column key. More than one place is a conflict

    def lacks(self, layout: Layout) -> list[str]:
        return [column.key for column in layout.columns if column.required and column.key not in self.places]

    def currency_sign(self, key: str) -> str | None:
        return split_currency(self.headings[self.places[key][0]])[1]


def split_currency(heading: str) -> tuple[str, str | None]:
    """ "Strike (EUR)" is the column "Strike", in euros."""
    match = _WITH_CURRENCY.fullmatch(heading)
    sign = match and (match[2] or match[3] or match[4])
    return (match[1], sign) if match and sign not in _NO_CURRENCY else (heading, None)


def find_header(sheets: Sequence[Sheet], layout: Layout, mapping: Mapping[str, str], sheet_name: str | None) -> Header:
    """`mapping` gives the user's own headings a column's key, or `IGNORE`."""
    if strangers := [key for key in mapping.values() if key != IGNORE and key not in layout.by_key]:
        raise UnreadableFile(f"There is no column “{strangers[0]}” to map to. There are: {', '.join(layout.by_key)}.")
    if sheet_name and any(sheet.name for sheet in sheets):
        names = ", ".join(sheet.name for sheet in sheets)
        if not (sheets := [sheet for sheet in sheets if sheet.name == sheet_name]):
            raise UnreadableFile(f"The workbook has no visible sheet “{sheet_name}”. It has: {names}.")
    own = {folded(heading): key for heading, key in mapping.items()}
    candidates = [header for sheet in sheets if (header := _best_row(sheet, layout, own))]
    if not candidates:
        raise UnreadableFile("The file holds no table.")
    complete = [header for header in candidates if header.places and not header.lacks(layout)]
    if len(complete) > 1 and complete[0].sheet.name:
        choices = {header.sheet.name: f"The sheet “{header.sheet.name}”" for header in complete}
        raise Ambiguous("More than one sheet holds such a table.", "sheet", choices)
    header = max(complete or candidates, key=_fit)
    _check(header, layout, mapping)
    return header


def _fit(header: Header) -> tuple[int, bool, int]:
    """Known names count first. Failing those, the row with the most words is the likeliest header."""
    words = sum(heading[:1].isalpha() for heading in header.headings)
    return len(header.places), header.sheet.delimiter not in _WEAK_DELIMITERS, words


def _best_row(sheet: Sheet, layout: Layout, own: Mapping[str, str]) -> Header | None:
    found = []
    try:
        for number, row in islice((one for one in sheet.rows() if any(one[1])), ROWS_ABOVE_HEADER):
            if not (sheet.delimiter in _WEAK_DELIMITERS and re.search("[,;|\t]", "".join(map(str, row)))):
                found.append(_as_header(sheet, number, row, layout, own))
    except UnreadableFile:
        if sheet.name:
            raise
        # The wrong delimiter trips over quotes. If it is the right one, reading the rows will say so.
    return max(found, key=lambda header: (not header.lacks(layout), _fit(header)), default=None)


def _as_header(sheet: Sheet, number: int, row: Row, layout: Layout, own: Mapping[str, str]) -> Header:
    headings = [as_text(cell[:200] if isinstance(cell, str) else cell) for cell in row[: MAX_COLUMNS + 1]]
    fits: dict[str, list[tuple[int, int]]] = {}
    for place, heading in enumerate(headings):
        whole, name = folded(heading), folded(split_currency(heading)[0])
        if whole in own:
            fits.setdefault(own[whole], []).append((-1, place))
        elif known := [(column.ranks[name], column.key) for column in layout.columns if name in column.ranks]:
            rank, key = min(known)
            fits.setdefault(key, []).append((rank, place))
    fits.pop(IGNORE, None)
    places = {key: [place for rank, place in ranked if rank == min(ranked)[0]] for key, ranked in fits.items()}
    return Header(sheet, number, headings, places)


def _check(header: Header, layout: Layout, mapping: Mapping[str, str]) -> None:
    named = [heading for heading in header.headings if heading]
    if any(header.headings[MAX_COLUMNS:]):
        raise UnreadableFile(f"The table has more than {MAX_COLUMNS} columns.")
    listed = ", ".join(f"“{heading[:40]}”" for heading in named[:30])
    if missing := header.lacks(layout) or ([] if header.places else [layout.columns[0].key]):
        raise UnreadableFile(
            f"No column was found for {', '.join(missing)}. Row {header.row} has: {listed}. "
            "Rename a heading, or map it to the column that it holds.",
            named,
        )
    if absent := [heading for heading in mapping if folded(heading) not in map(folded, named)]:
        raise UnreadableFile(f"There is no heading “{absent[0]}” to map. Row {header.row} has: {listed}.", named)
    for key, places in header.places.items():
        if len(places) > 1:
            rivals = " and ".join(f"“{header.headings[place]}”" for place in places)
            raise UnreadableFile(f"{rivals} could each be the {key}. Map the right one, or remove the other.", named)
