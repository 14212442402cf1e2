"""Where a workbook shows its user something else than what is read: hidden rows and columns, and merged cells."""

from bisect import bisect_left
from collections.abc import Iterator

from .body import Body
from .columns import as_text
from .errors import Problem
from .header import Header
from .words import counted

_MERGED = (
    "This cell is merged with another, so it looks filled but is empty. Unmerge the cells, and fill in each of them."
)


def hidden_parts(header: Header, body: Body) -> Iterator[Problem]:
    marks = header.sheet.marks
    if rows := sorted(marks.hidden_rows.intersection(body.numbers)) if marks.hidden_rows else []:
        message = (
            f"This row is hidden or filtered out ({counted(len(rows), 'row')} in all). Hidden rows are read like "
            "the others. Delete those that do not belong."
        )
        yield Problem(rows[0], "", "", message)
    for place, label in enumerate(header.labels):
        if not any(place + marks.first_place in hidden for hidden in marks.hidden_places):
            continue
        if place in header.keys_by_place:
            message = f"This column is hidden, and it is read as the {header.keys_by_place[place]}. Is that meant?"
            yield Problem(header.row, label, "", message)
        elif any(map(as_text, body.unread[place])):
            message = "This column is hidden, and it is not read. Does it hold anything that matters?"
            yield Problem(header.row, label or f"#{place + 1}", "", message)


def merged_cells(header: Header, body: Body) -> Iterator[Problem]:
    """The first cell of data that each merge leaves empty, in each column that is read."""
    marks = header.sheet.marks
    for merge in marks.merges:
        for place in header.keys_by_place:
            if place + marks.first_place not in merge.places:
                continue
            holds_the_value = place + marks.first_place == merge.places[0]
            first_empty = merge.rows.start + 1 if holds_the_value else merge.rows.start
            index = bisect_left(body.numbers, first_empty)
            if index < len(body.numbers) and body.numbers[index] in merge.rows:
                yield Problem(body.numbers[index], header.headings[place], "", _MERGED)
