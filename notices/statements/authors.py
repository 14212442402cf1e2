"""Who entered the positions and prices that cash would rest on, and which of them an approver was shown."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal

from django.db.models import Max

from contracts.models import AuditEntry, User
from contracts.models.members import positions_subject
from contracts.models.prices import settlement_subject
from contracts.services.access import with_families
from events.inputs.key_dates import first_trading_day
from events.inputs.remainder_classes import moved_series
from events.models import MarketEvent

from ..models import Notice, PositionsShown
from .rows import Held

Place = tuple[int, int]  # a member's id and a contract's


def position_entries(market_event: MarketEvent, places: Iterable[Place]) -> dict[Place, list[AuditEntry]]:
    """The audit entries that brought each firm's cum-day positions in each contract, without their rows."""
    day, by_subject = market_event.settlement_day, defaultdict(list)
    for member_id, contract_id in places:
        for named in (member_id, None):
            by_subject[positions_subject(contract_id, day, named)].append((member_id, contract_id))
    found = defaultdict(list)
    for entry in AuditEntry.objects.filter(subject__in=by_subject).defer("before", "after").order_by("pk"):
        for place in by_subject[entry.subject]:
            found[place].append(entry)
    return found


def entries_that_changed(entries: Iterable[AuditEntry], issued: list[Held], on_file: list[Held]) -> list[AuditEntry]:
    """Of a contract's entries, those that gave a position the size that it now has in place of the issued one."""
    closed = {row[:2] for row in issued} - {row[:2] for row in on_file}
    changed = {*(set(on_file) - set(issued)), *((*key, 0, 0) for key in closed)}
    return [entry for entry in entries if any(tuple(row) in changed for row in entry.after)]


def price_entries(
    market_event: MarketEvent, contract_ids: Collection[int], prices: Mapping[int, Decimal]
) -> list[AuditEntry]:
    """The audit entries that gave these series these prices on the ex date."""
    day = first_trading_day(market_event)
    moved = moved_series(market_event)
    origins = dict(moved.values_list("pk", "remainder_of"))
    priced = {*contract_ids, *moved.values_list("contract", flat=True)}
    entries = AuditEntry.objects.filter(subject__in=[settlement_subject(key, day) for key in priced])

    def sets_a_price(entry: AuditEntry) -> bool:
        given = {origins.get(int(key), int(key)): figures[0] for key, figures in entry.after.items()}
        return any(given.get(key) is not None and Decimal(given[key]) == price for key, price in prices.items())

    return list(filter(sets_a_price, entries.order_by("pk"))) if prices else []


def last_entry_on(market_event: MarketEvent, *actions: str) -> int:
    """The company's lock is held while these are written, so no earlier one can appear afterwards."""
    entries = AuditEntry.objects.filter(company__in=with_families([market_event.company_key]), action__in=actions)
    return entries.aggregate(last=Max("pk"))["last"] or 0


def shown_up_to(notice: Notice, user: User) -> int:
    """The last audit entry whose positions the approver was shown: with the revision, or on opening its review."""
    revised = AuditEntry.objects.filter(subject=notice.subject, action="revised").aggregate(last=Max("pk"))["last"]
    opened = PositionsShown.objects.filter(notice=notice, user=user).values_list("up_to", flat=True).first()
    return max(revised or 0, opened or 0)
