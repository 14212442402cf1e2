"""What a firm does with its own webhooks, and an administrator with those of the connected systems."""

import uuid
from contextlib import suppress
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from contracts.errors import NotAllowed, Refusal
from contracts.models import Member, User
from contracts.services import audit
from events.models import Instruction

from ..accounts.encryption import UnreadableSecret, decrypt, encrypt
from ..delivery.webhooks import addresses, news
from ..delivery.webhooks.signing import new_secret
from ..models import Webhook, WebhookDelivery

PERMISSION = "notices.change_webhook"
MOST_FOR_A_FIRM = 5
BOTH_SECRETS_SIGN_FOR = timedelta(hours=24)


class WebhookRefused(Refusal):
    """The webhook is in no state for this."""


def webhooks_of(user: User) -> QuerySet[Webhook]:
    """Its firm's, or for the desk those of the connected systems."""
    own = Webhook.objects.filter(member=user.member_id, removed_at=None)
    return own if may_see_webhooks(user) else own.none()


def may_see_webhooks(user: User) -> bool:
    return user.may_use_portal and bool(user.member_id or user.has_perm("notices.view_webhook"))


def may_change_webhooks(user: User) -> bool:
    return user.may_use_portal and bool(user.member_id or user.has_perm(PERMISSION))


def add_webhook(*, url: str, system: str = "", actor: User, now: datetime) -> str:
    """Gives its secret, which cannot be had again."""
    _require(actor)
    if (system == "") != bool(actor.member_id) or system not in ("", *Instruction.System.values):
        raise WebhookRefused(_("Choose the system that this address belongs to."))
    parts = addresses.split(url)
    with suppress(OSError):  # a name that is not known yet is checked at each call, as all are
        addresses.check(addresses.resolve(str(parts.hostname), parts.port or 443))
    secret = new_secret()
    with transaction.atomic():
        # The firm's row is locked, so that two requests at once cannot both pass the checks below.
        list(Member.objects.select_for_update(no_key=True).filter(pk=actor.member_id or 0))
        own = webhooks_of(actor).filter(system=system)
        if own.filter(url=url).exists():
            raise WebhookRefused(_("This address is registered already."))
        if own.count() >= MOST_FOR_A_FIRM:
            raise WebhookRefused(_("You can have %d webhooks. Remove one first.") % MOST_FOR_A_FIRM)
        webhook = Webhook.objects.create(member=actor.member, system=system, url=url, secret=encrypt(secret))
        summary = f"Registered webhook {webhook.pk} at {parts.hostname} for {actor.member or f'the {system} system'}"
        _record(webhook, "added", summary, actor, now)
    return secret


@transaction.atomic
def rotate_webhook_secret(*, webhook_id: int, actor: User, now: datetime) -> str:
    """Gives the new secret. Doing it twice ends the old one at once."""
    webhook, secret = _locked(webhook_id, actor), new_secret()
    try:
        decrypt(webhook.secret)
        webhook.earlier_secret, webhook.earlier_secret_until = webhook.secret, now + BOTH_SECRETS_SIGN_FOR
    except UnreadableSecret:
        webhook.earlier_secret, webhook.earlier_secret_until = "", None
    webhook.secret = encrypt(secret)
    webhook.save()
    _record(webhook, "changed", f"Gave webhook {webhook.pk} a new secret", actor, now)
    return secret


@transaction.atomic
def remove_webhook(*, webhook_id: int, actor: User, now: datetime) -> None:
    webhook = _locked(webhook_id, actor)
    webhook.removed_at, webhook.secret, webhook.earlier_secret, webhook.earlier_secret_until = now, "", "", None
    webhook.save()
    webhook.deliveries.filter(next_attempt_at__isnull=False).update(next_attempt_at=None)
    _record(webhook, "removed", f"Removed webhook {webhook.pk}", actor, now)


@transaction.atomic
def switch_on_webhook(*, webhook_id: int, actor: User, now: datetime) -> None:
    webhook = _locked(webhook_id, actor)
    if webhook.switched_off_at:
        webhook.switched_off_at = webhook.failing_since = None
        webhook.save()
        _record(webhook, "changed", f"Switched webhook {webhook.pk} on again", actor, now)


@transaction.atomic
def send_test(*, webhook_id: int, actor: User, now: datetime) -> None:
    """A test that is still under way is tried again instead."""
    webhook, kind = _listening(webhook_id, actor), WebhookDelivery.Kind.TEST
    if webhook.deliveries.filter(kind=kind, next_attempt_at__isnull=False).update(next_attempt_at=now):
        news.call_soon([webhook.pk])
    else:
        news.post([news.delivery_to(webhook, kind, uuid.uuid4(), {}, now)])
    _record(webhook, "sent", f"Sent a test to webhook {webhook.pk}", actor, now)


@transaction.atomic
def send_again(*, webhook_id: int, delivery_id: int, actor: User, now: datetime) -> None:
    """It keeps its id, so a receiver that has it already can tell."""
    webhook = _listening(webhook_id, actor)
    if not webhook.deliveries.filter(pk=delivery_id).update(next_attempt_at=now, error=""):
        raise WebhookRefused(_("There is no such delivery."))
    news.call_soon([webhook.pk])
    _record(webhook, "sent", f"Sent delivery {delivery_id} to webhook {webhook.pk} again", actor, now)


def _require(actor: User) -> None:
    if not may_change_webhooks(actor):
        raise NotAllowed(_("Only an administrator can change the webhooks of the connected systems."))


def _locked(webhook_id: int, actor: User) -> Webhook:
    _require(actor)
    if (webhook := webhooks_of(actor).select_for_update(no_key=True).filter(pk=webhook_id).first()) is None:
        raise WebhookRefused(_("There is no such webhook."))
    return webhook


def _listening(webhook_id: int, actor: User) -> Webhook:
    if (webhook := _locked(webhook_id, actor)).switched_off_at:
        raise WebhookRefused(_("Switch the webhook on first."))
    return webhook


def _record(webhook: Webhook, action: str, summary: str, actor: User, now: datetime) -> None:
    after = webhook.on_record if action == "added" else None
    audit.record(actor=actor, now=now, action=action, subject=webhook.subject, summary=summary, after=after)
