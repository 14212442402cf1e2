"""The rows below the header: the data, less empty rows, totals and notes."""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from .asides import is_filled, why_skipped
from .columns import Holds, Layout, RawCell
from .errors import Problem, UnreadableFile
from .header import Header
from .limits import MAX_ROWS, TOO_LONG
from .sheets import Row
from .widths import Widths

# Few enough that the rows are gone before the garbage collector looks at them.
CHUNK = 250
SAMPLE = 10_000


@dataclass
class Body:
    """The cells by column. Equal cells are one object, so a long file costs little more than its row count."""

    cells: dict[str, list[RawCell]]
    distinct: dict[str, dict[RawCell, RawCell]]
    numbers: "array[int]" = field(default_factory=lambda: array("l"))
    # A sample of each column that is not read, by its place.
    unread: dict[int, set[RawCell]] = field(default_factory=dict)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def read_body(header: Header, layout: Layout, progress: Callable[[int], None] | None) -> Body:
    places = {key: found[0] for key, found in header.places.items()}
    others = [place for place in range(len(header.headings)) if place not in places.values()]
    body = Body({key: [] for key in places}, {key: {} for key in places})
    body.unread = {place: set() for place in others}
    anchor = next((key for key in layout.anchors if key in places), min(places, key=places.__getitem__))
    rows = _data_rows(header, layout, anchor, body)
    while chunk := list(islice(rows, CHUNK)):
        if len(body.numbers) > MAX_ROWS:
            raise UnreadableFile(TOO_LONG)
        columns = list(zip(*chunk, strict=False))
        for key, place in places.items():
            body.cells[key].extend(map(body.distinct[key].setdefault, columns[place], columns[place]))
        for place, sample in body.unread.items():
            if len(sample) < SAMPLE:
                sample.update(columns[place])
        if progress:
            progress(len(body.numbers))
    return body


def _data_rows(header: Header, layout: Layout, anchor: str, body: Body) -> Iterator[Row]:
    width, place, widths = len(header.headings), header.places[anchor][0], Widths(header, layout)
    ordinary: set[RawCell] = set()  # what rows of data have had in the anchor column
    # A subtotal has its label in the first column of text.
    label = min((at[0] for key, at in header.places.items() if layout.by_key[key].holds is Holds.TEXT), default=place)
    labels: set[RawCell] = set()
    for number, row in header.sheet.rows():
        if number <= header.row:
            continue
        whole = row if len(row) >= width else [*row, *[""] * (width - len(row))]
        if not (whole[place] in ordinary and whole[label] in labels):
            if (reason := why_skipped(number, whole, header, layout, anchor, ordinary)) is not None:
                body.skipped += [(number, reason)] if reason else []
                continue
            if is_filled(whole[place]):
                ordinary.add(whole[place])
                labels.add(whole[label])
        if problem := widths.problem(number, row):
            body.problems.append(problem)
            continue
        body.numbers.append(number)
        yield whole
    body.problems += widths.problems_at_the_end()
