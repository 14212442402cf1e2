"""What a digest covers, written in the same way on both databases.

Operators hold digests of exactly these fields, in this order. A change here needs a new prefix beside `exdate1`.
"""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from contracts.models import AuditEntry
from events.models import Adjustment, AdjustmentLine

from ..models import CashEntry, CashIssue, Document, Notice, Revision, StatementVersion

_NOTICE = (
    *("id", "sequence", "published_at", "market_event_id", "kind", "revision_id", "number", "kept_number"),
    *("counter_id", "count", "submitted_by_id", "submitted_at", "approved_by_id", "approved_at", "issue_date"),
    *("company_name", "isin", "part_kinds", "ex_date", "reason", "lead_id", "checks"),
)
_REVISION = (
    *("notice_id", "number", "created_at", "fingerprint", "adjustment_id", "replaces_id"),
    *("content", "announced", "inputs", "warnings"),
)
_ADJUSTMENT = (
    *("market_event_id", "revision", "calculated_at", "fingerprint"),
    *("inputs", "ratio", "working", "summary", "warnings"),
)
_LINE = (
    *("series_id", "contract_id", "adjusted", "expiry", "type", "lepo", "flex", "old_strike", "old_lot_size"),
    *("old_version", "settlement_price", "open_interest", "strike", "lot_size", "version", "reference_price"),
    *("equalisation", "position_factor", "volatility", "fair_value", "close_out", "remainder_lot"),
)
_DOCUMENT = ("kind", "name", "sha256", "content")
_AUDIT_ENTRY = ("at", "actor_id", "action", "summary", "before", "after")
_ENTRY = (
    *("issue_id", "id", "sequence", "published_at", "market_event_id", "notice_id", "member_id", "account"),
    *("contract_id", "kind", "currency", "amount", "value_date", "reverses_id", "historic"),
)
_ISSUE = ("market_event_id", "notice_id", "cause", "issued_at", "ex_prices", "historic")
_VERSION = ("notice_id", "member_id", "number", "positions")


def notice_records() -> Iterator[bytes]:
    """A hash for each published notice, in the order of publication."""
    published = Notice.objects.exclude(sequence=None).order_by("sequence")
    columns = ("pk", "state", "superseded_by", "revision", "revision__adjustment")
    for key, state, superseded_by, revision_id, adjustment_id in published.values_list(*columns):
        steps = AuditEntry.objects.filter(subject=Notice(pk=key).subject, action__in=("approved", "published"))
        # Being superseded comes later, so it is part of the later notice. Here the state only has to fit it.
        state_fits = state == ("superseded" if superseded_by else "published")
        yield _hash_of(
            state_fits,
            _rows(Notice.objects.filter(pk=key), _NOTICE),
            _rows(Notice.objects.filter(superseded_by=key), ("id",)),
            _rows(Revision.objects.filter(pk=revision_id), _REVISION),
            _rows(Adjustment.objects.filter(pk=adjustment_id), _ADJUSTMENT),
            _rows(AdjustmentLine.objects.filter(adjustment=adjustment_id), _LINE) if adjustment_id else [],
            _rows(Document.objects.filter(notice=key), _DOCUMENT),
            _rows(steps, _AUDIT_ENTRY),
        )


def cash_records() -> Iterator[bytes]:
    """A hash for each entry in the feed. The first of an issue also stands for the positions and prices behind it."""
    seen = set()
    for entry in CashEntry.objects.exclude(sequence=None).order_by("sequence").values_list(*_ENTRY).iterator():
        issue_id, basis = entry[0], []
        if issue_id not in seen:
            seen.add(issue_id)
            basis.append(_rows(CashIssue.objects.filter(pk=issue_id), _ISSUE))
            basis.append(_rows(StatementVersion.objects.filter(issue=issue_id), _VERSION))
        yield _hash_of(entry, *basis)


def _rows(records: QuerySet[Any], fields: tuple[str, ...]) -> list[tuple[Any, ...]]:
    return list(records.order_by("pk").values_list(*fields))


def _hash_of(*parts: Any) -> bytes:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=_as_text).encode()).digest()


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return hashlib.sha256(value).hexdigest()
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Decimal):  # without trailing zeros, which a wider column would add
        return "{}/{}".format(*value.as_integer_ratio()) if value.is_finite() else str(value)
    raise TypeError(f"A digest cannot hold a {type(value).__name__}.")
