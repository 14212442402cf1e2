"""Shares' closing prices."""

import re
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
from contracts.files.words import folded
from contracts.models import Listing
from contracts.models.markets import PriceName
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
    stand_in="vwap",
)
VWAP = Column(
    "vwap",
    Holds.NUMBER,
    "Instead of the close, for a market that takes the volume-weighted average price",
    "volume weighted average price, vwap price, day vwap, daily vwap, eqy weighted avg px",
    in_template=False,
)
_NAMES_THE_CLOSE = re.compile("clos|cls|clot|schluss|slot|last|dernier")
DAY = replace(known.DAY, vague=f"last date/time, last date, date/time, {known.DAY.vague}")
LAYOUT = Layout(
    (known.ISIN, known.COMPANY, DAY, CLOSE, known.CURRENCY, EXCHANGE, PRICE_NAME, VWAP), ("date", "isin", "close")
)


class _Check:
    def __init__(self, job: Job) -> None:
        job.require_day()
        self.job, self.directory = job, Directory(job)
        self.shares = ShareFinder(job, self.directory)
        skip_second_venues(job, self.directory)
        self.sources, self.stored, self.calendar = cache(self._sources), cache(closes_of), cache(exchange_calendar)
        self.prices: dict[Listing, dict[date, tuple[Decimal, int]]] = defaultdict(dict)
        self.keys: dict[Listing, str] = {}  # of the column that each one's prices are in

    def _sources(
        self, isin: str | None, name: str | None, currency: str | None, exchange: str | None, price_name: str | None
    ) -> dict[str, Listing]:
        """By the key of the column that has its price, the first of the company's listings with the row's source,
        so that markets that share one share its prices.
        """
        table = self.job.table
        if table.daily_file:
            currency, exchange = table.daily_file.currency, exchange or table.daily_file.exchange
        if not table.has("close"):
            price_name = price_name or PriceName.VWAP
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
        by_key = defaultdict(list)
        for listing in listings:
            by_key["vwap" if listing.price_name == PriceName.VWAP and table.has("vwap") else "close"].append(listing)
        for own in by_key.values():
            if len({tuple(listing.source.values()) for listing in own}) > 1:
                used = " and ".join(dict.fromkeys(listing.source_name for listing in own))
                advice = "Add an exchange or a price_name column."
                raise RowRefused("exchange", f"Markets take {used} for {company}. {advice}")
        if "close" in by_key and by_key["close"][0].price_name == PriceName.VWAP and not price_name:
            self._doubt_the_heading(by_key["close"][0])
        return {key: next(one for one in everywhere if one.source == own[0].source) for key, own in by_key.items()}

    def _doubt_the_heading(self, listing: Listing) -> None:
        """Doubt a column of closes where the market takes the VWAP. The plain heading "close" may mean either."""
        heading = self.job.table.heading("close")
        if heading != "close" and _NAMES_THE_CLOSE.search(folded(heading)):
            message = f"{listing.market} takes the VWAP of {listing.company}, not its close. Is this the VWAP?"
            self.job.doubt_file(self.job.table.problem(self.job.row, "close", message))

    def row(self, number: int, own_day: date | None, close: Any, vwap: Any, *source: Any) -> None:
        for key, listing in self.sources(*source).items():
            self._take(number, key, listing, self.job.day_of(own_day), vwap if key == "vwap" else close)

    def _take(self, number: int, key: str, listing: Listing, day: date, price: Any) -> None:
        self.keys[listing] = key
        what = f"{listing.company}, {long_date(day)}"
        if price is None:
            return self.job.tally(LEFT, number, lambda: f"{what}: unknown")
        price = in_currency(price, listing.currency, key)
        if reason := blaming("date", self.calendar(listing.exchange).no_close_reason, day, self.job.now):
            raise RowRefused("date", reason)
        if problem := problem_with_close(price):
            raise RowRefused(key, problem)
        calendar, venues = self.calendar(listing.exchange), frozenset({listing.exchange})
        self.job.subjects[number] = Subject(listing.company, listing.currency, day, calendar, venues)
        earlier, first_row = self.prices[listing].setdefault(day, (price, number))
        if earlier != price:
            raise RowRefused(key, f"Row {first_row} gives {earlier:f} for the same share and day.")
        before = self.stored(listing).get(day)
        outcome = LEFT if before == price or first_row != number else CHANGED if before else ADDED
        was = f", was {trimmed(before, 2):f}" if before and outcome == CHANGED else ""
        return self.job.tally(outcome, number, lambda: f"{what}: {listing.currency} {price:f}{was}")

    def doubt(self) -> None:
        """Each new price is held against the one before it, which may be in the same file."""
        for listing, rows in self.prices.items():
            stored, events = self.stored(listing), ratios_of(listing)
            key = self.keys[listing]
            history = {**stored, **{day: price for day, (price, _) in rows.items()}}
            for previous, (day, price) in pairwise(sorted(history.items())):
                if stored.get(day) != price and (move := unusual_move(listing, previous, (day, price), events)):
                    self.job.doubts.append(self.job.table.problem(rows[day][1], key, f"{listing.company}: {move}"))
            for number, message in slips(rows, stored, self.calendar(listing.exchange)):
                self.job.doubt_file(self.job.table.problem(number, key, f"{listing.company}: {message}"))
            doubt_closes(self.job, listing, stored, rows, key)


def check(job: Job) -> list[Write]:
    found = _Check(job)
    job.each_row(found.row, "date", "close", "vwap", "isin", "company", "currency", "exchange", "price_name")
    found.doubt()
    weigh_evidence(job, FOR_PRICES)
    return [
        partial(record_closes, listing=listing, prices={day: price for day, (price, _) in rows.items()}, **job.acting)
        for listing, rows in found.prices.items()
    ]


KIND = Kind("closes", "Closing prices", "contracts.add_closingprice", LAYOUT, check, takes_isin=True)
