"""The small steps that every action on a notice is made of. Callers hold the company's lock."""

from datetime import date, datetime
from typing import Any

from contracts import audit
from contracts.errors import Refusal
from contracts.models import User
from contracts.services.access import lock_companies

from .. import dispatch
from ..models import Notice, Revision
from ..proposal import Proposal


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
    return f"the {notice.get_kind_display().lower()} for {notice.market_event.market}"


def revise(notice: Notice, proposal: Proposal, now: datetime) -> bool:
    """Make `proposal` the notice's revision, unless that is what it says already."""
    if notice.revision and notice.revision.fingerprint == proposal.fingerprint:
        return False
    content = proposal.content
    revision = Revision.objects.create(
        notice=notice,
        number=notice.revision.number + 1 if notice.revision else 1,
        created_at=now,
        fingerprint=proposal.fingerprint,
        adjustment=proposal.adjustment,
        content=content,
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
        action_name=content["action"],
        ex_date=date.fromisoformat(content["ex_date"]),
    )
    dispatch.soon("render_draft", notice.pk)
    return True


def mark_submitted(notice: Notice, actor: User | None, now: datetime) -> None:
    move(
        notice,
        action="submitted",
        summary=f"Submitted {name_of(notice)}",
        actor=actor,
        now=now,
        state=Notice.State.SUBMITTED,
        submitted_by=actor,
        submitted_at=now,
        rejection="",
    )


def take_back(notice: Notice, reason: str, now: datetime) -> None:
    """Return a submitted notice to draft, because it can no longer be written as it was."""
    summary = f"Took back {name_of(notice)}. {reason}"
    move(notice, action="voided", summary=summary, actor=None, now=now, state=Notice.State.DRAFT)
