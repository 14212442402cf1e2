"""Signs that a file is for another day than the one that was given with it."""

from collections.abc import Iterator
from datetime import date

from contracts.files.dates import days_mentioned
from contracts.files.errors import Problem
from contracts.files.table import Table
from contracts.files.unread import days_in
from contracts.files.words import words_in
from contracts.reference.notation import long_date

# Columns of dates that are not meant to be the file's day.
_OTHER_DAYS = words_in(
    "expiry expiration maturity delivery first listing listed previous prev ex payment échéance veille verfall vortag"
)
_LAST_TRADING_DAY = [
    words_in(name) for name in ("last trading", "letzter handelstag", "dernier jour", "laatste handelsdag")
]


def doubts_about(day: date, table: Table) -> Iterator[Problem]:
    question = f"but the file was said to be for {long_date(day)}. Is that day right?"
    titles = [(row, text, days) for row, text in table.titles if (days := days_mentioned(text))]
    if titles and not any(day in days for _, _, days in titles):
        yield Problem(titles[0][0], "", titles[0][1][:60], f"This title names another day, {question}")
    for heading, cells in table.unread.items():
        words = words_in(heading)
        if words & _OTHER_DAYS or any(name <= words for name in _LAST_TRADING_DAY):
            continue
        if (days := days_in(cells)) and day not in days:
            yield Problem(table.header_row, heading, "", f"This ignored column has only other days, {question}")
