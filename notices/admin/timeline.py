"""Who did what on an event."""

from django.db.models import QuerySet

from contracts.models import AuditEntry
from contracts.services import audit
from events.models import Event

from ..review.subjects import price_subjects


def timeline(event: Event) -> QuerySet[AuditEntry]:
    subjects = [event.subject, *(item.subject for item in event.inbox_items.only("pk", "event"))]
    for market_event in event.markets.all():
        subjects += [market_event.subject, market_event.outcome_subject, *price_subjects(market_event)]
        subjects += [name for notice in market_event.notices.all() for name in (notice.subject, notice.text_subject)]
        subjects += [record.subject for record in market_event.restatements.only("pk", "market_event")]
        subjects += [issue.subject for issue in market_event.cash_issues.only("pk", "market_event")]
    return audit.entries_about(subjects).exclude(action="drafted").reverse()
