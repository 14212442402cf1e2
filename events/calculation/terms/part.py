"""What every part of an event has."""

from dataclasses import MISSING, dataclass, field
from decimal import Decimal
from enum import Enum, StrEnum, auto
from fractions import Fraction
from typing import Any, ClassVar

from ..currency import Converter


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
    BESIDE = auto()  # no part of the ratio


class Method(StrEnum):
    """How an event reaches the contracts."""

    RATIO = "ratio"
    BASKET = "basket"
    FAIR_VALUE = "fair_value"
    INTRINSIC = "intrinsic_value"
    NONE = "none"
    LOT_FIRST = "lot_first"
    RIGHTS_STYLE = "rights_style"
    DIVISOR = "divisor"
    SUBTRACTION = "subtraction"
    DELIVERABLE = "deliverable"
    EARLY_EXPIRY = "early_expiry"
    UNKNOWN = "unknown"  # the rulebook has none for the event

    @property
    def ends_contracts(self) -> bool:
        return self in (Method.FAIR_VALUE, Method.INTRINSIC, Method.EARLY_EXPIRY)

    @property
    def has_ratio(self) -> bool:
        """Whether strikes are multiplied by one factor."""
        return self in (Method.RATIO, Method.LOT_FIRST, Method.RIGHTS_STYLE)

    @property
    def changes_terms(self) -> bool:
        """Whether the series carry on with new strikes or lots."""
        return self.has_ratio or self in (Method.DIVISOR, Method.SUBTRACTION)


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

    def treatment(self) -> Method:
        """Under the rulebooks that adjust by ratio. `Request.method` is that of the request's own rulebook."""
        return Method.RATIO

    def rule_key(self) -> str:
        """Under which key a rulebook names its method for the part: the method that the desk chose, or the kind."""
        return getattr(self, "method", None) or self.kind

    def is_offer(self) -> bool:
        """An offer has no date until it is declared unconditional."""
        return False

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

    def check_prices(self) -> None:
        """Raises `InvalidInput` if the part lacks a price that a ratio or a fair value needs."""


@dataclass(frozen=True, kw_only=True)
class PricedPart(Part):
    currency: str | None = None


@dataclass(frozen=True, kw_only=True)
class LeavesFraction(Part):
    """A part after which a contract may deliver a fraction of a share. This price turns that into fixed cash."""

    cash_in_lieu_price: Decimal | None = None
