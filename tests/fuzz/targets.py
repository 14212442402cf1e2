"""The readers that are fuzzed, each with valid files to start from and with what must hold for any input."""

import io
import json
import zipfile
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

import openpyxl

from contracts.errors import Refusal
from contracts.files.table import read_table
from events.announcements.messages import read_message
from events.announcements.messages.event_codes import TERMS
from events.announcements.reader import read_announcement
from events.announcements.reading import StatedEvent, UnreadableAnnouncement
from events.from_files.series_reader import LAYOUT
from tests.support.workbooks import xls, xlsx

from .documents import TEXTS, html, mail, pdf

FILES = Path(__file__).parent.parent / "files"
ROWS = [
    ["Contract", "Expiry", "Call/Put", "Strike", "Lot", "Settlement price", "Open interest"],
    ["EXH", date(2027, 6, 18), "C", 12.5, 100, 1.25, 40],
    ["EXH", date(2027, 6, 18), "P", 14, 100, 0.5, 0],
]
BETWEEN_PARTS = b"\n==part==\n"


class Target(NamedTuple):
    check: Callable[[bytes], object]
    seeds: Callable[[], list[bytes]]


def check_reading(reading):
    """Each origin is a true place in the text, and the events can be stored and read back."""
    for event in reading.events:
        alternatives = [one.origin for question in event.questions for one in question.alternatives]
        for origin in [*event.origins.values(), *alternatives]:
            assert 0 <= origin.start <= origin.end <= len(reading.text)
            assert reading.text[origin.start : origin.end] == origin.words
        for key in ("isin", "ex_date", "effective_date", "reference", "new_isin"):
            assert getattr(event, key) is None or key in event.origins, key
        for place, part in enumerate(event.terms or []):
            for name, value in part.items():
                assert value is None or name == "kind" or f"terms[{place}].{name}" in event.origins, name
        assert StatedEvent.from_json(json.loads(json.dumps(event.as_json()))) == event
    assert b"\x00" not in reading.text.encode()


def check_message(content):
    with suppress(UnreadableAnnouncement):
        if reading := read_message(content):
            check_reading(reading)


def check_announcement(content):
    with suppress(UnreadableAnnouncement):
        check_reading(read_announcement(content))


def check_table(content):
    with suppress(Refusal):
        table = read_table(content, LAYOUT)
        list(table.rows(*LAYOUT.by_key))
        table.raise_problems()


def check_package(content):
    """An archive's checksums stop nearly every change, so most inputs are its parts, which are packed here."""
    if content.startswith(b"PK"):
        return check_table(content)
    packed = io.BytesIO()
    parts = dict(part.partition(b"\n")[::2] for part in content.split(BETWEEN_PARTS))
    with zipfile.ZipFile(packed, "w") as package:
        for name, data in {name.decode("latin-1").replace("\0", "")[:99]: data for name, data in parts.items()}.items():
            package.writestr(zipfile.ZipInfo(name or "part"), data)
    return check_table(packed.getvalue())


def _unpacked(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        names = [name for name in package.namelist() if "theme" not in name and "docProps" not in name]
        return BETWEEN_PARTS.join(name.encode() + b"\n" + package.read(name) for name in names)


def _files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(FILES.glob(pattern))]


def _workbooks():
    plain, marked = xlsx(ROWS), io.BytesIO()
    book = openpyxl.load_workbook(
        io.BytesIO(xlsx([["Series"], *ROWS, ["EXH", "Jun 27", "C", "#N/A", "=1+1", True]], ROWS))
    )
    book.active.merge_cells("A1:C1")
    book.active["F3"].number_format = '0.00 "EUR"'
    book.active.row_dimensions[4].hidden = book.active.column_dimensions["G"].hidden = True
    book.worksheets[1].sheet_state = "hidden"
    book.save(marked)
    return [plain, _unpacked(plain), _unpacked(marked.getvalue())]


def _messages():
    """The samples, and the same with every other event code."""
    samples = _files("messages/*")
    others = [
        content.replace(b"MRGR", code.encode()).replace(b"RHTS", code.encode()) for content in samples for code in TERMS
    ]
    by_code = {
        code: b"".join(one for one in others if code.encode() in one and b"{4:" in one) for code in ("RHDI", "EXRI")
    }
    pair = by_code["RHDI"] + by_code["EXRI"].replace(b"NL0009990019", b"NL0009990035")
    return [*dict.fromkeys(samples + others), pair]


def _mails_and_pages():
    return [*map(mail, TEXTS), mail("See the notice.", pdf(TEXTS[1])), *(html(text).encode() for text in TEXTS)]


TARGETS = {
    "messages": Target(check_message, _messages),
    "csv": Target(check_table, lambda: [content[:1500] for content in _files("*.csv", "*.txt", "field/*.csv")]),
    "xls": Target(check_table, lambda: [xls(ROWS)]),
    "xlsx": Target(check_package, _workbooks),
    "text": Target(check_announcement, lambda: [text.encode() for text in TEXTS]),
    "mail-and-html": Target(check_announcement, _mails_and_pages),
    "pdf": Target(check_announcement, lambda: list(map(pdf, TEXTS))),
}
