"""A sheet's marks: the errors, number formats, hidden parts and merges that its plain cell values do not show."""

from dataclasses import dataclass, field
from typing import NamedTuple

Errors = dict[int, dict[int, str]]  # by row number and column place
PERCENT = "%"
# Stands in a cell whose formula was never calculated, as an error such as #REF! would.
UNCALCULATED = "#UNCALCULATED!"


@dataclass(frozen=True)
class Formatted:
    """A number that the sheet shows with a currency's sign, or with `PERCENT`."""

    value: float
    sign: str


class Merge(NamedTuple):
    rows: range
    places: range


@dataclass
class Marks:
    """Rows are numbered from 1. Places count from 0 at column A."""

    errors: Errors = field(default_factory=dict)
    signs: dict[int, dict[int, str]] = field(default_factory=dict)  # by place and row number
    hidden_rows: set[int] = field(default_factory=set)
    hidden_places: list[range] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    # The rectangle that holds something. Rows of cells begin at `first_place`.
    first_place: int = 0
    last_place: int = -1
    last_row: int = 0
