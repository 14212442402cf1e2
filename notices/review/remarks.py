"""This app's answers to `contracts.services.remarks`."""

from datetime import datetime
from typing import Any

from contracts.services.access import with_families
from events.models import MarketEvent

from ..models import Notice
from .checks import checks_now, failed


def notices_resting_on(*, company_id: int, subjects: set[str], **_: Any) -> list[str]:
    standing = Notice.objects.filter(
        state__in=(Notice.State.APPROVED, Notice.State.PUBLISHED),
        market_event__event__company__in=with_families([company_id]),
        revision__adjustment__isnull=False,
    )
    notices = standing.select_related("revision", "market_event__market").defer("revision__content").order_by("pk")
    return [
        f"The published {notice.name} {notice.number} on {notice.market_event.market} rests on this. "
        "If its figures change, it is flagged for a correction."
        for notice in notices
        if notice.current.subjects & subjects
    ]


def checks_failing(*, company_id: int, now: datetime, **_: Any) -> list[str]:
    coming = MarketEvent.objects.filter(event__company=company_id, state=MarketEvent.State.OPEN)
    checks = (check for market_event in coming.order_by("ex_date", "pk") for check in checks_now(market_event, now))
    return list(dict.fromkeys(check["message"] for check in failed(checks)))
