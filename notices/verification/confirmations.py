"""Each confirmation, held against the audit trail."""

from collections.abc import Iterator

from contracts.models import AuditEntry, Confirmation

from .wording import first_few


def false_confirmations() -> Iterator[str]:
    yield from first_few("Confirmations", _problems())


def _problems() -> Iterator[str]:
    for record in AuditEntry.objects.filter(pk__in=Confirmation.objects.values("record")).order_by("pk").iterator():
        listed = record.after.get("entries", ()) if record.action == "confirmed" else ()
        for key, author in record.confirmed.values_list("entry", "entry__actor"):
            if key not in listed or record.actor_id in (None, author):
                yield f"the audit trail records no second person who confirmed entry {key}."
