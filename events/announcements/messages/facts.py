"""What a message states, in the same form for MT and XML."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from stdnum import isin

from ..reading import Origin

T = TypeVar("T")


@dataclass(frozen=True)
class Fact(Generic[T]):
    """`value` is None if the sender does not know it yet. A fact with a `doubt` is shown, and never taken."""

    value: T | None
    origin: Origin
    doubt: str = ""


@dataclass(frozen=True)
class Money:
    amount: Decimal
    currency: str
    component: str = field(default="", compare=False)  # such as TXBL, the taxable part
    is_indicative: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        return f"{self.currency} {self.amount:f}"


@dataclass(frozen=True, eq=False)
class Ratio:
    """The holder `receives` so many `per` so many. 2 for 4 equals 1 for 2."""

    receives: Decimal
    per: Decimal

    @cached_property
    def fraction(self) -> Fraction:
        return Fraction(self.receives) / Fraction(self.per)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self.fraction == other.fraction

    def __hash__(self) -> int:
        return hash(self.fraction)

    def __str__(self) -> str:
        return f"{self.receives:f} for {self.per:f}"

    def times(self, other: "Ratio") -> "Ratio":
        return Ratio(self.receives * other.receives, self.per * other.per)

    def plus(self, other: "Ratio") -> "Ratio":
        if self.per == other.per:
            return Ratio(self.receives + other.receives, self.per)
        return Ratio(self.receives * other.per + other.receives * self.per, self.per * other.per)


@dataclass
class Figures:
    """The rates and prices of one place: the event, an option or a movement."""

    gross: list[Fact[Money]] = field(default_factory=list)
    price_paid: list[Fact[Money]] = field(default_factory=list)
    price_received: list[Fact[Money]] = field(default_factory=list)
    new_for_old: list[Fact[Ratio]] = field(default_factory=list)
    additional: list[Fact[Ratio]] = field(default_factory=list)

    @property
    def ratios(self) -> list[Fact[Ratio]]:
        return self.new_for_old + self.additional

    def __len__(self) -> int:
        return sum(map(len, vars(self).values()))

    def repeats(self, other: "Figures") -> bool:
        return all(values_of(facts) == values_of(vars(other)[name]) for name, facts in vars(self).items())


@dataclass
class Movement:
    is_debit: bool
    figures: Figures
    isins: list[Fact[str]] = field(default_factory=list)

    @property
    def isin(self) -> str | None:
        return self.isins[0].value if self.isins else None


@dataclass
class Option:
    kind: str
    origin: Origin
    is_default: bool = False
    figures: Figures = field(default_factory=Figures)
    isins: list[Fact[str]] = field(default_factory=list)  # older messages name the resulting security here
    securities: list[Movement] = field(default_factory=list)
    cash: list[Movement] = field(default_factory=list)

    @property
    def credits(self) -> list[Movement]:
        return [movement for movement in self.securities if not movement.is_debit]

    @property
    def debits(self) -> list[Movement]:
        return [movement for movement in self.securities if movement.is_debit]


class Page(NamedTuple):
    number: int
    is_last: bool


@dataclass
class Message:
    """A fact is a list, because a sender can leave it out or state it twice."""

    format: str
    function: Fact[str]
    codes: list[Fact[str]]
    page: Page = Page(1, True)  # noqa: RUF009
    is_preadvice: bool = False
    is_unconfirmed: bool = False
    senders: list[Fact[str]] = field(default_factory=list)
    references: list[Fact[str]] = field(default_factory=list)
    official_references: list[Fact[str]] = field(default_factory=list)
    links: list[Fact[str]] = field(default_factory=list)
    isins: list[Fact[str]] = field(default_factory=list)
    companies: list[Fact[str]] = field(default_factory=list)
    ex_dates: list[Fact[date]] = field(default_factory=list)
    effective_dates: list[Fact[date]] = field(default_factory=list)
    announcement_dates: list[Fact[date]] = field(default_factory=list)
    dividend_types: list[Fact[str]] = field(default_factory=list)
    change_types: list[Fact[str]] = field(default_factory=list)
    new_names: list[Fact[str]] = field(default_factory=list)
    narratives: list[Fact[str]] = field(default_factory=list)
    right_isins: list[Fact[str]] = field(default_factory=list)
    rights_per_share: list[Fact[Ratio]] = field(default_factory=list)
    figures: list[Figures] = field(default_factory=list)  # of the event as a whole, one for each page
    options: list[Option] = field(default_factory=list)


UNKNOWN = {"UKWN", "OPEN", "ONGO", "NILP", "TBSP", "UNSP", "ANYA"}
CLOSED_OPTIONS = {"CANC", "INTV"}
NO_AMOUNT = "The message gives no plain amount per share here. Work it out from the announcement."
NO_RATIO = "The message gives no plain ratio of two quantities here. Take it from the announcement."
NO_DATE = "This is no date."


def values_of(facts: list[Fact[T]]) -> set[T]:
    return {fact.value for fact in facts if fact.value is not None}


def isin_fact(code: str, origin: Origin) -> Fact[str]:
    if code in UNKNOWN:
        return Fact(None, origin)
    if code.isascii() and code.isalnum() and code.isupper() and isin.is_valid(code):
        return Fact(code, origin)
    return Fact(None, origin, "This is no valid ISIN. A character may be mistyped.")


def day_fact(digits: str, origin: Origin) -> Fact[date]:
    try:
        day = date.fromisoformat(digits)
    except ValueError:
        return Fact(None, origin, NO_DATE)
    # Some systems write an unknown day as 00010101 or 99991231.
    return Fact(day, origin) if 1970 < day.year < 2200 else Fact(None, origin, NO_DATE)


def ratio_fact(receives: Decimal | None, per: Decimal | None, origin: Origin) -> Fact[Ratio]:
    return Fact(Ratio(receives, per), origin) if receives and per else Fact(None, origin, NO_RATIO)
