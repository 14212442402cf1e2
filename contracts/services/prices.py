"""Recording closing prices, settlement prices and open interest."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import repeat
from typing import NamedTuple

from django.db import transaction

from ..db.bulk import columns_of, insert_rows, records_of
from ..db.decimals import CONTRACT_PRICE_DECIMALS, SHARE_PRICE_DECIMALS, all_fit, fits
from ..errors import Refusal
from ..models import ClosingPrice, Contract, Listing, Settlement, User
from ..models.prices import close_subject, settlement_subject
from ..queries.calendars import exchange_calendar, market_calendar
from ..queries.chains import settlements_on
from ..reference.notation import long_date, trimmed
from . import audit
from .access import announce_change, lock_companies, require

MAX_COUNT = 2_000_000_000


class InvalidPrice(Refusal):
    """A price that cannot be recorded as it was given."""


class Quote(NamedTuple):
    price: Decimal | None = None
    open_interest: int | None = None


def close_on(listing: Listing, day: date) -> ClosingPrice | None:
    return ClosingPrice.objects.filter(**listing.source, day=day).first()


def close_before(listing: Listing, day: date) -> ClosingPrice | None:
    return ClosingPrice.objects.filter(**listing.source, day__lt=day).order_by("day").last()


def closes_of(listing: Listing) -> dict[date, Decimal]:
    return dict(ClosingPrice.objects.filter(**listing.source).values_list("day", "price"))


def problem_with_close(price: Decimal) -> str | None:
    if price <= 0 or not fits(price, SHARE_PRICE_DECIMALS):
        return f"A closing price is more than zero and below 10 million, with at most {SHARE_PRICE_DECIMALS} decimals."
    return None


@transaction.atomic
def record_closes(*, listing: Listing, prices: Mapping[date, Decimal], actor: User, now: datetime) -> int:
    """Enter or correct the share's prices from the listing's source, and count those that changed."""
    require(actor, "contracts.add_closingprice", "enter closing prices")
    lock_companies([listing.company_id])
    stored, calendar = closes_of(listing), exchange_calendar(listing.exchange)
    changed = {day: price for day, price in prices.items() if stored.get(day) != price}
    for day, price in changed.items():
        if problem := (day not in stored and calendar.no_close_reason(day, now)) or problem_with_close(price):
            raise InvalidPrice(problem)
    source = listing.source
    rows = ((*source.values(), day.isoformat(), price) for day, price in changed.items())
    insert_rows(ClosingPrice, (*source, "day", "price"), rows, key=(*source, "day"))
    what = f"the {listing.source_name} of {listing.company}"
    audit.record_many(
        {
            "actor": actor,
            "at": now,
            "action": "changed" if day in stored else "added",
            "subject": close_subject(listing.company_id, listing.exchange, listing.price_name, day),
            "summary": (
                f"{'Corrected' if day in stored else 'Entered'} {what} on {long_date(day)}: {trimmed(price, 2):f}"
            ),
            "company_id": listing.company_id,
            "before": {"price": f"{trimmed(stored[day]):f}"} if day in stored else None,
            "after": {"price": f"{trimmed(price):f}"},
        }
        for day, price in changed.items()
    )
    announce_change([listing.company_id])
    return len(changed)


def problem_with(quote: Quote) -> tuple[str, str] | None:
    """The field that is wrong and why, or None."""
    if quote.price is not None and (quote.price < 0 or not fits(quote.price, CONTRACT_PRICE_DECIMALS)):
        return ("price", f"A settlement price is zero or more, with at most {CONTRACT_PRICE_DECIMALS} decimals.")
    if quote.open_interest is not None and not 0 <= quote.open_interest <= MAX_COUNT:
        return "open_interest", f"Open interest is a whole number between 0 and {MAX_COUNT:,}."
    return None


def can_all_be_stored(prices: Sequence[Decimal], open_interest: Sequence[int | None]) -> bool:
    """Whether `problem_with` would find nothing in any of these."""
    counts = [0, *filter(None, open_interest)]
    extremes = Quote(min(prices), min(counts)), Quote(max(prices), max(counts))
    return not any(map(problem_with, extremes)) and all_fit(prices, CONTRACT_PRICE_DECIMALS)


def differs(quote: Quote, stored: Quote | None) -> bool:
    if stored is None:  # comparing a Decimal with None is slow, and a new day's file would do so in every row
        return quote.price is not None or quote.open_interest is not None
    return quote != stored


def quotes_on(contract: Contract, day: date) -> dict[int, Quote]:
    keys, prices, interests = settlements_on([contract.pk], day)
    return dict(zip(keys, records_of(Quote, prices, interests), strict=True))


@transaction.atomic
def record_settlements(
    *, contract: Contract, day: date, quotes: Mapping[int, Quote], actor: User, now: datetime
) -> int:
    """Set the quotes of these series (by id) for `day`, and count those that changed."""
    require(actor, "contracts.add_settlement", "enter settlement prices")
    lock_companies([contract.company_id])
    stored = quotes_on(contract, day)
    changed = {key: quote for key, quote in quotes.items() if differs(quote, stored.get(key))}
    if not changed:
        return 0
    if reason := market_calendar(contract.market).no_close_reason(day, now):
        raise InvalidPrice(reason)
    if strangers := changed.keys() - set(contract.series.values_list("pk", flat=True)):
        raise InvalidPrice(f"Series {min(strangers)} does not belong to {contract}.")
    for quote in changed.values():
        if problem := problem_with(quote):
            raise InvalidPrice(problem[1])
    store_settlements(contract, day, changed, stored, actor, now)
    announce_change([contract.company_id])
    return len(changed)


def store_settlements(
    contract: Contract, day: date, changed: Mapping[int, Quote], stored: Mapping[int, Quote], actor: User, now: datetime
) -> None:
    """For a caller that holds the company's lock, has read what is `stored` under it, and has checked the rest.

    It must also announce the change.
    """
    written, key = day.isoformat(), ("series_id", "day")
    exact, held = columns_of(changed.values(), len(Quote._fields))
    prices = [None if price is None else str(price) for price in exact]
    before = {series: stored[series] for series in changed if series in stored} if stored else {}
    rows = zip(changed, repeat(written), prices, held)
    insert_rows(Settlement, (*key, *Quote._fields), rows, key=key if before else ())
    audit.record(
        actor=actor,
        now=now,
        action="priced",
        subject=settlement_subject(contract.pk, day),
        summary=f"Entered prices or open interest for {len(changed)} series of {contract} on {long_date(day)}",
        company_id=contract.company_id,
        before=before,
        after=dict(zip(changed, zip(prices, held, strict=True), strict=True)),
    )
