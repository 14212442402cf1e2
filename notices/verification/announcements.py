"""The inbox, against the audit trail's record of what came in and what was decided."""

from collections.abc import Iterator

from contracts.models import AuditEntry
from events.models import Announcement, InboxItem
from events.services.inbox import digests_of


def altered_announcements() -> Iterator[str]:
    recorded = dict(AuditEntry.objects.filter(subject__startswith="announcement:").values_list("subject", "after"))
    for announcement in Announcement.objects.order_by("pk").iterator(chunk_size=5):
        found = digests_of(announcement, list(announcement.items.values_list("reading", flat=True)))
        if found["sha256"] != announcement.sha256:
            yield f"The announcement {announcement} does not match its SHA-256."
            recorded.pop(announcement.subject, None)
        elif recorded.pop(announcement.subject, None) != found:
            yield f"The announcement {announcement}, or what was read in it, is not what the audit trail records."
    for subject in recorded:
        yield f"The audit trail records {subject.replace(':', ' ')}, which is missing."
    yield from _unrecorded_decisions()


def _unrecorded_decisions() -> Iterator[str]:
    entries = AuditEntry.objects.filter(subject__startswith="inboxitem:").order_by("pk").values_list("subject", "after")
    states = {subject: after["state"] for subject, after in entries if after and "state" in after}
    for item in InboxItem.objects.shown().iterator():
        if states.get(item.subject) != item.state:
            yield f"{item} is marked as {item.get_state_display().lower()}, which the audit trail does not record."
