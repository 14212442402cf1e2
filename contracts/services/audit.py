"""Writing to the audit trail, and looking up who changed something."""

import hashlib
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import models

from ..models import AuditEntry, User
from ..reference.notation import trimmed

_NOT_RECORDED = ("id", "last_login", "search_text", "checks")


def record(
    *,
    actor: User | None,
    now: datetime,
    action: str,
    subject: str,
    summary: str,
    company_id: int | None = None,
    before: Any = None,
    after: Any = None,
) -> AuditEntry:
    """Call this in the transaction that makes the change, so that neither can exist without the other."""
    return AuditEntry.objects.create(
        at=now,
        actor=actor,
        action=action,
        subject=subject,
        summary=summary,
        company_id=company_id,
        before=before,
        after=after,
    )


def record_many(entries: Iterable[dict[str, Any]]) -> None:
    """Each entry is the fields of an `AuditEntry`."""
    AuditEntry.objects.bulk_create((AuditEntry(**fields) for fields in entries), batch_size=1000)


def snapshot(instance: models.Model) -> dict[str, Any]:
    """A record's fields, with a hash in place of a password or a picture."""
    values = {}
    for field in instance._meta.concrete_fields:
        value = field.value_from_object(instance)
        if field.name == "password" or isinstance(value, bytes | memoryview):
            raw = value.encode() if isinstance(value, str) else value
            value = hashlib.sha256(raw).hexdigest()[:12] if raw else ""
        if field.name not in _NOT_RECORDED:
            values[field.name] = f"{trimmed(value):f}" if isinstance(value, Decimal) else value
    return values


def entries_about(subjects: Iterable[str]) -> models.QuerySet[AuditEntry]:
    """Oldest first, without the before and after, which can be long."""
    entries = AuditEntry.objects.filter(subject__in=set(subjects))
    return entries.select_related("actor").defer("before", "after").order_by("id")
