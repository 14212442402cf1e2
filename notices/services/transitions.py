"""The small steps that every action on a notice is made of. Callers hold the company's lock."""

from datetime import date, datetime
from typing import Any

from contracts.db.search import searchable
from contracts.errors import Refusal
from contracts.models import User
from contracts.services import audit
from contracts.services.access import lock_companies
from events.models import MarketEvent

from ..background import dispatch
from ..delivery import desk_alerts
from ..models import Notice, Revision
from .proposal import NotReady, Proposal, propose


class WrongState(Refusal):
    """The notice has moved on since the actor saw it."""


def locked(notice: Notice) -> Notice:
    """Take the company's lock, then read the notice as it is now."""
    lock_companies([notice.market_event.company_key])
    related = ("market_event__event__company", "market_event__market", "revision")
    return Notice.objects.select_related(*related).get(pk=notice.pk)


def expect(notice: Notice, state: Notice.State) -> None:
    if notice.state != state:
        is_now = "a draft" if notice.state == Notice.State.DRAFT else f"already {notice.state}"
        raise WrongState(f"{notice} is {is_now}. Nothing was done.")


def refuse_follower(notice: Notice) -> None:
    if notice.lead:
        raise WrongState(f"This correction goes with {notice.lead}. Act on that one.")


def move(
    notice: Notice, *, action: str, summary: str, actor: User | None, now: datetime, note: Any = None, **changes: Any
) -> None:
    """Change the notice's fields, unless someone else changed its state first, and put that on record."""
    if not Notice.objects.filter(pk=notice.pk, state=notice.state).update(**changes):
        raise WrongState(f"Someone else has just acted on {notice}. Nothing was done.")
    before = audit.snapshot(notice)
    for name, value in changes.items():
        setattr(notice, name, value)
    after = {name: value for name, value in audit.snapshot(notice).items() if before[name] != value}
    audit.record(
        actor=actor,
        now=now,
        action=action,
        subject=notice.subject,
        summary=summary,
        company_id=notice.market_event.company_key,
        before={name: before[name] for name in after},
        after={**after, **(note or {})},
    )


def name_of(notice: Notice) -> str:
    return f"the {notice.name} for {notice.market_event.market}"


def revise(notice: Notice, proposal: Proposal, now: datetime) -> bool:
    """Make `proposal` the notice's revision, unless that is what it says already."""
    _revise_followers(notice, proposal, now)
    if notice.checks != proposal.checks:
        notice.checks = proposal.checks
        Notice.objects.filter(pk=notice.pk).update(checks=notice.checks)
    if notice.revision and notice.revision.fingerprint == proposal.fingerprint:
        return False
    content = proposal.content
    revision = Revision.objects.create(
        notice=notice,
        number=notice.revision.number + 1 if notice.revision else 1,
        created_at=now,
        fingerprint=proposal.fingerprint,
        adjustment=proposal.adjustment,
        replaces=proposal.replaces,
        content=content,
        announced=proposal.announced,
        inputs=proposal.inputs,
        warnings=proposal.warnings,
    )
    move(
        notice,
        action="revised",
        summary=f"Wrote {revision} of {name_of(notice)}",
        actor=None,
        now=now,
        revision=revision,
        company_name=content["company"],
        isin=content["isin"],
        part_kinds=f" {' '.join(sorted({part['kind'] for part in content['request']['terms']}))} ",
        search_text=searchable(
            " ".join([content["company"], content["isin"], content["new_name"], content["new_isin"]])
        ),
        ex_date=date.fromisoformat(content["ex_date"]) if content["ex_date"] else None,
    )
    dispatch.enqueue_on_commit("render_draft", notice.pk)
    return True


def _revise_followers(lead: Notice, proposal: Proposal, now: datetime) -> None:
    known = {follower.market_event_id: follower for follower in lead.followers.pending()}
    for unsaved, own in proposal.followers:
        follower = known.pop(unsaved.market_event_id, None)
        follower = follower or draft(unsaved.market_event, Notice.Kind.CORRECTION, now, lead=lead, state=lead.state)
        revise(follower, own, now)
    for follower in known.values():
        void(follower, now)


def with_followers(notice: Notice) -> list[Notice]:
    """In the order of their ex dates."""
    return [notice, *notice.followers.pending().order_by("market_event__ex_date")]


def draft(market_event: MarketEvent, kind: str, now: datetime, **fields: Any) -> Notice:
    notice = Notice.objects.create(market_event=market_event, kind=kind, **fields)
    audit.record(
        actor=None,
        now=now,
        action="drafted",
        subject=notice.subject,
        summary=f"Drafted {name_of(notice)}",
        company_id=market_event.company_key,
        after={"state": notice.state},
    )
    return notice


def mark_submitted(notice: Notice, actor: User | None, now: datetime) -> None:
    changes = {"state": Notice.State.SUBMITTED, "submitted_by": actor, "submitted_at": now, "rejection": ""}
    for linked in with_followers(notice):
        move(linked, action="submitted", summary=f"Submitted {name_of(linked)}", actor=actor, now=now, **changes)
        dispatch.enqueue_on_commit("render_draft", linked.pk)
    desk_alerts.approval_wanted(notice, now)


def take_back(notice: Notice, reason: str, now: datetime) -> None:
    """Return a submitted notice to draft, because it can no longer be written as it was."""
    for follower in notice.followers.pending():
        void(follower, now)
    summary = f"Took back {name_of(notice)}. {reason}"
    move(notice, action="voided", summary=summary, actor=None, now=now, state=Notice.State.DRAFT)


def void(notice: Notice, now: datetime, actor: User | None = None) -> None:
    """Give up a notice that was never approved."""
    for linked in with_followers(notice):
        summary = f"Gave up {name_of(linked)}, which is no longer called for"
        move(linked, action="voided", summary=summary, actor=actor, now=now, state=Notice.State.VOID)


def refresh(notice: Notice, now: datetime) -> bool:
    """Keep a submitted notice true to its inputs. Returns whether it had to change."""
    try:
        return revise(notice, propose(notice, now), now)
    except NotReady as refusal:
        take_back(notice, str(refusal), now)
        return True
