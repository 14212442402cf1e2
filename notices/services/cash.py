"""When cash is issued: with a notice, with the ex date's first prices, and otherwise only by a restatement."""

from datetime import datetime

from django.db import transaction

from contracts.models import User
from contracts.services.access import lock_companies
from contracts.services.versions import version_of
from events.models import MarketEvent
from events.results.correction_diff import margin_changes, series_added
from events.services.instructions import instruct_margin_changes

from ..delivery.firms import tell_of_margin
from ..models import CashIssue, Notice, PositionsShown, Restatement
from ..statements.authors import last_entry_on, position_entries, shown_up_to
from ..statements.basis import Basis, Book, all_of, books_on_file, ex_prices_on_file, issued_basis
from ..statements.ex_prices import doubts_about_ex_prices, series_named
from ..statements.figures import NoticeFigures, notice_in_force
from ..statements.restating import Restating
from .cash_watch import is_compared, note_compared
from .ledger import issue_cash, publish_cash
from .restatement_drafts import follow_inputs, give_up_restatement


def note_positions_shown(*, notice: Notice, actor: User) -> None:
    """Call this before reading the positions and the unconfirmed changes for a notice's review."""
    if notice.state != Notice.State.SUBMITTED or not actor.has_perm("notices.approve_notice"):
        return
    up_to = max(last_entry_on(notice.market_event, "positioned"), version_of(notice.current.subjects))
    if up_to > shown_up_to(notice, actor):
        with transaction.atomic():
            lock_companies([notice.market_event.company_key])  # an import under way can have an earlier entry
            PositionsShown.objects.update_or_create(notice=notice, user=actor, defaults={"up_to": up_to})


def issue_with_notice(notice: Notice, actor: User, now: datetime) -> None:
    """Part of the approval of a notice with figures. Members see the entries when it is published."""
    market_event, revision = notice.market_event, notice.current
    before = issued_basis(market_event)
    after = Basis(_with_seen_positions(notice, before.books, actor), before.ex_prices)
    give_up_restatement(market_event, f"{notice.number} has overtaken it", now)
    figures = NoticeFigures.for_positions(notice, (row for book in after.books.values() for row in all_of(book)))
    issue_cash(figures=figures, before=before, after=after, cause=CashIssue.Cause.NOTICE, actor=actor, now=now)
    if revision.replaces:
        changes = margin_changes(revision.replaces, revision.adjustment, before.ex_prices)
        instruct_margin_changes(
            market_event=market_event, changes=changes, notice=str(notice.number), actor=actor, now=now
        )


def _with_seen_positions(notice: Notice, issued: dict[int, Book], approver: User) -> dict[int, Book]:
    """Add the positions that the approver was shown and did not enter. Issued ones change only by a restatement."""
    if notice.lead_id or not notice.current.adjustment_id:  # its review shows no positions
        return issued
    if notice.market_event.restatements.filter(state=Restatement.State.REJECTED).exists():
        return issued
    books, on_file = {key: dict(book) for key, book in issued.items()}, books_on_file(notice.market_event)
    new = [(key, contract) for key, book in on_file.items() for contract in book if contract not in issued.get(key, {})]
    # Nothing has been issued on a series that a correction takes in, so positions in it are new too.
    added = series_added(notice.current.replaces, notice.current.adjustment)
    grown = [
        (key, contract)
        for key, book in on_file.items()
        for contract, rows in book.items()
        if contract in issued.get(key, {}) and any(row.series_id in added for row in rows)
    ]
    if added:
        for book in books.values():
            for contract, rows in book.items():
                book[contract] = [row for row in rows if row.series_id not in added]
    up_to = shown_up_to(notice, approver)
    for (member_id, contract_id), entries in position_entries(notice.market_event, [*new, *grown]).items():
        if all(entry.pk <= up_to and entry.actor_id != approver.pk for entry in entries):
            book, rows = books.setdefault(member_id, {}), on_file[member_id][contract_id]
            if contract_id in book:
                rows = sorted([*book[contract_id], *(row for row in rows if row.series_id in added)])
            book[contract_id] = rows
    return books


def keep_cash_current(market_event: MarketEvent, now: datetime) -> None:
    """Issue the margin that is due, and keep the restatement true to the inputs. Callers hold the company's lock."""
    if market_event.cash_issues.exists() and not is_compared(market_event):
        reconcile_cash(market_event, now)


def reconcile_cash(market_event: MarketEvent, now: datetime) -> Restating | None:
    """Compare issued cash with the inputs on file, issue the margin that needs no approval, and return the rest.

    Nothing is done while the notice in force is unpublished.
    """
    notice = notice_in_force(market_event)
    if notice is None or not notice.is_public:
        return None
    figures, issued = NoticeFigures(notice), issued_basis(market_event)
    on_file = Basis(books_on_file(market_event), ex_prices_on_file(market_event))
    news = {
        key: price
        for key, price in on_file.ex_prices.items()
        if figures.takes_ex_price(key) and price != issued.ex_prices.get(key)
    }
    doubts = doubts_about_ex_prices(figures) if news else []
    doubted = {key for finding in doubts for key in series_named(finding)}
    held = {row.series_id for book in issued.books.values() for row in all_of(book)}
    # No issued amount rests on a price that is there for the first time, nor on that of a series that nobody holds.
    sound = {
        key: price
        for key, price in news.items()
        if key not in doubted and not (key in issued.ex_prices and key in held)
    }
    if sound:
        before, issued = issued, Basis(issued.books, issued.ex_prices | sound)
        issue = issue_cash(
            figures=figures, before=before, after=issued, cause=CashIssue.Cause.MARGIN, actor=None, now=now
        )
        tell_of_margin(issue, now)
    restating = Restating(figures, issued, on_file, doubts)
    follow_inputs(restating, now)
    note_compared(market_event)
    publish_cash(notice, now)
    return restating
