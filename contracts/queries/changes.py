"""Which changes to the inputs only their author has seen."""

from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation
from typing import Any

from django.db.models import QuerySet

from ..models import AuditEntry
from ..reference.notation import plain

_QUOTE = ("settlement price", "open interest")
# Under these audit subjects a key names one value, so a later change to that key replaces the earlier one. Other
# subjects are shared by several records, and there the same key may belong to another record.
_ONE_RECORD = ("close", "settlement", "rates", "event", "company", "listing", "contract", "operator", "notice-text")
# These subjects are shared too, but the start of the summary tells which entries are about the main record.
_OWN_ENTRIES = {"market": "Changed market:", "marketevent": "Changed event on a market:"}


def by_people(subjects: Iterable[str]) -> QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(subject__in=set(subjects), actor__isnull=False)


def unconfirmed(entries: QuerySet[AuditEntry]) -> list[AuditEntry]:
    """Those that nobody else has confirmed, and that later changes have not wholly replaced. Oldest first."""
    found = entries.filter(confirmation=None).select_related("actor").defer("before", "after").order_by("pk")
    candidates = [entry for entry in found if _can_be_replaced(entry)]
    if not candidates:
        return list(found)
    same_subject = AuditEntry.objects.filter(subject__in={entry.subject for entry in candidates})
    later = list(overwriting(same_subject.filter(pk__gt=candidates[0].pk)))
    replaced = {entry.pk for entry in candidates if _is_replaced(entry, later)}
    return [entry for entry in found if entry.pk not in replaced]


def overwriting(entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
    """The entries that replaced an earlier value."""
    return entries.filter(before__isnull=False).exclude(before={}).exclude(before=[])


def _can_be_replaced(entry: AuditEntry) -> bool:
    kind = entry.subject.partition(":")[0]
    return kind in _ONE_RECORD or (kind in _OWN_ENTRIES and entry.summary.startswith(_OWN_ENTRIES[kind]))


def _is_replaced(entry: AuditEntry, others: list[AuditEntry]) -> bool:
    later = [
        other for other in others if other.subject == entry.subject and other.pk > entry.pk and _can_be_replaced(other)
    ]
    if not later:
        return False
    own = {key for key, _old, _new in changed_cells(entry)}
    if entry.subject.startswith("close:"):  # its other fields make up the subject
        own &= {"price"}
    return bool(own) and own <= {key for other in later for key, _old, _new in changed_cells(other)}


def changed_cells(entry: AuditEntry) -> Iterator[tuple[Any, Any, Any]]:
    """Each value's key, with what it was and what it became."""
    before, after = (_cells(entry.subject, values) for values in (entry.before, entry.after))
    for key in {**after, **before}:
        old, new = before.get(key), after.get(key)
        if _comparable(old) != _comparable(new):
            yield key, old, new


def _cells(subject: str, values: Any) -> dict[Any, Any]:
    if not isinstance(values, dict):
        return {}
    if not subject.startswith("settlement:"):
        return values
    return {(int(key), name): value for key, quote in values.items() for name, value in zip(_QUOTE, quote, strict=True)}


def _comparable(value: Any) -> Any:
    """A stored decimal comes back with more zeros than it was typed with."""
    if value in ("", [], {}):
        return None
    try:
        return plain(Decimal(value)) if isinstance(value, str) and "." in value else value
    except InvalidOperation:
        return value
