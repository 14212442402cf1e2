"""The parts of an event.

Each kind is one class. Its figures give its JSON keys and its form fields; its methods give its effect on
the ratio, its place in a notice's formula and its sentence.
"""

from dataclasses import MISSING, dataclass, field
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import Any, ClassVar

from .currency import Converter
from .errors import InvalidInput


def gettext_noop(message: str) -> str:
    """Marks wording for translation, which is done where a notice is written."""
    return message


class Unit(Enum):
    MONEY = auto()
    SHARES = auto()
    RATIO = auto()


@dataclass(frozen=True)
class Figure:
    label: str
    unit: Unit
    may_be_zero: bool = False
    # A closing price of the cum day: a first notice can only name it, by this symbol.
    symbol: str = ""


def figure(label: str, unit: Unit, *, default: Any = MISSING, **traits: Any) -> Any:
    return field(default=default, metadata={"figure": Figure(label, unit, **traits)})


class Role(Enum):
    """Where a part enters R = S3 / S2 x (shares before / shares after)."""

    ORDINARY = auto()  # S2 = S1 - value
    PAYOUT = auto()  # S3 = S2 - value
    RIGHT = auto()  # S3 = S2 - value, which depends on the price net of all payouts
    SHARE_CHANGE = auto()  # the value is shares before / shares after
    GIVEN = auto()  # the value is the ratio


@dataclass(frozen=True)
class Basis:
    """What the value of a part can depend on."""

    convert: Converter
    shares_per_old: Fraction = Fraction(1)
    net_price: Fraction = Fraction(0)


@dataclass(frozen=True, kw_only=True)
class Part:
    kind: ClassVar[str]
    label: ClassVar[str]
    role: ClassVar[Role]

    def value(self, basis: Basis) -> Fraction:
        return Fraction(0)

    def shares_per_old(self) -> Fraction:
        """How many shares a holder of one share has afterwards, without buying any."""
        return Fraction(1)

    def formula(self) -> tuple[str, ...]:
        """`value` with `{figure}` for each figure: one term, or a numerator and a denominator."""
        return ()

    def sentence(self) -> str:
        """Completes "The terms are: ...", with `{figure}` for each figure."""
        return ""

    def check_direction(self) -> None:
        """Raises `InvalidInput` if the figures say the opposite of the part's name."""


@dataclass(frozen=True, kw_only=True)
class PricedPart(Part):
    currency: str | None = None


@dataclass(frozen=True, kw_only=True)
class OrdinaryDividend(PricedPart):
    kind = "ordinary_dividend"
    label = gettext_noop("Ordinary dividend")
    role = Role.ORDINARY
    amount: Decimal = figure(gettext_noop("Amount per share"), Unit.MONEY, may_be_zero=True)

    def value(self, basis: Basis) -> Fraction:
        return basis.convert(self.amount, self.currency)

    def formula(self) -> tuple[str, ...]:
        return ("{amount}",)

    def sentence(self) -> str:
        return gettext_noop("an ordinary dividend of {amount} per share")


PER = ("old_share", "new_share")


@dataclass(frozen=True, kw_only=True)
class CashPayout(PricedPart):
    role = Role.PAYOUT
    amount: Decimal = figure(gettext_noop("Amount per share"), Unit.MONEY, may_be_zero=True)
    per: str = "old_share"

    def value(self, basis: Basis) -> Fraction:
        amount = basis.convert(self.amount, self.currency)
        return amount * basis.shares_per_old if self.per == "new_share" else amount

    def formula(self) -> tuple[str, ...]:
        return ("{amount}{times_shares_per_old}" if self.per == "new_share" else "{amount}",)


@dataclass(frozen=True, kw_only=True)
class SpecialDividend(CashPayout):
    kind = "special_dividend"
    label = gettext_noop("Special dividend")

    def sentence(self) -> str:
        if self.per == "new_share":
            return gettext_noop("a special dividend of {amount} per new share")
        return gettext_noop("a special dividend of {amount} per share")


@dataclass(frozen=True, kw_only=True)
class CapitalReturn(CashPayout):
    kind = "capital_return"
    label = gettext_noop("Capital return")

    def sentence(self) -> str:
        if self.per == "new_share":
            return gettext_noop("a capital return of {amount} per new share")
        return gettext_noop("a capital return of {amount} per share")


@dataclass(frozen=True, kw_only=True)
class DistributionInKind(PricedPart):
    kind = "distribution_in_kind"
    label = gettext_noop("Distribution in kind")
    role = Role.PAYOUT
    shares: Decimal = figure(gettext_noop("Shares distributed"), Unit.SHARES)
    per_held: Decimal = figure(gettext_noop("For shares held"), Unit.SHARES)
    price: Decimal = figure(
        gettext_noop("Closing price of the distributed share"), Unit.MONEY, may_be_zero=True, symbol="D"
    )

    def value(self, basis: Basis) -> Fraction:
        return Fraction(self.shares) / Fraction(self.per_held) * basis.convert(self.price, self.currency)

    def formula(self) -> tuple[str, ...]:
        return ("{price} × {shares} / {per_held}",)

    def sentence(self) -> str:
        return gettext_noop("a distribution of another company's shares, {shares} for every {per_held} held")


@dataclass(frozen=True, kw_only=True)
class RightsIssue(PricedPart):
    kind = "rights_issue"
    label = gettext_noop("Rights issue")
    role = Role.RIGHT
    new_shares: Decimal = figure(gettext_noop("New shares"), Unit.SHARES)
    per_held: Decimal = figure(gettext_noop("For shares held"), Unit.SHARES)
    subscription_price: Decimal = figure(gettext_noop("Subscription price"), Unit.MONEY, may_be_zero=True)
    dividend_disadvantage: Decimal | None = figure(
        gettext_noop("Dividend disadvantage"), Unit.MONEY, default=None, may_be_zero=True
    )

    def value(self, basis: Basis) -> Fraction:
        cost = basis.convert(self.subscription_price, self.currency)
        cost += basis.convert(self.dividend_disadvantage or Decimal(0), self.currency)
        new, held = Fraction(self.new_shares), Fraction(self.per_held)
        return max(Fraction(0), (basis.net_price - cost) * new / (held + new))

    def formula(self) -> tuple[str, ...]:
        disadvantage = " − {dividend_disadvantage}" if self.dividend_disadvantage else ""
        gain = "({net_price} − {subscription_price}" + disadvantage + ") × {new_shares}"
        return (gain, "{per_held} + {new_shares}")

    def sentence(self) -> str:
        if self.dividend_disadvantage:
            return gettext_noop(
                "a rights issue of {new_shares} new for every {per_held} held, at {subscription_price} per "
                "new share and with a dividend disadvantage of {dividend_disadvantage}"
            )
        return gettext_noop(
            "a rights issue of {new_shares} new for every {per_held} held, at {subscription_price} per new share"
        )


@dataclass(frozen=True, kw_only=True)
class ShareChange(Part):
    role = Role.SHARE_CHANGE

    def value(self, basis: Basis) -> Fraction:
        return 1 / self.shares_per_old()

    def shares_formula(self) -> str:
        """`shares_per_old` with `{figure}` for each figure."""
        return "{shares_after} / {shares_before}"


@dataclass(frozen=True, kw_only=True)
class BonusIssue(ShareChange):
    kind = "bonus_issue"
    label = gettext_noop("Bonus issue")
    new_shares: Decimal = figure(gettext_noop("New shares"), Unit.SHARES)
    per_held: Decimal = figure(gettext_noop("For shares held"), Unit.SHARES)

    def shares_per_old(self) -> Fraction:
        return 1 + Fraction(self.new_shares) / Fraction(self.per_held)

    def formula(self) -> tuple[str, ...]:
        return ("{per_held}", "{per_held} + {new_shares}")

    def shares_formula(self) -> str:
        return "({per_held} + {new_shares}) / {per_held}"

    def sentence(self) -> str:
        return gettext_noop("a bonus issue of {new_shares} new for every {per_held} held")


@dataclass(frozen=True, kw_only=True)
class Reshaping(ShareChange):
    shares_before: Decimal = figure(gettext_noop("Shares before"), Unit.SHARES)
    shares_after: Decimal = figure(gettext_noop("Shares after"), Unit.SHARES)

    def shares_per_old(self) -> Fraction:
        return Fraction(self.shares_after) / Fraction(self.shares_before)

    def formula(self) -> tuple[str, ...]:
        return ("{shares_before}", "{shares_after}")


@dataclass(frozen=True, kw_only=True)
class Split(Reshaping):
    kind = "split"
    label = gettext_noop("Share split")

    def sentence(self) -> str:
        return gettext_noop("a split of {shares_before} old into {shares_after} new shares")

    def check_direction(self) -> None:
        if self.shares_after <= self.shares_before:
            advice = "Swap the two figures, or choose a consolidation."
            raise InvalidInput("shares_after", f"a split leaves more shares than before. {advice}")


@dataclass(frozen=True, kw_only=True)
class Consolidation(Reshaping):
    kind = "consolidation"
    label = gettext_noop("Share consolidation")

    def sentence(self) -> str:
        return gettext_noop("a consolidation of {shares_before} old shares into {shares_after} new")

    def check_direction(self) -> None:
        if self.shares_after >= self.shares_before:
            advice = "Swap the two figures, or choose a split."
            raise InvalidInput("shares_after", f"a consolidation leaves fewer shares than before. {advice}")


@dataclass(frozen=True, kw_only=True)
class ShareExchange(Reshaping, PricedPart):
    kind = "share_exchange"
    label = gettext_noop("Share exchange")
    cash: Decimal | None = figure(gettext_noop("Cash per old share"), Unit.MONEY, default=None, may_be_zero=True)
    bidder_price: Decimal | None = figure(
        gettext_noop("Closing price of the bidder's share"), Unit.MONEY, default=None, symbol="B"
    )

    def __post_init__(self) -> None:
        if self.cash and not self.bidder_price:
            raise InvalidInput("bidder_price", "is required to turn the cash into shares of the bidder.")

    def value(self, basis: Basis) -> Fraction:
        # Cash and the bidder's price share one currency, so no rate is needed.
        cash = Fraction(self.cash) / Fraction(self.bidder_price) if self.cash and self.bidder_price else 0
        return 1 / (self.shares_per_old() + cash)

    def formula(self) -> tuple[str, ...]:
        if self.cash:
            return ("1", "{shares_after} / {shares_before} + {cash} / {bidder_price}")
        return super().formula()

    def sentence(self) -> str:
        if self.cash:
            return gettext_noop(
                "an exchange of shares, {shares_after} new for every {shares_before} held, plus {cash} in "
                "cash per old share"
            )
        return gettext_noop("an exchange of shares, {shares_after} new for every {shares_before} held")


@dataclass(frozen=True, kw_only=True)
class GivenRatio(Part):
    kind = "given_ratio"
    label = gettext_noop("Ratio set by the market")
    role = Role.GIVEN
    ratio: Decimal = figure(gettext_noop("Ratio"), Unit.RATIO)

    def value(self, basis: Basis) -> Fraction:
        return Fraction(self.ratio)

    def formula(self) -> tuple[str, ...]:
        return ("{ratio}",)

    def sentence(self) -> str:
        return gettext_noop("a ratio of {ratio}, set by the market")


KINDS: dict[str, type[Part]] = {
    part.kind: part
    for part in (
        SpecialDividend,
        OrdinaryDividend,
        CapitalReturn,
        DistributionInKind,
        RightsIssue,
        BonusIssue,
        Split,
        Consolidation,
        ShareExchange,
        GivenRatio,
    )
}
