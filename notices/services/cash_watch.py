"""Which events have issued cash that may no longer fit their inputs. The sweep compares only those.

Each comparison leaves a `CashWatch` with a mark: the ids of the event's last issue of cash and of the last change to
its inputs. Changes are found in the audit trail, whose subjects end with the day that they are about.
"""

from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from django.db.models import CharField, DateTimeField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Cast, Concat, Left, Right, TruncDate
from django.db.models.lookups import In

from contracts.db.unions import any_of
from contracts.models import AuditEntry
from events.models import MarketEvent

from ..models import CashIssue, CashWatch
from ..statements.authors import last_entry_on

# The audit trail's actions that can change what cash rests on.
_CHANGES = ("added", "changed", "removed", "priced", "positioned")
# Four hours after any market's open, the date in UTC is the market's own date.
_TO_MID_SESSION = timedelta(hours=4)


def is_compared(market_event: MarketEvent) -> bool:
    """Whether nothing has been issued or changed since the event's cash was last compared with its inputs."""
    return CashWatch.objects.filter(market_event=market_event, mark=_mark(market_event)).exists()


def note_compared(market_event: MarketEvent) -> None:
    CashWatch.objects.update_or_create(market_event=market_event, defaults={"mark": _mark(market_event)})


def _mark(market_event: MarketEvent) -> str:
    issue = market_event.cash_issues.values_list("pk", flat=True).last()
    return f"{issue}:{last_entry_on(market_event, *_CHANGES)}"


def issues_not_yet_compared(since: datetime) -> QuerySet[CashIssue]:
    """Each event's last issue of cash, until it has been compared with the inputs for the first time."""
    same_event = {"market_event": OuterRef("market_event")}
    mark = Concat(Cast(OuterRef("pk"), CharField()), Value(":"), output_field=CharField())
    return CashIssue.objects.filter(
        ~Exists(CashIssue.objects.filter(**same_event, pk__gt=OuterRef("pk"))),
        ~Exists(CashWatch.objects.filter(**same_event, mark__startswith=mark)),
        issued_at__gte=since,
        historic=False,
    )


def with_cash_and_changed_inputs(since: datetime) -> Q:
    changes = AuditEntry.objects.filter(at__gte=since, action__in=_CHANGES)
    # After an offer in shares, the contracts' inputs are on record under the bidder.
    own = changes.filter(company=OuterRef("event__company"))
    of_its_family = changes.filter(company__family=OuterRef("event__company__family"))
    has_cash = Exists(CashIssue.objects.filter(market_event=OuterRef("pk")))
    return _may_be_named_in(changes) & Q(has_cash) & (_is_named_in(own) | _is_named_in(of_its_family))


def _may_be_named_in(changes: QuerySet[AuditEntry]) -> Q:
    """A cheap filter that keeps every event which `_is_named_in` can match, and drops those of earlier years."""
    undated = changes.filter(subject__regex="^(dividends|event|marketevent):")
    reasons = (
        _on_the_days_of(changes),
        Q(event__company__in=undated.values("company")),
        Q(event__company__family__in=undated.values("company__family")),
    )
    return any_of(*map(MarketEvent.objects.filter, reasons))


def _on_the_days_of(changes: QuerySet[AuditEntry]) -> Q:
    """The events whose cum day, settlement day, ex date or first trading day is a day that these changes are about."""
    days = set()
    for ending in changes.order_by().values_list(Right("subject", len("2015-05-22")), flat=True).distinct():
        with suppress(ValueError):
            days.add(date.fromisoformat(ending))
    mid_session = ExpressionWrapper(F("opens_at") + _TO_MID_SESSION, DateTimeField())
    first_day = Q(In(TruncDate(mid_session, tzinfo=UTC), days))
    return Q(cum_day__in=days) | Q(settlement_day__in=days) | Q(ex_date__in=days) | first_day


def _is_named_in(changes: QuerySet[AuditEntry]) -> Q:
    """The events for which one of these changes is about the event itself, one of its days, or its year's dividends."""

    def named(prefix: str, field: str) -> Concat:
        return Concat(Value(prefix), Cast(OuterRef(field), CharField()), output_field=CharField())

    of_its_days = Q(subject__endswith=named(":", "cum_day")) | Q(subject__endswith=named(":", "settlement_day"))
    # The first trading day is the ex date, unless the market is closed then.
    mid_session = ExpressionWrapper(OuterRef("opens_at") + _TO_MID_SESSION, DateTimeField())
    first_day = Cast(TruncDate(mid_session, tzinfo=UTC), CharField())
    of_its_ex_date = Q(subject__endswith=named(":", "ex_date")) | Q(subject__endswith=first_day)
    of_its_year = Q(subject__startswith="dividends:", subject__endswith=Left(named(":", "ex_date"), len(":2015")))
    of_itself = Q(subject=named("event:", "event_id")) | Q(subject=named("marketevent:", "pk"))
    return Q(Exists(changes.filter(of_its_days | of_its_ex_date | of_its_year | of_itself)))
