"""A member's statement: its positions through an adjustment, and the cash that follows."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, localcontext
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from contracts.models import Member, Position
from contracts.queries.positions import latest_positions
from events.calculation.currency import main_unit
from events.calculation.rounding import EXACT
from events.models import MarketEvent
from events.models.records import Basket
from events.results.correction_diff import NOTHING
from events.results.wording import delivery_phrase

from ..models import CashEntry, CashIssue, Notice, StatementVersion
from .basis import Book, all_of, book_of, ex_prices_on_file, prices_of
from .booking import Booking
from .figures import NoticeFigures
from .rows import Held, PositionRow, cash_of, in_order

AMOUNTS = ("equalisation", "difference", "close_out", "variation_margin")


class _OnFile(NamedTuple):
    contract_id: int
    day: date
    held: Held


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
    booking: Booking = field(default_factory=Booking)
    version: int | None = None  # None until something has been issued to the firm
    versions: int = 0

    @property
    def payment_currency(self) -> str:
        return main_unit(self.currency)

    @cached_property
    def cash_by_kind(self) -> dict[str, Decimal]:
        """Every amount that is known, whether issued or not, in the currency that is paid."""
        cash = cash_of(self.rows, self.currency)
        kinds = [kind for kind in CashEntry.Kind.values if any(key.kind == kind for key in cash)]
        return {kind: sum((amount for key, amount in cash.items() if key.kind == kind), NOTHING) for kind in kinds}

    @property
    def cash(self) -> Decimal:
        return sum(self.cash_by_kind.values(), NOTHING)

    @property
    def has_unissued(self) -> bool:
        return not all(row.is_issued for row in self.rows)

    @property
    def not_yet_issued(self) -> Decimal:
        return self.cash - self.booking.payable

    @property
    def is_complete(self) -> bool:
        return not (self.is_estimate or self.lacks_prices or self.lacks_ex_prices or self.has_unissued)

    @property
    def is_earlier_version(self) -> bool:
        return self.version is not None and self.version < self.versions

    @property
    def deliveries(self) -> list[tuple[str, str]]:
        """What one contract now delivers, for each basket contract and lot that is held."""
        held = sorted({(row.line.code, row.line.new_code, row.line.lot_size) for row in self.rows})
        return [
            (new_code, delivery_phrase(basket, lot, self.currency))
            for code, new_code, lot in held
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
    def carries_futures_at_old_value(self) -> bool:
        return any(row.line.keeps_value and row.line.reference_price is not None for row in self.rows)

    @property
    def lacks_ex_prices(self) -> bool:
        return any(row.line.reference_price is not None and row.variation_margin is None for row in self.rows)


def cum_positions(member_id: int, market_event: MarketEvent) -> QuerySet[Position]:
    """The member's positions at the cum close. In a contract where those are not in yet, earlier ones stand in."""
    own = {"pk__in": market_event.contracts()}
    return latest_positions(member_id, alive_on=market_event.ex_date, until=market_event.settlement_day, **own)


def statement_for(notice: Notice, member: Member, version: int | None = None) -> Statement:
    """For a notice with figures: a final notice, a correction, or one that undoes an adjustment.

    What has been issued stands, and amounts that are known for the first time are added to it. With a `version`, it is
    exactly what was issued under that number. Raises `StatementVersion.DoesNotExist` if there is none.
    Nothing more is issued under a superseded notice, so its statement stays at the last version.
    """
    revision, market_event = notice.current, notice.market_event
    versions = StatementVersion.objects.filter(notice=notice, member=member).select_related("issue")
    latest = versions.order_by("number").last()
    issued = latest if version is None else versions.get(number=version)
    issue = issued.issue if issued and version is not None else notice.cash_issues.last()
    is_frozen = version is not None or notice.state == Notice.State.SUPERSEDED
    on_file = None if is_frozen else _on_file(member, market_event)
    book, ex_prices = book_of(issued) if issued else {}, prices_of(issue)
    held = [*(row.held for row in on_file or ()), *all_of(book)]
    figures = NoticeFigures(notice, {row.series_id for row in held})
    if on_file is None:
        rows, day = figures.rows(all_of(book), ex_prices), market_event.settlement_day
    else:
        rows = _rows_today(figures, book, ex_prices, on_file)
        days = (row.day for row in on_file if row.held.series_id in figures.lines)
        day = min(days, default=market_event.settlement_day)
    adjustment = figures.adjustment
    return Statement(
        notice,
        member,
        figures.currency,
        adjustment.shown_ratio if revision.adjustment and adjustment.has_ratio else None,
        day,
        rows,
        is_estimate=day < market_event.settlement_day,
        pays_equalisation=adjustment.rulebook.equalisation,
        baskets={row["code"]: row["basket"] for row in adjustment.summary["contracts"]} if revision.adjustment else {},
        booking=_booking(notice, member, issue),
        version=issued.number if issued else None,
        versions=latest.number if latest else 0,
    )


def _on_file(member: Member, market_event: MarketEvent) -> list[_OnFile]:
    rows = cum_positions(member.pk, market_event).values_list("series__contract_id", "day", *Held._fields)
    return [_OnFile(contract_id, day, Held(*held)) for contract_id, day, *held in rows]


def _rows_today(
    figures: NoticeFigures, book: Book, issued_prices: dict[int, Decimal], on_file: list[_OnFile]
) -> list[PositionRow]:
    current: Book = defaultdict(list)
    for row_on_file in on_file:
        current[row_on_file.contract_id].append(row_on_file.held)
    issued, unissued = [], []
    for contract_id in {*book, *current}:
        standing, new = _split(figures, book.get(contract_id, []), current[contract_id], issued_prices)
        issued += standing
        unissued += new
    lacks_a_price = any(map(figures.takes_ex_price, figures.lines.keys() - issued_prices.keys()))
    on_file_prices = ex_prices_on_file(figures.notice.market_event) if lacks_a_price else {}
    prices = {key: price for key, price in on_file_prices.items() if figures.takes_ex_price(key)} | issued_prices
    rows = [row._replace(is_issued=False) for row in figures.rows(unissued, prices)]
    for row in figures.rows(issued, prices):
        rows.append(
            row._replace(is_issued=False) if row.variation_margin and row.line.series_id not in issued_prices else row
        )
    return in_order(rows)


def _split(
    figures: NoticeFigures, issued: list[Held], on_file: list[Held], prices: dict[int, Decimal]
) -> tuple[list[Held], list[Held]]:
    """One contract's rows to show: those whose cash is settled, and those whose cash is known for the first time.

    A row on file is shown in place of an issued one only if that changes no issued amount.
    """
    issued_nets, nets = figures.nets(issued, prices), figures.nets(on_file, prices)
    if issued_nets.items() <= nets.items():
        late = nets.keys() - issued_nets.keys()
        new = {row for row in on_file if (row.series_id, row.account) in late}
        return [row for row in on_file if row not in new], list(new)
    without_cash = [row for row in on_file if not figures.bears_cash(row.series_id, prices)]
    return [*(row for row in issued if figures.bears_cash(row.series_id, prices)), *without_cash], []


def _booking(notice: Notice, member: Member, issue: CashIssue | None) -> Booking:
    if issue is None:
        return Booking()
    own = member.cash_entries.filter(market_event=notice.market_event_id, issue__lte=issue)
    entries = list(own.select_related("issue"))
    changing = [entry.issue for entry in entries if entry.notice_id == notice.pk and _is_a_change(entry, entries)]
    if not (changing or notice.current.replaces_id):
        return Booking(entries)
    return Booking(entries, [entry for entry in entries if changing and entry.issue == changing[-1]])


def _is_a_change(entry: CashEntry, entries: list[CashEntry]) -> bool:
    """Whether a correction, cancellation or restatement issued it, on top of earlier entries."""
    return entry.issue.cause != CashIssue.Cause.MARGIN and entries[0].issue_id != entry.issue_id
