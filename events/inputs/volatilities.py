"""Each option series' volatility for a fair value: derived from stored prices, or set by the desk."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from contracts.models import ClosingPrice, Contract, SeriesTerms, Settlement
from contracts.models.prices import close_subject, dividend_subject, settlement_subject
from contracts.queries.calendars import ONE_DAY, listing_calendar
from contracts.queries.deliverables import deliverables_on

from ..calculation.closing_out import expected_dividends
from ..calculation.methods import ending_of
from ..calculation.request import OPTION, Request
from ..calculation.terms import Valued
from ..models import Adjustment, DerivedVolatilities, MarketEvent
from .dividend_ledger import dividends_paid
from .intervening_events import share_changes, shares_since_announcement

if TYPE_CHECKING:
    from ..calculation.pricing.history import Place, Price
    from ..calculation.pricing.model import Setting

OWN, NEIGHBOURS, DESK = "own_prices", "neighbours", "desk"


class Volatility(NamedTuple):
    value: Decimal
    source: str
    own_days: int = 0
    days: int = 0
    reason: str = ""


def volatilities_of(market_event: MarketEvent) -> dict[int, Volatility]:
    """By series, as last derived, with the desk's own figures over them."""
    derived = DerivedVolatilities.objects.filter(market_event=market_event).first()
    found = {
        int(key): Volatility(Decimal(value), OWN if 0 < own_days == days else NEIGHBOURS, own_days, days)
        for key, (value, own_days, days) in (derived.figures if derived else {}).items()
    }
    for override in market_event.volatility_overrides.all():
        found[override.series_id] = Volatility(override.volatility, DESK, reason=override.reason)
    return found


def volatilities_used(adjustment: Adjustment) -> dict[int, Volatility]:
    notes, days = adjustment.inputs["volatility_notes"], adjustment.inputs["volatility_days"]
    figures = adjustment.lines.values_list("series_id", "volatility").exclude(volatility=None)
    return {
        key: Volatility(value, *notes.get(str(key), (OWN, days, days))) for key, value in figures if value is not None
    }


def window(market_event: MarketEvent, request: Request) -> list[date]:
    """The contracts' trading days before the announcement, oldest first."""
    calendar, days = listing_calendar(market_event.listing()), [market_event.event.announced_on]
    for _ in range(request.rulebook.volatility_days):
        days.append(calendar.before(days[-1]))
    return days[:0:-1]


def history_subjects(market_event: MarketEvent, request: Request) -> list[str]:
    """What the audit trail files the prices behind the volatilities under."""
    listing, days = market_event.listing(), window(market_event, request)
    options = market_event.contracts().filter(kind=OPTION).values_list("pk", flat=True)
    return [
        *(close_subject(listing.company_id, listing.exchange, listing.price_name, day) for day in days),
        *(settlement_subject(key, day) for key in options for day in days),
        *(
            dividend_subject(listing.company_id, year)
            for year in sorted({days[0].year, market_event.event.announced_on.year})
        ),
    ]


@dataclass(frozen=True)
class History:
    places: "dict[int, Place]"
    prices: "list[Price]"
    setting: "Setting"
    given: dict[int, Decimal]

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr((self.places, self.prices, self.setting, self.given)).encode()).hexdigest()


def history_of(market_event: MarketEvent, request: Request) -> History:
    """The prices that volatilities are derived from. They do not depend on the ex date, which an offer gets late."""
    from ..calculation.pricing.history import Place, Price  # NumPy is imported only where it is needed
    from ..calculation.pricing.model import Observation, Setting

    listing, days, announced = market_event.listing(), window(market_event, request), market_event.event.announced_on
    # Before a split, prices were for another share than the dividends are.
    in_these_shares = max(share_changes(market_event, days[0], announced), default=days[0])
    on_record = ClosingPrice.objects.filter(**listing.source, day__in=days, day__gte=in_these_shares)
    closes = dict(on_record.values_list("day", "price"))
    contracts = list(market_event.contracts().filter(kind=OPTION))
    delivered = deliverables_on(contracts, market_event.ex_date - ONE_DAY)
    places, prices = {}, []
    for contract in (candidate for candidate in contracts if not delivered[candidate.pk].is_basket):
        terms = SeriesTerms.objects.filter(series__contract=contract, series__expiry__gte=announced)
        strikes = defaultdict(list)
        for key, expiry, type_, start, strike in terms.order_by("series_id", "valid_from").values_list(
            "series_id", "series__expiry", "series__type", "valid_from", "strike"
        ):
            places[key] = Place(expiry, type_, strike or Decimal(0))
            strikes[key].append((start, strike))
        # A LEPO's price says nothing of volatility, nor does one from when the contract was on another share.
        usable = [day for day in closes if day >= delivered[contract.pk].shares[0].since]
        quotes = Settlement.objects.filter(
            series__contract=contract, series__expiry__gte=announced, series__lepo=False, day__in=usable
        )
        is_american = contract.exercise == Contract.Exercise.AMERICAN
        for key, day, price in quotes.order_by("day", "series_id").values_list("series_id", "day", "price"):
            if price is not None and (known := [strike for start, strike in strikes[key] if start <= day]):
                sighting = Observation(day, closes[day], known[-1], places[key].type, places[key].expiry, is_american)
                prices.append(Price(key, sighting, price))
    part = ending_of(request.terms)
    assert isinstance(part, Valued)
    setting = Setting(part.rate or Decimal(0), _dividends(market_event, request, days[0]), request.rulebook.tree_steps)
    given = dict(market_event.volatility_overrides.order_by("series_id").values_list("series_id", "volatility"))
    return History(places, prices, setting, given)


def _dividends(market_event: MarketEvent, request: Request, first_day: date) -> list[tuple[date, Fraction]]:
    """The expected and the recorded dividends after `first_day`, per share as it was before the announcement."""
    paid = dividends_paid(market_event.listing(), [], market_event.event.announced_on)
    shares = shares_since_announcement(market_event)
    expected = [(day, amount * shares) for day, amount in expected_dividends(request) if day not in paid]
    return sorted(dividend for dividend in (*paid.items(), *expected) if dividend[0] > first_day)
