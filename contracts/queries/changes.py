"""Which changes to the inputs only their author has seen, and what each of them changed."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal, InvalidOperation
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from django.db.models import QuerySet

from ..models import AuditEntry, Company, Contract, Market, SeriesTerms
from ..reference.notation import plain

VALUES_SHOWN = 12
_LINKED: dict[str, Any] = {"company": Company, "market": Market}
_OPTIONS_ONLY = ("exercise", "strike_decimals")
_CODED = ("kind", "price_name", "futures")
_LABELS = {"isin": "ISIN", "new_isin": "New ISIN", "source_url": "Link to the source", "attachment_sha256": "SHA-256"}
_QUOTE = ("settlement price", "open interest")
# Under these subjects a key names one value, so a later change to that key replaces the earlier one. The others
# gather several records, whose keys are the same.
_ONE_RECORD = ("close", "settlement", "rates", "event", "company", "listing", "contract", "operator", "notice-text")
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
    own = {key for key, _old, _new in _changed_cells(entry)}
    if entry.subject.startswith("close:"):  # its other fields make up the subject
        own &= {"price"}
    return bool(own) and own <= {key for other in later for key, _old, _new in _changed_cells(other)}


def _changed_cells(entry: AuditEntry) -> Iterator[tuple[Any, Any, Any]]:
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


class ChangedValue(NamedTuple):
    what: str
    old: str
    new: str


class Change(NamedTuple):
    entry: AuditEntry
    values: list[ChangedValue]
    more: int = 0  # further values, which the audit trail has

    @property
    def overwrites(self) -> bool:
        return any(value.old for value in self.values)


def described(entries: list[AuditEntry], most: int = VALUES_SHOWN) -> list[Change]:
    """Series and prices that were entered for the first time come by the thousand, and are only counted."""
    known = AuditEntry.objects.filter(pk__in=[entry.pk for entry in entries])
    whole = (overwriting(known) | known.filter(action__in=("added", "changed"))).in_bulk()
    linked = cache(_linked_name)
    return [
        _described(entry, whole[entry.pk], linked, most) if entry.pk in whole else Change(entry, [])
        for entry in entries
    ]


def _linked_name(field: str, key: int) -> str:
    return str(_LINKED[field].objects.filter(pk=key).first() or key)


def _described(entry: AuditEntry, whole: AuditEntry, linked: Callable[[str, int], str], most: int) -> Change:
    def written(key: Any, value: Any) -> str:
        if key in _LINKED and isinstance(value, int):
            return linked(key, value)
        return _in_words(_written(value)) if key in _CODED else _written(value)

    cells = [cell for cell in _changed_cells(whole) if whole.before or cell[2] is not False]
    if _is_a_future(whole):
        cells = [cell for cell in cells if cell[0] not in _OPTIONS_ONLY]
    shown = list(islice(cells, most))
    series_ids = [key[0] for key, _old, _new in shown if isinstance(key, tuple)]
    terms = SeriesTerms.objects.filter(series__in=series_ids).select_related("series__contract")
    names = {row.series_id: str(row) for row in terms.order_by("-valid_from")} if series_ids else {}
    values = [
        ChangedValue(
            f"{names.get(key[0], key[0])}, {key[1]}" if isinstance(key, tuple) else _label(key),
            written(key, old),
            written(key, new),
        )
        for key, old, new in shown
    ]
    return Change(entry, values, len(cells) - len(shown))


def _is_a_future(entry: AuditEntry) -> bool:
    kind = entry.after.get("kind") if isinstance(entry.after, dict) else None
    return kind in (Contract.Kind.FUTURE, Contract.Kind.DIVIDEND_FUTURE)


def _label(name: str) -> str:
    return _LABELS.get(name) or _in_words(name).capitalize()


def _in_words(name: str) -> str:
    return name.replace("_", " ")


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(map(_written, value))
    if isinstance(value, dict):
        named = (f"{_in_words(name)} {_written(part)}" for name, part in value.items() if name != "kind")
        return ", ".join(filter(None, (_in_words(value.get("kind", "")), *named)))
    if isinstance(value, str) and value.endswith("000") and "." in value and value.replace(".", "", 1).isdecimal():
        return plain(Decimal(value), 2)
    return "" if value is None else str(value)
