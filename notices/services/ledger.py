"""Writing to the ledger. Callers hold the company's lock."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.db.models import F, Max

from contracts.db.bulk import insert_rows
from contracts.models import User
from contracts.queries.calendars import market_calendar
from contracts.reference.notation import plain
from contracts.services import audit
from events.inputs.key_dates import equalisation_day, margin_day, not_yet_begun

from ..delivery.webhooks import news
from ..models import CashEntry, CashIssue, Notice, StatementVersion
from ..statements.basis import Basis, all_of, book_as_json
from ..statements.digest import as_text, digest_with
from ..statements.figures import NoticeFigures
from ..statements.rows import CashKey
from .numbers import reserve_places

CASH_FEED = "cash"


class _NewEntry(NamedTuple):
    """What differs between the entries of one issue."""

    member_id: int
    account: str
    contract_id: int
    kind: str
    currency: str
    amount: Decimal
    value_date: str
    reverses_id: int | None = None


def issue_cash(
    *,
    figures: NoticeFigures,
    before: Basis,
    after: Basis,
    cause: str,
    actor: User | None,
    now: datetime,
    historic_at: datetime | None = None,
) -> CashIssue:
    """Take every firm from the entries that stand to those that `after` calls for under the notice.

    `historic_at` is when members were given these amounts, if that was before there was a ledger.
    """
    notice, market_event = figures.notice, figures.notice.market_event
    issue = CashIssue.objects.create(
        market_event=market_event,
        notice=notice,
        cause=cause,
        issued_at=historic_at or now,
        ex_prices={str(key): plain(price) for key, price in sorted(after.ex_prices.items())},
        historic=historic_at is not None,
    )
    entries = list(_entries(issue, figures, after))
    shared = {
        "issue_id": issue.pk,
        "market_event_id": market_event.pk,
        "notice_id": notice.pk,
        "historic": issue.historic,
    }
    insert_rows(CashEntry, (*shared, *_NewEntry._fields), ((*shared.values(), *entry) for entry in entries))
    touched = {entry.member_id for entry in entries}
    touched |= {
        key for key, book in after.books.items() if cause == CashIssue.Cause.NOTICE or book != before.books.get(key)
    }
    last = dict(notice.statement_versions.order_by().values_list("member_id").annotate(Max("number")))
    versions = [(key, last.get(key, 0) + 1, as_text(book_as_json(after.books[key]))) for key in sorted(touched)]
    columns = ("issue_id", "notice_id", "member_id", "number", "positions")
    insert_rows(StatementVersion, columns, ((issue.pk, notice.pk, *version) for version in versions))
    reason = {"notice": "with", "margin": "as the ex date's margin on", "restatement": "as a restatement of"}[cause]
    audit.record(
        actor=actor,
        now=now,
        action="issued",
        subject=issue.subject,
        summary=f"Issued {len(entries)} {'historic ' if issue.historic else ''}cash entries {reason} {notice.number}",
        company_id=market_event.company_key,
        after={"entries": list(issue.entries.values_list("pk", flat=True)), "sha256": digest_with(issue, versions)},
    )
    return issue


def _entries(issue: CashIssue, figures: NoticeFigures, basis: Basis) -> Iterator[_NewEntry]:
    market_event = issue.market_event
    standing: dict[int, dict[CashKey, CashEntry]] = defaultdict(dict)
    codes = {key: code for code, key in figures.contract_ids.items()}
    for entry in market_event.cash_entries.standing().select_related("contract"):
        code = codes.get(entry.contract_id, entry.contract.code)
        standing[entry.member_id][CashKey(entry.account, code, entry.kind)] = entry
    dated = _dating(issue)
    payday, margin_due = dated(equalisation_day(market_event)), dated(margin_day(market_event))

    currency = figures.payment_currency
    for member_id, book in sorted(basis.books.items()):
        wanted, own = figures.cash(all_of(book), basis.ex_prices), standing[member_id]
        for key in sorted({*wanted, *own}):
            old, amount = own.get(key), wanted.get(key)
            if old and (old.amount, old.currency) == (amount, currency):
                continue
            if old:
                place, day = (member_id, key.account, old.contract_id, key.kind), dated(old.value_date)
                yield _NewEntry(*place, old.currency, -old.amount, day.isoformat(), old.pk)
            if amount:
                place = (member_id, key.account, figures.contract_ids[key.code], key.kind)
                day = margin_due if key.kind == CashEntry.Kind.VARIATION_MARGIN else payday
                yield _NewEntry(*place, currency, amount, day.isoformat())


def _dating(issue: CashIssue) -> Callable[[date], date]:
    """What turns a payment's usual day into its value date: a day that has begun gives way to the next trading day.

    Before there was a ledger, a first payment kept its usual day however late its notice or its prices came.
    """
    if issue.historic and (issue.cause == CashIssue.Cause.MARGIN or not issue.notice.current.replaces_id):
        return lambda day: day
    calendar = market_calendar(issue.market_event.market)
    return lambda day: not_yet_begun(day, calendar, issue.issued_at)


def publish_cash(notice: Notice, now: datetime) -> None:
    """Give the notice's new entries their places in the feed. Do this last: the feed is locked until the commit."""
    entries = list(notice.cash_entries.filter(sequence=None).only("pk", "member", "notice").order_by("pk"))
    if not entries:
        return
    runs = defaultdict(list)  # entries with consecutive ids get their places in one UPDATE
    for entry, place in zip(entries, reserve_places(CASH_FEED, len(entries)), strict=True):
        entry.sequence = place
        runs[place - entry.pk].append(entry.pk)
    for offset, keys in runs.items():
        notice.cash_entries.filter(pk__range=(keys[0], keys[-1])).update(sequence=F("pk") + offset, published_at=now)
    news.cash_published(notice, entries, now)
