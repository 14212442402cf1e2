"""Signs that a file's figures were taken during the session, or long after it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta, tzinfo
from functools import cache

from contracts.files.columns import RawCell, as_text
from contracts.files.dates import days_mentioned, without_dates
from contracts.files.errors import Problem
from contracts.files.mentions import Clock, clocks_in, zone_in
from contracts.files.words import folded, words_in

from .days import is_a_stamp, is_about_another_day
from .subjects import Evidence, Subject, in_line, with_count

# The last bar of a session may be named by the minute at which it starts.
_BEFORE_THE_CLOSE = timedelta(minutes=10)
# Closing prices are out within this time. A later price is from an evening session.
_AFTER_THE_CLOSE = timedelta(hours=2)
_TIME_HEADING = re.compile("time|zeit|heure|tijd|^tm$")
_BARE_TIME = re.compile(r"([01]?\d|2[0-3])\.?([0-5]\d)(?:\.?[0-5]\d)?")
_OTHER_TIMES = words_in("open opening start bid ask eröffnung ouverture geld brief hours handelszeiten horaires")
_LAST_TRADE = words_in("last trade letzter dernier laatste")


def other_times(evidence: Evidence) -> Iterator[Problem]:
    yield from _in_lines(evidence)
    zone = _stated_zone(evidence)
    table = evidence.table
    if table.has("date"):
        cells = dict(table.written("date"))
        claims = {cell: clocks[-1] for cell in set(cells.values()) if (clocks := clocks_in(as_text(cell)))}
        yield from _in_column(evidence, table.heading("date"), cells if claims else {}, claims, zone)
    has_last_prices = any(words & _LAST_TRADE for _, words in evidence.columns())
    for heading, words in evidence.columns():
        # A series' last trade says nothing about its settlement price.
        if words & _OTHER_TIMES or is_about_another_day(heading) or (has_last_prices and evidence.subjects[0].contract):
            continue
        claims = evidence.claims(heading, _bare_clock if _TIME_HEADING.search(folded(heading)) else _clock)
        if claims:
            yield from _in_column(evidence, heading, dict(table.unread_rows(heading)), claims, zone_in(heading) or zone)


def _clock(text: str) -> Clock | None:
    clocks = clocks_in(text) if ":" in text or "h" in text else []
    return clocks[-1] if clocks and len(without_dates(text)) < 16 else None


def _bare_clock(text: str) -> Clock | None:
    """Under a heading that says so, 1342, 134200 and 13.42 are times too."""
    bare = _BARE_TIME.fullmatch(text)
    clocks = clocks_in(f"{bare[1]}:{bare[2]}" if bare else text)
    return clocks[-1] if clocks else None


def _stated_zone(evidence: Evidence) -> tzinfo | None:
    """From a column of time zones, or a note such as "All times are UTC"."""
    zone_columns = (heading for heading, _ in evidence.columns() if re.search("zone|^tz$|fuseau", folded(heading)))
    texts = [as_text(cell) for heading in zone_columns for cell in evidence.table.unread[heading]]
    zones = {zone for text in [*texts, *(text for _, text in evidence.lines)] if (zone := zone_in(text))}
    return zones.pop() if len(zones) == 1 else None


def _close_of(subject: Subject) -> datetime | None:
    """In the exchange's own time zone."""
    calendar = subject.calendar
    if calendar is None or not calendar.is_open(subject.day):
        return None
    local_midnight = replace(calendar, latest_close=time.min).closes(subject.day)
    return calendar.closes(subject.day).astimezone(local_midnight.tzinfo)


def _after_the_close(clock: Clock, subject: Subject, zone: tzinfo | None) -> timedelta:
    """Negative for a time before it."""
    close = _close_of(subject)
    if close is None:
        return timedelta()
    return datetime.combine(subject.day, clock.time, clock.zone or zone or close.tzinfo) - close


def _objection(delay: timedelta, subject: Subject, *, is_stamp: bool) -> str | None:
    is_late = delay > _AFTER_THE_CLOSE and not is_stamp and subject.contract is None
    if not (is_late or delay < -_BEFORE_THE_CLOSE):
        return None
    assert subject.calendar is not None
    return (
        f"This time is {'long after' if is_late else 'before'} the close of {subject.calendar.name} at "
        f"{_close_of(subject):%H:%M} local time. Are these the figures of the close?"
    )


def _in_lines(evidence: Evidence) -> Iterator[Problem]:
    for row, text in evidence.lines:
        clocks = clocks_in(text)
        if not clocks or words_in(text) & _OTHER_TIMES:
            continue
        subject = max(evidence.subjects, key=lambda subject: subject.day)
        days, is_stamp = days_mentioned(text), is_a_stamp(text)
        if (days and subject.day not in days) or (is_stamp and not days):
            continue  # the time of another day
        delays = [_after_the_close(clock, subject, _stated_zone(evidence)) for clock in clocks]
        objections = [_objection(delay, subject, is_stamp=is_stamp) for delay in delays]
        if all(objections):
            yield in_line(row, text, str(objections[0]))


def _in_column(
    evidence: Evidence,
    heading: str,
    cells: Mapping[int, RawCell],
    claims: Mapping[RawCell, Clock],
    zone: tzinfo | None,
) -> Iterator[Problem]:
    is_stamp = is_a_stamp(heading)

    @cache
    def delay_of(cell: RawCell, subject: Subject) -> timedelta | None:
        days = days_mentioned(as_text(cell))
        return None if days and subject.day not in days else _after_the_close(claims[cell], subject, zone)

    delays = {}
    for number, cell in cells.items():
        subject = evidence.by_row.get(number)
        if subject and cell in claims and (delay := delay_of(cell, subject)) is not None:
            delays[number] = delay
    # A share that seldom trades has its last trade early, in a file whose other shares show that the day is over.
    closed_days = {evidence.by_row[number].day for number, delay in delays.items() if delay >= -_BEFORE_THE_CLOSE}
    is_last_trade = bool(words_in(heading) & _LAST_TRADE)
    found = []
    for number, delay in delays.items():
        subject = evidence.by_row[number]
        is_excused = is_last_trade and subject.day in closed_days and delay < timedelta()
        if not is_excused and (message := _objection(delay, subject, is_stamp=is_stamp)):
            found.append((number, message))
    if found:
        number, message = found[0]
        yield Problem(int(number), heading, as_text(cells[number])[:60], with_count(message, len(found)))
