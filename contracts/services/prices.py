"""Recording closing prices, settlement prices and open interest."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction

from .. import audit
from ..bulk import insert_rows
from ..calendars import exchange_calendar, long_date, market_calendar
from ..errors import Refusal
from ..figures import CONTRACT_PRICE_DECIMALS, fits
from ..models import ClosingPrice, Contract, Listing, Settlement, User
from ..models.prices import settlement_subject
from .access import announce_change, lock_companies, require
from .records import save_record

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


@transaction.atomic
def record_close(*, listing: Listing, day: date, price: Decimal, actor: User, now: datetime) -> ClosingPrice:
    """Enter or correct the share's price from the listing's source."""
    if reason := exchange_calendar(listing.exchange).no_close_reason(day, now):
        raise InvalidPrice(reason)
    lock_companies([listing.company_id])
    close = close_on(listing, day) or ClosingPrice(**listing.source, day=day)
    close.price = price
    return save_record(record=close, actor=actor, now=now)


def problem_with(quote: Quote) -> tuple[str, str] | None:
    """The field that is wrong and why, or None."""
    if quote.price is not None and (quote.price < 0 or not fits(quote.price, CONTRACT_PRICE_DECIMALS)):
        return ("price", f"A settlement price is zero or more, with at most {CONTRACT_PRICE_DECIMALS} decimals.")
    if quote.open_interest is not None and not 0 <= quote.open_interest <= MAX_COUNT:
        return "open_interest", f"Open interest is a whole number between 0 and {MAX_COUNT:,}."
    return None


def quotes_on(contract: Contract, day: date) -> dict[int, Quote]:
    stored = Settlement.objects.filter(series__contract=contract, day=day)
    return {row[0]: Quote(*row[1:]) for row in stored.values_list("series_id", "price", "open_interest")}


@transaction.atomic
def record_settlements(
    *, contract: Contract, day: date, quotes: Mapping[int, Quote], actor: User, now: datetime
) -> int:
    """Set the quotes of these series (by id) for `day`, and count those that changed."""
    require(actor, "contracts.add_settlement", "enter settlement prices")
    lock_companies([contract.company_id])
    stored, unknown = quotes_on(contract, day), Quote()
    changed = {key: quote for key, quote in quotes.items() if stored.get(key, unknown) != quote}
    if not changed:
        return 0
    if reason := market_calendar(contract.market).no_close_reason(day, now):
        raise InvalidPrice(reason)
    if strangers := changed.keys() - set(contract.series.values_list("pk", flat=True)):
        raise InvalidPrice(f"Series {min(strangers)} does not belong to {contract}.")
    for quote in set(changed.values()):
        if problem := problem_with(quote):
            raise InvalidPrice(problem[1])
    written = day.isoformat()
    rows = ((key, written, *quote) for key, quote in changed.items())
    insert_rows(Settlement, ("series_id", "day", *Quote._fields), rows, key=("series_id", "day"))
    audit.record(
        actor=actor,
        now=now,
        action="priced",
        subject=settlement_subject(contract.pk, day),
        summary=f"Entered prices or open interest for {len(changed)} series of {contract} on {long_date(day)}",
        company_id=contract.company_id,
        before={key: stored[key] for key in changed if key in stored},
        after=changed,
    )
    announce_change([contract.company_id])
    return len(changed)
