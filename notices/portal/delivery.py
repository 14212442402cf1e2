"""What one contract delivers and what that is worth, once an event has changed it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from contracts.models import ClosingPrice, Company, Contract, FormerIdentity
from contracts.queries.deliverables import deliverables_on, worth_on
from events.calculation.baskets import basket_cash, quantity
from events.calculation.closing_out import VALUE
from events.calculation.rounding import CENTS, EXACT
from events.calculation.rulebooks import RULEBOOKS
from events.calculation.series import deliverable


class DeliveredShare(NamedTuple):
    company: Company | FormerIdentity
    weight: Decimal
    whole: int
    rest: Decimal
    close: ClosingPrice | None
    is_in_lieu: bool = False  # the clearing house fixes the cash for the rest once, at a price that is not on record

    @property
    def cash_for_rest(self) -> Decimal | None:
        return CENTS(EXACT.multiply(self.rest, self.close.price)) if self.close and not self.is_in_lieu else None


@dataclass(frozen=True)
class Delivery:
    is_basket: bool
    since: date | None
    following: date | None  # the next change that is already approved
    lot: Decimal
    currency: str
    rows: list[DeliveredShare]
    cash: Decimal
    value: Decimal | None
    lot_value: Decimal | None


def delivery_of(contract: Contract, lot: Decimal, day: date, known_until: date = date.max) -> Delivery | None:
    """None for a contract that has always delivered its company's share. Changes after `known_until` are left out."""
    known = contract.constituents.exclude(origin=None).filter(valid_from__lte=known_until)
    changes = sorted(known.values_list("valid_from", flat=True))
    if not changes:
        return None
    delivered = deliverables_on([contract], min(day, known_until))[contract.pk]
    closes, value = worth_on(delivered, contract.market_id, day)
    in_cash, rows = contract.settlement == Contract.Delivery.CASH, []
    rulebook = RULEBOOKS.get(contract.market.rulebook_on(changes[0]) or "")
    is_in_lieu = bool(rulebook and rulebook.has_multiplier and not in_cash)
    for share, close in zip(delivered.shares, closes, strict=True):
        count = quantity(share.weight, lot)
        whole, rest = (0, count) if in_cash else deliverable(count)
        rows.append(DeliveredShare(share.company.identity_on(day), share.weight, whole, rest, close, is_in_lieu))
    return Delivery(
        delivered.is_basket,
        max((change for change in changes if change <= day), default=None),
        min((change for change in changes if change > day), default=None),
        lot,
        contract.listing().currency,
        rows,
        basket_cash(delivered.cash, lot),
        None if value is None else VALUE.fraction(value),
        None if value is None else CENTS.fraction(value * Fraction(lot)),
    )
