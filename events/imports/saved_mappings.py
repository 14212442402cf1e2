"""Finding the mapping that was saved for a file's layout, and joining it with what the user says now."""

from dataclasses import replace
from functools import cache

from contracts.errors import Refusal
from contracts.files.archives import files_in
from contracts.files.errors import UnreadableFile
from contracts.files.header import IGNORE, find_header
from contracts.files.sheets import Sheet, sheets_in
from contracts.files.table import Choices
from contracts.models import SavedMapping

from .job import Kind


class MappingUnconfirmed(Refusal):
    """The mapping for this layout has a change that only its author has seen."""

    def __init__(self, mapping: SavedMapping) -> None:
        super().__init__("A second person must confirm the mapping that was saved for its layout.")
        self.mapping = mapping


def saved_for(kind: Kind, content: bytes, given: Choices) -> SavedMapping | None:
    """A layout is the delimiter and every heading, in order. A file that differs in any of them gets no mapping."""

    @cache
    def sheets(encoding: str | None) -> list[Sheet]:
        try:
            return sheets_in(content, encoding)
        except UnreadableFile:
            return []

    for saved in SavedMapping.objects.filter(kind=kind.name):
        choices = with_saved(given, saved, content)
        try:
            header = find_header(sheets(choices.encoding), kind.layout, choices.mapping, choices.sheet, checked=False)
        except UnreadableFile:
            continue
        if header.fingerprint == saved.layout:
            return saved
    return None


def with_saved(given: Choices, saved: SavedMapping, content: bytes) -> Choices:
    """What the user says now comes first."""
    taken = set(given.mapping.values()) - {IGNORE}
    columns = {heading: key for heading, key in saved.columns.items() if key not in taken}
    options = ("decimal", "dates", "sheet", *(("encoding",) if saved.encoding and not _is_utf8(content) else ()))
    filled = {name: getattr(saved, name) for name in options if getattr(saved, name) and not getattr(given, name)}
    return replace(given, mapping={**columns, **given.mapping}, saved=frozenset(filled), **filled)


def _is_utf8(content: bytes) -> bool:
    """Text in another encoding is hardly ever valid UTF-8, so such a file has left its old encoding."""
    try:
        (packed[0].content if (packed := files_in(content, most=1)) else content).decode()
    except (UnicodeDecodeError, UnreadableFile):
        return False
    return True
