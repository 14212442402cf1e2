"""The ledger, held against the statements that it was issued with, the audit trail and itself."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from contracts.models import AuditEntry, Member
from contracts.progress.reporting import tracked
from contracts.queries.calendars import market_calendar
from events.models import Instruction, MarketEvent

from ..models import CashEntry, CashIssue, Notice, Restatement
from ..statements.balance import market_balance
from ..statements.basis import Basis, all_of, issued_basis
from ..statements.digest import digest_of
from ..statements.figures import NoticeFigures, notice_in_force
from .wording import first_few

HALF_A_CENT = Decimal("0.005")


def wrong_cash() -> Iterator[str]:
    lacking = Notice.objects.issued().with_figures().filter(cash_issues=None).values_list("number", flat=True)
    yield from first_few("Cash", (f"notice {number} has none. Run `migrate`." for number in lacking))
    with_cash = MarketEvent.objects.filter(pk__in=CashIssue.objects.values("market_event"))
    for market_event in tracked(
        "Checking the cash", list(with_cash.select_related("event__company", "market").order_by("pk"))
    ):
        yield from first_few(f"Cash of {market_event}", _problems_with(market_event))


def _problems_with(market_event: MarketEvent) -> Iterator[str]:
    entries = list(market_event.cash_entries.select_related("issue", "reverses", "notice"))
    yield from _altered_issues(market_event)
    yield from _odd_entries(market_event, entries)
    yield from _wrong_instructions(market_event, entries)
    if notice := notice_in_force(market_event):
        try:
            figures, basis = NoticeFigures(notice), issued_basis(market_event)
            yield from _wrong_sums(figures, basis, entries)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            yield f"its statements cannot be worked out ({type(error).__name__}: {error})."


def _altered_issues(market_event: MarketEvent) -> Iterator[str]:
    for issue in market_event.cash_issues.all():
        entry = AuditEntry.objects.filter(subject=issue.subject, action="issued").first()
        if entry is None or entry.after.get("sha256") != digest_of(issue):
            yield f"issue {issue.pk} is not what the audit trail records."
        if issue.cause == CashIssue.Cause.RESTATEMENT and not Restatement.objects.filter(issue=issue).exists():
            yield f"issue {issue.pk} restates cash, but nobody has approved it."


def _odd_entries(market_event: MarketEvent, entries: list[CashEntry]) -> Iterator[str]:
    calendar = market_calendar(market_event.market)
    for entry in entries:
        if entry.reverses and entry.amount != -entry.reverses.amount:
            yield f"entry {entry.pk} does not cancel the entry that it reverses."
        if not entry.historic and entry.value_date <= calendar.local_day(entry.issue.issued_at):
            yield f"entry {entry.pk} is dated a day that had begun when it was issued."
        if (entry.sequence is not None) != entry.notice.is_public:
            yield f"entry {entry.pk} is {'missing from' if entry.notice.is_public else 'too early in'} the feed."


def _wrong_instructions(market_event: MarketEvent, entries: list[CashEntry]) -> Iterator[str]:
    """Restatements from before there was such an instruction have none, so a missing one is no finding."""
    restated: dict[tuple[object, ...], dict[int, Decimal]] = defaultdict(dict)
    for entry in entries:
        if entry.issue.cause == CashIssue.Cause.RESTATEMENT:
            restated[entry.issue_id, entry.contract_id, entry.value_date][entry.pk] = entry.amount
    issue_of = {entry.pk: entry.issue_id for entry in entries}
    for instruction in market_event.instructions.filter(kind=Instruction.Kind.RESTATE_CASH):
        try:
            given = {row["id"]: Decimal(row["amount"]) for row in instruction.details["entries"]}
            agrees = given == restated[issue_of[min(given)], instruction.contract_id, instruction.effective_on]
        except (ArithmeticError, LookupError, TypeError, ValueError):
            agrees = False
        if instruction.revoked_at or not agrees:
            yield f"instruction {instruction.pk} does not give the clearing system the entries of its restatement."


def _wrong_sums(figures: NoticeFigures, basis: Basis, entries: list[CashEntry]) -> Iterator[str]:
    sums: dict[int, dict[tuple[str, int, str], Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for entry in entries:
        sums[entry.member_id][entry.account, entry.contract_id, entry.kind] += entry.amount
    for member_id in sorted({*sums, *basis.books}):
        cash = figures.cash(all_of(basis.books.get(member_id, {})), basis.ex_prices)
        due = {(key.account, figures.contract_ids[key.code], key.kind): amount for key, amount in cash.items()}
        if due != {key: amount for key, amount in sums[member_id].items() if amount}:
            totals = f"{sum(sums[member_id].values()):.2f}, and its statement says {sum(due.values()):.2f}"
            yield f"the entries of {Member.objects.get(pk=member_id)} do not match its statement: they sum to {totals}."
    # Rounding can leave half a cent for each position's margin, and half a cent for each entry.
    roundings = len(entries) + sum(len(rows) for book in basis.books.values() for rows in book.values())
    total = sum((entry.amount for entry in entries), Decimal(0))
    if not market_balance(figures, basis)["unbalanced_series"] and abs(total) > roundings * HALF_A_CENT:
        yield f"all positions are in, but the market sums to {total}."
