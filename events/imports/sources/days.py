"""Which trading day a source's file is for, and whether the expected one is late."""

from datetime import date, datetime, time
from typing import NamedTuple

from contracts.files.dates import days_mentioned
from contracts.models import Import, Source, SourceFile
from contracts.queries.calendars import YEARS, Calendar, exchange_calendar, market_calendar

from ...models import Announcement
from ..job import Job
from .place import is_wanted

_AT_THE_CLOSE = ("closes", "settlements", "positions")
# The other kinds are lists, which are for the day on which they were written.
DATED_KINDS = (*_AT_THE_CLOSE, "rates")
USUAL_CLOSE = time(17, 30)


class Expectation(NamedTuple):
    day: date  # the day that the file is for
    by: datetime


def calendar_of(source: Source) -> Calendar:
    if source.market and source.market.calendar == source.calendar:
        return market_calendar(source.market).provisional
    return exchange_calendar(source.calendar, USUAL_CLOSE).provisional


def day_written(file: SourceFile) -> date:
    # A file's time may lie in a year for which there is no calendar.
    zone = calendar_of(file.source).local_time(file.fetched_at.date(), time.min).tzinfo
    return file.modified_at.astimezone(zone).date()


def day_in_the_name(file: SourceFile, *inner_names: str) -> date | None:
    """A name may also give the day of a download, so it counts only if the time of writing bears it out."""
    calendar, written = calendar_of(file.source), day_written(file)
    named = [days for name in (file.name, *inner_names) if (days := days_mentioned(name.replace("_", "-")))]
    if not named or written.year not in YEARS:
        return None
    day = calendar.before(written) if file.source.is_for_day_before else written
    if not all(day in days for days in named) or not calendar.is_open(day):
        return None
    is_too_early = file.kind in _AT_THE_CLOSE and file.modified_at < calendar.closes(day)
    return None if is_too_early else day


def last_day(job: Job) -> date | None:
    days = (day for _, day in job.table.rows("date") if day) if job.table.has("date") else ()
    return max(days, default=job.day)


def overdue(source: Source, now: datetime) -> Expectation | None:
    """The last file that was due, if it has not come. One that waits for the desk has come."""
    if source.expected_by is None or not source.is_active:
        return None
    calendar = calendar_of(source)
    today = calendar.local_day(now)
    due_on = today
    if not calendar.is_open(today) or now < calendar.local_time(today, source.expected_by):
        due_on = calendar.before(today)
    by = calendar.local_time(due_on, source.expected_by)
    if by < source.actor.date_joined:
        return None
    is_dated = source.kind in DATED_KINDS
    day = calendar.before(due_on) if is_dated and source.is_for_day_before else due_on
    files = source.files.filter(kind=source.kind).exclude(state__in=("dismissed", "replaced"))
    since = calendar.local_time(due_on, time.min)
    written_since = files.filter(modified_at__gte=since)
    if is_dated:
        has_come = files.filter(day=day).exists() or written_since.filter(day=None, state__in=SourceFile.OPEN).exists()
    else:
        has_come = written_since.exists()
    return None if has_come or _came_by_hand(source, day, since) else Expectation(day, by)


def _came_by_hand(source: Source, day: date, since: datetime) -> bool:
    """Whether someone uploaded the file. Its name must fit the pattern, or any file of its kind would end the alarm."""
    if source.kind == Source.ANNOUNCEMENTS:
        received = Announcement.objects.filter(received_at__gte=since, received_by__source=None)
        names = list(received.values_list("name", flat=True))
    else:
        imports = Import.objects.filter(kind=source.kind, actor__source=None)
        imports = imports.exclude(pk__in=SourceFile.objects.filter(record__isnull=False).values("record"))
        imports = imports.filter(day=day) if source.kind in DATED_KINDS else imports.filter(at__gte=since)
        names = list(imports.values_list("name", flat=True))
    return any(is_wanted(name, source.pattern) for name in names)
