"""Cash entries as the clearing system is given them."""

from collections import defaultdict
from datetime import date

from contracts.reference.notation import plain
from events.models.instructions import RestatedEntry

from ..models import CashIssue


def entries_for_clearing(issue: CashIssue) -> dict[tuple[int, date], list[RestatedEntry]]:
    """By contract id and value date."""
    found: dict[tuple[int, date], list[RestatedEntry]] = defaultdict(list)
    for entry in issue.entries.select_related("member").order_by("pk"):
        found[entry.contract_id, entry.value_date].append(
            {
                "id": entry.pk,
                "member": entry.member.code,
                "account": entry.account,
                "kind": entry.kind,
                "currency": entry.currency,
                "amount": plain(entry.amount, 2),
                "reverses": entry.reverses_id,
            }
        )
    return dict(found)
