"""What each of a list of notices means for the visitor's firm."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from contracts.models import Contract, Member
from contracts.queries.deliverables import companies_behind, ever_delivering
from contracts.queries.positions import latest_positions, still_listed
from contracts.services.prices import close_before
from events.calculation.errors import InvalidInput

from ..models import Notice
from ..statements.estimate import estimate_for
from ..statements.statement import Statement, statement_for


class FirmRow(NamedTuple):
    notice: Notice
    held: int = 0  # positions
    statement: Statement | None = None


def firm_rows(notices: list[Notice], firm: Member | None, today: date) -> dict[int, FirmRow]:
    """By notice id. A statement is worked out only where the firm has positions on the company."""
    if firm is None:
        return {notice.pk: FirmRow(notice) for notice in notices}
    companies = {notice.market_event.company_key for notice in notices}
    first_day = min([today, *(notice.ex_date for notice in notices if notice.ex_date)])
    held = latest_positions(firm.pk, alive_on=first_day, pk__in=ever_delivering(companies))
    live = Counter(
        still_listed(held.filter(series__expiry__gte=today), today).values_list("series__contract", flat=True)
    )
    contracts = list(Contract.objects.filter(pk__in=set(held.values_list("series__contract", flat=True))))
    behind, counts = companies_behind(contracts), Counter[tuple[int, int]]()
    for contract in contracts:
        counts.update({(key, contract.market_id): live[contract.pk] for key in behind[contract.pk]})
    rows = {}
    for notice in {notice.pk: notice for notice in notices}.values():
        place = notice.market_event.company_key, notice.market_event.market_id
        statement = _statement(notice, firm, today) if place in counts else None
        held_then = len(statement.rows) if statement and notice.has_figures else counts[place]
        rows[notice.pk] = FirmRow(notice, held_then, statement if statement and statement.rows else None)
    return rows


def _statement(notice: Notice, firm: Member, today: date) -> Statement | None:
    if notice.superseded_by_id:
        return None
    if notice.has_figures:
        return statement_for(notice, firm)
    if not notice.can_be_estimated:
        return None
    close = close_before(notice.market_event.listing(), notice.ex_date or today)
    try:
        return estimate_for(notice, firm, close.price if close else None)
    except InvalidInput:
        return None
