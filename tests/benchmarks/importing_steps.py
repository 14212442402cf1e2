"""The import benchmark's work on one database."""

import csv
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path

from django.utils import timezone

from contracts.models import Series, Settlement, User
from contracts.services.prices import record_closes
from events.services.imports import GivenFile, import_file
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.either_database import write_with_the_driver
from tests.benchmarks.figures import seconds
from tests.benchmarks.listed_chains import list_chain, new_desk

TRADING_DAYS = [date(2025, 6, day) for day in (2, 3, 4, 5)]
HEADER = ["Contract", "Expiry", "C/P", "Strike", "Lot", "Version", "Settlement price", "Open interest"]
DAILY_MOVE = Decimal("0.0007")
# The baseline stores the same file under a day that is too long ago to be held against ours.
EARLIER = timedelta(weeks=4)


def file_for(folder, day):
    return Path(folder, f"prices-{day}.csv")


def prepare(folder, contracts, count):
    """A file for each day. Each share has its own price level, so few strikes and prices recur across a file."""
    desk = new_desk()
    desk.at("2025-06-06 10:00")
    for day in TRADING_DAYS:
        _append(file_for(folder, day), [HEADER])
    for number in range(contracts):
        level = Decimal("0.3") + Decimal("0.0173") * number
        rows = [
            row._replace(strike=round(row.strike * level, 2), price=round(row.price * level, 4))
            for row in chain(count, TRADING_DAYS[-1], seed=number)
        ]
        contract, _ = list_chain(desk, number, rows)
        closes = {day: round(SHARE_PRICE * level, 2) + Decimal(age) / 100 for age, day in enumerate(TRADING_DAYS)}
        record_closes(listing=contract.listing(), prices=closes, **desk.acting())
        for age, day in enumerate(TRADING_DAYS):
            moved = ((contract.code, *row[:5], row.price + age * DAILY_MOVE, row.open_interest + age) for row in rows)
            _append(file_for(folder, day), moved)


def _append(file, rows):
    with file.open("a", newline="") as stream:
        csv.writer(stream).writerows(rows)


def ours(file, day, count):
    given = GivenFile("settlements", file.name, file.read_bytes(), day=day)
    job = import_file(file=given, actor=User.objects.get(username="analyst"), now=timezone.now())
    assert job.counts["added"] == count


def baseline(file, day, keys):
    """It is given the series' ids, which the import must find."""
    with file.open(newline="") as stream:
        reader, written = csv.reader(stream), day.isoformat()
        next(reader)
        rows = ((key, written, row[6], row[7]) for key, row in zip(keys, reader, strict=True))
        write_with_the_driver(Settlement, ("series_id", "day", "price", "open_interest"), rows)


def measure(folder):
    """The first day is in already, so that each timed file is also held against the prices of the day before."""
    keys = list(Series.objects.order_by("pk").values_list("pk", flat=True))
    figures = Settlement.objects.order_by("series_id").values_list("series_id", "price", "open_interest")
    our_times, baseline_times = [], []
    for day in TRADING_DAYS[1:]:
        file = file_for(folder, day)
        baseline_times.append(seconds(partial(baseline, file, day - EARLIER, keys)))
        our_times.append(seconds(partial(ours, file, day, len(keys))))
        assert list(figures.filter(day=day)) == list(figures.filter(day=day - EARLIER))
    print(min(our_times), min(baseline_times))
