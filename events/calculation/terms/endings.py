"""Parts after which the share is gone: offers, a delisting and a liquidation."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..errors import InvalidInput
from .part import Basis, Method, PricedPart, Role, Unit, figure, gettext_noop
from .shares import Reshaping

OFFER_METHODS = (Method.RATIO.value, Method.FAIR_VALUE.value)


class ExpectedDividend(NamedTuple):
    ex_date: date
    amount: Decimal
    currency: str | None = None  # if not the part's


@dataclass(frozen=True, kw_only=True)
class Ending(PricedPart):
    """A part that may end the contracts early and settle them in cash."""

    role = Role.BESIDE
    valuation_date: date | None = None

    def share_value(self, basis: Basis) -> Fraction | None:
        """What the contracts are valued on. None leaves that to the cum price."""
        price: Decimal | None = getattr(self, "price", None)
        return None if price is None else basis.convert(price, self.currency)


@dataclass(frozen=True, kw_only=True)
class Valued(Ending):
    """An ending that is settled at fair value, with the rate and dividends that the pricing model needs."""

    rate: Decimal | None = None
    dividends: tuple[ExpectedDividend, ...] = ()

    def treatment(self) -> Method:
        return Method.FAIR_VALUE


@dataclass(frozen=True, kw_only=True)
class ShareExchange(Reshaping, Valued):
    kind = "share_exchange"
    label = gettext_noop("Share exchange")
    role = Role.SHARE_CHANGE
    cash: Decimal | None = figure(gettext_noop("Cash per old share"), Unit.MONEY, default=None, may_be_zero=True)
    bidder_price: Decimal | None = figure(
        gettext_noop("Closing price of the bidder's share"), Unit.MONEY, default=None, symbol="B"
    )
    isin: str | None = None
    name: str | None = None
    method: str | None = None

    def check_prices(self) -> None:
        if self.cash and not self.bidder_price:
            raise InvalidInput("bidder_price", "is required to turn the cash into shares of the bidder.")
        if self.method == Method.FAIR_VALUE and not self.bidder_price:
            raise InvalidInput("bidder_price", "is required to value the offer.")

    def treatment(self) -> Method:
        return Method(self.method or Method.RATIO)

    def is_offer(self) -> bool:
        return bool(self.isin or self.cash)

    def _worth(self) -> Fraction:
        # Cash and the bidder's price share one currency, so no rate is needed.
        return self.shares_per_old() * Fraction(self.bidder_price or 1) + Fraction(self.cash or 0)

    def cash_share(self) -> Fraction:
        return Fraction(self.cash or 0) / self._worth()

    def proposed_method(self, cash_limit_percent: int) -> Method:
        return Method.FAIR_VALUE if self.cash_share() * 100 > cash_limit_percent else Method.RATIO

    def value(self, basis: Basis) -> Fraction:
        return Fraction(self.bidder_price or 1) / self._worth()

    def share_value(self, basis: Basis) -> Fraction:
        return self._worth() * basis.convert(Decimal(1), self.currency)

    def formula(self) -> tuple[str, ...]:
        if self.method == Method.FAIR_VALUE:
            in_shares = "{shares_after} / {shares_before} × {bidder_price}"
            return (in_shares + " + {cash}" if self.cash else in_shares,)
        if self.cash:
            return ("1", "{shares_after} / {shares_before} + {cash} / {bidder_price}")
        return super().formula()

    def sentence(self) -> str:
        if self.name and self.cash:
            return gettext_noop(
                "an offer of shares in {name}, {shares_after} for every {shares_before} held, plus {cash} in "
                "cash per old share"
            )
        if self.name:
            return gettext_noop("an offer of shares in {name}, {shares_after} for every {shares_before} held")
        if self.cash:
            return gettext_noop(
                "an exchange of shares, {shares_after} new for every {shares_before} held, plus {cash} in "
                "cash per old share"
            )
        return gettext_noop("an exchange of shares, {shares_after} new for every {shares_before} held")


@dataclass(frozen=True, kw_only=True)
class CashOffer(Valued):
    kind = "cash_offer"
    label = gettext_noop("Cash offer")
    price: Decimal = figure(gettext_noop("Offer price"), Unit.MONEY)

    def is_offer(self) -> bool:
        return True

    def formula(self) -> tuple[str, ...]:
        return ("{price}",)

    def sentence(self) -> str:
        return gettext_noop("a cash offer of {price} per share")


@dataclass(frozen=True, kw_only=True)
class Delisting(Valued):
    kind = "delisting"
    label = gettext_noop("Delisting")
    price: Decimal | None = figure(gettext_noop("Price, if not the last close"), Unit.MONEY, default=None)

    def formula(self) -> tuple[str, ...]:
        return ("{price}",) if self.price else ()

    def sentence(self) -> str:
        return gettext_noop("a delisting, at {price} per share") if self.price else gettext_noop("a delisting")


@dataclass(frozen=True, kw_only=True)
class Liquidation(Ending):
    kind = "liquidation"
    label = gettext_noop("Liquidation")
    price: Decimal = figure(gettext_noop("Proceeds per share"), Unit.MONEY, may_be_zero=True)

    def treatment(self) -> Method:
        return Method.INTRINSIC

    def formula(self) -> tuple[str, ...]:
        return ("{price}",)

    def sentence(self) -> str:
        return gettext_noop("a liquidation, with proceeds of {price} per share")
