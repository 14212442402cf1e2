"""Giving entries to the notices that were approved before there was a ledger. Every `migrate` runs this."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Min
from django.utils import timezone

from contracts.models import AuditEntry
from contracts.models.prices import settlement_subject
from contracts.services.access import lock_companies
from events.inputs.key_dates import first_trading_day
from events.models import MarketEvent

from ..models import CashIssue, Notice
from ..statements.basis import Basis, books_on_file, ex_prices_on_file, issued_basis
from ..statements.figures import NoticeFigures
from .ledger import issue_cash, publish_cash


def after_migrate(*, using: str, **_: Any) -> None:
    """It needs today's code, which a migration must not call. So it waits until the schema is today's too."""
    if Notice._meta.db_table not in connections[using].introspection.table_names():
        return
    executor = MigrationExecutor(connections[using])
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        enter_historic_cash(now=timezone.now())


def enter_historic_cash(*, now: datetime) -> None:
    lacking = Notice.objects.issued().with_figures().filter(cash_issues=None)
    for market_event in MarketEvent.objects.filter(pk__in=lacking.values("market_event")).order_by("ex_date", "pk"):
        with transaction.atomic():
            lock_companies([market_event.company_key])
            notices = list(lacking.filter(market_event=market_event).order_by("revision"))
            for notice, following in zip(notices, [*notices[1:], None], strict=False):
                _replay(notice, following, now)


def _replay(notice: Notice, following: Notice | None, now: datetime) -> None:
    """Members booked what their statements showed, which was worked from the positions and prices on file."""
    market_event, figures, before = notice.market_event, NoticeFigures(notice), issued_basis(notice.market_event)
    shared: dict[str, Any] = {"figures": figures, "actor": None, "now": now}
    if notice.published_at is None:  # members have not seen it, so positions that are new to it need a restatement
        issue_cash(before=before, after=before, cause=CashIssue.Cause.NOTICE, **shared)
        return
    basis = Basis(books_on_file(market_event), before.ex_prices)
    issue_cash(before=before, after=basis, cause=CashIssue.Cause.NOTICE, historic_at=notice.approved_at, **shared)
    if prices := _prices_before(figures, following.published_at if following else None):
        after = Basis(basis.books, basis.ex_prices | prices)
        if after != basis:
            issue_cash(
                before=basis, after=after, cause=CashIssue.Cause.MARGIN, historic_at=notice.approved_at, **shared
            )
    publish_cash(notice, notice.published_at)


def _prices_before(figures: NoticeFigures, moment: datetime | None) -> dict[int, Decimal]:
    """The ex date's prices, of the contracts that had any before this moment."""
    market_event, found = figures.notice.market_event, {}
    day = first_trading_day(market_event)
    for key, price in ex_prices_on_file(market_event).items():
        if figures.takes_ex_price(key):
            subject = settlement_subject(figures.contract_ids[figures.lines[key].now.code], day)
            arrived = AuditEntry.objects.filter(subject=subject).aggregate(first=Min("at"))["first"]
            if moment is None or (arrived and arrived <= moment):
                found[key] = price
    return found
