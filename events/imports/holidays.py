"""Days on which an exchange's published calendar is wrong: holidays that it lacks, and days to reopen."""

from dataclasses import replace
from datetime import date

from django.db import transaction

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout, one_of
from contracts.models import Holiday
from contracts.queries.calendars import Calendar

from .job import ADDED, CHANGED, LEFT, Job, Kind, Write, blaming
from .price_sources import EXCHANGE
from .records import Saver

_STATUS = Column(
    "status",
    Holds.TEXT,
    "Closed for a holiday, or open for a day that the calendar wrongly closes",
    "state, statut",
    required=True,
    refine=one_of(
        {"open": "open, reopened, geöffnet, offen, ouvert", "closed": "closed, holiday, geschlossen, fermé, gesloten"},
        "open or closed",
    ),
)
_REASON = Column(
    "reason", Holds.TEXT, "Why the calendar is wrong", "grund, motif, reden", "name, description", required=True
)
LAYOUT = Layout(
    (
        replace(EXCHANGE, about="The exchange, such as XPAR or XEUR", required=True),
        replace(known.DAY, about="The day that is closed or reopened", required=True),
        _STATUS,
        _REASON,
    ),
    ("date",),
)


def check(job: Job) -> list[Write]:
    saver = Saver(job)

    @transaction.atomic
    def row(number: int, exchange: str, own_day: date, status: str, reason: str) -> None:
        day, is_open = job.day_of(own_day), status == "open"
        stored = Holiday.objects.filter(exchange=exchange, day=day).first()
        holiday = stored or Holiday(exchange=exchange, day=day, reopened=is_open)
        # An exchange's own list repeats the days that the calendar has right.
        if not stored and blaming("date", Calendar(exchange).provisional.is_open, day) == is_open:
            return job.tally(LEFT, number, lambda: f"{holiday}, as the calendar says")
        columns = {"day": "date", "reopened": "status"}
        changes = saver.save(holiday, {"reopened": is_open, "reason": reason}, number, columns)
        return job.tally(CHANGED if changes else LEFT if stored else ADDED, number, lambda: str(holiday))

    job.each_row(row, "exchange", "date", "status", "reason")
    return []


KIND = Kind("holidays", "Holidays and reopened days", "contracts.add_holiday", LAYOUT, check, can_skip_unknown=False)
