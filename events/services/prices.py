"""Entering a closing price, which is first held against the previous one."""

from datetime import date, datetime
from decimal import Decimal

from django.db import transaction

from contracts.errors import Refusal
from contracts.models import ClosingPrice, Listing, User
from contracts.reference.notation import plain
from contracts.services.access import lock_companies
from contracts.services.prices import close_before, close_on, record_closes

from ..checks.price_tolerance import ratios_of, unusual_move


class UnconfirmedMove(Refusal):
    """A close so far from the previous one that a person must confirm it."""


def move_warning(listing: Listing, day: date, price: Decimal) -> str | None:
    previous = close_before(listing, day)
    if previous is None:
        return None
    return unusual_move(listing, (previous.day, previous.price), (day, price), ratios_of(listing))


@transaction.atomic
def enter_close(
    *, listing: Listing, day: date, price: Decimal, confirmed: bool = False, actor: User, now: datetime
) -> ClosingPrice:
    is_news = record_closes(listing=listing, prices={day: price}, actor=actor, now=now)
    if is_news and not confirmed and (warning := move_warning(listing, day, price)):
        raise UnconfirmedMove(f"{warning} If the price is right, confirm it.")
    return ClosingPrice.objects.get(**listing.source, day=day)


@transaction.atomic
def add_close(
    *, listing: Listing, day: date, price: Decimal, confirmed: bool = False, actor: User, now: datetime
) -> ClosingPrice:
    """Like `enter_close`, but it never replaces a close that is already there."""
    lock_companies([listing.company_id])
    if stored := close_on(listing, day):
        shown = f"{stored.currency} {plain(stored.price, 2)}"
        raise Refusal(f"That close is already entered, as {shown}. Open it to correct it.")
    return enter_close(listing=listing, day=day, price=price, confirmed=confirmed, actor=actor, now=now)
