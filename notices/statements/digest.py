"""The hash under which the audit trail keeps what one issue of cash consisted of."""

import hashlib
import json

from ..models import CashEntry, CashIssue


def digest_of(issue: CashIssue) -> str:
    entries = issue.entries.order_by("pk").values_list(*CashEntry.FIXED)
    versions = issue.versions.order_by("pk").values_list("member_id", "number", "positions")
    whole = [issue.notice_id, issue.cause, issue.ex_prices, list(entries), list(versions)]
    return hashlib.sha256(json.dumps(whole, sort_keys=True, default=str).encode()).hexdigest()
