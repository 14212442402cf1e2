"""Bringing an event's notices up to date with its inputs and the time. Safe to repeat at any moment."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from django.db import transaction
from django.db.models import CharField, DateTimeField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Cast, Concat, Left, Right, TruncDate
from django.db.models.lookups import In

from contracts.db.bulk import relaxed_gc
from contracts.db.remembered import remembering
from contracts.db.unions import any_of
from contracts.models import AuditEntry, User
from contracts.queries.calendars import market_calendar
from contracts.services.access import lock_companies, require, with_families
from events.checks.changed_inputs import changed_inputs
from events.checks.drift import has_drifted
from events.checks.ex_date_close import ACCEPTED, gap_on_the_ex_date
from events.checks.missed_series import may_have_missed_series
from events.checks.readiness import (
    calendar_problem,
    no_longer_possible,
    nothing_left,
    stale_terms,
    unpublishable_volatilities,
)
from events.checks.sources import disagreeing_sources
from events.checks.waits import Wait, WaitCode
from events.inputs.gathering import NoRulebook, gather
from events.instructions.successors import may_need_a_code
from events.models import Adjustment, InboxItem, MarketEvent
from events.services.application import record_outcome
from events.services.events import fresh, reach_markets
from events.services.volatilities import derive_volatilities

from ..delivery.desk_alerts import raise_alarms
from ..models import CashIssue, CashWatch, Notice
from ..review.blockers import blockers_of
from .cash import keep_cash_current
from .plan import follow_plan
from .preview import previewing
from .proposal import NotReady, propose
from .transitions import WrongState, mark_submitted, refresh, revise, take_back

State = MarketEvent.State
# A published adjustment is held against its inputs for a while, and again when its event or cum price is changed.
WATCHED_FOR = timedelta(days=7)
_TO_MID_SESSION = timedelta(hours=4)  # so long after any market's open, it is that day in UTC too


def needing_a_look(now: datetime, company_ids: list[int] | None = None) -> QuerySet[MarketEvent]:
    """Every market event that `advance` could have work on, earliest ex date first."""
    pending = Notice.objects.pending().values("market_event")
    applied, since = Q(state=State.APPLIED), now - WATCHED_FOR
    news = (
        InboxItem.objects.filter(**{moment: since}) for moment in ("announcement__received_at__gte", "decided_at__gte")
    )
    watched = (
        applied & Q(due_at__gte=since),
        may_have_missed_series(),
        *(applied & Q(event__in=items.values("event")) for items in news),
        Q(pk__in=_issues_not_yet_followed(since).values("market_event")),
        _with_cash_and_changed_inputs(since),
    )
    troubled = (~Q(waiting_for=[]), ~Q(failures={}))
    reasons = (Q(state=State.OPEN), *watched, Q(pk__in=pending), *troubled)
    found = MarketEvent.objects.filter(any_of(*map(MarketEvent.objects.filter, reasons)))
    if company_ids is not None:
        # Publishing figures brings a look of its own, and would have to wait for this one's lock.
        about_to_publish = Notice.objects.filter(state=Notice.State.APPROVED).with_figures().values("market_event")
        found = found.filter(event__company__in=with_families(company_ids)).exclude(pk__in=about_to_publish)
    return found.order_by("ex_date", "pk")


def _issues_not_yet_followed(since: datetime) -> QuerySet[CashIssue]:
    """Each event's last issue of cash, until it has been held against the inputs. Changes are watched from then on."""
    same_event = {"market_event": OuterRef("market_event")}
    mark = Concat(Cast(OuterRef("pk"), CharField()), Value(":"), output_field=CharField())
    return CashIssue.objects.filter(
        ~Exists(CashIssue.objects.filter(**same_event, pk__gt=OuterRef("pk"))),
        ~Exists(CashWatch.objects.filter(**same_event, mark__startswith=mark)),
        issued_at__gte=since,
        historic=False,
    )


def _with_cash_and_changed_inputs(since: datetime) -> Q:
    actions = ("added", "changed", "removed", "priced", "positioned")
    changes = AuditEntry.objects.filter(at__gte=since, action__in=actions)
    # After an offer in shares, the contracts' inputs are on record under the bidder.
    own = changes.filter(company=OuterRef("event__company"))
    of_its_family = changes.filter(company__family=OuterRef("event__company__family"))
    has_cash = Exists(CashIssue.objects.filter(market_event=OuterRef("pk")))
    return _may_be_named_in(changes) & Q(has_cash) & (_is_named_in(own) | _is_named_in(of_its_family))


def _may_be_named_in(changes: QuerySet[AuditEntry]) -> Q:
    """All events that `_is_named_in` can match. It spares those of earlier years the comparison with each change."""
    undated = changes.filter(subject__regex="^(dividends|event|marketevent):")
    reasons = (
        _on_the_days_of(changes),
        Q(event__company__in=undated.values("company")),
        Q(event__company__family__in=undated.values("company__family")),
    )
    return any_of(*map(MarketEvent.objects.filter, reasons))


def _on_the_days_of(changes: QuerySet[AuditEntry]) -> Q:
    """The events that have a day with which one of these subjects ends."""
    days = set()
    for ending in changes.order_by().values_list(Right("subject", len("2015-05-22")), flat=True).distinct():
        with suppress(ValueError):
            days.add(date.fromisoformat(ending))
    mid_session = ExpressionWrapper(F("opens_at") + _TO_MID_SESSION, DateTimeField())
    first_day = Q(In(TruncDate(mid_session, tzinfo=UTC), days))
    return Q(cum_day__in=days) | Q(settlement_day__in=days) | Q(ex_date__in=days) | first_day


def _is_named_in(changes: QuerySet[AuditEntry]) -> Q:
    def named(prefix: str, field: str) -> Concat:
        return Concat(Value(prefix), Cast(OuterRef(field), CharField()), output_field=CharField())

    of_its_days = Q(subject__endswith=named(":", "cum_day")) | Q(subject__endswith=named(":", "settlement_day"))
    # The ex date, unless the market is closed then.
    mid_session = ExpressionWrapper(OuterRef("opens_at") + _TO_MID_SESSION, DateTimeField())
    first_day = Cast(TruncDate(mid_session, tzinfo=UTC), CharField())
    of_its_ex_date = Q(subject__endswith=named(":", "ex_date")) | Q(subject__endswith=first_day)
    of_its_year = Q(subject__startswith="dividends:", subject__endswith=Left(named(":", "ex_date"), len(":2015")))
    of_itself = Q(subject=named("event:", "event_id")) | Q(subject=named("marketevent:", "pk"))
    return Q(Exists(changes.filter(of_its_days | of_its_ex_date | of_its_year | of_itself)))


@relaxed_gc()
@transaction.atomic
@remembering()
def advance(*, market_event: MarketEvent, now: datetime) -> None:
    """Once both markets have closed, calculate and submit the final notice, or note what is missing."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    if market_event.state == State.OPEN:
        reach_markets(market_event.event, now)
    derive_volatilities(market_event=fresh(market_event), now=now)
    keep_cash_current(market_event, now)
    follow_plan(market_event, now)
    market_event, waits = fresh(market_event), []
    for notice in market_event.notices.pending().filter(lead=None).order_by("pk"):
        if notice.kind == Notice.Kind.FINAL:
            waits += _submit_final(notice, now)
        elif notice.state == Notice.State.SUBMITTED:
            refresh(notice, now)
        if notice.state == Notice.State.DRAFT and market_event.applied:
            with previewing(notice, now) as preview:
                waits += preview.waits
    for notice in market_event.notices.filter(state=Notice.State.SUBMITTED):
        waits += [Wait(WaitCode(blocker["code"]), blocker["message"]) for blocker in blockers_of(notice)]
    _note_waits(market_event, list(dict.fromkeys([*waits, *_foreseen(market_event, now)])), now)
    raise_alarms(market_event, now)


def _submit_final(notice: Notice, now: datetime) -> list[Wait]:
    try:
        changed = revise(notice, propose(notice, now), now)
    except NotReady as refusal:
        if notice.state == Notice.State.SUBMITTED:
            take_back(notice, str(refusal), now)
        return refusal.waits
    # What an approver has rejected does not come back by itself until something in it has changed.
    if notice.state == Notice.State.DRAFT and (changed or not notice.rejection):
        mark_submitted(notice, None, now)
    return []


def _foreseen(market_event: MarketEvent, now: datetime) -> Iterator[Wait]:
    """Problems that hold nothing up yet, but that the desk should deal with."""
    if market_event.is_called_off or market_event.state == State.OUTSIDE:
        return
    # Before members are told, a source that disagrees is a warning on the notice.
    if (objections := list(disagreeing_sources(market_event))) and market_event.notices.issued().exists():
        yield from objections
    if market_event.state == State.OPEN:
        if gone := nothing_left(market_event):
            yield gone
            return
        yield from filter(None, [no_longer_possible(market_event)])
        yield from stale_terms(market_event)
        with suppress(NoRulebook):
            yield from unpublishable_volatilities(market_event)
    if not market_event.is_postponed:
        yield from _foreseen_by_its_days(market_event, now)


def _foreseen_by_its_days(market_event: MarketEvent, now: datetime) -> Iterator[Wait]:
    is_history = market_event.applied and now > market_event.due_at + WATCHED_FOR
    if not is_history and (problem := calendar_problem(market_event)):
        yield (
            Wait(
                WaitCode.CALENDAR,
                "A holiday has been added on its days, or a day reopened. If the ex date moves, use "
                "“Move the ex date”. If only the cum day does, withdraw it and enter it again.",
            )
            if market_event.applied
            else problem
        )
    if market_event.applied:
        if not market_event.notices.pending().filter(kind=Notice.Kind.CORRECTION).exists():
            yield from _flags_after_publication(market_event, market_event.applied)
    elif now < market_event.due_at:
        named = set(market_event.successions.values_list("contract_id", flat=True))
        for contract in may_need_a_code(market_event):
            if contract.pk not in named:
                yield Wait(WaitCode.NEW_CODE, f"The code of the new contract that follows {contract} is missing.")


def _flags_after_publication(market_event: MarketEvent, published: Adjustment) -> Iterator[Wait]:
    inputs = gather(market_event)
    if has_drifted(inputs, published):
        sentences = ["An input has changed since the final notice.", *changed_inputs(inputs, published)]
        yield Wait(WaitCode.DRIFT, " ".join(sentences))
    if gap := gap_on_the_ex_date(market_event):
        yield gap


@transaction.atomic
def accept_ex_date_close(*, market_event: MarketEvent, actor: User, now: datetime) -> None:
    """Record that the gap on the ex date is the market's own move. A change to either price flags the notice again."""
    require(actor, "events.change_marketevent", "accept a flagged close")
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    if (gap := gap_on_the_ex_date(market_event)) is None:
        raise WrongState("The ex date's close is not flagged. Nothing was done.")
    summary = f"Accepted the ex date's close on {market_event.market} as a real move"
    record_outcome(market_event, ACCEPTED, summary, actor, now, None, {"flag": gap.message})
    advance(market_event=market_event, now=now)


def _note_waits(market_event: MarketEvent, waits: list[Wait], now: datetime) -> None:
    before, market_event.waiting_for = market_event.waiting_for, [wait.as_json() for wait in waits]
    if before == market_event.waiting_for:
        return
    MarketEvent.objects.filter(pk=market_event.pk).update(waiting_for=market_event.waiting_for)
    news = " ".join(wait.message for wait in waits) or "Nothing is missing any more."
    record_outcome(
        market_event, "waiting", f"{market_event.market}: {news}", None, now, before, market_event.waiting_for
    )


@transaction.atomic
def note_outcome(*, market_event: MarketEvent, task: str, error: str | None, now: datetime) -> None:
    """Tell the desk that a task broke, or show that it works again. The sweep keeps trying."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    before = market_event.failures
    if before.get(task) == error:
        return
    market_event.failures = {name: text for name, text in {**before, task: error}.items() if text}
    MarketEvent.objects.filter(pk=market_event.pk).update(failures=market_event.failures)
    summary = f"The task “{task}” on {market_event.market} " + (f"failed: {error}" if error else "works again")
    record_outcome(market_event, "failed" if error else "recovered", summary, None, now, before, market_event.failures)
    raise_alarms(market_event, now)


def as_of_now(notice: Notice, now: datetime) -> Notice:
    """The notice for its review. What the clock alone changes in it is not left to the next sweep."""
    if notice.state != Notice.State.SUBMITTED or _stage(notice, now) == _stage(notice, notice.current.created_at):
        return notice
    advance(market_event=notice.market_event, now=now)
    return Notice.objects.get(pk=notice.pk)


def _stage(notice: Notice, moment: datetime) -> tuple[bool, date]:
    """A warning comes with the market's open. From the ex date on, each midnight can move a payment day."""
    market_event = notice.market_event
    day = market_calendar(market_event.market).local_day(moment)
    return moment >= market_event.opens_at, max(day, market_event.settlement_day)
