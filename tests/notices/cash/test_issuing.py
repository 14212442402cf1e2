"""What an issue of cash leaves on record."""

import hashlib
import json

from contracts.models import AuditEntry
from notices.models import CashEntry, CashIssue


def test_the_hash_on_record_is_that_of_the_stored_entries_and_versions_as_one_json_text(ledger):
    ledger.publish().ex_price().correct("20.00")
    assert CashIssue.objects.count() == 3
    for issue in CashIssue.objects.all():
        entries = list(issue.entries.values_list(*CashEntry.FIXED))
        versions = list(issue.versions.values_list("member_id", "number", "positions"))
        text = json.dumps(
            [issue.notice_id, issue.cause, issue.ex_prices, entries, versions], sort_keys=True, default=str
        )
        assert AuditEntry.objects.get(subject=issue.subject).after == {
            "entries": [entry[0] for entry in entries],
            "sha256": hashlib.sha256(text.encode()).hexdigest(),
        }
    assert list(CashEntry.objects.values_list("sequence", flat=True)) == list(range(1, CashEntry.objects.count() + 1))
