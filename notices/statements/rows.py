"""A position through an adjustment, and the cash that follows from it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal, localcontext
from typing import Any, NamedTuple

from contracts.models import Position
from contracts.reference.notation import trimmed
from events.calculation.currency import as_paid
from events.calculation.rounding import CENTS, EXACT
from events.results.correction_diff import NOTHING, Replacement, margin_per_contract
from events.results.lines import FormattedLine

from ..models import CashEntry

_KINDS = (CashEntry.Kind.EQUALISATION.value, CashEntry.Kind.VARIATION_MARGIN.value, CashEntry.Kind.CLOSE_OUT.value)


class Held(NamedTuple):
    series_id: int
    account: str
    long: int
    short: int


class PositionRow(NamedTuple):
    """Amounts are the member's own: positive is received, negative is paid. None is unknown, or does not apply."""

    account: str
    line: FormattedLine
    long: int
    short: int
    equalisation: Decimal | None
    difference: Decimal | None = None  # from the equalisation and close-out that were published before
    close_out: Decimal | None = None
    ex_price: Decimal | None = None
    variation_margin: Decimal | None = None
    # The first day's margin on the old terms, where it had been issued before the adjustment was undone.
    price_move: Decimal | None = None
    replaced: FormattedLine | None = None  # the figures that were published before
    is_issued: bool = True  # False while one of its amounts is shown but not in the ledger

    @property
    def account_name(self) -> str:
        return str(Position.Account(self.account).label)

    @property
    def margin(self) -> Decimal | None:
        return self.price_move if self.variation_margin is None else self.variation_margin

    @property
    def has_ended(self) -> bool:
        return self.close_out is not None or self.line.fair_value is not None

    @property
    def new_long(self) -> int:
        return 0 if self.has_ended else self.long * self.line.position_factor

    @property
    def new_short(self) -> int:
        return 0 if self.has_ended else self.short * self.line.position_factor


def times(amount: Decimal | None, contracts: int) -> Decimal | None:
    """A position's amount is the rounded figure per contract times the position, so a market nets to zero."""
    return None if amount is None else CENTS(EXACT.multiply(amount, contracts))


def rows_of(
    held: Iterable[Position | Held],
    lines: Mapping[int, Replacement],
    ex_prices: Mapping[int, Decimal | None],
    close_outs: Mapping[int, Decimal],
    replaced_close_outs: Mapping[int, Decimal],
) -> list[PositionRow]:
    rows = []
    for position in held:
        if (figures := lines.get(position.series_id)) is None:
            continue
        line, net = figures.now, position.long - position.short
        ex_price, margin = _margin(line, ex_prices.get(line.series_id), net)
        close_out = times(close_outs.get(line.series_id), net)
        changes = (
            times(figures.equalisation_difference, -net),
            close_out,
            times(replaced_close_outs.get(line.series_id), -net),
        )
        known = [change for change in changes if change is not None]
        rows.append(
            PositionRow(
                position.account,
                line,
                position.long,
                position.short,
                equalisation=times(line.equalisation, -net),
                difference=sum(known, NOTHING) if known else None,
                close_out=close_out,
                ex_price=ex_price,
                variation_margin=None if line.reference_price is None else margin,
                price_move=margin if line.reference_price is None else None,
                replaced=figures.was,
            )
        )
    return in_order(rows)


def in_order(rows: Iterable[PositionRow]) -> list[PositionRow]:
    def place(row: PositionRow) -> tuple[Any, ...]:
        return row.account, row.line.code, row.line.expiry, row.line.old_strike or 0, row.line.type, row.line.series_id

    return sorted(rows, key=place)


def _margin(line: FormattedLine, ex_price: Decimal | None, net: int) -> tuple[Decimal | None, Decimal | None]:
    """The ex date's price with the contract's decimals, and the position's margin."""
    if ex_price is None or (per_contract := margin_per_contract(line, ex_price)) is None:
        return None, None
    like = line.reference_price or line.settlement_price or ex_price
    return trimmed(ex_price, -int(like.as_tuple().exponent)), times(per_contract, net)


class CashKey(NamedTuple):
    """What one entry of a firm is for."""

    account: str
    code: str
    kind: str


def cash_of(rows: Iterable[PositionRow], currency: str) -> dict[CashKey, Decimal]:
    """The rows' amounts as entries: summed, then turned into the currency that is paid and rounded once."""
    sums: dict[CashKey, Decimal] = defaultdict(Decimal)
    with localcontext(EXACT):
        for row in rows:
            amounts = (row.equalisation, row.margin, row.close_out)
            for kind, amount in zip(_KINDS, amounts, strict=True):
                if amount is not None:
                    sums[CashKey(row.account, row.line.code, kind)] += amount
    return {key: as_paid(amount, currency) for key, amount in sums.items()}
