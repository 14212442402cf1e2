"""What a change on the audit trail did, as old and new values that a person can read."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from ..models import AuditEntry, Company, Contract, Market, SeriesTerms
from ..reference.notation import plain
from .changes import changed_cells, overwriting

VALUES_SHOWN = 12
_LINKED: dict[str, Any] = {"company": Company, "market": Market}
_OPTIONS_ONLY = ("exercise", "strike_decimals")
_CODED = ("kind", "price_name", "futures")  # fields whose values are names such as dividend_future
_LABELS = {"isin": "ISIN", "new_isin": "New ISIN", "source_url": "Link to the source", "attachment_sha256": "SHA-256"}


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

    cells = [cell for cell in changed_cells(whole) if whole.before or cell[2] is not False]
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
