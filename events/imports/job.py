"""One file on its way in: what it is checked against, and the tally of what it does."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import islice
from typing import Any, TypeVar

from contracts.errors import Refusal
from contracts.files.columns import Layout
from contracts.files.errors import NoDay, Problem, RowRefused
from contracts.files.table import Table
from contracts.models import Import, Market, SavedMapping, User
from contracts.progress.reporting import report
from contracts.reference.notation import long_date

from .evidence.subjects import Subject

ADDED, CHANGED, LEFT = "added", "changed", "left"
Step = TypeVar("Step")
EXAMPLES = 15
PROGRESS_EVERY = 50_000  # rows between two lines in a log
_REPORT_EVERY = 1000

# Is given a stage, and the number of rows that have been through it.
ReportProgress = Callable[[str, int], None]
# A row's number and its values.
Row = tuple[Any, ...]
# Deals with those of some rows that can be taken together, and passes on the rest in their turn.
Screen = Callable[[list[Row]], Iterator[Row]]
_STAGES = {
    "Read": "Reading the rows",
    "Checked": "Checking the rows",
    "Compared": "Checking the prices",
    "Stored": "Storing the rows",
}


def reporting_rows() -> ReportProgress:
    """Passes an import's progress on to whoever is watching. The rows that were read are what each stage has to do."""
    read = 0

    def pass_on(stage: str, rows: int) -> None:
        nonlocal read
        if stage == "Read":
            read = rows
        if stage in _STAGES:
            report(_STAGES[stage], rows, None if stage == "Read" else read)

    return pass_on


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
    # What the user should know, and need not confirm.
    remarks: list[str] = field(default_factory=list)
    # False for rows that a program sent as JSON.
    is_file: bool = True
    skip_unknown: bool = False
    isin: str | None = None  # the share of rows that name none
    skipped: int = 0  # rows left out by `skip_unknown`
    # The row that `each_row` is at, and what each row so far has turned out to be about.
    row: int = 0
    subjects: dict[int, Subject] = field(default_factory=dict)
    file_name: str = ""
    saved_mapping: SavedMapping | None = None  # the one that the file was read with, or that its import saved
    record: Import | None = None  # once it is imported

    @property
    def acting(self) -> dict[str, Any]:
        return {"actor": self.actor, "now": self.now}

    @property
    def summary(self) -> str:
        counts = f"{self.counts[ADDED]} added, {self.counts[CHANGED]} changed, {self.counts[LEFT]} left as they were"
        return f"{counts}, {self.skipped} skipped" if self.skip_unknown else counts

    def doubt_file(self, *problems: Problem) -> None:
        """Have these confirmed if they come from a file. Programs that send JSON rows are not asked."""
        if self.is_file:
            self.doubts += problems

    def each_row(self, handle: Callable[..., None], *keys: str, screen: Screen = iter) -> None:
        """Call `handle` with each row's number and values. A row that it refuses is noted, and the rest go on."""
        rows, done = self.table.rows(*keys), 0
        while batch := list(islice(rows, _REPORT_EVERY)):
            for row in screen(batch):
                self.row = row[0]
                try:
                    handle(*row)
                except RowRefused as refusal:
                    self.table.note_refusal(row[0], refusal)
            done += len(batch)
            if self.progress and len(batch) == _REPORT_EVERY:
                self.progress("Checked", done)

    def in_turn(self, stage: str, steps: Collection[Step]) -> Iterator[Step]:
        """The steps of a stage, each of which is reported as an equal share of the rows."""
        for done, step in enumerate(steps):
            if self.progress:
                self.progress(stage, len(self.table) * done // len(steps))
            yield step
        if self.progress and steps:
            self.progress(stage, len(self.table))

    def tally(self, outcome: str, row: int, describe: Callable[..., str], *arguments: Any) -> None:
        self.counts[outcome] += 1
        if len(self.examples[outcome]) < EXAMPLES:
            self.examples[outcome].append((row, describe(*arguments)))

    def require_day(self) -> None:
        if not (self.table.has("date") or self.day):
            sentences = ["The file has no date column.", self.table.suggest("date"), "Say which trading day it is for."]
            raise NoDay(" ".join(filter(None, sentences)))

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
    takes_isin: bool = False  # whether its rows are about shares, so that one ISIN can be given for them all
    can_skip_unknown: bool = True


def blaming(key: str, action: Callable[..., Any], *arguments: Any) -> Any:
    """The action's result. If it refuses, the row is refused, at the column with this key."""
    try:
        return action(*arguments)
    except Refusal as refusal:
        raise RowRefused(key, str(refusal)) from None
