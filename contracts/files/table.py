"""The one reader: a file's bytes and a layout give typed values, an account of the reading, and every error."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import repeat
from typing import Any

from .body import Body, RowPart, read_body
from .columns import Column, Conventions, Holds, Layout, RawCell, as_text
from .concealed import hidden_parts, merged_cells
from .conventions import DATES, NUMBERS, Question, contradiction, decide
from .errors import BadRows, BadValue, Lacking, Problem, RowRefused, UnreadableFile
from .exact_expiries import make_expiries_exact, weeklies_by_month
from .header import Header, find_header
from .headings import best_column, hints_at
from .limits import MAX_PROBLEMS
from .numbers import Marked, marked, plain_numbers
from .option_symbols import SYMBOL_KEYS, contradiction_of, symbol_in
from .sheets import sheets_in
from .suggestions import suggestion, would_fit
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
    # The options that come from a saved mapping. They give way to a file that shows otherwise.
    saved: frozenset[str] = frozenset()

    @property
    def is_empty(self) -> bool:
        return not (self.decimal or self.dates or self.sheet or self.encoding or self.mapping)


class Table:
    """Rows with a cell that cannot be read are left out of `rows`, and are in `problems` instead."""

    def __init__(self, layout: Layout, header: Header, body: Body, choices: Choices) -> None:
        self.layout, self._header, self._body = layout, header, body
        self.problems, self.titles, self.header_row = body.problems, header.titles, header.row
        labels = [*header.labels, ""]
        self._unread_places = {labels[place] or f"#{place + 1}": place for place in body.unread}
        self.unread = {label: body.unread[place] for label, place in self._unread_places.items()}
        self.asides = [*header.titles, *body.asides]  # the text above, between and below the rows of data
        self.sheet_name = header.sheet.name
        self._said_to_be_missing: set[str] = set()
        self.left_out: list[str] = []  # the notes on what was not read
        rows = counted(len(set(body.numbers)) if header.sides else len(self), "row")
        self.notes = [f"{header.sheet.form}. The header is in row {header.row}, with {rows} of data."]
        self.notes += body.notes
        # A whole market's file, with one symbol for all contracts on a share, and open interest in shares.
        self.daily_file = header.daily_file
        self._exact_expiries = make_expiries_exact(header, body)
        if self._exact_expiries:
            self.notes.append(f"Expiries that are given as months take their days from “{self._exact_expiries}”.")
        # What is possible but unlikely, whatever the file is for.
        self.doubts = [*hidden_parts(header, body), *weeklies_by_month(header, body)]
        for problem in merged_cells(header, body):
            self._add(problem)
        self.fingerprint = header.fingerprint
        self.overruled: set[str] = set()  # the saved options that the file contradicts
        conventions = Conventions(
            self._settle(NUMBERS, choices, "Numbers", Holds.NUMBER, Holds.COUNT),
            self._settle(DATES, choices, "Dates", Holds.DATE, Holds.EXPIRY),
        )
        self._values = {key: self._read(layout.by_key[key], conventions) for key in body.cells}
        if header.has_symbols:
            self._hold_against_symbols()
        self._unreadable = {problem.row for problem in self.problems}
        self._note_what_is_left_out()
        body.distinct.clear()  # `_values` has them now

    def __len__(self) -> int:
        return len(self._body.numbers)

    def has(self, key: str) -> bool:
        return key in self._values

    def _is_from_symbols(self, key: str) -> bool:
        is_derived = key in SYMBOL_KEYS and key not in self._header.places
        return self._header.has_symbols and (is_derived or key == "contract")

    def heading(self, key: str) -> str:
        key = "contract" if self._is_from_symbols(key) else key
        return self._header.headings[self._header.places[key][0]] if key in self._header.places else key

    @property
    def headings(self) -> dict[str, str | None]:
        """Each of the file's headings with the key of the column that it was read as."""
        keys = self._header.keys_by_place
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

    def written(self, key: str) -> Iterator[tuple[int, RawCell]]:
        """Each row's number and its cell as it was written, even if it cannot be read."""
        return zip(self._body.numbers, self._body.cells.get(key) or repeat(""), strict=False)

    def unread_rows(self, heading: str) -> Iterator[tuple[int, RawCell]]:
        """Each row's number and its cell in one of the `unread` columns, as far as that column's sample goes."""
        return zip(self._body.numbers, self._body.unread_cells[self._unread_places[heading]], strict=False)

    def leave_out(self, numbers: Collection[int]) -> None:
        """Take these rows out of `rows`, and forget what is wrong with their cells."""
        self._unreadable.update(numbers)
        self.problems[:] = [problem for problem in self.problems if not (problem.column and problem.row in numbers)]

    def problem(self, row: int, key: str, message: str) -> Problem:
        cells = self._body.symbols if self._is_from_symbols(key) else self._body.cells.get(key)
        heading = self.heading(key)
        index = row.index if isinstance(row, RowPart) else bisect_left(self._body.numbers, row)
        if isinstance(row, RowPart) and (places := self._header.sides[row.side].places.get(key)):
            heading = self._header.headings[places[0]]
        value = as_text(cells[index]) if cells else ""
        return Problem(int(row), heading, value[:60], message)

    def suggest(self, key: str, known: Container[str] = ()) -> str:
        """A sentence that names the ignored columns whose values would fit this one, or nothing."""
        return suggestion(self.layout.by_key[key], self.layout, self.unread, known)

    def note_refusal(self, row: int, refusal: RowRefused) -> None:
        key = refusal.key
        if not isinstance(refusal, Lacking) or self.has(key):
            self.refuse(row, key, str(refusal))
        elif key not in self._said_to_be_missing:
            self._said_to_be_missing.add(key)
            sentences = [f"No column was found for {key}.", str(refusal), self.suggest(key, refusal.known)]
            self.refuse(row, key, " ".join(filter(None, sentences)))

    def refuse(self, row: int, key: str, message: str) -> None:
        self._add(self.problem(row, key, message))

    def _add(self, problem: Problem) -> None:
        if len(self.problems) >= MAX_PROBLEMS:
            raise UnreadableFile(f"The file has more than {MAX_PROBLEMS:,} errors, such as this. {self.problems[0]}")
        self.problems.append(problem)

    def raise_problems(self) -> None:
        if self.problems:
            raise BadRows(self.problems)

    def _settle(self, question: Question, choices: Choices, topic: str, *holds: Holds) -> str:
        keys = [key for key in self._body.cells if self.layout.by_key[key].holds in holds]
        texts = [cell for key in keys for cell in self._body.distinct[key] if isinstance(cell, str)]
        chosen, is_saved = getattr(choices, question.option), question.option in choices.saved
        if is_saved and (text := contradiction(question, chosen, texts)):
            message = f"{topic} in this layout had {question.choices[chosen]}, and this has not. Has it changed?"
            self.doubts.append(Problem(self.header_row, "", text[:60], message))
            self.overruled.add(question.option)
            chosen = None
        if chosen:
            choice, reason = chosen, f"{question.choices[chosen]}, as {'was saved' if is_saved else 'you chose'}"
        else:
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
        cells, sign = self._body.distinct[column.key], self._header.currency_sign(column.key)
        is_plain = column.holds is Holds.NUMBER and not sign
        values: dict[RawCell, Any] = plain_numbers(cells, conventions.decimal) if is_plain else {}
        errors = {}
        is_needed = column.required and not column.may_be_unknown and column.stand_in not in self._body.cells
        is_needed = is_needed and not (column.key in SYMBOL_KEYS and self._is_from_symbols(column.key))
        column = column.under(self.heading(column.key))
        for cell in [cell for cell in cells if cell not in values]:
            try:
                value = column.read(cell, conventions)
                if value is None and is_needed:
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

    def _hold_against_symbols(self) -> None:
        for key in (key for key in SYMBOL_KEYS if key in self._header.places):
            for row, written, cell in zip(self._body.numbers, self._body.symbols, self._body.cells[key], strict=True):
                symbol, value = symbol_in(written), self._values[key][cell]
                if symbol and value is not None and (message := contradiction_of(symbol, key, value)):
                    self.refuse(row, key, message)

    def _note_what_is_left_out(self) -> None:
        read = [heading if heading == key else f"“{heading}” as {key}" for heading, key in self.headings.items() if key]
        self.notes.append(f"Columns read: {', '.join(read)}.")
        if ignored := [f"“{heading}”" for heading in self._ignored()]:
            self.left_out.append(f"Columns ignored: {', '.join(ignored)}.")
        self.left_out += self._near_misses()
        if skipped := self._body.skipped:
            named = "; ".join(f"row {row}, {reason}" for row, reason in skipped[:SKIPPED_ROWS_NAMED])
            more = len(skipped) - SKIPPED_ROWS_NAMED
            self.left_out.append(f"Rows skipped: {named}{(f'; and {more} more' if more > 0 else '')}.")
        self.notes += self.left_out

    def _ignored(self) -> list[str]:
        unnamed = [label for label, cells in self.unread.items() if any(map(as_text, cells))]
        named = [heading for heading, key in self.headings.items() if not key]
        return [heading for heading in dict.fromkeys([*named, *unnamed]) if heading != self._exact_expiries]

    def _near_misses(self) -> Iterator[str]:
        """Unknown headings that have a word of a column that the file lacks, and values that would fit it."""
        unknown = {label: cells for label, cells in self.unread.items() if not best_column(label, self.layout)}
        for column in self.layout.columns:
            for heading, cells in unknown.items() if not self.has(column.key) else ():
                is_figure = column.holds in _FIGURES
                if is_figure and hints_at(heading, column, self.layout) and would_fit(column, cells):
                    yield f"“{heading}” is not a known heading. If it is the {column.key}, map it."


_FIGURES = (Holds.NUMBER, Holds.COUNT)


def read_table(
    content: bytes, layout: Layout, choices: Choices | None = None, progress: Callable[[int], None] | None = None
) -> Table:
    """Raises `UnreadableFile` if there is no table to speak of, and `Ambiguous` if the user must choose."""
    choices = choices or Choices()
    header = find_header(sheets_in(content, choices.encoding), layout, choices.mapping, choices.sheet)
    body = read_body(header, layout, progress)
    if not body.numbers and not body.problems:
        raise UnreadableFile(
            " ".join([f"There are no rows of data below the header in row {header.row}.", *body.notes])
        )
    return Table(layout, header, body, choices)
