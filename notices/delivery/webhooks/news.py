"""Who hears of what. Each function is part of the transaction that makes the news."""

import json
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.urls import reverse

from events.models import Instruction

from ...background import dispatch
from ...models import CashEntry, Notice, Webhook, WebhookDelivery
from ..cursors import cursor_of

Kind = WebhookDelivery.Kind


def listening() -> QuerySet[Webhook]:
    return Webhook.objects.filter(Q(member=None) | Q(member__is_active=True), switched_off_at=None, removed_at=None)


def notice_published(notice: Notice, now: datetime) -> None:
    assert notice.sequence is not None
    data = {"notice": notice.pk, "number": notice.number, "kind": notice.kind, **_feed("changes", notice.sequence)}
    post(delivery_to(webhook, Kind.NOTICE, notice.pk, data, now) for webhook in listening())


def cash_published(notice: Notice, entries: Sequence[CashEntry], now: datetime) -> None:
    """`entries` are in the order of the feed."""
    first = {entry.member_id: entry.sequence or 0 for entry in reversed(entries)}
    post(
        delivery_to(webhook, Kind.CASH, place, {"notice": notice.pk, **_feed("cash-entries", place)}, now)
        for webhook in listening().exclude(member=None)
        if (place := first.get(webhook.member_id or 0))
    )


def on_instruction_changed(*, instruction: Instruction, now: datetime, **_: Any) -> None:
    """All that one action issues or revokes is one piece of news."""
    address = f"{settings.BASE_URL}{reverse('api:desk-instructions')}?system={instruction.system}&pending=true"
    about = f"{instruction.market_event_id}:{instruction.revoked_by or instruction.notice}:{now.isoformat()}"
    webhooks = listening().filter(system=instruction.system)
    post(delivery_to(webhook, Kind.INSTRUCTIONS, about, {"fetch": address}, now) for webhook in webhooks)


def _feed(name: str, place: int) -> dict[str, str]:
    """A feed gives what follows its cursor."""
    cursor = cursor_of(place - 1)
    return {"cursor": cursor, "fetch": f"{settings.BASE_URL}{reverse(f'api:{name}')}?cursor={cursor}"}


def delivery_to(webhook: Webhook, kind: str, about: object, data: dict[str, Any], now: datetime) -> WebhookDelivery:
    body = json.dumps({"type": kind, "timestamp": now.isoformat(), "data": data}, separators=(",", ":"))
    key = f"{webhook.pk}:{kind}:{about}"
    return WebhookDelivery(key=key, webhook=webhook, kind=kind, body=body, created_at=now, next_attempt_at=now)


def post(deliveries: Iterable[WebhookDelivery]) -> None:
    stored = WebhookDelivery.objects.bulk_create(deliveries, ignore_conflicts=True)
    call_soon({delivery.webhook_id for delivery in stored})


def call_soon(webhook_ids: Iterable[int]) -> None:
    for key in webhook_ids:
        dispatch.enqueue_on_commit("call_webhook", key, expires=settings.SWEEP_SECONDS)
