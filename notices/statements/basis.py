"""The positions and prices that cash rests on: those that have been issued, and those on file now."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain

from contracts.db.bulk import read_columns
from contracts.models import Position, Settlement
from contracts.reference.notation import trimmed
from events.calculation.request import OPTION
from events.inputs.key_dates import first_trading_day
from events.inputs.remainder_classes import moved_series
from events.models import MarketEvent

from ..models import CashIssue, StatementVersion
from .rows import Held

# One firm's positions by contract id. A contract in which the firm is known to hold nothing has an empty list.
Book = dict[int, list[Held]]


@dataclass(frozen=True)
class Basis:
    books: dict[int, Book] = field(default_factory=dict)  # by member id
    ex_prices: dict[int, Decimal] = field(default_factory=dict)  # by series id


def book_of(version: StatementVersion) -> Book:
    return {int(key): [Held(*row) for row in rows] for key, rows in version.positions.items()}


def book_as_json(book: Book) -> dict[str, list[Held]]:
    return {str(key): rows for key, rows in sorted(book.items())}


def all_of(book: Book) -> Iterable[Held]:
    return chain.from_iterable(book.values())


def prices_of(issue: CashIssue | None) -> dict[int, Decimal]:
    return {int(key): Decimal(price) for key, price in issue.ex_prices.items()} if issue else {}


def issued_basis(market_event: MarketEvent) -> Basis:
    """Every notice gives each firm a new version, so those of the latest notice are all that count."""
    issue = market_event.cash_issues.last()
    if issue is None:
        return Basis()
    versions = StatementVersion.objects.filter(notice=issue.notice_id)
    latest = dict(versions.order_by("number").values_list("member_id", "pk"))
    books = {version.member_id: book_of(version) for version in versions.filter(pk__in=latest.values())}
    return Basis(books, prices_of(issue))


def books_on_file(market_event: MarketEvent) -> dict[int, Book]:
    """The positions of the cum day itself. Earlier ones are only ever an estimate."""
    positions = Position.objects.filter(
        series__contract__in=market_event.contracts(),
        series__expiry__gte=market_event.ex_date,
        day=market_event.settlement_day,
    ).exclude(series__remainder_of__isnull=False, series__listed_on__gte=market_event.ex_date)
    members, contracts, *held = read_columns(positions, "member_id", "series__contract_id", *Held._fields)
    places = defaultdict(list)
    for member_id, contract_id, row in zip(members, contracts, map(Held, *held), strict=True):
        places[member_id, contract_id].append(row)
    books: dict[int, Book] = defaultdict(dict)
    for (member_id, contract_id), rows in sorted(places.items()):
        books[member_id][contract_id] = sorted(row for row in rows if row.long or row.short)
    return dict(books)


def ex_prices_on_file(market_event: MarketEvent) -> dict[int, Decimal]:
    """The futures' settlement prices on their first day with the new terms."""
    futures = market_event.contracts().exclude(kind=OPTION)
    stored = Settlement.objects.filter(series__contract__in=futures, day=first_trading_day(market_event))
    stored = stored.exclude(price=None)
    prices = dict(stored.values_list("series_id", "price"))
    if not prices:
        return {}
    # A future that has moved is priced under its new code. Where the move was taken back, its own price comes first.
    moved = stored.filter(series__in=moved_series(market_event))
    for key, price, withdrawn_on in moved.values_list("series__remainder_of__pk", "price", "series__withdrawn_on"):
        if withdrawn_on != market_event.ex_date or key not in prices:
            prices[key] = price
    return {key: trimmed(price) for key, price in prices.items() if price is not None}
