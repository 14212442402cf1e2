"""Changes of plan: postponing, moving, withdrawing, ruling a payment ordinary, and correcting what is published."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from contracts.errors import InvalidRecord
from contracts.models import User
from contracts.services import audit
from contracts.services.access import lock_companies, require
from events.models import Event, MarketEvent
from events.services.events import confirm_dates, fresh
from events.services.moves import problem_with_move
from events.services.volatilities import override_volatilities

from ..models import Notice
from .approval import NoReason
from .drafting import change_for_market, enter_event, submit_drafts, submit_notice
from .plan import follow_plan
from .transitions import WrongState, draft, locked, name_of, refuse_follower, void


def _reason(text: str) -> str:
    if not (reason := " ".join(text.split())) or len(reason) > 500:
        raise NoReason("Give the reason, in at most 500 characters. The notice prints it.")
    return reason


def _change(event: Event, actor: User, now: datetime, **changes: object) -> None:
    lock_companies([event.company_id])
    event = Event.objects.get(pk=event.pk)
    for name, value in changes.items():
        setattr(event, name, value)
    enter_event(event=event, actor=actor, now=now)
    submit_drafts(event=event, actor=actor, now=now)


@transaction.atomic
def postpone_event(*, event: Event, actor: User, now: datetime) -> None:
    """Take away the ex date, and submit an update that says so. Giving a new date is a change like any other."""
    _change(event, actor, now, ex_date=None)


@transaction.atomic
def declare_unconditional(*, event: Event, ex_date: date, actor: User, now: datetime) -> None:
    """Give a conditional offer its ex date, and submit the notice that says so."""
    lock_companies([event.company_id])
    if not Event.objects.get(pk=event.pk).is_conditional_offer:
        raise WrongState(f"{event} is not a conditional offer. Nothing was done.")
    if ex_date < timezone.localdate(now):
        raise InvalidRecord({"ex_date": ["This day has passed. To record an earlier offer, change the event instead."]})
    _change(event, actor, now, ex_date=ex_date, condition_met=True)


@transaction.atomic
def set_volatilities(
    *,
    market_event: MarketEvent,
    series_ids: Iterable[int],
    volatility: Decimal | None,
    reason: str,
    actor: User,
    now: datetime,
) -> None:
    """Override volatilities or return to the derived ones, and draft the update that this may call for."""
    override_volatilities(
        market_event=market_event, series_ids=series_ids, volatility=volatility, reason=reason, actor=actor, now=now
    )
    follow_plan(market_event, now)


@transaction.atomic
def confirm_new_dates(*, market_event: MarketEvent, actor: User, now: datetime) -> None:
    """Take over the cum day that the calendars now give, and draft the update that this may call for."""
    confirm_dates(market_event=market_event, actor=actor, now=now)
    follow_plan(market_event, now)


@transaction.atomic
def withdraw_event(
    *, event: Event, reason: str, wordings: Mapping[str, str] | None = None, actor: User, now: datetime
) -> None:
    """Submit a cancellation on each market whose members have heard of the event. No series changes until then."""
    _change(event, actor, now, withdrawal=_reason(reason), withdrawal_wordings=_translated(wordings))


def _translated(wordings: Mapping[str, str] | None) -> dict[str, str]:
    return {language: _reason(text) for language, text in (wordings or {}).items() if text}


@transaction.atomic
def move_event(
    *, event: Event, ex_date: date, reason: str, wordings: Mapping[str, str] | None = None, actor: User, now: datetime
) -> None:
    """Submit cancellations that give the new ex date. Their approval enters the event again for that day."""
    require(actor, "events.change_event", "move events")
    lock_companies([event.company_id])
    event = Event.objects.get(pk=event.pk)
    if event.withdrawal:
        raise WrongState(f"{event} has already been {'moved' if event.new_ex_date else 'withdrawn'}. Nothing was done.")
    if not event.markets.filter(state=MarketEvent.State.APPLIED).exists():
        raise WrongState("No series has been adjusted yet, so change the ex date in the event itself.")
    if problem := problem_with_move(event, ex_date):
        raise InvalidRecord({"ex_date": [problem]})
    why = {"withdrawal": _reason(reason), "withdrawal_wordings": _translated(wordings)}
    _change(event, actor, now, new_ex_date=ex_date, **why)


@transaction.atomic
def reinstate_event(*, event: Event, actor: User, now: datetime) -> None:
    """Take back a withdrawal or a move, as long as no cancellation has been approved."""
    _change(event, actor, now, withdrawal="", new_ex_date=None)


@transaction.atomic
def rule_ordinary(*, market_event: MarketEvent, reason: str, actor: User, now: datetime) -> None:
    """Decide for one market that nothing is adjusted, and submit the notice that says why."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    market_event.ruled_ordinary, market_event.reason = True, _reason(reason)
    change_for_market(market_event=market_event, actor=actor, now=now)
    for notice in market_event.notices.filter(state=Notice.State.DRAFT, kind=Notice.Kind.NO_ADJUSTMENT):
        submit_notice(notice=notice, actor=actor, now=now)


@transaction.atomic
def correct_adjustment(*, market_event: MarketEvent, reason: str, actor: User, now: datetime) -> Notice:
    """Submit a correction from the inputs as they now are, with those of the later events that it changes."""
    require(actor, "notices.submit_notice", "submit corrections")
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    if not market_event.applied or market_event.is_called_off:
        raise WrongState("Only an adjustment that is approved and stands can be corrected.")
    if market_event.notices.pending().filter(kind=Notice.Kind.CORRECTION).exists():
        raise WrongState("A correction of this adjustment is already under way.")
    notice = draft(market_event, Notice.Kind.CORRECTION, now, reason=_reason(reason))
    audit.record(
        actor=actor,
        now=now,
        action="added",
        subject=notice.text_subject,
        summary=f"Started {name_of(notice)}: {notice.reason}",
        company_id=market_event.company_key,
        after={"reason": notice.reason},
    )
    return submit_notice(notice=notice, actor=actor, now=now)


@transaction.atomic
def give_up_correction(*, notice: Notice, actor: User, now: datetime) -> None:
    require(actor, "notices.submit_notice", "give up corrections")
    notice = locked(notice)
    refuse_follower(notice)
    if notice.kind != Notice.Kind.CORRECTION or not notice.is_pending:
        raise WrongState("Only a correction that is not approved yet can be given up.")
    void(notice, now, actor)
    follow_plan(notice.market_event, now)
