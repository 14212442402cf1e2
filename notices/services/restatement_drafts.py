"""Keeping an event's open restatement true to its inputs. Callers hold the company's lock."""

from datetime import datetime
from typing import Any

from contracts.models import User
from contracts.services import audit
from events.models import MarketEvent

from ..delivery import desk_alerts
from ..models import Restatement
from ..models.restatements import OPEN_STATES
from ..statements.restating import Restating


def follow_inputs(restating: Restating, now: datetime) -> None:
    """One that was rejected comes back only when something in it has changed."""
    notice = restating.figures.notice
    if not restating:
        give_up_restatement(notice.market_event, "its inputs are again those that were issued", now)
        return
    restatement = notice.market_event.restatements.filter(state__in=OPEN_STATES).first()
    if restatement and restatement.fingerprint == restating.fingerprint:
        return
    is_news = restatement is None or restatement.state == Restatement.State.REJECTED
    if restatement is None:
        restatement = Restatement(market_event=notice.market_event, notice=notice, revision=0)
    if is_news:
        restatement.state, restatement.rejection, restatement.submitted_at = Restatement.State.SUBMITTED, "", now
    restatement.revision += 1
    restatement.fingerprint, restatement.content = restating.fingerprint, restating.content
    restatement.warnings = restating.warnings
    restatement.save()
    summary = f"Submitted revision {restatement.revision} of a restatement of {notice.number}"
    put_on_record(
        restatement, "submitted", summary, None, now, content=restatement.content, warnings=restatement.warnings
    )
    if is_news:
        desk_alerts.restatement_wanted(restatement, now)


def give_up_restatement(market_event: MarketEvent, reason: str, now: datetime) -> None:
    for restatement in market_event.restatements.filter(state__in=OPEN_STATES):
        restatement.state = Restatement.State.VOID
        restatement.save(update_fields=["state"])
        put_on_record(
            restatement, "voided", f"Gave up a restatement of {restatement.notice.number}, as {reason}", None, now
        )


def put_on_record(
    restatement: Restatement, action: str, summary: str, actor: User | None, now: datetime, **more: Any
) -> None:
    audit.record(
        actor=actor,
        now=now,
        action=action,
        subject=restatement.subject,
        summary=summary,
        company_id=restatement.market_event.company_key,
        after={"state": restatement.state, "revision": restatement.revision, **more},
    )
