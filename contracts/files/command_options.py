"""What commands that read a table share: their options, and how they report a file's faults."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from ..errors import Refusal
from .conventions import DATES, NUMBERS
from .errors import Ambiguous, NoDay, UnreadableFile
from .limits import MAX_BYTES
from .table import Choices


def add_reading_options(parser: CommandParser) -> None:
    group = parser.add_argument_group("how to read the table, where the file itself does not say")
    group.add_argument("--decimal", choices=list(NUMBERS.choices), help="the decimal mark")
    group.add_argument("--dates", choices=list(DATES.choices), help="what comes first in 03/04/2027 or 26-12-18")
    group.add_argument("--sheet", help="the workbook's sheet")
    group.add_argument("--encoding", help="for text that is not in UTF-8, UTF-16 or Windows-1252")
    group.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="HEADING=COLUMN",
        help="read a heading, or a position such as #3, as this column, or =ignore",
    )


def choices_from(options: Mapping[str, Any]) -> Choices:
    pairs = [entry.rpartition("=")[::2] for entry in options["map"]]
    if not all(heading and key for heading, key in pairs):
        raise CommandError("--map takes a heading and a column, such as --map 'Prix=strike'.")
    mapping = {heading: key.strip() for heading, key in pairs}
    return Choices(options["decimal"], options["dates"], options["sheet"], options["encoding"], mapping)


def read_file(name: str, limit: int = MAX_BYTES + 1) -> bytes:
    """Reads no more than the reader needs to see that the file is too large. "-" is standard input."""
    try:
        if name == "-":
            return sys.stdin.buffer.read(limit)
        with Path(name).open("rb") as file:
            return file.read(limit)
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}.") from None


@contextmanager
def refusals_as_errors(name: str) -> Iterator[None]:
    try:
        yield
    except Ambiguous as question:
        answers = "".join(f"\n  --{question.option} {value!r:<10} {label}" for value, label in question.choices.items())
        raise CommandError(f"{name}: {question} Choose one:{answers}") from None
    except NoDay as refusal:
        raise CommandError(f"{name}: {refusal} Use --date YYYY-MM-DD.") from None
    except UnreadableFile as refusal:
        raise CommandError(f"{name}: {refusal}{(' Use --map HEADING=COLUMN.' if refusal.headings else '')}") from None
    except Refusal as refusal:
        raise CommandError(f"{name}: {refusal}") from None
