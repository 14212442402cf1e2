"""A member's statement: its positions through an adjustment, and the cash that follows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, localcontext
from typing import NamedTuple

from django.db.models import QuerySet

from contracts.models import Member, Position, Settlement
from contracts.queries.calendars import market_calendar
from contracts.queries.positions import latest_positions
from contracts.reference.notation import trimmed
from events.calculation.rounding import CENTS, EXACT
from events.models import Adjustment, MarketEvent
from events.models.records import (
    Basket,
)
from events.results.correction_diff import NOTHING, Replacement, replacements
from events.results.lines import FormattedLine
from events.results.wording import delivery_phrase

from ..models import Notice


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

    @property
    def account_name(self) -> str:
        return str(Position.Account(self.account).label)

    @property
    def has_ended(self) -> bool:
        return self.close_out is not None or self.line.fair_value is not None

    @property
    def new_long(self) -> int:
        return 0 if self.has_ended else self.long * self.line.position_factor

    @property
    def new_short(self) -> int:
        return 0 if self.has_ended else self.short * self.line.position_factor


AMOUNTS = ("equalisation", "difference", "close_out", "variation_margin")


@dataclass(frozen=True)
class Statement:
    notice: Notice
    member: Member
    currency: str
    ratio: Decimal | None
    positions_day: date | None
    rows: list[PositionRow]
    # An estimate rests on an indicative ratio, or on positions from before the cum day.
    is_estimate: bool
    share_price: Decimal | None = None
    pays_equalisation: bool = False
    baskets: Mapping[str, Basket | None] = field(default_factory=dict)  # by contract code
    left_out: int = 0  # series that an estimate cannot value

    @property
    def deliveries(self) -> list[tuple[str, str]]:
        """What one contract now delivers, for each basket contract and lot that is held."""
        held = sorted({(row.line.code, row.line.lot_size) for row in self.rows})
        return [
            (code, delivery_phrase(basket, lot, self.currency))
            for code, lot in held
            if (basket := self.baskets.get(code))
        ]

    @property
    def totals(self) -> dict[str, Decimal]:
        """Only the amounts that some row has."""
        columns = {name: [value for row in self.rows if (value := getattr(row, name)) is not None] for name in AMOUNTS}
        with localcontext(EXACT):
            return {name: sum(values, NOTHING) for name, values in columns.items() if values}

    @property
    def total(self) -> Decimal:
        return sum((value for name, value in self.totals.items() if name != "difference"), NOTHING)

    @property
    def still_to_settle(self) -> Decimal | None:
        """Against the statement that this one replaces, if there is one. Variation margin is no part of it."""
        return self.totals.get("difference", NOTHING) if self.notice.current.replaces_id else None

    @property
    def lacks_prices(self) -> bool:
        """Some payment or reference price is unknown, because its series has no settlement price."""
        if any(row.line.fair_value is not None and row.close_out is None for row in self.rows):
            return True
        return any(row.line.adjusted and row.line.reference_price is None for row in self.futures) or (
            self.pays_equalisation and any(row.line.adjusted and row.equalisation is None for row in self.options)
        )

    @property
    def total_is_unknown(self) -> bool:
        """No amount is known yet, which is not the same as nothing to pay."""
        return (self.lacks_prices or self.lacks_ex_prices) and not self.totals.keys() - {"difference"}

    @property
    def options(self) -> list[PositionRow]:
        return [row for row in self.rows if row.line.strike is not None]

    @property
    def futures(self) -> list[PositionRow]:
        return [row for row in self.rows if row.line.strike is None]

    @property
    def lacks_ex_prices(self) -> bool:
        return any(row.line.reference_price is not None and row.variation_margin is None for row in self.rows)


def times(amount: Decimal | None, contracts: int) -> Decimal | None:
    """A position's amount is the rounded figure per contract times the position, so a market nets to zero."""
    return None if amount is None else CENTS(EXACT.multiply(amount, contracts))


def cum_positions(member_id: int, market_event: MarketEvent) -> QuerySet[Position]:
    """The member's positions at the cum close. In a contract where those are not in yet, earlier ones stand in."""
    own = {"pk__in": market_event.contracts()}
    return latest_positions(member_id, alive_on=market_event.ex_date, until=market_event.settlement_day, **own)


def statement_for(notice: Notice, member: Member) -> Statement:
    """For a notice with figures: a final notice, a correction, or one that undoes an adjustment."""
    revision, market_event = notice.current, notice.market_event
    figures: Adjustment = revision.adjustment or revision.replaces  # type: ignore[assignment]
    held = cum_positions(member.pk, market_event)
    lines = {
        change.now.series_id: change
        for change in replacements(revision.replaces, revision.adjustment, held.values("series"))
    }
    first_day = market_calendar(market_event.market).after(date.fromisoformat(figures.inputs["settlement_day"]))
    ex_prices = Settlement.objects.filter(day=first_day, series__in=held.values("series"), price__isnull=False)
    prices = dict(ex_prices.values_list("series_id", "price"))
    rows = rows_of(held, lines, prices, _close_outs(notice), _replaced_close_outs(notice))
    if not revision.replaces:
        rows = [row._replace(difference=None) for row in rows]
    ratio = revision.adjustment.shown_ratio if revision.adjustment and revision.adjustment.has_ratio else None
    day = min((position.day for position in held if position.series_id in lines), default=market_event.settlement_day)
    stand_in, pays = day < market_event.settlement_day, bool(figures.rulebook.equalisation)
    baskets = (
        {contract["code"]: contract["basket"] for contract in figures.summary["contracts"]}
        if revision.adjustment
        else {}
    )
    return Statement(notice, member, figures.inputs["currency"], ratio, day, rows, stand_in, None, pays, baskets)


def _replaced_close_outs(notice: Notice) -> dict[int, Decimal]:
    if (replaced := notice.current.replaces_id) is None:
        return {}
    earlier = Notice.objects.issued().filter(revision__adjustment=replaced, pk__lt=notice.pk).order_by("pk").last()
    return _close_outs(earlier) if earlier else {}


def _close_outs(notice: Notice) -> dict[int, Decimal]:
    return {int(key): Decimal(amount) for key, amount in notice.current.content["close_outs"].items()}


def rows_of(
    held: Iterable[Position],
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
        ex_price = ex_prices.get(line.series_id) if line.reference_price is not None else None
        margin = None
        if ex_price is not None and line.reference_price is not None:
            margin = times(EXACT.multiply(ex_price - line.reference_price, line.lot_size), net * line.position_factor)
            ex_price = trimmed(ex_price, -int(line.reference_price.as_tuple().exponent))
        close_out = times(close_outs.get(line.series_id), net)
        changes = (
            times(figures.equalisation_difference, -net),
            close_out,
            times(replaced_close_outs.get(line.series_id), -net),
        )
        known = [change for change in changes if change is not None]
        amounts = (times(line.equalisation, -net), sum(known, NOTHING) if known else None, close_out)
        rows.append(PositionRow(position.account, line, position.long, position.short, *amounts, ex_price, margin))
    return sorted(
        rows, key=lambda row: (row.account, row.line.code, row.line.expiry, row.line.old_strike or 0, row.line.type)
    )
