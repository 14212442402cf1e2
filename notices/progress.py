"""Where an event stands on a market: its next step, whose move that is, and the time left."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.conf import settings
from django.urls import reverse

from contracts.roles import ANALYST, APPROVER
from events.models import MarketEvent
from events.readiness import CUM_PRICE, PRICE_CODES

from .models import Notice

EXDATE = "Exdate"


@dataclass(frozen=True)
class Step:
    text: str
    whose: str = ""
    url: str = ""
    details: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Progress:
    """Expects the market event's notices to be prefetched."""

    market_event: MarketEvent
    now: datetime

    @property
    def notices(self) -> list[Notice]:
        return sorted(self.market_event.notices.all(), key=lambda notice: notice.pk)

    @property
    def is_done(self) -> bool:
        return self.market_event.state != MarketEvent.State.OPEN and all(one.is_public for one in self.notices)

    @property
    def is_due(self) -> bool:
        return self.now >= self.market_event.due_at

    @property
    def is_late(self) -> bool:
        grace = timedelta(minutes=settings.LATE_MINUTES)
        return not self.is_done and self.now >= self.market_event.due_at + grace

    @property
    def needs_attention(self) -> bool:
        return self.is_late or bool(self.market_event.failures)

    @property
    def lacks_cum_price(self) -> bool:
        return any(wait["code"] == CUM_PRICE for wait in self.market_event.waiting_for)

    @property
    def has_new_dates(self) -> bool:
        return any(wait["code"] == "dates" for wait in self.market_event.waiting_for)

    @property
    def time_left(self) -> str:
        market_event = self.market_event
        if self.is_done:
            return ""
        if not self.is_due:
            return f"{_span(market_event.due_at - self.now)} to the close"
        if self.now < market_event.opens_at:
            return f"{_span(market_event.opens_at - self.now)} to the open"
        return f"opened {_span(self.now - market_event.opens_at)} ago"

    @property
    def step(self) -> Step:
        if self.is_done:
            return Step("Done")
        waits = self.market_event.waiting_for
        details = [wait["message"] for wait in waits if wait["code"] != "first_notice"]
        event = self.market_event.event
        if any(wait["code"] in PRICE_CODES for wait in waits):
            url = reverse("admin:events_marketevent_prices", args=[self.market_event.pk])
            return Step("Enter the missing prices", ANALYST, url, [wait["message"] for wait in waits])
        if self.is_due and event.condition and not event.condition_met:
            url = reverse("admin:events_event_change", args=[event.pk])
            return Step("Record that the condition was met", ANALYST, url, [f"Subject to {event.condition}.", *details])
        for notice in self.notices:
            if step := _notice_step(notice, details):
                return step
        if waits:
            url = reverse("admin:events_event_change", args=[self.market_event.event_id])
            return Step("Complete the event", ANALYST, url, details)
        if any(notice.state == Notice.State.APPROVED for notice in self.notices):
            return Step("Render and publish", EXDATE)
        return Step("Calculate the adjustment" if self.is_due else "Calculate after the cum close", EXDATE)


def _notice_step(notice: Notice, waits: list[str]) -> Step | None:
    name, url = notice.get_kind_display().lower(), reverse("admin:notices_notice_change", args=[notice.pk])
    if notice.state == Notice.State.SUBMITTED:
        return Step(f"Review the {name}", APPROVER, url, waits)
    if notice.state == Notice.State.DRAFT and notice.rejection:
        return Step(f"Put the {name} right", ANALYST, url, [f"Rejected: {notice.rejection}", *waits])
    if notice.state == Notice.State.DRAFT and notice.kind != Notice.Kind.FINAL:
        return Step(f"Submit the {name}", ANALYST, url, waits)
    return None


def _span(length: timedelta) -> str:
    hours, minutes = divmod(int(length.total_seconds()) // 60, 60)
    if hours >= 48:
        return f"{hours // 24} days"
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"
