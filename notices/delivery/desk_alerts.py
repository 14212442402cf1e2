"""Mail to the desk: what waits for an approver, and what is late or has failed. Each is sent once."""

import hashlib
from collections.abc import Iterable
from datetime import datetime

from django.conf import settings
from django.urls import reverse

from contracts.models import User
from contracts.reference.roles import ANALYST, APPROVER
from events.models import MarketEvent

from ..models import Mail, Notice, Restatement
from ..review.four_eyes import conflict_of, conflict_with_restatement
from ..review.next_step import Progress
from .outbox import post


def staff(*roles: str) -> list[User]:
    users = User.objects.filter(groups__name__in=roles, is_active=True, is_staff=True).exclude(email="")
    return list(users.distinct())


def _tell(users: Iterable[User], about: str, subject: str, lines: list[str], path: str, now: datetime) -> None:
    body = "\n\n".join([*lines, settings.BASE_URL + path])
    post((Mail(key=f"{about}:{user.pk}", user=user, to=user.email, subject=subject, body=body) for user in users), now)


def tell_roles(roles: Iterable[str], about: str, subject: str, text: str, path: str, now: datetime) -> None:
    _tell(staff(*roles), about, subject, [text], path, now)


def approval_wanted(notice: Notice, now: datetime) -> None:
    approvers = [user for user in staff(APPROVER) if not conflict_of(notice, user)]
    subject = f"To approve: the {notice.name} on {notice.company_name}, {notice.market_event.market}"
    path = reverse("admin:notices_notice_change", args=[notice.pk])
    _tell(approvers, f"approval:{notice.pk}:{now.isoformat()}", subject, [notice.current.content["lead"]], path, now)


def restatement_wanted(restatement: Restatement, now: datetime) -> None:
    notice = restatement.notice
    approvers = [user for user in staff(APPROVER) if not conflict_with_restatement(restatement, user)]
    subject = f"To approve: a restatement of the cash on {notice.company_name}, {notice.market_event.market}"
    news = f"The positions or prices on file are not those on which the cash of {notice.number} was issued."
    path = reverse("admin:notices_restatement_change", args=[restatement.pk])
    _tell(approvers, f"{restatement.subject}:{restatement.revision}", subject, [news], path, now)


def raise_alarms(market_event: MarketEvent, now: datetime) -> None:
    for alarm in Progress(market_event, now).alarms:
        about = f"alarm:{market_event.pk}:{hashlib.sha256(alarm.key.encode()).hexdigest()[:24]}"
        subject = f"{alarm.title}: {market_event.event.company}, {market_event.market}"
        path = reverse("admin:events_event_change", args=[market_event.event_id])
        _tell(staff(ANALYST, APPROVER), about, subject, [alarm.text], path, now)
