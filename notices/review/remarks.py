"""What the desk is told as it changes an input. `contracts.services.remarks` asks for it through signals."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from contracts.services.access import with_families
from events.models import MarketEvent

from ..models import Notice
from .checks import checks_now, failed


def notices_resting_on(*, company_ids: Collection[int], subjects: set[str], **_: Any) -> list[str]:
    standing = Notice.objects.filter(
        state__in=(Notice.State.APPROVED, Notice.State.PUBLISHED),
        market_event__event__company__in=with_families(company_ids),
        revision__adjustment__isnull=False,
    )
    # A whole market's file asks about most notices, and seldom finds one, so the first query is a narrow one.
    resting = [
        key
        for key, inputs in standing.values_list("pk", "revision__inputs").iterator()
        if any(subjects.intersection(row["subjects"]) for row in inputs)
    ]
    if not resting:
        return []
    notices = Notice.objects.filter(pk__in=resting).select_related("market_event__market").order_by("pk")
    return [
        f"The published {notice.name} {notice.number} on {notice.market_event.market} rests on this. "
        "If its figures change, it is flagged for a correction."
        for notice in notices
    ]


def checks_failing(*, company_id: int, now: datetime, **_: Any) -> list[str]:
    coming = MarketEvent.objects.filter(event__company=company_id, state=MarketEvent.State.OPEN)
    checks = (check for market_event in coming.order_by("ex_date", "pk") for check in checks_now(market_event, now))
    return list(dict.fromkeys(check["message"] for check in failed(checks)))
