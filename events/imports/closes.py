"""Shares' closing prices."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache, partial
from itertools import pairwise
from typing import Any

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout
from contracts.files.errors import RowRefused
from contracts.files.numbers import in_currency
from contracts.models import Listing
from contracts.queries.calendars import exchange_calendar
from contracts.reference.notation import long_date, trimmed
from contracts.services.prices import closes_of, problem_with_close, record_closes

from ..checks.price_tolerance import ratios_of, unusual_move
from .close_slips import slips
from .directory import Directory
from .evidence.rules import FOR_PRICES, weigh_evidence
from .evidence.subjects import Subject
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write, blaming
from .price_slips import doubt_closes
from .price_sources import EXCHANGE, PRICE_NAME
from .second_venues import skip_second_venues
from .shares import ShareFinder

CLOSE = Column(
    "close",
    Holds.NUMBER,
    "The closing price; a row where it is unknown is left",
    "closing price, close price, official close, cum price, clôture, cours de clôture, schlusskurs, schluss, "
    "slotkoers, slot, px official close, official closing price, close px, cls pric, clsg pric, schlusspreis",
    "price, last, last price, cours, dernier, dernier cours, prix, kurs, preis, koers, prijs, px last, last px",
    required=True,
    may_be_unknown=True,
)
DAY = replace(known.DAY, vague=f"last date/time, last date, date/time, {known.DAY.vague}")
LAYOUT = Layout(
    (known.ISIN, known.COMPANY, DAY, CLOSE, known.CURRENCY, EXCHANGE, PRICE_NAME), ("date", "isin", "close")
)


class _Check:
    def __init__(self, job: Job) -> None:
        job.require_day()
        self.job, self.directory = job, Directory(job)
        self.shares = ShareFinder(job, self.directory)
        skip_second_venues(job, self.directory)
        self.source, self.stored, self.calendar = cache(self._source), cache(closes_of), cache(exchange_calendar)
        self.prices: dict[Listing, dict[date, tuple[Decimal, int]]] = defaultdict(dict)

    def _source(
        self, isin: str | None, name: str | None, currency: str | None, exchange: str | None, price_name: str | None
    ) -> Listing:
        """The first of the company's listings with the row's source, so that markets that share one share its
        prices.
        """
        company = self.shares.company(isin, name)
        everywhere = self.directory.listings.get(company.pk, [])
        listings = [listing for listing in everywhere if self.job.market in (None, listing.market)]
        for key, value in (("exchange", exchange), ("price_name", price_name), ("currency", currency)):
            listings = [listing for listing in listings if value in (None, getattr(listing, key))]
            if not listings:
                used = ", ".join(
                    dict.fromkeys(f"{listing.source_name} in {listing.currency}" for listing in everywhere)
                )
                raise RowRefused(key, f"No market takes this price of {company}. They take: {used or 'none'}.")
        if len({tuple(listing.source.values()) for listing in listings}) > 1:
            used = " and ".join(dict.fromkeys(listing.source_name for listing in listings))
            raise RowRefused("exchange", f"Markets take {used} for {company}. Add an exchange or a price_name column.")
        return next(listing for listing in everywhere if listing.source == listings[0].source)

    def row(self, number: int, own_day: date | None, price: Any, *source: Any) -> None:
        listing, day = self.source(*source), self.job.day_of(own_day)
        what = f"{listing.company}, {long_date(day)}"
        if price is None:
            return self.job.tally(LEFT, number, lambda: f"{what}: unknown")
        price = in_currency(price, listing.currency, "close")
        if reason := blaming("date", self.calendar(listing.exchange).no_close_reason, day, self.job.now):
            raise RowRefused("date", reason)
        if problem := problem_with_close(price):
            raise RowRefused("close", problem)
        calendar, venues = self.calendar(listing.exchange), frozenset({listing.exchange})
        self.job.subjects[number] = Subject(listing.company, listing.currency, day, calendar, venues)
        earlier, first_row = self.prices[listing].setdefault(day, (price, number))
        if earlier != price:
            raise RowRefused("close", f"Row {first_row} gives {earlier:f} for the same share and day.")
        before = self.stored(listing).get(day)
        outcome = LEFT if before == price or first_row != number else CHANGED if before else ADDED
        was = f", was {trimmed(before, 2):f}" if before and outcome == CHANGED else ""
        return self.job.tally(outcome, number, lambda: f"{what}: {listing.currency} {price:f}{was}")

    def doubt(self) -> None:
        """Each new price is held against the one before it, which may be in the same file."""
        for listing, rows in self.prices.items():
            stored, events = self.stored(listing), ratios_of(listing)
            history = {**stored, **{day: price for day, (price, _) in rows.items()}}
            for previous, (day, price) in pairwise(sorted(history.items())):
                if stored.get(day) != price and (move := unusual_move(listing, previous, (day, price), events)):
                    self.job.doubts.append(self.job.table.problem(rows[day][1], "close", f"{listing.company}: {move}"))
            for number, message in slips(rows, stored, self.calendar(listing.exchange)):
                self.job.doubt_file(self.job.table.problem(number, "close", f"{listing.company}: {message}"))
            doubt_closes(self.job, listing, stored, rows)


def check(job: Job) -> list[Write]:
    found = _Check(job)
    job.each_row(found.row, "date", "close", "isin", "company", "currency", "exchange", "price_name")
    found.doubt()
    weigh_evidence(job, FOR_PRICES)
    return [
        partial(record_closes, listing=listing, prices={day: price for day, (price, _) in rows.items()}, **job.acting)
        for listing, rows in found.prices.items()
    ]


KIND = Kind("closes", "Closing prices", "contracts.add_closingprice", LAYOUT, check, takes_isin=True)
