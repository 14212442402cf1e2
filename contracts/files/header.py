"""Finding the row that names the columns, and which column is which."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice, zip_longest

from .columns import Holds, Layout, RawCell, Side, as_text
from .daily_files import DailyFile, daily_file_with
from .errors import Ambiguous, Oversized, UnreadableFile
from .headings import best_column, hints_at, split_currency
from .limits import MAX_COLUMNS, ROWS_ABOVE_HEADER
from .option_symbols import SYMBOL_KEYS, symbol_in
from .sheets import Sheet
from .sides import best_places
from .suggestions import SAMPLE, suggestion
from .words import as_name, folded, has_digit

IGNORE = "ignore"
# These also stand inside headings, so they divide a row only if nothing else does.
_WEAK_DELIMITERS = (" ", ":")
_POSITION = re.compile(r"#([0-9]{1,3})(?: .*)?")
Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    headings: list[str]
    places: dict[str, list[int]]  # by column key. More than one place is a conflict
    lines: list[list[str]]  # the one or two rows as they are written
    titles: list[tuple[int, str]] = field(default_factory=list)
    sides: list[Side] = field(default_factory=list)  # `places` has the first side's
    daily_file: DailyFile | None = None
    has_symbols: bool = False  # whether the contract's column holds option symbols

    @cached_property
    def keys_by_place(self) -> dict[int, str]:
        """Each column that is read."""
        groups = (self.places, *(side.places for side in self.sides))
        return {places[0]: key for group in groups for key, places in group.items()}

    @cached_property
    def found(self) -> set[str]:
        """The keys of the columns that the headings name or imply."""
        from_symbols = SYMBOL_KEYS if self.has_symbols else ()
        return {*self.places, *(key for side in self.sides for key in side.implied), *from_symbols}

    @property
    def labels(self) -> list[str]:
        """The headings, with its position before each that occurs twice, so that it can be mapped."""
        return [
            f"#{position} {heading}" if heading and self.headings.count(heading) > 1 else heading
            for position, heading in enumerate(self.headings, 1)
        ]

    @property
    def fingerprint(self) -> str:
        """The same for all files of one layout: those with the same delimiter, and the same headings in order."""
        named = [(place, heading) for place, heading in enumerate(self.headings) if heading]
        return hashlib.sha256(json.dumps([self.sheet.delimiter, named]).encode()).hexdigest()

    def lacks(self, layout: Layout) -> list[str]:
        # These files name series without their lots, which are then the contract's.
        spared = ("lot_size",) if self.has_symbols or self.daily_file else ()
        needed = (column for column in layout.columns if column.required and column.key not in spared)
        return [column.key for column in needed if not self.found & {column.key, column.stand_in}]

    def currency_sign(self, key: str) -> str | None:
        return split_currency(self.headings[self.places[key][0]])[1] if key in self.places else None


def find_header(
    sheets: Sequence[Sheet], layout: Layout, mapping: Mapping[str, str], sheet_name: str | None, *, checked: bool = True
) -> Header:
    """`mapping` gives the user's own headings, or positions such as "#3", a column's key, or `IGNORE`."""
    if strangers := [key for key in mapping.values() if key != IGNORE and key not in layout.by_key]:
        raise UnreadableFile(f"There is no column “{strangers[0]}” to map to. There are: {', '.join(layout.by_key)}.")
    if sheet_name and any(sheet.name for sheet in sheets):
        names = ", ".join(sheet.name for sheet in sheets)
        if not (sheets := [sheet for sheet in sheets if sheet.name == sheet_name]):
            raise UnreadableFile(f"The workbook has no visible sheet “{sheet_name}”. It has: {names}.")
    own = {_target(heading): key for heading, key in mapping.items()}
    candidates = [header for sheet in sheets if (header := _best_row(sheet, layout, own))]
    complete = [header for header in candidates if header.places and not header.lacks(layout)]
    if not complete:
        _refuse_what_hides_the_header(sheets)
    if not candidates:
        raise UnreadableFile("The file holds no table.")
    if len(complete) > 1 and complete[0].sheet.name:
        choices = {header.sheet.name: f"The sheet “{header.sheet.name}”" for header in complete}
        raise Ambiguous("More than one sheet holds such a table.", "sheet", choices)
    header = max(complete or candidates, key=_fit)
    if checked:
        _check(header, layout, mapping)
    return header


def _refuse_what_hides_the_header(sheets: Sequence[Sheet]) -> None:
    """A row that is too large is the cause to name, rather than the missing columns."""
    if not sheets or sheets[0].name:
        return
    for sheet in [sheet for sheet in sheets if sheet.delimiter not in _WEAK_DELIMITERS] or sheets:
        try:
            for _ in islice((row for row in sheet.rows() if any(row[1])), ROWS_ABOVE_HEADER):
                pass
        except Oversized:
            raise
        except UnreadableFile:
            continue


def _target(heading: str) -> str:
    """A mapped heading or position, in the form in which it is looked up."""
    position = _POSITION.fullmatch(heading.strip())
    return f"#{int(position[1])}" if position else as_name(heading)


def _chosen(own: Mapping[str, str], place: int, heading: str) -> str | None:
    """The key of the column that the user has mapped this place or heading to."""
    return own.get(f"#{place + 1}") or own.get(as_name(heading))


def _fit(header: Header) -> tuple[int, bool, int]:
    """Known names count first. Failing those, the row with the most words is the likeliest header."""
    words = sum(heading[:1].isalpha() for heading in header.headings)
    return len(header.found), header.sheet.delimiter not in _WEAK_DELIMITERS, words


def _top_rows(sheet: Sheet) -> list[Line]:
    lines = []
    try:
        for number, row in islice((row for row in sheet.rows() if any(row[1])), ROWS_ABOVE_HEADER):
            cells = row[: MAX_COLUMNS + 1]
            lines.append((number, [as_text(cell[:200] if isinstance(cell, str) else cell) for cell in cells]))
            if sheet.delimiter in _WEAK_DELIMITERS and re.search("[,;|\t]", "".join(map(str, row))):
                lines[-1] = (number, [" ".join(lines[-1][1])])
    except UnreadableFile:
        if sheet.name:
            raise
        # The wrong delimiter trips over quotes. If it is the right one, reading the rows will say so.
    return lines


def _best_row(sheet: Sheet, layout: Layout, own: Mapping[str, str]) -> Header | None:
    lines = _top_rows(sheet)
    found: list[Header] = []
    for number, texts in lines:
        header = _header(sheet, number, texts, [texts], layout, own)
        if found and found[-1].row == number - 1 and (joined := _joined(found[-1].lines[-1], texts, layout)):
            both = _header(sheet, number, joined, [found[-1].lines[-1], texts], layout, own)
            if len(both.found) > max(len(header.found), len(found[-1].found)):
                header = both
        found.append(_with_symbols(header, lines, layout, own))
    if not found:
        return None
    # A mapped position fits any row, so known names break the tie.
    best = max(
        found,
        key=lambda header: (not header.lacks(layout), len(header.found), _known_names(header, layout), _fit(header)),
    )
    best = next((header for header in found if _heads_a_table_above(header, best, lines, layout)), best)
    top = best.row - len(best.lines)
    return replace(best, titles=[(number, " ".join(filter(None, texts))) for number, texts in lines if number <= top])


def _header(
    sheet: Sheet, number: int, headings: list[str], lines: list[list[str]], layout: Layout, own: Mapping[str, str]
) -> Header:
    if daily_file := daily_file_with(headings, layout):
        places = _places(headings, layout, _with_its_columns(daily_file, headings, layout, own))
        return Header(sheet, number, headings, places, lines, daily_file=daily_file)
    places = _places(headings, layout, own)
    unmapped = ["" if _chosen(own, place, heading) else heading for place, heading in enumerate(headings)]
    sides = layout.find_sides(unmapped, layout, places) if layout.find_sides else []
    for side in sides:
        for key in side.places.keys() & set(own.values()) & places.keys():
            del side.places[key]
    sides = [side for side in sides if side.places]
    for side in reversed(sides):
        places.update(side.places)
    return Header(sheet, number, headings, places, lines, sides=sides)


def _with_its_columns(file: DailyFile, headings: list[str], layout: Layout, own: Mapping[str, str]) -> dict[str, str]:
    """The daily file's fixed mapping of headings to columns, overridden by the user's own."""
    free = layout.by_key.keys() - set(own.values())
    keys = {as_name(heading): file.columns.get(folded(heading), IGNORE) for heading in headings}
    return {**{name: key if key in free else IGNORE for name, key in keys.items()}, **own}


def _with_symbols(header: Header, lines: list[Line], layout: Layout, own: Mapping[str, str]) -> Header:
    """A column of option symbols is known by its cells, whatever its heading."""
    if header.sides or header.daily_file or not layout.by_key.keys() >= {"contract", *SYMBOL_KEYS}:
        return header
    if any(map(symbol_in, header.headings)):
        return header
    below = (texts[: len(header.headings)] for number, texts in lines if number > header.row)
    found = {place for texts in below for place, text in enumerate(texts) if len(text) > 15 and symbol_in(text)}
    places = [place for place in found if header.headings[place]]
    places = [place for place in places if _chosen(own, place, header.headings[place]) in (None, "contract")]
    named = header.places.get("contract", [])
    places = [place for place in places if place in named] or places
    if len(places) != 1:
        return header
    if named and places[0] not in named and "expiry" in header.places:
        # Under a vague heading such as "Symbol" stands the share's ticker, which an adjusted contract does not have.
        heading = header.headings[named[0]]
        if _chosen(own, named[0], heading) or best_column(heading, layout) == (0, "contract"):
            return header
    return replace(header, places={**header.places, "contract": places}, has_symbols=True)


def _known_names(header: Header, layout: Layout) -> int:
    return sum(bool(best_column(heading, layout)) for heading in header.headings)


def _heads_a_table_above(header: Header, best: Header, lines: list[Line], layout: Layout) -> bool:
    """Whether `header` starts a table of its own above `best`, whose rows must not be mistaken for titles."""
    if header.row >= best.row or header.lacks(layout) or len(header.places) < 2 or any(map(has_digit, header.headings)):
        return False
    below = next(texts for number, texts in lines if number > header.row)
    return sum(map(bool, below)) > 1 and any(map(has_digit, below)) and below not in best.lines


def _joined(upper: list[str], lower: list[str], layout: Layout) -> list[str] | None:
    """A header in two rows: "Contract" above "size", or "Old" and "New" each above several headings that recur."""
    if sum(map(bool, upper)) < 2 or any(map(has_digit, lower)):
        return None
    headings, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        recurs = below and lower.count(below) > 1
        if recurs and not group:
            return None
        whole = f"{group if recurs else above} {below}".strip()
        headings.append(whole if recurs or not below or best_column(whole, layout) else below)
    return headings


def _places(headings: list[str], layout: Layout, own: Mapping[str, str]) -> dict[str, list[int]]:
    fits: dict[str, list[tuple[int, int]]] = {}
    for place, heading in enumerate(headings):
        if key := _chosen(own, place, heading):
            fits.setdefault(key, []).append((-1, place))
        elif known := best_column(heading, layout):
            fits.setdefault(known[1], []).append((known[0], place))
    fits.pop(IGNORE, None)
    for column in layout.columns:
        # "Position" may stand in for "Long" and "Short", but beside them it is something else.
        if column.key in fits and column.stand_in in fits and min(fits[column.stand_in])[0] > 0:
            del fits[column.stand_in]
    return {key: best_places(ranked) for key, ranked in fits.items()}


def _check(header: Header, layout: Layout, mapping: Mapping[str, str]) -> None:
    named = list(filter(None, header.labels))
    if any(header.headings[MAX_COLUMNS:]):
        raise UnreadableFile(f"The table has more than {MAX_COLUMNS} columns.")
    listed = ", ".join(f"“{heading[:40]}”" for heading in named[:30])
    if missing := header.lacks(layout) or ([] if header.places else [layout.columns[0].key]):
        unread = _first_unread_cells(header)
        sentences = [
            f"No column was found for {', '.join(missing)}. Row {header.row} has: {listed}.",
            *(suggestion(layout.by_key[key], layout, unread) for key in missing),
            "Rename a heading, or map it to the column that it holds.",
        ]
        raise UnreadableFile(" ".join(filter(None, sentences)), named)
    targets = {target for place, text in enumerate(header.headings, 1) for target in (f"#{place}", as_name(text))}
    if absent := [heading for heading in mapping if _target(heading) not in targets]:
        raise UnreadableFile(f"There is no heading “{absent[0]}” to map. Row {header.row} has: {listed}.", named)
    for key, places in chain(header.places.items(), *(side.places.items() for side in header.sides)):
        if len(places) > 1:
            rivals = " and ".join(f"“{header.labels[place]}”" for place in places)
            raise UnreadableFile(f"{rivals} could each be the {key}. Map the right one, or remove the other.", named)
    _refuse_a_doubtful_vague_heading(header, layout, {_target(heading): key for heading, key in mapping.items()})


def _first_unread_cells(header: Header) -> dict[str, list[RawCell]]:
    """By heading, the first cells of each column that is not read. Rows with a single cell are notes, and left out."""
    below = (texts for number, texts in _top_rows(header.sheet) if number > header.row and sum(map(bool, texts)) > 1)
    columns = zip_longest(*islice(below, SAMPLE), fillvalue="")
    return {
        label or f"#{place + 1}": list(cells)
        for place, (label, cells) in enumerate(zip(header.labels, columns, strict=False))
        if place not in header.keys_by_place
    }


def _refuse_a_doubtful_vague_heading(header: Header, layout: Layout, own: Mapping[str, str]) -> None:
    """Refuses a vague heading such as "Price" beside a likelier one. A wrong text column fails in its rows anyway."""
    if header.daily_file:
        return
    left = {place: text for place, text in enumerate(header.headings) if text and not _chosen(own, place, text)}
    unknown = [text for text in left.values() if not best_column(text, layout)]
    for key, (place,) in header.places.items():
        column = layout.by_key[key]
        if column.holds is Holds.TEXT or place not in left or best_column(left[place], layout) != (1, key):
            continue
        # The day of the month, as in FIX's MaturityDay, completes a month and is no rival to it.
        rivals = (text for text in unknown if not (key == "expiry" and as_name(text).endswith("day")))
        if rival := next((text for text in rivals if hints_at(text, column, layout)), None):
            raise UnreadableFile(
                f"“{left[place]}” and “{rival}” could each be the {key}. Map the right one.",
                list(filter(None, header.labels)),
            )
