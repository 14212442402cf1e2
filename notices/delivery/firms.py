"""Telling a firm that its cash has been restated. Every one of its users hears, subscribed or not."""

from collections.abc import Iterator
from datetime import datetime

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from ..models import CashIssue, Mail
from ..statements.booking import Booking
from .outbox import post


def tell_of_restatement(issue: CashIssue, now: datetime) -> None:
    post(_messages(issue), now)


def _messages(issue: CashIssue) -> Iterator[Mail]:
    notice = issue.notice
    for version in issue.versions.select_related("member").defer("positions"):
        own = version.member.cash_entries.filter(market_event=issue.market_event_id)
        entries = list(own.filter(issue__lte=issue))
        booking = Booking(entries, [entry for entry in entries if entry.issue_id == issue.pk])
        context = {
            "notice": notice,
            "version": version,
            "booking": booking,
            "currency": entries[-1].currency if entries else "",
            "url": settings.BASE_URL + reverse("statement", args=[notice.pk]),
        }
        for user in version.member.users.exclude(email=""):
            if user.may_use_portal:
                with translation.override(user.language):
                    subject = _("Restated statement {number}: {company}").format(
                        number=notice.number, company=notice.company_name
                    )
                    body = render_to_string("mail/restatement.txt", context)
                yield Mail(key=f"{issue.subject}:{user.pk}", user=user, to=user.email, subject=subject, body=body)
