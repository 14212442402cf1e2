"""Every webhook still has the owner and the address that were registered, and a secret that can be read."""

from collections.abc import Iterator

from contracts.models import AuditEntry

from ..accounts.encryption import unreadable_webhooks
from ..models import Webhook


def altered_webhooks() -> Iterator[str]:
    webhooks = list(Webhook.objects.filter(removed_at=None))
    entries = AuditEntry.objects.filter(subject__in=[webhook.subject for webhook in webhooks], action="added")
    registered = dict(entries.values_list("subject", "after"))
    for webhook in webhooks:
        if registered.get(webhook.subject) != webhook.on_record:
            yield f"Webhook {webhook.pk} does not have the owner and the address that the audit trail gives."
    for key in unreadable_webhooks():
        yield f"The secret of webhook {key} cannot be decrypted. Put its key back, or have its owner make a new secret."
