"""The import benchmark's work on one database."""

import csv
from datetime import date
from decimal import Decimal
from pathlib import Path

from django.utils import timezone

from contracts.models import Series, Settlement, User
from events.services.imports import GivenFile, import_file
from tests.benchmarks.chains import chain
from tests.benchmarks.either_database import write_with_the_driver
from tests.benchmarks.figures import best_of
from tests.benchmarks.listed_chains import list_chain, new_desk

TRADING_DAYS = [date(2025, 6, day) for day in (3, 4, 5, 6, 10, 11)]


def prepare(file, contracts, count):
    """Each share has its own price level, so that few strikes and hardly any prices recur across the file."""
    desk = new_desk()
    with Path(file).open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["Contract", "Expiry", "C/P", "Strike", "Lot", "Version", "Settlement price", "Open interest"])
        for number in range(contracts):
            level = Decimal("0.3") + Decimal("0.0173") * number
            rows = [
                row._replace(strike=round(row.strike * level, 2), price=round(row.price * level, 4))
                for row in chain(count, TRADING_DAYS[-1], seed=number)
            ]
            contract, _ = list_chain(desk, number, rows)
            writer.writerows((contract.code, *row) for row in rows)


def measure(file, rounds):
    """Each run stores another day's prices. The baseline is given the series' ids, which the import must find."""
    days, analyst = iter(TRADING_DAYS), User.objects.get(username="analyst")
    keys = list(Series.objects.order_by("pk").values_list("pk", flat=True))

    def ours():
        given = GivenFile("settlements", "prices.csv", Path(file).read_bytes(), day=next(days))
        assert import_file(file=given, actor=analyst, now=timezone.now()).counts["added"] == len(keys)

    def baseline():
        day = next(days).isoformat()
        with Path(file).open(newline="") as stream:
            reader = csv.reader(stream)
            next(reader)
            rows = ((key, day, row[6], row[7]) for key, row in zip(keys, reader, strict=True))
            write_with_the_driver(Settlement, ("series_id", "day", "price", "open_interest"), rows)

    baseline_time, our_time = best_of(rounds, baseline, ours)
    figures = Settlement.objects.order_by("series_id").values_list("series_id", "price", "open_interest")
    assert list(figures.filter(day=TRADING_DAYS[0])) == list(figures.filter(day=TRADING_DAYS[1]))
    print(our_time, baseline_time)
