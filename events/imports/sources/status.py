"""What the desk must know of its sources: which are late, failing or unconfirmed, and which files wait."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from contracts.models import AuditEntry, SavedMapping, Source, SourceFile
from contracts.queries.changes import by_people, unconfirmed
from contracts.reference.notation import long_date

from .days import overdue

# A server that restarts is no news.
FAILING_FOR = timedelta(minutes=5)
TO_CONFIRM = "To confirm"


class Trouble(NamedTuple):
    key: str  # the same for as long as it is the same trouble
    source: Source
    title: str
    text: str
    about: Source | SourceFile | SavedMapping  # the record on whose page it is dealt with
    is_alarm: bool = True

    @property
    def page(self) -> str:
        """The name of the URL of that page."""
        return f"admin:contracts_{self.about._meta.model_name}_change"


def all_sources() -> QuerySet[Source]:
    return Source.objects.select_related("state", "actor", "market")


def unconfirmed_changes(record: Source | SavedMapping) -> list[AuditEntry]:
    return unconfirmed(by_people([record.subject]))


def troubles(source: Source, now: datetime) -> Iterator[Trouble]:
    state = source.state
    changes = unconfirmed_changes(source) if source.is_active else []
    if changes:
        text = f"{changes[-1].who} has {changes[-1].action} it. Nothing is fetched until a second person confirms that."
        yield Trouble(f"confirm:{changes[-1].pk}", source, TO_CONFIRM, text, source, is_alarm=False)
    if late := overdue(source, now):
        by = timezone.localtime(late.by)
        text = f"The file for {long_date(late.day)} was expected by {by:%H:%M} on {long_date(by.date())}."
        yield Trouble(f"late:{late.day}", source, "Late", text, source)
    if source.is_active and not changes:
        if state.failing_since:
            is_lasting = now - state.failing_since >= FAILING_FOR
            key = f"failing:{state.failing_since:%Y%m%d%H%M%S}"
            yield Trouble(key, source, "Cannot be read", state.problem, source, is_lasting)
        if state.looked_at and now - state.looked_at > FAILING_FOR + timedelta(seconds=4 * settings.SWEEP_SECONDS):
            text = "No worker has looked at it lately. The operator must run one for the queue “sources”."
            yield Trouble(f"idle:{state.looked_at:%Y%m%d%H%M%S}", source, "Not fetched", text, source)
    open_files = list(_open_files(source))
    yield from open_files
    last = source.files.filter(state=SourceFile.State.IMPORTED).select_related("mapping").defer("content").first()
    mapping = last.mapping if last and source.is_active else None
    if mapping and all(held.about != mapping for held in open_files) and unconfirmed_changes(mapping):
        text = "Its next file will not be imported until a second person has confirmed the mapping for its layout."
        yield Trouble(f"mapping:{mapping.pk}", source, TO_CONFIRM, text, mapping, is_alarm=False)


def _open_files(source: Source) -> Iterator[Trouble]:
    files = source.files.filter(state__in=SourceFile.OPEN).select_related("mapping").defer("content")
    for file in files.order_by("pk"):
        if file.state == SourceFile.State.WAITING:
            cause = file.reason.partition("\n")[0]
            yield Trouble(f"waiting:{file.pk}", source, "A file waits", f"{file.name}: {cause}", file)
        elif file.mapping and unconfirmed_changes(file.mapping):
            yield Trouble(f"held:{file.pk}", source, TO_CONFIRM, f"{file.name}: {file.reason}", file.mapping)
