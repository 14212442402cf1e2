"""A firm's entries on one event, summed as its back office books them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from contracts.models import Position
from events.results.correction_diff import NOTHING

from ..models import CashEntry


class AmountToBook(NamedTuple):
    value_date: date
    account: str
    amount: Decimal

    @property
    def account_name(self) -> str:
        return str(Position.Account(self.account).label)


class Payment(NamedTuple):
    value_date: date
    amount: Decimal


def total_of(entries: Iterable[CashEntry]) -> Decimal:
    return sum((entry.amount for entry in entries), NOTHING)


@dataclass(frozen=True)
class Booking:
    entries: Sequence[CashEntry] = ()
    # Those of them that the latest correction, cancellation or restatement issued. None if there has been none.
    changes: Sequence[CashEntry] | None = None

    @property
    def payable(self) -> Decimal:
        return total_of(self.entries)

    @property
    def to_book(self) -> list[AmountToBook]:
        """One amount for each value date and account. A day whose entries cancel out is left out."""
        sums: dict[tuple[date, str], Decimal] = defaultdict(Decimal)
        for entry in self.entries:
            if not entry.historic:
                sums[entry.value_date, entry.account] += entry.amount
        return [AmountToBook(day, account, amount) for (day, account), amount in sorted(sums.items()) if amount]

    @property
    def historic(self) -> Decimal:
        """The part of what is payable that the firm had booked before there was a ledger."""
        return total_of(entry for entry in self.entries if entry.historic)

    @property
    def change(self) -> Decimal | None:
        return None if self.changes is None else total_of(self.changes)

    @property
    def net_payments(self) -> list[Payment]:
        """All that moves on each day that the latest change touches, including what was dated that day before."""
        days = sorted({entry.value_date for entry in self.changes or () if not entry.historic})
        due = [entry for entry in self.entries if not entry.historic]
        return [Payment(day, total_of(entry for entry in due if entry.value_date == day)) for day in days]
