"""The second pair of eyes."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.db import transaction

from contracts.db.bulk import relaxed_gc
from contracts.db.remembered import remembering
from contracts.errors import Refusal
from contracts.models import User
from contracts.queries.calendars import market_calendar
from contracts.queries.changes import unconfirmed
from contracts.services.access import announce_change, require
from contracts.services.confirmations import record_confirmation
from events.models import MarketEvent
from events.models.records import CodedMessage
from events.services.application import apply_adjustment, close_unadjusted, note_announced, replace_adjustments
from events.services.events import fresh
from events.services.instructions import update_instructions

from ..background import dispatch
from ..delivery.subscribers import record_deliveries
from ..models import Notice
from ..review.blockers import blockers_of
from ..review.four_eyes import changes_behind, conflict_of
from ..statements.authors import shown_up_to
from .cash import issue_with_notice
from .moves import complete_move
from .numbers import next_number
from .plan import follow_plan
from .transitions import expect, locked, move, name_of, refresh, refuse_follower, void, with_followers

_CLOSES_AS: dict[str, str] = {
    Notice.Kind.CANCELLATION: MarketEvent.State.CANCELLED,
    Notice.Kind.NO_ADJUSTMENT: MarketEvent.State.NOT_ADJUSTED,
}


class FourEyes(Refusal):
    """Whoever submitted a revision, or entered one of its inputs, cannot approve it."""


class StaleRevision(Refusal):
    """The revision that was on screen is no longer what the notice would say."""


class Blocked(Refusal):
    """Something must be settled before anyone can approve."""


class Unacknowledged(Refusal):
    """The approver has not acknowledged every warning."""


class NoReason(Refusal):
    """A decision that must come with its reason."""


def blockers(notice: Notice) -> list[str]:
    """Why nobody can approve the notice at present."""
    return [blocker["message"] for linked in with_followers(notice) for blocker in blockers_of(linked)]


@relaxed_gc()
@remembering()
def approve_notice(
    *, notice: Notice, revision: int, acknowledged: Collection[str] = (), actor: User, now: datetime
) -> Notice:
    """Approve the revision with this number, having acknowledged the warnings with these codes.

    One transaction numbers the notice, freezes it and changes the series. Publishing follows the commit.
    """
    require(actor, "notices.approve_notice", "approve notices")
    with transaction.atomic():
        notice = locked(notice)
        expect(notice, Notice.State.SUBMITTED)
        refuse_follower(notice)
        follow_plan(notice.market_event, now)
        notice = locked(notice)
        if notice.state == Notice.State.SUBMITTED and not refresh(notice, now) and notice.current.number == revision:
            _check(notice, acknowledged, actor)
            shown = unconfirmed(changes_behind(notice).filter(pk__lte=shown_up_to(notice, actor)))
            _carry_out(with_followers(notice), actor, now)
            record_confirmation(shown, f"by approving {notice.number}", actor, now)
            return notice
    # Raised after the commit, so that the new revision is there to be looked at.
    if notice.state == Notice.State.VOID:
        raise StaleRevision("The plan has changed, and this notice is no longer called for.")
    if notice.state == Notice.State.DRAFT:
        raise StaleRevision("An input has changed since this revision was written, and the notice is a draft again.")
    raise StaleRevision(
        f"You reviewed revision {revision}, but an input has changed since. Nothing was approved. "
        f"Revision {notice.current.number} shows the difference."
    )


def _check(notice: Notice, acknowledged: Collection[str], actor: User) -> None:
    if conflict := conflict_of(notice, actor):
        raise FourEyes(f"{conflict}, so someone else must approve it.")
    if found := blockers(notice):
        raise Blocked(" ".join(found))
    require_acknowledged(notice.current.warnings, acknowledged)


def require_acknowledged(warnings: Iterable[CodedMessage], acknowledged: Collection[str]) -> None:
    if open_warnings := [warning["message"] for warning in warnings if warning["code"] not in acknowledged]:
        raise Unacknowledged("Acknowledge each warning first. " + " ".join(open_warnings))


def _carry_out(notices: list[Notice], actor: User, now: datetime) -> None:
    lead, revision = notices[0], notices[0].current
    closed_as = _CLOSES_AS.get(lead.kind)
    if revision.replaces:
        changes = [
            (notice.current.replaces, notice.current.adjustment) for notice in notices if notice.current.replaces
        ]
        replace_adjustments(changes=changes, closed_as=closed_as or MarketEvent.State.APPLIED, actor=actor, now=now)
    elif revision.adjustment:
        apply_adjustment(adjustment=revision.adjustment, actor=actor, now=now)
    elif closed_as:
        close_unadjusted(market_event=lead.market_event, closed_as=closed_as, actor=actor, now=now)
    for notice in notices:
        _issue(notice, actor, now)
        market_event = fresh(notice.market_event)
        note_announced(market_event)
        update_instructions(market_event=market_event, notice=str(notice.number), actor=actor, now=now)
        if notice.has_figures:
            issue_with_notice(notice, actor, now)
        record_deliveries(notice, now)
    if lead.kind == Notice.Kind.CANCELLATION:
        complete_move(lead, now)


def _issue(notice: Notice, actor: User, now: datetime) -> None:
    revision = notice.current
    issue_date = market_calendar(notice.market_event.market).local_day(now)
    numbering = next_number(notice, issue_date)
    move(
        notice,
        action="approved",
        summary=f"Approved {revision} of {name_of(notice)} as {numbering['number']}",
        actor=actor,
        now=now,
        note={"acknowledged": revision.warnings, "checks": notice.checks},
        state=Notice.State.APPROVED,
        approved_by=actor,
        approved_at=now,
        issue_date=issue_date,
        **numbering,
    )
    dispatch.enqueue_on_commit("publish", notice.pk)
    announce_change([notice.market_event.company_key])


@transaction.atomic
def reject_notice(*, notice: Notice, revision: int, reason: str, actor: User, now: datetime) -> Notice:
    require(actor, "notices.approve_notice", "reject notices")
    if not reason.strip():
        raise NoReason("Say what is wrong, so that the analyst can put it right.")
    notice = locked(notice)
    expect(notice, Notice.State.SUBMITTED)
    if notice.current.number != revision:
        raise StaleRevision(f"You reviewed revision {revision}, but there is now a {notice.current}. Look at that.")
    refuse_follower(notice)
    for follower in notice.followers.pending():
        void(follower, now)
    summary = f"Rejected {notice.current} of {name_of(notice)}: {reason.strip()}"
    move(
        notice,
        action="rejected",
        summary=summary,
        actor=actor,
        now=now,
        state=Notice.State.DRAFT,
        rejection=reason.strip(),
    )
    return notice
