"""What the rounded ratio does to the series of a contract."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from contracts.reference.notation import plain

from .errors import InvalidInput
from .request import OPTION, Contract, Request, Series
from .rounding import CENTS, EXACT, Rounding, Tick

RATIO_IS_ONE, NO_OPEN_INTEREST = "ratio_is_one", "no_open_interest"
BELOW_THRESHOLD, NO_CHANGE = "below_threshold", "no_change"
NEW_TERMS, BASKET, ENDED = "new_terms", "basket", "ended"
LEPO_PRICE = Rounding(8)


class Line(NamedTuple):
    """One series: what it was, and its terms from the ex date."""

    old: Series
    strike: Decimal | None
    lot_size: Decimal
    version: int
    reference_price: Decimal | None = None
    equalisation: Decimal | None = None
    position_factor: int = 1
    fair_value: Decimal | None = None  # per share
    close_out: Decimal | None = None  # per contract, from the writer to the holder
    remainder_lot: Decimal | None = None  # split off into a remainder class, and no part of `lot_size`

    @property
    def whole_lot(self) -> Decimal:
        """The shares that one contract of the cum day has become."""
        return self.lot_size * self.position_factor + (self.remainder_lot or 0)


class Portion(NamedTuple):
    """Part of a deliverable, for each unit of the lot: the event's own share, another share, or cash."""

    weight: Decimal
    isin: str | None = None
    name: str | None = None
    is_own: bool = False
    is_cash: bool = False


class Delivery(NamedTuple):
    """What one contract delivers, where a rulebook keeps that apart from its multiplier."""

    shares: int  # its own, or the bidder's
    other_shares: int = 0  # spun off
    fraction: Decimal = Decimal("0.0000")  # paid in cash
    cash: Decimal = Decimal("0.00")
    weight: Decimal = Decimal("1.000000")  # of the shares that changed, for each unit of the multiplier
    other_fraction: Decimal | None = None  # of the spun-off share, where both shares leave a fraction
    in_lieu: Decimal = Decimal("0.00")  # the part of `cash` that is fixed in lieu of fractions
    open_fractions: tuple[Decimal, ...] = ()  # those whose cash is not fixed yet


# The figures of a delivery that a result gives.
DELIVERED = ("shares", "other_shares", "fraction", "cash", "weight", "other_fraction")


@dataclass(frozen=True)
class ContractResult:
    contract: Contract
    lines: list[Line]
    left_alone: str | None = None
    outcome: str = NEW_TERMS
    # With the outcome BASKET: what takes the place of the event's share.
    portions: tuple[Portion, ...] = ()
    # Each of these belongs to some methods only. The first two are by old lot.
    theoretical_lots: Mapping[Decimal, Decimal] = field(default_factory=dict)
    deliveries: Mapping[Decimal, Delivery] = field(default_factory=dict)
    changes_symbol: bool | None = None

    @property
    def changes_terms(self) -> bool:
        return self.adjusted and self.outcome == NEW_TERMS

    @property
    def adjusted(self) -> bool:
        return self.left_alone is None


def adjust_contract(contract: Contract, ratio: Decimal, request: Request) -> ContractResult:
    if reason := _reason_to_leave(contract, ratio, request):
        return ContractResult(contract, unchanged(contract), reason)
    adjust = _adjust_options if contract.kind == OPTION else _adjust_futures
    with localcontext(EXACT):
        lines = adjust(contract, ratio, request)
        if request.multiply_positions and contract.standard_lot:
            lines = [_with_positions_multiplied(line, contract.standard_lot) for line in lines]
        if contract.remainder_class is not None and contract.standard_lot:
            lines = [_with_remainder_split_off(line, contract.standard_lot) for line in lines]
    return ContractResult(contract, lines)


def unchanged(contract: Contract) -> list[Line]:
    return [Line(old, old.strike, old.lot_size, old.version) for old in contract.series]


def price_rounding(contract: Contract, request: Request, flex: bool = False) -> Rounding | Tick:
    """For an option's strike, or a future's price."""
    is_option = contract.kind == OPTION
    if is_option and flex:
        return Rounding(request.rulebook.flex_strike_decimals)
    if tick := contract.tick or request.rulebook.tick:
        return Tick(tick)
    return Rounding(contract.strike_decimals if is_option else contract.price_decimals)


def _with_positions_multiplied(line: Line, standard_lot: Decimal) -> Line:
    """Where the new lot is a whole multiple of the standard lot and of the old one, the old one can stay."""
    old_lot = line.old.lot_size
    if line.lot_size <= old_lot or line.lot_size % standard_lot or line.lot_size % old_lot:
        return line
    return line._replace(lot_size=old_lot, position_factor=int(line.lot_size / old_lot))


def _with_remainder_split_off(line: Line, standard_lot: Decimal) -> Line:
    """A lot that grows past the standard one is cut back to it. Equalisation stays that of the whole lot."""
    if line.lot_size <= max(standard_lot, line.old.lot_size):
        return line
    return line._replace(lot_size=standard_lot, remainder_lot=line.lot_size - standard_lot)


def shrinks_below(standard_lot: Decimal, old_lot: Decimal, lot: Decimal) -> bool:
    """On a market with remainder classes, one such lot moves the whole contract to a new code."""
    return 0 < lot < min(standard_lot, old_lot)


def is_skipped_as_empty(contract: Contract, request: Request) -> bool:
    # Unknown open interest is not zero.
    empty = bool(contract.series) and all(old.open_interest == 0 for old in contract.series)
    return empty and request.rulebook.skips_empty_contracts


def _reason_to_leave(contract: Contract, ratio: Decimal, request: Request) -> str | None:
    if ratio == 1:
        return RATIO_IS_ONE
    return NO_OPEN_INTEREST if is_skipped_as_empty(contract, request) else None


def _adjust_futures(contract: Contract, ratio: Decimal, request: Request) -> list[Line]:
    round_price = price_rounding(contract, request)

    @cache
    def new_lot(lot: Decimal) -> Decimal:
        return Rounding(request.rulebook.future_lot_decimals).fraction(Fraction(lot) / Fraction(ratio))

    return [
        Line(
            old,
            None,
            new_lot(old.lot_size),
            old.version,
            None if old.settlement_price is None else round_price(old.settlement_price * ratio),
        )
        for old in contract.series
    ]


def _adjust_options(contract: Contract, ratio: Decimal, request: Request) -> list[Line]:
    rules = request.rulebook
    round_lot, round_payment = Rounding(rules.option_lot_decimals), Rounding(rules.equalisation_decimals)
    round_strike, round_flex_strike = price_rounding(contract, request), price_rounding(contract, request, flex=True)
    step = int(rules.raises_version)

    # A chain has few distinct strikes and fewer lots, so each is worked out once.
    @cache
    def new_strike(strike: Decimal) -> Decimal:
        return round_strike(strike * ratio)

    @cache
    def new_lot(lot: Decimal) -> tuple[Decimal, Decimal]:
        """The new lot, and the old shares that its rounding adds."""
        new = round_lot.fraction(Fraction(lot) / Fraction(ratio))
        return new, new * ratio - lot

    # This loop is most of the time that a large chain takes, so it rounds and builds each line without a call.
    cent, nothing = round_payment.step, round_payment(Decimal(0))
    lines, equalises = [], rules.equalisation
    for old in contract.series:
        assert old.strike is not None
        price = old.settlement_price if equalises else None
        if old.lepo and rules.lepo_rule:
            factor = lepo_factor(old.strike, ratio, request.cum_price)
            strike, lot = old.strike, round_lot.fraction(Fraction(old.lot_size) / factor)
            gained = Fraction(lot) * factor - Fraction(old.lot_size)
            payment = None if price is None else round_payment.fraction(Fraction(price) * gained)
        else:
            strike = round_flex_strike(old.strike * ratio) if old.flex else new_strike(old.strike)
            lot, excess = new_lot(old.lot_size)
            payment = None if price is None else (price * excess).quantize(cent, ROUND_HALF_UP) or nothing
        lines.append(tuple.__new__(Line, (old, strike, lot, old.version + step, None, payment, 1, None, None, None)))
    return lines


def lepo_factor(strike: Decimal, ratio: Decimal, cum_price: Decimal | None) -> Fraction:
    """A LEPO keeps its strike X, so its lot must carry the whole change: f = (R x S1 - X) / (S1 - X)."""
    if cum_price is None:
        raise InvalidInput("cum_price", "is required, because the lot of a LEPO depends on it.")
    ex_price = LEPO_PRICE(EXACT.multiply(ratio, cum_price))
    if min(ex_price, cum_price) <= strike:
        raise InvalidInput(
            "cum_price",
            f"a LEPO with strike {plain(strike, 2)} needs a share price above that, but the price is "
            f"{plain(cum_price, 2)} before the event and {plain(ex_price, 2)} after it.",
        )
    return (Fraction(ex_price) - Fraction(strike)) / (Fraction(cum_price) - Fraction(strike))


def deliverable(lot: Decimal) -> tuple[int, Decimal]:
    """A lot as the whole shares delivered at exercise and the rest, which is paid in cash."""
    return int(lot), EXACT.subtract(lot, int(lot))


def cash_at_exercise(shares_in_cash: Decimal, option_type: str, strike: Decimal, share_price: Decimal) -> Decimal:
    """What the holder receives for the part of the lot that is not delivered, rounded to cents."""
    gain = EXACT.subtract(share_price, strike) if option_type == "C" else EXACT.subtract(strike, share_price)
    return CENTS(EXACT.multiply(shares_in_cash, gain))
