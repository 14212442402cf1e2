"""What is on record about some shares around one day, beside their settlement prices."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from django.db.models import QuerySet, Sum

from contracts.models import ClosingPrice, Contract, Dividend, Listing, Position
from contracts.queries.deliverables import Deliverable, deliverables_on

from ..inputs.event_payments import in_currency_of
from ..models import MarketEvent

# Prices that are older than this say too little about today's.
RECENT = timedelta(days=7)


class GoneEx(NamedTuple):
    ex_date: date
    market_event: MarketEvent


class DayRecords:
    """Each kind of record is read once for all the listings, because one file may cover a whole market."""

    def __init__(self, contracts: Mapping[Listing, Collection[Contract]], day: date) -> None:
        self.contracts, self.day = contracts, day
        self._company_ids = {listing.company_id for listing in contracts}

    def recent_closes(self, listing: Listing) -> Mapping[date, Decimal]:
        """Up to and including the day's own."""
        return self._closes.get(tuple(listing.source.values()), {})

    def later_dividends(self, listing: Listing) -> list[tuple[date, Fraction]]:
        return list(in_currency_of(listing, self._dividends.get(listing.company_id, ())))

    def recent_events(self, listing: Listing) -> list[GoneEx]:
        """Oldest first."""
        return self._gone_ex.get((listing.company_id, listing.market_id), [])

    def coming_event(self, listing: Listing) -> MarketEvent | None:
        """The event that takes its settlement prices from this day."""
        return self._coming.get((listing.company_id, listing.market_id))

    def positions(self, listing: Listing) -> dict[str, int]:
        """By series id, the larger of the members' long and short positions."""
        held = (self._positions.get(contract.pk, {}) for contract in self.contracts[listing])
        return {key: count for own in held for key, count in own.items()}

    @cached_property
    def deliverables(self) -> dict[int, Deliverable]:
        return deliverables_on(chain.from_iterable(self.contracts.values()), self.day)

    @cached_property
    def _closes(self) -> dict[tuple[int | str, ...], dict[date, Decimal]]:
        recent = ClosingPrice.objects.filter(company__in=self._company_ids, day__range=(self.day - RECENT, self.day))
        by_source: dict[tuple[int | str, ...], dict[date, Decimal]] = defaultdict(dict)
        for *source, day, price in recent.values_list(*Listing.SOURCE_FIELDS, "day", "price"):
            by_source[tuple(source)][day] = price
        return by_source

    @cached_property
    def _dividends(self) -> dict[int, list[Dividend]]:
        by_company = defaultdict(list)
        later = Dividend.objects.filter(company__in=self._company_ids, ex_date__gt=self.day)
        for dividend in later.order_by("ex_date"):
            by_company[dividend.company_id].append(dividend)
        return by_company

    @property
    def _events(self) -> QuerySet[MarketEvent]:
        return MarketEvent.objects.filter(event__company__in=self._company_ids, event__withdrawal="")

    @cached_property
    def _gone_ex(self) -> dict[tuple[int, int], list[GoneEx]]:
        recent = self._events.filter(
            event__ex_date__gt=self.day - RECENT, event__ex_date__lte=self.day, ruled_ordinary=False
        )
        found = defaultdict(list)
        for market_event in recent.select_related("event").order_by("ex_date"):
            event = market_event.event
            assert event.ex_date
            found[event.company_id, market_event.market_id].append(GoneEx(event.ex_date, market_event))
        return found

    @cached_property
    def _coming(self) -> dict[tuple[int, int], MarketEvent]:
        coming = self._events.filter(settlement_day=self.day).exclude(event__ex_date=None)
        found: dict[tuple[int, int], MarketEvent] = {}
        for market_event in coming.select_related("event").order_by("ex_date", "pk"):
            found.setdefault((market_event.event.company_id, market_event.market_id), market_event)
        return found

    @cached_property
    def _positions(self) -> dict[int, dict[str, int]]:
        contracts = list(chain.from_iterable(self.contracts.values()))
        held = Position.objects.filter(series__contract__in=contracts, day=self.day).order_by()
        totals = held.values_list("series__contract", "series_id").annotate(Sum("long"), Sum("short"))
        by_contract: dict[int, dict[str, int]] = defaultdict(dict)
        for contract_id, key, long, short in totals:
            by_contract[contract_id][str(key)] = max(long, short)
        return by_contract
