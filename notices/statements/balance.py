"""The desk's check that what some members pay, others receive."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Max

from contracts.models import Member, Position
from contracts.queries.positions import latest_positions
from events.calculation.currency import as_paid
from events.models import Adjustment
from events.results.correction_diff import NOTHING

from ..models import Notice
from ..models.restatements import MarketBalance
from .basis import Basis, all_of, issued_basis
from .figures import NoticeFigures
from .rows import times


class FirmPositions(NamedTuple):
    """What an approver is shown of one firm. The amount is its equalisation and close-outs, as they are paid."""

    member: Member
    positions: int
    long: int
    short: int
    amount: Decimal
    is_estimate: bool


class Balance(NamedTuple):
    members: int
    paid: Decimal
    received: Decimal
    unbalanced_series: int
    estimated_members: int  # for whom positions from before the cum day stand in
    firms: Sequence[FirmPositions] = ()

    @property
    def net(self) -> Decimal:
        return self.received - self.paid


def balance_of(adjustment: Adjustment) -> Balance:
    """Sum each position's amount, as it stands on its member's statement."""
    per_contract = {
        key: payment if cash is None else -cash
        for key, payment, cash in adjustment.lines.values_list("series_id", "equalisation", "close_out")
    }
    cum_day = date.fromisoformat(adjustment.inputs["settlement_day"])
    contracts = set(adjustment.lines.values_list("series__contract", flat=True).order_by().distinct())
    estimated, net_positions, paid, received = set(), Counter[int](), NOTHING, NOTHING
    by_firm = defaultdict(list)
    for member_id, day, series_id, long, short in _held(contracts, cum_day):
        if series_id not in per_contract:
            continue
        if day < cum_day:
            estimated.add(member_id)
        net_positions[series_id] += long - short
        amount = times(per_contract[series_id], short - long) or NOTHING
        paid, received = paid - min(amount, NOTHING), received + max(amount, NOTHING)
        by_firm[member_id].append((long, short, amount))
    firms = []
    for member in Member.objects.filter(pk__in=by_firm).order_by("code"):
        longs, shorts, amounts = zip(*by_firm[member.pk], strict=True)
        total = as_paid(sum(amounts, NOTHING), adjustment.inputs["currency"])
        firms.append(FirmPositions(member, len(longs), sum(longs), sum(shorts), total, member.pk in estimated))
    return Balance(len(firms), paid, received, sum(map(bool, net_positions.values())), len(estimated), firms)


def _held(contracts: set[int], cum_day: date) -> Iterator[tuple[Any, ...]]:
    """Every firm's `latest_positions`. Those of the cum day itself are read for all firms at once."""
    columns = ("member_id", "day", "series_id", "long", "short")
    on_file = Position.objects.filter(series__contract__in=contracts, series__expiry__gte=cum_day)
    yield from on_file.filter(day=cum_day).exclude(long=0, short=0).values_list(*columns)
    places = on_file.filter(day__lte=cum_day).values_list("member_id", "series__contract").annotate(last=Max("day"))
    behind = defaultdict(list)
    for member_id, contract_id, _ in places.filter(last__lt=cum_day):
        behind[member_id].append(contract_id)
    for member_id, own in behind.items():
        yield from latest_positions(member_id, alive_on=cum_day, until=cum_day, pk__in=own).values_list(*columns)


def market_balance(figures: NoticeFigures, basis: Basis) -> MarketBalance:
    """Over all entries that the basis calls for. With every series in balance, `net` is what rounding leaves."""
    amounts: list[Decimal] = []
    nets = Counter[int]()
    for book in basis.books.values():
        amounts += figures.cash(all_of(book), basis.ex_prices).values()
        for (series_id, _), net in figures.nets(all_of(book), basis.ex_prices).items():
            nets[series_id] += net
    paid = sum((-amount for amount in amounts if amount < 0), NOTHING)
    received = sum((amount for amount in amounts if amount > 0), NOTHING)
    return {
        "paid": f"{paid:f}",
        "received": f"{received:f}",
        "net": f"{received - paid:f}",
        "unbalanced_series": sum(map(bool, nets.values())),
    }


def issued_balance(notice: Notice) -> MarketBalance | None:
    """Of the cash that stands under a notice in force, if any firm has been issued some."""
    basis = issued_basis(notice.market_event)
    return market_balance(NoticeFigures(notice), basis) if notice.cash_issues.exists() and basis.books else None
