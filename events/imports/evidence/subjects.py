"""What a row has turned out to be about, and the means to hold a file's other contents against that."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TypeVar

from contracts.files.columns import RawCell, as_text
from contracts.files.errors import Problem
from contracts.files.headings import best_column
from contracts.files.table import Table
from contracts.files.words import counted, words_in
from contracts.models import Company, Contract
from contracts.queries.calendars import Calendar

Claim = TypeVar("Claim")


@dataclass(frozen=True, eq=False)
class Subject:
    """Rows about the same thing share one of these."""

    company: Company
    currency: str
    day: date  # the trading day, or a dividend's ex date
    calendar: Calendar | None = None
    venues: frozenset[str] = frozenset()  # the exchanges that the file may name for it
    contract: Contract | None = None
    expiry: date | None = None


class Evidence:
    """A file's titles, notes and ignored columns, beside the subjects of the rows that were taken."""

    def __init__(self, table: Table, by_row: Mapping[int, Subject], file_name: str = "") -> None:
        self.table, self.by_row, self.file_name = table, by_row, file_name

    @cached_property
    def subjects(self) -> list[Subject]:
        return list(dict.fromkeys(self.by_row.values()))

    @cached_property
    def lines(self) -> list[tuple[int, str]]:
        """The titles and notes, the name of a workbook's sheet, and unknown headings that the user has mapped."""
        table = self.table
        texts = [heading for heading, key in table.headings.items() if key and not best_column(heading, table.layout)]
        if table.sheet_name:
            texts.append(f"Sheet {table.sheet_name}")
        return [*table.asides, *((table.header_row, text) for text in texts)]

    def columns(self) -> Iterator[tuple[str, frozenset[str]]]:
        """Each ignored column's heading, and the words in it."""
        return ((heading, words_in(heading)) for heading in self.table.unread)

    def claims(self, heading: str, read: Callable[[str], Claim | None]) -> dict[RawCell, Claim]:
        """What `read` finds in each of an ignored column's distinct cells, for those in which it finds anything."""
        return {cell: claim for cell in self.table.unread[heading] if (claim := read(as_text(cell)))}

    def rows(self, heading: str, claims: Mapping[RawCell, Claim]) -> Iterator[tuple[int, RawCell, Subject]]:
        """The rows that were taken, and have one of these claims in that column."""
        for number, cell in self.table.unread_rows(heading) if claims else ():
            if cell in claims and number in self.by_row:
                yield number, cell, self.by_row[number]

    def against(
        self, heading: str, claims: Mapping[RawCell, Claim], objection: Callable[[Claim, Subject], str | None]
    ) -> Iterator[Problem]:
        """One doubt for the whole column, at the first row whose claim meets with an objection."""
        objections: dict[tuple[RawCell, Subject], str | None] = {}
        found = {}
        for number, cell, subject in self.rows(heading, claims):
            if (cell, subject) not in objections:
                objections[cell, subject] = objection(claims[cell], subject)
            if message := objections[cell, subject]:
                found[int(number)] = (cell, message)
        if found:
            cell, message = found[min(found)]
            yield Problem(min(found), heading, as_text(cell)[:60], with_count(message, len(found)))


Rule = Callable[[Evidence], Iterator[Problem]]


def in_line(row: int, text: str, message: str) -> Problem:
    return Problem(row, "", text[:60], message)


def with_count(message: str, rows: int) -> str:
    """For a doubt that is raised once, although it concerns several rows."""
    return message if rows == 1 else f"{message} The same goes for {counted(rows - 1, 'more row')}."
