"""The rows below the header: the data, less empty rows, totals and notes."""

import re
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from .columns import Layout, RawCell, as_text
from .errors import Problem, UnreadableFile
from .header import Header
from .limits import MAX_ROWS, TOO_LONG
from .sheets import Row
from .words import UNKNOWN_TEXT, unaccented

CHUNK = 10_000
_TOTAL = re.compile(
    r"\b((sub|sous)?-?(totals?|totaux|totaal|totale)|sum|somme|(zwischen|gesamt|end)?summe|(ins)?gesamt(ergebnis)?"
    r"|ergebnis|eindtotaal)\b"
)
_RULE = re.compile(r"[-=_+*: ]+")
_NOTE = re.compile(r"#.*|//.*|[^;|\t]*[^\W\d]{2}[:.,]? [^;|\t]*", re.DOTALL)


@dataclass
class Body:
    """The cells by column. Equal cells are one object, so a long file costs little more than its row count."""

    cells: dict[str, list[RawCell]]
    distinct: dict[str, dict[RawCell, RawCell]]
    numbers: "array[int]" = field(default_factory=lambda: array("l"))
    # Text from the columns that are not read. It can still show how the file writes numbers and dates.
    other_text: set[str] = field(default_factory=set)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def read_body(header: Header, layout: Layout, progress: Callable[[int], None] | None) -> Body:
    places = {key: found[0] for key, found in header.places.items()}
    others = [place for place in range(len(header.headings)) if place not in places.values()]
    body = Body({key: [] for key in places}, {key: {} for key in places})
    anchor = next((places[key] for key in layout.anchors if key in places), min(places.values()))
    rows = _data_rows(header, anchor, body)
    while chunk := list(islice(rows, CHUNK)):
        if len(body.numbers) > MAX_ROWS:
            raise UnreadableFile(TOO_LONG)
        columns = list(zip(*chunk, strict=False))
        for key, place in places.items():
            body.cells[key].extend(map(body.distinct[key].setdefault, columns[place], columns[place]))
        if len(body.other_text) < CHUNK:
            body.other_text.update(cell for place in others for cell in columns[place] if isinstance(cell, str))
        if progress:
            progress(len(body.numbers))
    return body


@lru_cache(maxsize=4096)
def _is_filled(cell: RawCell) -> bool:
    text = as_text(cell)
    return text.casefold() not in UNKNOWN_TEXT and not _RULE.fullmatch(text) and not _is_total(cell)


def _is_total(cell: RawCell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.search(unaccented(cell[:80])))


def _data_rows(header: Header, anchor: int, body: Body) -> Iterator[Row]:
    width = len(header.headings)
    named = max(place for place, heading in enumerate(header.headings) if heading) + 1
    usual_width, is_text = None, bool(header.sheet.delimiter)
    ordinary: set[RawCell] = set()  # what rows of data have had in the anchor column
    for number, row in header.sheet.rows():
        if number <= header.row:
            continue
        if not (len(row) == usual_width and row[anchor] in ordinary and not (is_text and any(row[named:]))):
            whole = [*row, *[""] * (width - len(row))]
            if (reason := _why_skipped(whole, header, anchor)) is not None:
                body.skipped += [(number, reason)] * bool(reason)
                continue
            usual_width = usual_width or max(len(row), width)
            if problem := _overflow(number, whole, header, named, usual_width):
                body.problems.append(problem)
                continue
            row = whole
            if _is_filled(row[anchor]):
                ordinary.add(row[anchor])
        body.numbers.append(number)
        yield row


def _why_skipped(row: Row, header: Header, anchor: int) -> str | None:
    """None for a row of data, and "" for an empty one, which is not worth a mention."""
    texts = [as_text(cell) for cell in row]
    filled = [text for text in texts if text and not _RULE.fullmatch(text)]
    if not filled:
        return ""
    if texts[: len(header.headings)] == header.headings:
        return "the header again"
    if any(map(_is_total, row)) and not _is_filled(row[anchor]):
        return f"a total ({filled[0][:40]})"
    is_comment = filled[0].startswith(("# ", "//")) and texts[0] == filled[0]
    if is_comment or (len(filled) == 1 and _NOTE.fullmatch(filled[0]) and filled[0].count(",") < 3):
        return f"a note ({filled[0][:40]})"
    return None


def _overflow(number: int, row: Row, header: Header, named: int, usual_width: int) -> Problem | None:
    """An unquoted 7,05 in a file apart by commas pushes every later cell into the wrong column."""
    if not header.sheet.delimiter:
        return None
    spare = [text for cell in row[named:] if (text := as_text(cell))]
    if spare or (header.sheet.delimiter == "," and len(row) > usual_width):
        message = "This row has more cells than the header has names. Is there a delimiter inside a number or a name?"
        return Problem(number, "", spare[0][:60] if spare else "", message)
    return None
