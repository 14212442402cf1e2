"""What every method of adjustment has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import ClassVar

from ..errors import UnknownRule
from ..ratio import Working
from ..request import DIVIDEND_FUTURE, OPTION, Contract, Request
from ..series import BASKET, NEW_TERMS, ContractResult, Line, price_rounding
from ..terms import Method, Part
from ..warnings import CalculationWarning

MERGER_OR_SPIN_OFF = "A merger or spin-off under these rules is calculated, but not carried out."


@dataclass(frozen=True, kw_only=True)
class Procedure(ABC):
    """One method, with the settings under which a venue uses it. A setting is a number, a flag or a list of names."""

    name: ClassVar[str]
    method: ClassVar[Method]
    # Whether it applies to the whole event, even if the other parts alone would get another method.
    leads: ClassVar[bool] = False
    # Whether a future is carried forward at old lot x old price, so that no rounding moves money.
    keeps_futures_value: ClassVar[bool] = False

    # Names from `open_questions`, where the venue's rule is unknown: Exdate either assumes an answer or refuses.
    assumes: tuple[str, ...] = ()
    refuses: tuple[str, ...] = ()

    @abstractmethod
    def work_out(self, request: Request) -> Working:
        """What all series share: the ratio, the divisor or the amount."""

    @abstractmethod
    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult: ...

    def outcome(self, contract: Contract) -> str:
        """What becomes of the contract, unless it is left alone."""
        return NEW_TERMS if contract.weight is None else BASKET

    def needs_cum_price(self, terms: Sequence[Part]) -> bool:
        return False

    def needs_announcement_price(self) -> bool:
        return False

    def changes_symbol(self, terms: Sequence[Part]) -> bool:
        """Whether the series of a listed contract move to a new code."""
        return False

    def check(self, request: Request, working: Working) -> Iterator[CalculationWarning]:
        yield from ()

    def why_not_stored(self, terms: Sequence[Part]) -> str | None:
        """If the event can be calculated but not carried out at the cum close, the reason."""
        return None


@dataclass(frozen=True, kw_only=True)
class NoRule(Procedure):
    """Stands in where the venue's rule for the event is not known."""

    name = "no_rule"
    method = Method.UNKNOWN
    field: str
    reason: str

    def work_out(self, request: Request) -> Working:
        raise UnknownRule(self.field, self.reason)

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        raise UnknownRule(self.field, self.reason)


def refuse_dividend_future(contract: Contract, request: Request) -> None:
    if contract.kind == DIVIDEND_FUTURE:
        raise UnknownRule("kind", f"the rule of {request.rulebook.name} for a dividend future is unknown.")


def refuse_all_but_plain(contract: Contract, request: Request) -> None:
    refuse_dividend_future(contract, request)
    if contract.weight is not None:
        raise UnknownRule("weight", f"the rule of {request.rulebook.name} for a basket is unknown.")


def new_lines(
    contract: Contract,
    request: Request,
    price: Callable[[Fraction], Fraction],
    lot: Callable[[Decimal], Decimal] = lambda old: old,
    position_factor: int = 1,
) -> list[Line]:
    """Every series under one rule for strikes and futures prices, which are then rounded, and one for lots."""

    @cache
    def new_price(old: Decimal | None, flex: bool) -> Decimal | None:
        return None if old is None else price_rounding(contract, request, flex).fraction(price(Fraction(old)))

    new_lot, is_option = cache(lot), contract.kind == OPTION
    return [
        Line(
            old,
            new_price(old.strike, old.flex),
            new_lot(old.lot_size),
            old.version,
            None if is_option else new_price(old.settlement_price, old.flex),
            position_factor=position_factor,
        )
        for old in contract.series
    ]
