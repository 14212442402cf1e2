"""Mailing a notice to its subscribers, and to every firm that it gives an amount to book."""

from datetime import datetime
from typing import Any

from django.conf import settings
from django.core import signing
from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from contracts.models import Member, User
from contracts.queries.positions import latest_positions

from ..models import CashIssue, Mail, Notice, Subscription
from .firms import amounts_context, bookings_of, users_of
from .outbox import drop, post

_SIGNER_SALT = "notices.unsubscribe"


def unsubscribe_token(user: User) -> str:
    return signing.Signer(salt=_SIGNER_SALT).sign(str(user.pk))


def user_of_token(token: str) -> User | None:
    try:
        return User.objects.filter(pk=signing.Signer(salt=_SIGNER_SALT).unsign(token)).first()
    except signing.BadSignature:
        return None


def record_deliveries(notice: Notice, now: datetime) -> None:
    """Part of the approval's transaction. The messages go out once the notice is published."""
    issue = CashIssue.objects.filter(notice=notice).last()
    amounts = {key: amounts_context(issue, booking) for key, booking in bookings_of(issue).items()} if issue else {}
    subscribers = set(_subscribers(notice))
    users = sorted(subscribers | set(users_of(amounts)), key=lambda user: user.pk)
    post(
        (
            _delivery(notice, user, amounts.get(user.member_id or 0, {}), is_subscribed=user in subscribers)
            for user in users
        ),
        now,
    )


def _subscribers(notice: Notice) -> list[User]:
    market_event = notice.market_event
    by_holding = Subscription.objects.filter(market=None, company=None)
    alive_on = min(notice.issue_date or market_event.ex_date, market_event.ex_date)
    holders = [
        key
        for key in Member.objects.filter(users__subscriptions__in=by_holding).values_list("pk", flat=True).distinct()
        if latest_positions(key, alive_on=alive_on, pk__in=market_event.contracts()).exists()
    ]
    wanted = Subscription.objects.filter(
        Q(market=market_event.market_id)
        | Q(company=market_event.company_key)
        | Q(pk__in=by_holding, user__member__in=holders)
    )
    users = User.objects.filter(pk__in=wanted.values("user")).exclude(email="").select_related("member")
    return [user for user in users if user.may_use_portal]


def _delivery(notice: Notice, user: User, amounts: dict[str, Any], *, is_subscribed: bool) -> Mail:
    leave = settings.BASE_URL + reverse("unsubscribe", args=[unsubscribe_token(user)]) if is_subscribed else ""
    with translation.override(user.language):
        subject = f"{notice.get_kind_display()} {notice.number}: {notice.company_name}"
        context = {"notice": notice, "url": settings.BASE_URL + reverse("notice", args=[notice.pk]), "leave": leave}
        body = render_to_string("mail/notice.txt", context | amounts)
    headers = {"List-Unsubscribe": f"<{leave}>", "List-Unsubscribe-Post": "List-Unsubscribe=One-Click"}
    return Mail(
        key=f"notice:{notice.pk}:{user.pk}",
        user=user,
        to=user.email,
        subject=subject,
        body=body,
        headers=headers if leave else {},
        notice=notice,
    )


def drop_unwanted(user: User) -> None:
    """After a user has unsubscribed. A message with an amount to book still goes."""
    for mail in Mail.objects.filter(user=user, notice__isnull=False, next_attempt_at__isnull=False):
        assert mail.notice is not None
        has_cash = mail.notice.cash_entries.filter(member=user.member_id or 0).exists()
        if not has_cash and user not in _subscribers(mail.notice):
            drop(Mail.objects.filter(pk=mail.pk), "The user has unsubscribed.")
