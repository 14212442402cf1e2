"""Mailing a notice to its subscribers."""

from datetime import datetime

from django.conf import settings
from django.core import signing
from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from contracts.models import Member, User
from contracts.queries.positions import latest_positions

from ..models import Mail, Notice, Subscription
from .outbox import post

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
    post((_delivery(notice, user) for user in _subscribers(notice)), now)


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


def _delivery(notice: Notice, user: User) -> Mail:
    leave = settings.BASE_URL + reverse("unsubscribe", args=[unsubscribe_token(user)])
    with translation.override(user.language):
        subject = f"{notice.get_kind_display()} {notice.number}: {notice.company_name}"
        context = {"notice": notice, "url": settings.BASE_URL + reverse("notice", args=[notice.pk]), "leave": leave}
        body = render_to_string("mail/notice.txt", context)
    headers = {"List-Unsubscribe": f"<{leave}>", "List-Unsubscribe-Post": "List-Unsubscribe=One-Click"}
    return Mail(
        key=f"notice:{notice.pk}:{user.pk}",
        user=user,
        to=user.email,
        subject=subject,
        body=body,
        headers=headers,
        notice=notice,
    )
