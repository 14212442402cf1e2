"""Mail to the desk about its sources. Each trouble is sent once."""

from datetime import datetime

from django.db import transaction
from django.urls import reverse

from contracts.models import AuditEntry, SourceFile
from contracts.reference.roles import ADMINISTRATOR, ANALYST, APPROVER
from contracts.services import audit
from events.imports.sources.status import Trouble, all_sources, troubles

from .desk_alerts import tell_roles

_ALSO_FOR_ADMINISTRATORS = ("failing", "idle")


def raise_source_alarms(now: datetime) -> None:
    for source in all_sources().filter(is_active=True):
        for trouble in troubles(source, now):
            if trouble.is_alarm:
                _raise(trouble, now)


def _raise(trouble: Trouble, now: datetime) -> None:
    """The entry on the audit trail also makes an open desk home show it."""
    about = f"source-alarm:{trouble.source.pk}:{trouble.key}"
    if AuditEntry.objects.filter(subject=about).exists():
        return
    roles = [ANALYST] if isinstance(trouble.about, SourceFile) else [ANALYST, APPROVER]
    roles += [ADMINISTRATOR] if trouble.key.startswith(_ALSO_FOR_ADMINISTRATORS) else []
    subject = f"{trouble.title}: the source {trouble.source}"
    path = reverse(trouble.page, args=[trouble.about.pk])
    with transaction.atomic():
        audit.record(actor=None, now=now, action="alarmed", subject=about, summary=f"{subject}. {trouble.text}")
        tell_roles(roles, about, subject, trouble.text, path, now)
