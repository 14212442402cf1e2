"""Telling a firm of cash that it must book. Every one of its users hears, subscribed or not."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from contracts.models import User

from ..models import CashEntry, CashIssue, Mail
from ..statements.booking import Booking
from .outbox import post


def bookings_of(issue: CashIssue, member_ids: Collection[int] | None = None) -> dict[int, Booking]:
    """By firm, for those named or else for each to which the issue gives an entry."""
    firms: Any = issue.entries.values("member") if member_ids is None else member_ids
    entries: dict[int, list[CashEntry]] = defaultdict(list)
    for entry in CashEntry.objects.filter(market_event=issue.market_event_id, issue__lte=issue, member__in=firms):
        entries[entry.member_id].append(entry)
    return {
        key: Booking(entries[key], [entry for entry in entries[key] if entry.issue_id == issue.pk])
        for key in member_ids or list(entries)
    }


def users_of(member_ids: Collection[int]) -> list[User]:
    users = User.objects.filter(member__in=member_ids).exclude(email="").select_related("member")
    return [user for user in users if user.may_use_portal]


def amounts_context(issue: CashIssue, booking: Booking) -> dict[str, Any]:
    """What `mail/amounts.txt` needs."""
    return {
        "booking": booking,
        "currency": booking.entries[-1].currency if booking.entries else "",
        "statement": settings.BASE_URL + reverse("statement", args=[issue.notice_id]),
    }


def tell_of_restatement(issue: CashIssue, now: datetime) -> None:
    versions = dict(issue.versions.values_list("member_id", "number"))
    post(_messages(issue, bookings_of(issue, versions), versions), now)


def tell_of_margin(issue: CashIssue, now: datetime) -> None:
    post(_messages(issue, bookings_of(issue), {}), now)


def _messages(issue: CashIssue, bookings: dict[int, Booking], versions: dict[int, int]) -> Iterator[Mail]:
    notice = issue.notice
    for user in users_of(bookings):
        assert user.member_id is not None
        context = {"notice": notice, "version": versions.get(user.member_id)}
        with translation.override(user.language):
            title = (
                _("Restated statement {number}: {company}")
                if versions
                else _("Variation margin on {number}: {company}")
            )
            subject = title.format(number=notice.number, company=notice.company_name)
            body = render_to_string("mail/cash.txt", context | amounts_context(issue, bookings[user.member_id]))
        yield Mail(key=f"{issue.subject}:{user.pk}", user=user, to=user.email, subject=subject, body=body)
