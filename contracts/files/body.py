"""The rows below the header: the data, less empty rows, totals and notes."""

from array import array
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from dataclasses import dataclass, field
from itertools import islice

from .asides import is_filled, why_skipped
from .columns import Holds, Layout, RawCell, as_text
from .daily_files import DailyRows
from .errors import Problem, UnreadableFile
from .header import Header
from .limits import MAX_ROWS, TOO_LONG
from .option_symbols import NO_SYMBOL, SYMBOL_KEYS, root_in, symbol_in
from .sheets import Row
from .widths import Widths
from .words import UNKNOWN_FIGURE

# Few enough that the rows are gone before the garbage collector looks at them.
CHUNK = 250
SAMPLE = 10_000


class RowPart(int):
    """The number of a row that holds several records, with which of them is meant."""

    index: int  # among the body's cells
    side: int


class _Positions(dict[RawCell, int]):
    def __missing__(self, cell: RawCell) -> int:
        position = self[cell] = len(self)
        return position


class UnreadColumn:
    """Two bytes for a cell, since short rows under a wide header have many more cells than the file has bytes."""

    def __init__(self) -> None:
        self.sample = _Positions()
        self._rows = array("H")

    def extend(self, cells: Sequence[RawCell]) -> None:
        if cells[0] == "" and cells.count("") == len(cells):
            self._rows += array("H", [self.sample[""]]) * len(cells)
        else:
            self._rows.fromlist(list(map(self.sample.__getitem__, cells)))

    def __iter__(self) -> Iterator[RawCell]:
        return map(list(self.sample).__getitem__, self._rows)


@dataclass
class Body:
    """The cells by column. Equal cells are one object, so a long file costs little more than its row count."""

    cells: dict[str, list[RawCell]]
    distinct: dict[str, dict[RawCell, RawCell]]
    numbers: MutableSequence[int] = field(default_factory=lambda: array("l"))
    # A sample of each column that is not read, by its place.
    unread: dict[int, set[RawCell]] = field(default_factory=dict)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Those columns row by row, as far as the sample goes.
    unread_cells: dict[int, UnreadColumn] = field(default_factory=dict)
    # The whole text of each note.
    asides: list[tuple[int, str]] = field(default_factory=list)
    # Each row's option symbol as it was written, if the file has them.
    symbols: list[RawCell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_body(header: Header, layout: Layout, progress: Callable[[int], None] | None) -> Body:
    places = {key: found[0] for key, found in header.places.items()}
    # One place beyond the headings, for a last column that the header lacks.
    others = [place for place in range(len(header.headings) + 1) if place not in header.keys_by_place]
    # What a daily file's other columns hold is known, and no evidence of anything.
    others = others[-1:] if header.daily_file else others
    keys = [*places, *sorted(header.found - places.keys())]
    body = Body({key: [] for key in keys}, {key: {} for key in keys})
    body.unread_cells = {place: UnreadColumn() for place in others}
    samples = {place: column.sample for place, column in body.unread_cells.items()}
    anchor = next((key for key in layout.anchors if key in places), min(places, key=places.__getitem__))
    rows = _wanted(_data_rows(header, layout, anchor, body), header, body)
    if header.sides:
        rows, places = _one_side_a_row(rows, header, body)
    while chunk := list(islice(rows, CHUNK)):
        if len(body.numbers) > MAX_ROWS:
            raise UnreadableFile(TOO_LONG)
        columns = list(zip(*chunk, strict=False))
        for key, place in places.items():
            body.cells[key].extend(map(body.distinct[key].setdefault, columns[place], columns[place]))
        for place, sample in samples.items():
            if len(sample) < SAMPLE:
                cells = columns[place] if place < len(columns) else _ragged_column(chunk, place)
                body.unread_cells[place].extend(cells)
        if progress:
            progress(len(body.numbers))
    if not any(map(as_text, samples[others[-1]])):
        del samples[others[-1]], body.unread_cells[others[-1]]
    body.unread = {place: set(sample) for place, sample in samples.items()}
    if header.has_symbols:
        _split_symbols(header, body)
    return body


def _wanted(rows: Iterator[Row], header: Header, body: Body) -> Iterator[Row]:
    """All rows, except in a daily file."""

    def picked(daily_rows: DailyRows) -> Iterator[Row]:
        for row in rows:
            if (taken := daily_rows.taken(row)) is None:
                body.numbers.pop()
            else:
                yield taken
        body.notes += daily_rows.notes

    return picked(DailyRows(header.daily_file, header.headings)) if header.daily_file else rows


def _split_symbols(header: Header, body: Body) -> None:
    """Leave the root in the contract's column, and fill the columns that the file lacks."""
    body.symbols = body.cells["contract"]
    symbols = {cell: symbol_in(cell) for cell in body.distinct["contract"]}
    lacking = [key for key in SYMBOL_KEYS if key not in header.places]
    parts = {key: {cell: getattr(symbol, key, "") for cell, symbol in symbols.items()} for key in lacking}
    parts["contract"] = {cell: root_in(cell) or cell for cell in symbols}
    for key, by_symbol in parts.items():
        body.cells[key] = list(map(by_symbol.__getitem__, body.symbols))
        body.distinct[key] = {part: part for part in by_symbol.values()}
    heading = header.headings[header.places["contract"][0]]
    for number, cell in zip(body.numbers, body.symbols, strict=True):
        # Beside a column of expiries, a plain code names a future.
        if not symbols[cell] and ("expiry" in lacking or root_in(cell)):
            body.problems.append(Problem(number, heading, as_text(cell)[:60], NO_SYMBOL))
    body.notes.append(f"“{heading}” holds option symbols, each with a contract, expiry, type and strike.")


def _ragged_column(chunk: Sequence[Row], place: int) -> list[RawCell]:
    return [row[place] if place < len(row) else "" for row in chunk]


def _one_side_a_row(rows: Iterator[Row], header: Header, body: Body) -> tuple[Iterator[Row], dict[str, int]]:
    """Each row once for each side that it fills, with that side's cells added at its end, and where each key is."""
    width = len(header.headings) + 1
    keys = list(dict.fromkeys(key for side in header.sides for key in (*side.implied, *side.places)))
    places = {key: found[0] for key, found in header.places.items()}
    places |= {key: place for place, key in enumerate(keys, width)}
    body.numbers = []

    def records() -> Iterator[Row]:
        for row in rows:
            number, padded = body.numbers.pop(), [*row, ""][:width]
            sides = [{key: row[found[0]] for key, found in side.places.items()} for side in header.sides]
            filled = [position for position, cells in enumerate(sides) if any(map(_is_known, cells.values()))]
            for position in filled or [0]:
                part = RowPart(number)
                part.index, part.side = len(body.numbers), position
                body.numbers.append(part)
                cells = {**header.sides[position].implied, **sides[position]}
                yield [*padded, *(cells.get(key, "") for key in keys)]

    return records(), places


def _is_known(cell: RawCell) -> bool:
    return as_text(cell).casefold() not in UNKNOWN_FIGURE


def _data_rows(header: Header, layout: Layout, anchor: str, body: Body) -> Iterator[Row]:
    width, place, widths = len(header.headings), header.places[anchor][0], Widths(header, layout)
    ordinary: set[RawCell] = set()  # what rows of data have had in the anchor column
    # A subtotal has its label in the first column of text.
    label = min((at[0] for key, at in header.places.items() if layout.by_key[key].holds is Holds.TEXT), default=place)
    labels: set[RawCell] = set()
    for number, row in header.sheet.rows():
        if number <= header.row:
            continue
        if not row or (row[0] == "" and row.count("") == len(row)):
            continue
        whole = row if len(row) >= width else [*row, *[""] * (width - len(row))]
        if not (whole[place] in ordinary and whole[label] in labels):
            if (reason := why_skipped(number, whole, header, layout, anchor, ordinary)) is not None:
                if reason:
                    body.skipped.append((number, reason))
                if reason.startswith("a note"):
                    body.asides.append((number, " ".join(filter(None, map(as_text, row)))))
                continue
            if is_filled(whole[place]):
                ordinary.add(whole[place])
                labels.add(whole[label])
        if problem := widths.problem(number, row):
            body.problems.append(problem)
            continue
        body.numbers.append(number)
        yield whole if len(whole) <= width + 1 else whole[: width + 1]
    body.problems += widths.problems_at_the_end()
