"""Parts that change what a holder has, and pay nothing out."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..errors import InvalidInput
from .part import Basis, LeavesFraction, Method, Part, PricedPart, Role, Unit, figure, gettext_noop


@dataclass(frozen=True, kw_only=True)
class ShareChange(LeavesFraction):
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

    def rule_key(self) -> str:
        return Consolidation.kind if self.shares_after < self.shares_before else self.kind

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

    def rule_key(self) -> str:
        return Split.kind if self.shares_after > self.shares_before else self.kind

    def check_direction(self) -> None:
        if self.shares_after >= self.shares_before:
            advice = "Swap the two figures, or choose a split."
            raise InvalidInput("shares_after", f"a consolidation leaves fewer shares than before. {advice}")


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


@dataclass(frozen=True, kw_only=True)
class SpinOff(PricedPart, LeavesFraction):
    kind = "spin_off"
    label = gettext_noop("Spin-off")
    role = Role.BESIDE
    isin: str | None = None
    name: str | None = None
    shares: Decimal = figure(gettext_noop("Shares distributed"), Unit.SHARES)
    per_held: Decimal = figure(gettext_noop("For shares held"), Unit.SHARES)
    cash: Decimal | None = figure(gettext_noop("Cash per old share"), Unit.MONEY, default=None, may_be_zero=True)

    def treatment(self) -> Method:
        return Method.BASKET

    def sentence(self) -> str:
        if self.cash:
            return gettext_noop(
                "a spin-off of {name}, {shares} for every {per_held} held, plus {cash} in cash per old share"
            )
        return gettext_noop("a spin-off of {name}, {shares} for every {per_held} held")


@dataclass(frozen=True, kw_only=True)
class NameChange(Part):
    kind = "name_change"
    label = gettext_noop("Change of name or ISIN")
    role = Role.BESIDE

    def treatment(self) -> Method:
        return Method.NONE

    def sentence(self) -> str:
        return gettext_noop("a change of name or ISIN")
