"""A document's text in pieces, so that a page can mark the words that were used. Every piece is plain text."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .reading import Origin, StatedEvent

# A longer document, such as a day's messages in one file, is shown only around its marks.
WHOLE_UP_TO = 30_000
AROUND_A_MARK = 1_500
GAP = "\n[…]\n"


class Piece(NamedTuple):
    text: str
    fields: tuple[str, ...] = ()  # of the event form, such as "ex_date" or "special_dividend-amount"
    is_doubted: bool = False

    @property
    def title(self) -> str:
        return ", ".join(field.replace("-", ": ").replace("_", " ").replace("isin", "ISIN") for field in self.fields)


def field_for(stated: StatedEvent, key: str) -> str:
    """The event form's name for a key such as "terms[0].amount"."""
    place, terms = re.fullmatch(r"terms\[(\d+)\](?:\.(\w+))?", key), stated.terms or []
    if place is None or int(place[1]) >= len(terms):
        return key
    return f"{terms[int(place[1])]['kind']}-{place[2] or 'kind'}"


def pieces_of(text: str, stated: StatedEvent, whole_up_to: int = WHOLE_UP_TO) -> list[Piece]:
    marks = [(field_for(stated, key), origin, False) for key, origin in stated.origins.items()]
    for question in stated.questions:
        marks += [(field_for(stated, question.key) or "event", one.origin, True) for one in question.alternatives]
    marks = [mark for mark in marks if 0 <= mark[1].start < mark[1].end <= len(text)]
    pieces, shown_to = [], 0
    for start, end in _stretches(len(text), [origin for _field, origin, _doubt in marks], whole_up_to):
        if start > shown_to:
            pieces.append(Piece(GAP))
        edges = {edge for _field, origin, _doubt in marks for edge in (origin.start, origin.end) if start < edge < end}
        for left, right in pairwise(sorted({start, end, *edges})):
            over = [mark for mark in marks if mark[1].start <= left < mark[1].end]
            fields = tuple(dict.fromkeys(field for field, _origin, _doubt in over))
            pieces.append(Piece(text[left:right], fields, any(doubt for _field, _origin, doubt in over)))
        shown_to = end
    return [*pieces, Piece(GAP)] if shown_to < len(text) else pieces


def _stretches(length: int, origins: list[Origin], whole_up_to: int) -> Iterator[tuple[int, int]]:
    if length <= whole_up_to or not origins:
        yield 0, min(length, whole_up_to)
        return
    (start, end), *others = sorted((one.start - AROUND_A_MARK, one.end + AROUND_A_MARK) for one in origins)
    for next_start, next_end in others:
        if next_start > end:
            yield max(start, 0), end
            start = next_start
        end = max(end, next_end)
    yield max(start, 0), min(end, length)
