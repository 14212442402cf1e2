"""What waits for approval, as the desk's home page shows it to one person."""

from datetime import datetime
from typing import NamedTuple

from contracts.models import User

from ..models import Notice, Restatement
from ..review.four_eyes import approvers, conflict_of, way_forward
from ..review.next_step import Progress
from ..review.provenance import TERMS
from ..services.approval import blockers


class QueueRow(NamedTuple):
    notice: Notice
    terms: str
    time_left: str
    obstacle: str  # why this person cannot approve it


class Deadlock(NamedTuple):
    notice: Notice
    restatement: Restatement | None
    way_forward: str


def queue_rows(notices: list[Notice], user: User, now: datetime) -> list[QueueRow]:
    return [
        QueueRow(
            notice,
            next((row["value"] for row in notice.current.inputs if row["label"] == TERMS), ""),
            Progress(notice.market_event, now).time_left,
            _obstacle(notice, user),
        )
        for notice in notices
    ]


def _obstacle(notice: Notice, user: User) -> str:
    if notice.submitted_by_id == user.pk:
        return "You submitted it, so a colleague must approve it."
    if conflict_of(notice, user):
        return "You worked on it, so a colleague must approve it or confirm your changes."
    return next(iter(blockers(notice)), "")


def deadlocks(notices: list[Notice], restatements: list[Restatement]) -> list[Deadlock]:
    """What nobody can approve as things stand."""
    submitted = [each for each in restatements if each.state == Restatement.State.SUBMITTED]
    everyone = approvers() if notices or submitted else []
    waiting = [*((notice, None) for notice in notices), *((each.notice, each) for each in submitted)]
    return [
        Deadlock(notice, restatement, advice)
        for notice, restatement in waiting
        if (advice := way_forward(restatement or notice, everyone))
    ]
