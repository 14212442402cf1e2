"""Where an event stands on a market: its next step, whose move that is, the time left, and what is wrong."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse

from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.prices import close_on
from events.checks.waits import PRICE_CODES, WaitCode
from events.models import MarketEvent

from ..models import Notice

EXDATE = "Exdate"
_EVENT_PAGE = "admin:events_event_change"
# What the analyst does about each kind of wait, most pressing first, and where.
_REMEDIES = {
    WaitCode.NOTHING_LEFT: ("Withdraw the event", "admin:events_event_withdraw"),
    WaitCode.STALE_TERMS: ("Check the terms against the other event", "admin:events_event_edit"),
    WaitCode.CLOSED_EX_DATE: ("Give a new ex date", "admin:events_event_edit"),
    WaitCode.DATES: ("Confirm the new dates, or move the event", "admin:events_event_edit"),
    WaitCode.CALENDAR: ("Check the event against the new holiday", _EVENT_PAGE),
    WaitCode.DRIFT: ("Issue a correction, or put the input back", "admin:events_marketevent_correct"),
    WaitCode.EX_CLOSE: ("Check the event against the ex date's close", _EVENT_PAGE),
    WaitCode.UNCHANGED: ("Give up the correction, or change an input", _EVENT_PAGE),
    WaitCode.LATER_EVENT: ("Settle the later event first", _EVENT_PAGE),
    **dict.fromkeys(PRICE_CODES, ("Enter the missing prices", "admin:events_marketevent_prices")),
    WaitCode.VOLATILITIES: (
        "Import the prices before the announcement, or set the volatilities",
        "admin:events_marketevent_volatilities",
    ),
    WaitCode.CONDITION: ("Record that the condition was met", _EVENT_PAGE),
    WaitCode.ZERO: ("Record how the series at zero are settled", "admin:events_marketevent_zeros"),
    WaitCode.LETTER: ("Replace the letter that no font has", _EVENT_PAGE),
}
_AFTER_THE_NOTICES = {
    WaitCode.SOURCE: ("Follow the source that disagrees, or dismiss it", _EVENT_PAGE),
    WaitCode.NEW_CODE: ("Give the new contract's code", "admin:events_marketevent_change"),
}
_FLAGS = (
    WaitCode.NOTHING_LEFT,
    WaitCode.STALE_TERMS,
    WaitCode.CLOSED_EX_DATE,
    WaitCode.DATES,
    WaitCode.CALENDAR,
    WaitCode.DRIFT,
    WaitCode.EX_CLOSE,
    WaitCode.SOURCE,
)


class NextStep(NamedTuple):
    text: str
    whose: str = ""
    url: str = ""
    to_submit: Notice | None = None


class Alarm(NamedTuple):
    """Shown in red, and mailed to the desk once for each `key`."""

    key: str
    title: str
    text: str


@dataclass(frozen=True)
class Progress:
    """For a list of these, prefetch the market events' notices."""

    market_event: MarketEvent
    now: datetime

    @cached_property
    def notices(self) -> list[Notice]:
        shown = (
            notice
            for notice in self.market_event.notices.all()
            if notice.state != Notice.State.VOID or notice.revision_id
        )
        return sorted(
            shown,
            key=lambda notice: (notice.is_pending, notice.kind == Notice.Kind.FINAL and notice.is_pending, notice.pk),
        )

    @cached_property
    def waits(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for wait in self.market_event.waiting_for:
            found.setdefault(wait["code"], []).append(wait["message"])
        # The worker takes a moment to see a price, and whoever has just typed it must not be asked again.
        if WaitCode.CUM_PRICE in found and close_on(self.market_event.listing(), self.market_event.cum_day):
            del found[WaitCode.CUM_PRICE]
        return found

    @property
    def is_running(self) -> bool:
        """Whether an adjustment is still to come on a known day."""
        market_event = self.market_event
        return market_event.state == MarketEvent.State.OPEN and not (
            market_event.is_postponed or market_event.is_called_off
        )

    @property
    def lacks_cum_price(self) -> bool:
        return WaitCode.CUM_PRICE in self.waits

    @property
    def details(self) -> list[str]:
        """The waits and rejections that no alarm mentions already."""
        said = " ".join(alarm.text for alarm in self.alarms)
        rejections = [
            f"Rejected: {notice.rejection}" for notice in self.notices if notice.is_pending and notice.rejection
        ]
        return [text for texts in self.waits.values() for text in texts if text not in said] + rejections

    @cached_property
    def alarms(self) -> list[Alarm]:
        return [*self._late(), *self._wrong()]

    def _late(self) -> Iterator[Alarm]:
        market_event = self.market_event
        is_overdue = self.is_running and self.now >= market_event.due_at + timedelta(minutes=settings.PRICE_MINUTES)
        submitted = [notice for notice in self.notices if notice.state == Notice.State.SUBMITTED and not notice.lead_id]
        if (
            is_overdue
            and not any(notice.kind == Notice.Kind.FINAL for notice in submitted)
            and (self.waits or (self.notices[-1:] and self.notices[-1].rejection))
        ):
            # A source that disagrees has an alarm of its own.
            texts = [text for code, texts in self.waits.items() if code != WaitCode.SOURCE for text in texts]
            texts = texts or self.waits.get(WaitCode.SOURCE) or ["The final notice was rejected."]
            yield Alarm(f"late:{market_event.due_at.isoformat()}", "Late", " ".join(texts))
        for notice in submitted:
            since = notice.submitted_at or self.now
            if self.now >= since + timedelta(minutes=settings.APPROVAL_MINUTES):
                text = f"The {notice.name} has waited more than {settings.APPROVAL_MINUTES} minutes for approval."
                yield Alarm(f"unapproved:{notice.pk}", "Late", text)

    def _wrong(self) -> Iterator[Alarm]:
        market_event = self.market_event
        for code in _FLAGS:
            for text in self.waits.get(code, ()):
                yield Alarm(f"{code}:{text}:{market_event.applied_id}", "Check", text)
        for task, error in market_event.failures.items():
            yield Alarm(
                f"{task}:{error.partition(':')[0]}", "Failed", f"The task “{task}” is retried until it works. {error}"
            )

    @property
    def time_left(self) -> str:
        market_event = self.market_event
        if not self.is_running:
            return ""
        if self.now < market_event.due_at:
            return f"{_span(market_event.due_at - self.now)} to the close"
        if self.now < market_event.opens_at:
            return f"{_span(market_event.opens_at - self.now)} to the open"
        return f"market opened {_span(self.now - market_event.opens_at)} ago"

    @cached_property
    def step(self) -> NextStep:
        market_event = self.market_event
        steps = (self._remedy(_REMEDIES), *map(_notice_step, self.notices), self._remedy(_AFTER_THE_NOTICES))
        if step := next(filter(None, steps), None):
            return step
        if WaitCode.EARLIER_EVENT in self.waits:
            return NextStep("Wait for the earlier event", APPROVER)
        if self.waits:
            return NextStep("Complete the event", ANALYST, reverse(_EVENT_PAGE, args=[market_event.event_id]))
        if any(notice.state == Notice.State.APPROVED for notice in self.notices):
            return NextStep("Render and publish", EXDATE)
        if self.is_running:
            return NextStep(
                "Calculate the adjustment" if self.now >= market_event.due_at else "Calculate after the cum close",
                EXDATE,
            )
        if market_event.state == MarketEvent.State.OPEN and market_event.event.is_conditional_offer:
            url = reverse("admin:events_event_unconditional", args=[market_event.event_id])
            return NextStep("Give the ex date once the offer is unconditional", ANALYST, url)
        if market_event.state == MarketEvent.State.OPEN:
            return NextStep(
                "Give the ex date once it is known",
                ANALYST,
                reverse("admin:events_event_edit", args=[market_event.event_id]),
            )
        if market_event.state == MarketEvent.State.OUTSIDE:
            return NextStep("Adjust it outside Exdate")
        if market_event.event.new_ex_date:
            return NextStep("Moved")
        return NextStep(
            {"applied": "Done", "not_adjusted": "Not adjusted", "cancelled": "Cancelled"}[market_event.state]
        )

    def _remedy(self, remedies: dict[WaitCode, tuple[str, str]]) -> NextStep | None:
        for code, (text, page) in remedies.items():
            if code in self.waits:
                key = self.market_event.pk if "marketevent" in page else self.market_event.event_id
                return NextStep(text, ANALYST, reverse(page, args=[key]))
        return None


def _notice_step(notice: Notice) -> NextStep | None:
    url = reverse("admin:notices_notice_change", args=[notice.lead_id or notice.pk])
    if notice.state == Notice.State.SUBMITTED:
        together = " together with the notice of the earlier event" if notice.lead_id else ""
        return NextStep(f"Review the {notice.name}{together}", APPROVER, url)
    if notice.state == Notice.State.DRAFT and notice.rejection:
        return NextStep(f"Put the {notice.name} right", ANALYST, url)
    if notice.state == Notice.State.DRAFT and notice.kind != Notice.Kind.FINAL:
        return NextStep(f"Submit the {notice.name}", ANALYST, url, notice)
    return None


def _span(length: timedelta) -> str:
    hours, minutes = divmod(int(length.total_seconds()) // 60, 60)
    if hours >= 48:
        return f"{hours // 24} days"
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


def flags(market_event: MarketEvent) -> list[str]:
    """What has been found wrong with the event since its notices were written."""
    return [wait["message"] for wait in market_event.waiting_for if wait["code"] in _FLAGS]
