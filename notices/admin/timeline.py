"""Who did what on an event."""

from django.db.models import QuerySet

from contracts.models import AuditEntry, ClosingPrice
from contracts.models.prices import settlement_subject
from contracts.services import audit
from events.models import Event


def timeline(event: Event) -> QuerySet[AuditEntry]:
    subjects = [event.subject, *(item.subject for item in event.inbox_items.only("pk", "event"))]
    for market_event in event.markets.all():
        cum_price = ClosingPrice(**market_event.listing().source, day=market_event.cum_day)
        subjects += [market_event.subject, market_event.outcome_subject, cum_price.subject]
        subjects += [
            settlement_subject(contract.pk, market_event.settlement_day) for contract in market_event.contracts()
        ]
        subjects += [name for notice in market_event.notices.all() for name in (notice.subject, notice.text_subject)]
        subjects += [record.subject for record in market_event.restatements.only("pk", "market_event")]
        subjects += [issue.subject for issue in market_event.cash_issues.only("pk", "market_event")]
    return audit.entries_about(subjects).exclude(action="drafted").reverse()
