"""Working off what is due to one webhook, and switching off one that keeps failing."""

import logging
from datetime import datetime, timedelta
from http import HTTPStatus

from django.conf import settings
from django.db import connection, transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from contracts.reference.roles import ADMINISTRATOR, ANALYST
from contracts.services import audit

from ...accounts.encryption import UnreadableSecret
from ...models import Mail, Webhook, WebhookDelivery
from .. import outbox
from ..desk_alerts import staff
from ..firms import users_of
from . import calling
from .news import listening
from .signing import headers_for

FAILING_FOR = timedelta(days=3)
MOST_ATTEMPTS = 30  # which take over five days
logger = logging.getLogger(__name__)


def due(now: datetime) -> QuerySet[WebhookDelivery]:
    return WebhookDelivery.objects.filter(next_attempt_at__lte=now, webhook__in=listening()).order_by("pk")


def send_next(*, webhook_id: int, now: datetime) -> bool:
    """Attempt its oldest delivery that is due. Gives whether that worked, so that the next is worth trying."""
    delivery = due(now).filter(webhook=webhook_id).select_related("webhook").first()
    if delivery is None or not outbox.claim(delivery, now):
        return False
    stored = WebhookDelivery.objects.filter(pk=delivery.pk)
    try:
        headers = headers_for(delivery, now)
    except UnreadableSecret:  # the operator's fault, for which the receiver is not switched off
        logger.error("No key decrypts the secret of webhook %s", webhook_id)
        stored.update(error="Exdate cannot read this webhook's secret. A new secret mends that.")
        return False
    if not connection.in_atomic_block:
        connection.close()  # a slow receiver keeps no connection to the database busy
    try:
        status = calling.post(delivery.webhook.url, delivery.body.encode(), headers)
    except calling.CallFailed as failure:
        _note_failure(delivery, str(failure), now)
        return False
    if not 200 <= status < 300:
        redirect = " Redirects are not followed." if 300 <= status < 400 else ""
        _note_failure(delivery, f"HTTP {status}.{redirect}", now, is_gone=status == HTTPStatus.GONE)
        return False
    stored.update(sent_at=now, next_attempt_at=None, error="")
    Webhook.objects.filter(pk=webhook_id, failing_since__isnull=False).update(failing_since=None)
    return True


@transaction.atomic
def _note_failure(delivery: WebhookDelivery, error: str, now: datetime, *, is_gone: bool = False) -> None:
    logger.warning("Webhook %s was not reached: %s", delivery.webhook_id, error)
    webhook = Webhook.objects.select_for_update(no_key=True).get(pk=delivery.webhook_id)
    # A receiver that takes all else but always refuses this one is not switched off, so the delivery itself must end.
    ended = {"next_attempt_at": None} if delivery.attempts + 1 >= MOST_ATTEMPTS else {}
    WebhookDelivery.objects.filter(pk=delivery.pk).update(error=error, **ended)
    webhook.failing_since = webhook.failing_since or now
    if (is_gone or now - webhook.failing_since >= FAILING_FOR) and not (webhook.switched_off_at or webhook.removed_at):
        _switch_off(webhook, error, now)
    webhook.save(update_fields=["failing_since", "switched_off_at"])


def _switch_off(webhook: Webhook, error: str, now: datetime) -> None:
    webhook.switched_off_at = now
    webhook.deliveries.filter(next_attempt_at__isnull=False).update(next_attempt_at=None)
    summary = f"Switched off webhook {webhook.pk} after: {error}"
    audit.record(actor=None, now=now, action="changed", subject=webhook.subject, summary=summary)
    messages = []
    for user in users_of([webhook.member_id]) if webhook.member_id else staff(ADMINISTRATOR, ANALYST):
        with translation.override(user.language):
            subject = _("Your webhook is switched off")
            advice = _("Mend it and switch it on again. Whatever it has missed is still in the API.")
        body = "\n\n".join([f"{subject}: {webhook.url}\n{error}", advice, settings.BASE_URL + reverse("webhooks")])
        key = f"{webhook.subject}:{now.isoformat()}:{user.pk}"
        messages.append(Mail(key=key, user=user, to=user.email, subject=subject, body=body))
    outbox.post(messages, now)
