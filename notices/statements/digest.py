"""The hash under which the audit trail keeps what one issue of cash consisted of."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from ..models import CashEntry, CashIssue


def as_text(value: Any) -> str:
    return json.dumps(value, sort_keys=True, default=str, check_circular=False)


def digest_of(issue: CashIssue) -> str:
    versions = issue.versions.order_by("pk").values_list("member_id", "number", "positions")
    return digest_with(issue, ((key, number, as_text(positions)) for key, number, positions in versions))


def digest_with(issue: CashIssue, versions: Iterable[tuple[int, int, str]]) -> str:
    """For a caller that has each version's member, number and positions `as_text`, and need not read them back."""
    entries = list(issue.entries.order_by("pk").values_list(*CashEntry.FIXED))
    head = ", ".join(map(as_text, (issue.notice_id, issue.cause, issue.ex_prices, entries)))
    tail = ", ".join(f"[{key}, {number}, {positions}]" for key, number, positions in versions)
    return hashlib.sha256(f"[{head}, [{tail}]]".encode()).hexdigest()
