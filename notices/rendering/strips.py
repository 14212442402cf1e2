"""A long table for the PDF, cut into strips of a few rows whose columns are measured here. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise
from typing import Literal, NamedTuple, NotRequired, TypedDict

from ..models.content import Block, LadderBlock, TableBlock
from .typeface import BOLD, glyphs, width

WIDTH = 168 * 72 / 25.4  # between the margins in pdf.css
# A rule follows each group. Each strip costs the renderer time, so only those on the first page and the last few, where
# the table meets other text, are single groups.
ROWS_IN_A_GROUP, ROWS_IN_A_STRIP, ROWS_ON_A_PAGE = 5, 15, 60
TABLE_SIZE, LADDER_SIZE, LABEL_SIZE = 8, 8.5, 7.5
LINE, LABEL_LINE, PADDING, LEAST_GAP = 10.8, 9.5, 1.5, 7
LADDER_PAIRS = 4


class Stop(NamedTuple):
    """Where a column's words begin, or its figures end."""

    at: float
    is_end: bool


@dataclass(frozen=True, eq=False)
class Strip:
    """Rows that stay on one page."""

    rows: Sequence[Sequence[str]]
    stops: Sequence[Stop]
    size: float

    @property
    def name(self) -> str:
        return f"strip-{id(self)}"

    @property
    def groups(self) -> list[Sequence[Sequence[str]]]:
        return [self.rows[top : top + ROWS_IN_A_GROUP] for top in range(0, len(self.rows), ROWS_IN_A_GROUP)]

    @property
    def height(self) -> float:
        return len(self.rows) * LINE + len(self.groups) * 2 * PADDING


@dataclass(frozen=True, eq=False)
class TableHead:
    """The lines of each column's label, which are repeated on every page."""

    labels: Sequence[Sequence[str]]
    stops: Sequence[Stop]
    size: float

    @property
    def name(self) -> str:
        return f"head-{id(self)}"

    @property
    def height(self) -> float:
        return PADDING + max(map(len, self.labels)) * LABEL_LINE


class StripsBlock(TypedDict):
    type: Literal["strips"]
    caption: str
    strips: list[Strip]
    head: NotRequired[TableHead]
    legend: NotRequired[str]


def pieces_of(block: Block | StripsBlock) -> list[TableHead | Strip]:
    if block["type"] != "strips":
        return []
    return [block["head"], *block["strips"]] if "head" in block else [*block["strips"]]


def can_be_set(table: TableBlock) -> bool:
    """Whether our typeface has every letter of the table. Only WeasyPrint can fall back on another."""
    labels = [column["label"] for column in table["columns"]]
    return set("".join(chain(labels, *table["rows"]))) <= glyphs().keys()


def table_in_strips(table: TableBlock) -> StripsBlock:
    """Columns as wide as their contents, spread over the page. If they need more, the type gets smaller."""
    columns, widths = table["columns"], _column_widths(table)
    labels = [_broken(column["label"], room) for column, room in zip(columns, widths, strict=True)]
    gaps = max(len(columns) - 1, 1)
    scale = min(1, WIDTH / (sum(widths) + gaps * LEAST_GAP))
    gap = (WIDTH - scale * sum(widths)) / gaps
    starts = accumulate((scale * column_width + gap for column_width in widths), initial=0.0)
    stops = [
        Stop(start + scale * column_width, True) if column["numeric"] else Stop(start, False)
        for column, start, column_width in zip(columns, starts, widths, strict=False)
    ]
    head = TableHead(labels, stops, scale * LABEL_SIZE)
    return {**_block(table["caption"], stops, table["rows"], scale * TABLE_SIZE), "head": head}


def _column_widths(table: TableBlock) -> list[float]:
    """Labels stay on one line if all of them can, and break between their words if not."""
    cells, labels = _widest(table["rows"], TABLE_SIZE), [column["label"] for column in table["columns"]]
    unbroken = list(map(max, cells, map(_label_width, labels)))
    if sum(unbroken) + (len(cells) - 1) * LEAST_GAP <= WIDTH:
        return unbroken
    return [max(cell, *map(_label_width, label.split(" "))) for cell, label in zip(cells, labels, strict=True)]


def _label_width(text: str) -> float:
    return width(text, LABEL_SIZE, BOLD)


def _broken(label: str, room: float) -> list[str]:
    first, *words = label.split(" ")
    lines = [first]
    for word in words:
        if _label_width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def ladder_in_strips(ladder: LadderBlock) -> StripsBlock:
    """Old and new strikes, four pairs abreast and read downwards, as in a newspaper."""
    pairs, arrow = ladder["pairs"], " → "
    old, new = _widest(pairs, LADDER_SIZE)
    pair = old + width(arrow, LADDER_SIZE) + new
    abreast = min(LADDER_PAIRS, int(WIDTH // (pair + LEAST_GAP)))
    stops = []
    for start in (place * WIDTH / abreast for place in range(abreast)):
        stops += [
            Stop(start + old, True),
            Stop(start + old + width(" ", LADDER_SIZE), False),
            Stop(start + pair, True),
        ]
    depth = -(-len(pairs) // abreast)
    rows = [[cell for was, now in pairs[top::depth] for cell in (was, arrow.strip(), now)] for top in range(depth)]
    return {**_block(ladder["caption"], stops, rows, LADDER_SIZE), "legend": arrow.join(ladder["labels"])}


def _widest(rows: Sequence[Sequence[str]], size: float) -> list[float]:
    return [max(width(cell, size) for cell in set(column)) for column in zip(*rows, strict=True)]


def _block(caption: str, stops: Sequence[Stop], rows: Sequence[Sequence[str]], size: float) -> StripsBlock:
    middle = range(ROWS_ON_A_PAGE, len(rows) - ROWS_IN_A_STRIP, ROWS_IN_A_GROUP)
    cuts = [top for top in range(0, len(rows), ROWS_IN_A_GROUP) if top not in middle or top % ROWS_IN_A_STRIP == 0]
    strips = [Strip(rows[top:end], stops, size) for top, end in pairwise([*cuts, len(rows)])]
    return {"type": "strips", "caption": caption, "strips": strips}
