"""What a member's user does for themselves."""

from datetime import datetime

from django.db import transaction

from contracts.errors import NotAllowed
from contracts.models import Company, Market, User
from contracts.services import audit

from ..delivery.subscribers import drop_unwanted
from ..models import Acknowledgement, FeedKey, Notice, Subscription


def _record(actor: User, now: datetime, action: str, summary: str, before: object = None, after: object = None) -> None:
    audit.record(
        actor=actor, now=now, action=action, subject=actor.subject, summary=summary, before=before, after=after
    )


@transaction.atomic
def subscribe(
    *, market: Market | None = None, company: Company | None = None, language: str, actor: User, now: datetime
) -> None:
    """With neither a market nor a company: to whatever the firm holds. Mail is written in `language`."""
    User.objects.filter(pk=actor.pk).update(language=language)  # also makes a double click wait its turn
    what = {"market": market and market.pk, "company": company and company.pk}
    if not actor.subscriptions.filter(market=market, company=company).exists():
        Subscription.objects.create(user=actor, market=market, company=company)
        _record(actor, now, "subscribed", f"Subscribed to {market or company or 'whatever the firm holds'}", after=what)


@transaction.atomic
def unsubscribe(*, subscription_id: int | None = None, actor: User, now: datetime) -> None:
    """From one subscription, or without an id from all."""
    chosen = actor.subscriptions.all() if subscription_id is None else actor.subscriptions.filter(pk=subscription_id)
    if before := list(chosen.values("market", "company")):
        chosen.delete()
        drop_unwanted(actor)
        _record(actor, now, "unsubscribed", f"Ended {len(before)} of their subscriptions", before=before)


@transaction.atomic
def reset_feeds(*, issue_new: bool, language: str = "", actor: User, now: datetime) -> None:
    """Revoke the user's feed addresses, and perhaps issue new ones. With a `language`, new feeds are in it."""
    User.objects.select_for_update().get(pk=actor.pk)
    FeedKey.objects.filter(user=actor).delete()
    if issue_new:
        FeedKey.objects.create(user=actor)
        if language:
            User.objects.filter(pk=actor.pk).update(language=language)
    _record(actor, now, "changed", "Got new feed addresses" if issue_new else "Revoked their feed addresses")


@transaction.atomic
def acknowledge_notice(*, notice: Notice, actor: User, now: datetime) -> None:
    if not (actor.member and actor.may_use_portal and notice.is_public):
        raise NotAllowed("Only a member's user can acknowledge a notice, and only a published one.")
    first_time = {"user": actor, "at": now}
    _, is_new = Acknowledgement.objects.get_or_create(notice=notice, member=actor.member, defaults=first_time)
    if is_new:
        summary = f"Acknowledged {notice.number} for {actor.member}"
        _record(actor, now, "acknowledged", summary, after={"notice": notice.pk})
