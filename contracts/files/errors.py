from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from ..errors import Refusal

PROBLEMS_IN_A_MESSAGE = 200


class BadValue(ValueError):
    """A cell that is not what its column holds. The message says what would be."""


class RowRefused(Exception):
    """A row that was read, but cannot be used. `key` is that of the column to blame."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class Lacking(RowRefused):
    """A row without a value that it needs. If the file lacks the whole column, that is said only once."""

    def __init__(self, key: str, message: str, known: Container[str] = ()) -> None:
        super().__init__(key, message)
        self.known = known  # codes by which the column could be recognised under another heading


class Problem(NamedTuple):
    row: int
    column: str
    value: str
    message: str

    def __str__(self) -> str:
        place = [f"Row {self.row}", self.column and f"column “{self.column}”", self.value and f"value “{self.value}”"]
        return f"{', '.join(filter(None, place))}: {self.message}"


class UnreadableFile(Refusal):
    """A file that holds no table that can be read. `headings` are its column names, if it has any."""

    def __init__(self, message: str, headings: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.headings = headings


class Oversized(UnreadableFile):
    """Text with a row or a cell that is beyond the limits."""


class Ambiguous(UnreadableFile):
    """A file that can be read in more than one way. The user settles it by giving `option` one of `choices`."""

    def __init__(self, message: str, option: str, choices: Mapping[str, str]) -> None:
        super().__init__(message)
        self.option, self.choices = option, choices


class NoDay(UnreadableFile):
    """A file that does not say which trading day it is for, and came without one."""


class BadRows(Refusal):
    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems = sorted(problems)
        lines = list(map(str, self.problems[:PROBLEMS_IN_A_MESSAGE]))
        more = [f"... and {len(problems) - len(lines)} more."] if len(problems) > len(lines) else []
        super().__init__(
            "\n".join([f"The file has {len(problems)} error{('s' if len(problems) > 1 else '')}.", *lines, *more])
        )
