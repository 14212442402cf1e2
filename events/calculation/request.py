"""What an adjustment is calculated from."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .currency import ExchangeRate
from .terms import Method, Part

if TYPE_CHECKING:
    from .procedures import Procedure
    from .rulebooks import Rulebook

OPTION, FUTURE, DIVIDEND_FUTURE = CONTRACT_KINDS = ("option", "future", "dividend_future")
MAX_CONTRACT_DECIMALS = 8
MAX_VOLATILITY = 5


class Series(NamedTuple):
    id: str
    lot_size: Decimal
    strike: Decimal | None = None
    expiry: date | None = None
    type: str | None = None
    version: int = 0
    lepo: bool = False
    flex: bool = False
    settlement_price: Decimal | None = None
    open_interest: int | None = None
    volatility: Decimal | None = None


@dataclass(frozen=True)
class Contract:
    code: str
    kind: str
    series: tuple[Series, ...]
    standard_lot: Decimal | None = None
    strike_decimals: int = 2
    price_decimals: int = 4
    exercise: str | None = None
    # If the contract delivers a basket: how many of the event's shares that holds for each unit of the lot.
    weight: Decimal | None = None
    # For a dividend future: what has gone ex so far, where that is on record and not in the terms.
    dividends_paid: tuple[tuple[date, Fraction], ...] | None = None
    # If lots above the standard one are split: the code of the remainder class, empty until that is known.
    remainder_class: str | None = None
    tick: Decimal | None = None  # if not the rulebook's
    # Whether an earlier event moved its series here from the contract that was listed.
    is_adjusted_class: bool = False


@dataclass(frozen=True)
class Request:
    rulebook: "Rulebook"
    currency: str
    cum_price: Decimal | None
    terms: tuple[Part, ...]
    contracts: tuple[Contract, ...] = ()
    fx: ExchangeRate | None = None
    multiply_positions: bool = False
    ex_price: Decimal | None = None  # the share's price on the ex date
    announcement_price: Decimal | None = None  # its close before the announcement

    @cached_property
    def procedure(self) -> "Procedure":
        return self.rulebook.procedure_for(self.terms)

    @property
    def method(self) -> Method:
        return self.procedure.method

    @property
    def needs_cum_price(self) -> bool:
        return self.procedure.needs_cum_price(self.terms)
