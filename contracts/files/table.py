"""The one reader: a file's bytes and a layout give typed values, an account of the reading, and every error."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import repeat
from typing import Any

from .body import Body, read_body
from .columns import Column, Conventions, Holds, Layout, RawCell, as_text
from .conventions import DATES, NUMBERS, Question, decide
from .errors import BadRows, BadValue, Problem, UnreadableFile
from .header import Header, find_header
from .numbers import Marked, marked
from .sheets import sheets_in
from .unread import date_evidence, number_evidence
from .words import counted

SKIPPED_ROWS_NAMED = 8


@dataclass(frozen=True)
class Choices:
    """What the user has settled about a file. Anything left open is decided from the file."""

    decimal: str | None = None
    dates: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)


class Table:
    """Rows with a cell that cannot be read are left out of `rows`, and are in `problems` instead."""

    def __init__(self, layout: Layout, header: Header, body: Body, choices: Choices) -> None:
        self.layout, self._header, self._body = layout, header, body
        self.problems, self.titles, self.header_row = body.problems, header.titles, header.row
        labels = header.labels
        self.unread = {labels[place] or f"#{place + 1}": cells for place, cells in body.unread.items()}
        self.left_out: list[str] = []  # the notes on what was not read
        self.notes = [
            f"{header.sheet.form}. The header is in row {header.row}, with {counted(len(self), 'row')} of data."
        ]
        conventions = Conventions(
            self._settle(NUMBERS, choices.decimal, "Numbers", Holds.NUMBER, Holds.COUNT),
            self._settle(DATES, choices.dates, "Dates", Holds.DATE, Holds.EXPIRY),
        )
        self._values = {key: self._read(layout.by_key[key], conventions) for key in body.cells}
        self._unreadable = {problem.row for problem in self.problems}
        self._note_what_is_left_out()

    def __len__(self) -> int:
        return len(self._body.numbers)

    def has(self, key: str) -> bool:
        return key in self._values

    def heading(self, key: str) -> str:
        return self._header.headings[self._header.places[key][0]] if key in self._header.places else key

    @property
    def headings(self) -> dict[str, str | None]:
        """Each of the file's headings with the key of the column that it was read as."""
        keys = {places[0]: key for key, places in self._header.places.items()}
        return {heading: keys.get(place) for place, heading in enumerate(self._header.labels) if heading}

    def rows(self, *keys: str) -> Iterator[tuple[Any, ...]]:
        """Each row's number and its values in these columns. A column that the file lacks gives None."""
        columns = [
            map(self._values[key].__getitem__, self._body.cells[key]) if self.has(key) else repeat(None) for key in keys
        ]
        rows = zip(self._body.numbers, *columns, strict=False)
        return (row for row in rows if row[0] not in self._unreadable) if self._unreadable else rows

    def values(self, key: str) -> set[Any]:
        """The distinct values of a column that the file has."""
        return set(self._values[key].values())

    def problem(self, row: int, key: str, message: str) -> Problem:
        cells = self._body.cells.get(key)
        value = as_text(cells[bisect_left(self._body.numbers, row)]) if cells else ""
        return Problem(row, self.heading(key), value[:60], message)

    def refuse(self, row: int, key: str, message: str) -> None:
        self.problems.append(self.problem(row, key, message))

    def raise_problems(self) -> None:
        if self.problems:
            raise BadRows(self.problems)

    def _settle(self, question: Question, chosen: str | None, topic: str, *holds: Holds) -> str:
        keys = [key for key in self._body.cells if self.layout.by_key[key].holds in holds]
        if chosen:
            choice, reason = chosen, f"{question.choices[chosen]}, as you chose"
        else:
            texts = (cell for key in keys for cell in self._body.distinct[key] if isinstance(cell, str))
            delimiter = self._header.sheet.delimiter
            evidence = number_evidence if question is NUMBERS else date_evidence
            others = (text for cells in self.unread.values() for text in evidence(cells))
            choice, reason = decide(question, texts, others, delimiter, lambda text: self._locate(keys, text))
        if reason:
            self.notes.append(f"{topic} have {reason}.")
        return choice

    def _locate(self, keys: Sequence[str], text: str) -> str:
        key, cell = next((key, cell) for key in keys for cell in self._body.distinct[key] if as_text(cell) == text)
        return f"row {self._body.numbers[self._body.cells[key].index(cell)]}, column “{self.heading(key)}”"

    def _read(self, column: Column, conventions: Conventions) -> dict[RawCell, Any]:
        """Each distinct cell is read once."""
        values: dict[RawCell, Any] = {}
        errors, sign = {}, self._header.currency_sign(column.key)
        for cell in self._body.distinct[column.key]:
            try:
                value = column.read(cell, conventions)
                if value is None and column.required and not column.may_be_unknown:
                    raise BadValue(
                        "This is needed, and unknown is not zero." if column.holds in _FIGURES else "This is needed."
                    )
            except BadValue as error:
                value, errors[cell] = None, str(error)
            is_bare = sign and isinstance(value, Decimal) and not isinstance(value, Marked)
            values[cell] = marked(value, sign or "") if is_bare else value
        for row, cell in zip(self._body.numbers, self._body.cells[column.key], strict=True) if errors else ():
            if cell in errors:
                self.refuse(row, column.key, errors[cell])
        return values

    def _note_what_is_left_out(self) -> None:
        read = [heading if heading == key else f"“{heading}” as {key}" for heading, key in self.headings.items() if key]
        self.notes.append(f"Columns read: {', '.join(read)}.")
        if ignored := [f"“{heading}”" for heading, key in self.headings.items() if not key]:
            self.left_out.append(f"Columns ignored: {', '.join(ignored)}.")
        if skipped := self._body.skipped:
            named = "; ".join(f"row {row}, {reason}" for row, reason in skipped[:SKIPPED_ROWS_NAMED])
            more = len(skipped) - SKIPPED_ROWS_NAMED
            self.left_out.append(f"Rows skipped: {named}{(f'; and {more} more' if more > 0 else '')}.")
        self.notes += self.left_out


_FIGURES = (Holds.NUMBER, Holds.COUNT)


def read_table(
    content: bytes, layout: Layout, choices: Choices | None = None, progress: Callable[[int], None] | None = None
) -> Table:
    """Raises `UnreadableFile` if there is no table to speak of, and `Ambiguous` if the user must choose."""
    choices = choices or Choices()
    header = find_header(sheets_in(content, choices.encoding), layout, choices.mapping, choices.sheet)
    body = read_body(header, layout, progress)
    if not body.numbers and not body.problems:
        raise UnreadableFile(f"There are no rows of data below the header in row {header.row}.")
    return Table(layout, header, body, choices)
