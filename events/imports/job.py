"""One file on its way in: what it is checked against, and the tally of what it does."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from contracts.errors import Refusal
from contracts.files.columns import Layout
from contracts.files.errors import NoDay, Problem, RowRefused
from contracts.files.table import Table
from contracts.models import Market, User
from contracts.reference.notation import long_date

from .own_day import doubts_about

ADDED, CHANGED, LEFT = "added", "changed", "left"
EXAMPLES = 15
PROGRESS_EVERY = 50_000

ReportProgress = Callable[[str, int], None]


@dataclass
class Job:
    table: Table
    actor: User
    now: datetime
    day: date | None = None
    market: Market | None = None
    progress: ReportProgress | None = None
    counts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, list[tuple[int, str]]] = field(default_factory=lambda: {ADDED: [], CHANGED: [], LEFT: []})
    # What is possible but unlikely. The user must confirm these.
    doubts: list[Problem] = field(default_factory=list)

    @property
    def acting(self) -> dict[str, Any]:
        return {"actor": self.actor, "now": self.now}

    def each_row(self, handle: Callable[..., None], *keys: str) -> None:
        """Call `handle` with each row's number and values. A row that it refuses is noted, and the rest go on."""
        for done, row in enumerate(self.table.rows(*keys), 1):
            try:
                handle(*row)
            except RowRefused as refusal:
                self.table.refuse(row[0], refusal.key, str(refusal))
            if self.progress and not done % PROGRESS_EVERY:
                self.progress("Checked", done)

    def tally(self, outcome: str, row: int, describe: Callable[..., str], *arguments: Any) -> None:
        self.counts[outcome] += 1
        if len(self.examples[outcome]) < EXAMPLES:
            self.examples[outcome].append((row, describe(*arguments)))

    def require_day(self) -> None:
        if self.table.has("date"):
            return
        if not self.day:
            raise NoDay("The file has no date column. Say which trading day it is for.")
        self.doubts += doubts_about(self.day, self.table)

    def day_of(self, own: date | None) -> date:
        day = own or self.day
        if day is None:
            raise RowRefused("date", "This is needed, unless a day is given with the file.")
        if self.day and day != self.day:
            raise RowRefused("date", f"The file was said to be for {long_date(self.day)}.")
        return day


Write = Callable[[], object]


@dataclass(frozen=True)
class Kind:
    """`check` goes through every row and gives back the writes, which are run only if no row was refused."""

    name: str
    label: str
    permission: str
    layout: Layout
    check: Callable[[Job], list[Write]]


def blaming(key: str, action: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return action(*arguments)
    except Refusal as refusal:
        raise RowRefused(key, str(refusal)) from None
