"""Sources, saved mappings and fetched files, held against the audit trail."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from knox.models import AuthToken

from contracts.models import AuditEntry, SavedMapping, Source, SourceFile
from contracts.queries.changes import by_people
from contracts.services.audit import snapshot

from .wording import first_few


def faults_of_sources() -> Iterator[str]:
    yield from first_few("Sources", _of_sources())
    yield from first_few("Saved mappings", (text for saved in SavedMapping.objects.all() for text in _altered(saved)))
    yield from first_few("Fetched files", _of_files())


def _of_sources() -> Iterator[str]:
    for source in Source.objects.select_related("actor"):
        yield from _altered(source)
        actor = source.actor
        has_rights = actor.groups.exists() or actor.user_permissions.exists()
        has_a_way_in = actor.is_active or actor.has_usable_password() or AuthToken.objects.filter(user=actor).exists()
        if has_rights or has_a_way_in or not actor.is_source:
            yield f"the name of {source} has been given a role, a password or a token."
        own = AuditEntry.objects.filter(actor=actor)
        for change, confirmed in by_people([source.subject]).values_list("pk", "confirmation__record"):
            if (own.filter(pk__lt=confirmed) if confirmed else own).filter(pk__gt=change).exists():
                yield f"{source} took in a file before its change {change} was confirmed."


def _altered(record: Source | SavedMapping) -> Iterator[str]:
    recorded: dict[str, Any] = {}
    for after in by_people([record.subject]).order_by("pk").values_list("after", flat=True):
        recorded |= after or {}
    stored = json.loads(json.dumps(snapshot(record), cls=DjangoJSONEncoder))
    if differing := [name for name, value in recorded.items() if stored.get(name, value) != value]:
        yield f"{record} has another {', '.join(differing)} than the audit trail records."
    if not recorded:
        yield f"the audit trail does not record who added {record}."


def _of_files() -> Iterator[str]:
    recorded: dict[str, dict[str, Any]] = {}
    entries = AuditEntry.objects.filter(subject__startswith="sourcefile:").order_by("pk")
    for subject, after in entries.values_list("subject", "after"):
        recorded.setdefault(subject, {"state": SourceFile.State.FETCHED}).update(after or {})
    for file in SourceFile.objects.select_related("record").order_by("pk").iterator(chunk_size=5):
        if recorded.pop(file.subject, None) != {"state": file.state, "sha256": file.sha256, "size": file.size}:
            yield f"{file} (number {file.pk}) is not as the audit trail records it."
        must_be_kept = file.sha256 and file.state in SourceFile.OPEN
        if (file.content or must_be_kept) and hashlib.sha256(file.content).hexdigest() != file.sha256:
            yield f"{file} (number {file.pk}) does not match its SHA-256."
        if file.record and file.record.sha256 != file.sha256:
            yield f"{file} (number {file.pk}) names the import of another file."
    yield from (f"number {subject.partition(':')[2]} is missing." for subject in recorded)
