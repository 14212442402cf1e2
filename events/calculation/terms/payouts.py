"""Parts that take value out of the share."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .part import Basis, LeavesFraction, Method, PricedPart, Role, Unit, figure, gettext_noop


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
PAYOUT_METHODS = (Method.DELIVERABLE.value,)


@dataclass(frozen=True, kw_only=True)
class CashPayout(PricedPart):
    role = Role.PAYOUT
    amount: Decimal = figure(gettext_noop("Amount per share"), Unit.MONEY, may_be_zero=True)
    per: str = "old_share"
    method: str | None = None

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
class DistributionInKind(PricedPart, LeavesFraction):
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

    def cost(self, basis: Basis) -> Fraction:
        """Of a new share, with the dividend that it misses."""
        missed = basis.convert(self.dividend_disadvantage or Decimal(0), self.currency)
        return basis.convert(self.subscription_price, self.currency) + missed

    def value(self, basis: Basis) -> Fraction:
        new, held = Fraction(self.new_shares), Fraction(self.per_held)
        return max(Fraction(0), (basis.net_price - self.cost(basis)) * new / (held + new))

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
