"""Signs that a file is for another day, or a row for another expiry, than it was taken to be."""

import re
from collections.abc import Collection, Iterator
from datetime import date, timedelta

from contracts.files.dates import Month, days_mentioned, readings_of
from contracts.files.errors import Problem
from contracts.files.exact_expiries import month_in, names_the_expiry
from contracts.files.table import Table
from contracts.files.unread import days_in
from contracts.files.words import unaccented, words_in
from contracts.models import Company
from contracts.reference.notation import long_date

from .subjects import Evidence, Subject, in_line

# Dates that are not meant to be the file's day.
_OTHER_DAYS = words_in(
    "expiry expiration expires maturity delivery first listing listed previous prev prior next ex payment pay record "
    "issue issued start dividend introduction introduced inception activation ipo high low 52w "
    "échéance veille précédent précédente prochain prochaine détachement paiement "
    "verfall verfallstag vortag erster erstnotiz einführung nächster nächste zahltag hoch tief "
    "vorige volgende eerste expiratie afloop"
)
# Beside the trading day, these are the day on which a trade is paid.
_VALUE_DATE = words_in("settlement settle sttlm value valuta règlement")
_LAST_TRADE = words_in("last letzter letzte dernier dernière laatste")
_STAMP = re.compile(
    r"generat|creat|print|export|download|update|publish|produced|retriev|extract|timestamp|run (?:date|time|on|at)"
    r"|erstell|gedruckt|abgerufen|aktualisiert|genere|imprime|edite|telecharge|mis a jour"
    r"|aangemaakt|afgedrukt|bijgewerkt"
)
_WITHOUT_A_YEAR = re.compile(r"(?<![\w.,:])\d\d?(?:\.|st|nd|rd|th|er)? [a-z]{3,9}\b")
_SINCE = words_in("since from valid seit ab depuis partir vanaf sinds")
# A last trading day or a day of delivery lies this close to its expiry.
_AROUND_EXPIRY = timedelta(days=4)
_LONG_WEEKEND = timedelta(days=4)
# Digits in a file's name that would be a day further off than this are some other number.
_A_YEAR = timedelta(days=366)


def is_a_stamp(text: str) -> bool:
    """Whether the text says when the file was made, which may be after the day that it is for."""
    return bool(_STAMP.search(unaccented(text[:500]).replace("_", " ")))


def is_about_another_day(text: str) -> bool:
    return bool(words_in(text) & _OTHER_DAYS)


def other_days(evidence: Evidence) -> Iterator[Problem]:
    yield from _in_lines(evidence)
    for heading, words in evidence.columns():
        if names_the_expiry(heading) and evidence.subjects[0].contract:
            yield from _other_expiries(evidence, heading)
        elif not words & _OTHER_DAYS and days_in(evidence.table.unread[heading]):
            yield from _in_column(evidence, heading, words)


def other_day_in_the_name(evidence: Evidence) -> Iterator[Problem]:
    """A file's name may give the day of its download. Rows that have their own dates outweigh it."""
    if evidence.table.has("date"):
        return
    name, day = re.split(r"[/\\]", evidence.file_name)[-1], evidence.subjects[0].day
    named = {found for found in days_mentioned(name.replace("_", "-")) if abs(found - day) <= _A_YEAR}
    named -= {subject.expiry for subject in evidence.subjects}
    if named and not any(_may_be_made_on(found, day, is_dated=False) for found in named):
        message = f"The file's name has another day, but {_taken_for({day})}. Is that day right?"
        yield in_line(evidence.table.header_row, name, message)


def doubts_about(day: date, table: Table) -> Iterator[Problem]:
    """The same for a table whose rows have not been looked up, if all of them are for `day`."""
    subject = Subject(Company(), "", day)
    return other_days(Evidence(table, {number: subject for number, _ in table.written("date")}))


def _in_lines(evidence: Evidence) -> Iterator[Problem]:
    own = {subject.day for subject in evidence.subjects}
    lines = [(row, text, days) for row, text in evidence.lines if (days := _days_named(text, max(own)))]
    expiries = {subject.expiry for subject in evidence.subjects}
    is_dated = evidence.table.has("date") or any(days & own for _, _, days in lines)
    for row, text, days in lines:
        days = {day for day in days if day not in expiries}
        if not days or days & own or _is_a_period_of(text, days, own, evidence.table) or _is_beside_the_point(text):
            continue
        if is_a_stamp(text) and any(_may_be_made_on(day, max(own), is_dated=is_dated) for day in days):
            continue
        yield in_line(row, text, f"This line names another day, but {_taken_for(own)}. Is that day right?")


def _days_named(text: str, near: date) -> set[date]:
    """A day without a year, such as "17 Dec", is the one nearest to the file's own."""
    if days := days_mentioned(text):
        return days
    for written in _WITHOUT_A_YEAR.findall(unaccented(text[:500])):
        readings = [day for step in (-1, 0, 1) for day in readings_of(f"{written} {near.year + step}")]
        if readings:
            days.add(min(readings, key=lambda day: abs(day - near)))
    return days


def _is_beside_the_point(text: str) -> bool:
    """Only the words just before a date say what it is: "Prices of 17 Dec, first session" is still a day's prices."""
    lead = re.split(r"\d", text, maxsplit=1)[0].split()[-3:]
    return is_about_another_day(" ".join(lead))


def _is_a_period_of(text: str, days: Collection[date], own: Collection[date], table: Table) -> bool:
    if not table.has("date"):
        return False
    is_open_ended = len(days) == 1 and bool(words_in(text) & _SINCE)
    end = date.max if is_open_ended else max(days)
    return any(min(days) <= day <= end for day in own)


def _may_be_made_on(made: date, day: date, *, is_dated: bool) -> bool:
    """A file that does not name its day is for the day on which it was made, or for the trading day before."""
    longest = _LONG_WEEKEND if day.weekday() >= 3 else timedelta(days=1)
    return day <= made and (is_dated or made - day <= longest)


def _taken_for(days: Collection[date]) -> str:
    if len(days) == 1:
        return f"the file is taken to be for {long_date(min(days))}"
    return f"the file's rows run from {long_date(min(days))} to {long_date(max(days))}"


def _in_column(evidence: Evidence, heading: str, words: frozenset[str]) -> Iterator[Problem]:
    is_dated, is_stamp = evidence.table.has("date"), is_a_stamp(heading)
    if is_dated and words & _VALUE_DATE:
        return
    claims = evidence.claims(heading, readings_of)

    def objection(days: set[date], subject: Subject) -> str | None:
        if subject.day in days or any(_repeats_the_expiry(day, subject) for day in days):
            return None
        if is_stamp and any(_may_be_made_on(day, subject.day, is_dated=is_dated) for day in days):
            return None
        return (
            f"This ignored column names another day, but the row is taken to be for {long_date(subject.day)}. "
            "Is that day right?"
        )

    # Most series do not trade every day, so their last trades are older than their settlement prices.
    last_prices = any(other & _LAST_TRADE for _, other in evidence.columns())
    if evidence.subjects[0].contract and last_prices:
        rows = evidence.rows(heading, claims)
        is_last_trade = bool(words & _LAST_TRADE) or is_dated
        late = {cell: claims[cell] for _, cell, subject in rows if min(claims[cell]) > subject.day}
        if is_last_trade or any(subject.day in claims[cell] for _, cell, subject in evidence.rows(heading, claims)):
            claims = late
    own_days = {subject.day for subject in evidence.subjects}
    is_whole_column = not own_days & days_in(evidence.table.unread[heading])
    for problem in evidence.against(heading, claims, objection):
        yield problem._replace(row=evidence.table.header_row) if is_whole_column else problem


def _repeats_the_expiry(day: date, subject: Subject) -> bool:
    if subject.expiry is None:
        return False
    is_its_month = day == subject.expiry.replace(day=1)
    is_near = abs(day - subject.expiry) <= _AROUND_EXPIRY and abs(subject.day - subject.expiry) > 2 * _AROUND_EXPIRY
    return day == subject.expiry or is_its_month or is_near


def _other_expiries(evidence: Evidence, heading: str) -> Iterator[Problem]:
    def objection(claim: Month | set[date], subject: Subject) -> str | None:
        expiry = subject.expiry
        assert expiry is not None
        if isinstance(claim, Month):
            agrees = claim == (expiry.year, expiry.month)
        else:
            agrees = any(day == expiry.replace(day=1) or abs(day - expiry) <= _AROUND_EXPIRY for day in claim)
        if agrees:
            return None
        return f"This ignored column names another expiry, but the row is taken to be for {long_date(expiry)}."

    def read(text: str) -> Month | set[date]:
        return month_in(text) or readings_of(text)

    return evidence.against(heading, evidence.claims(heading, read), objection)
