"""Holding an event against the announcements in the inbox."""

from collections.abc import Iterator
from typing import NamedTuple

from ..announcements.comparing import Comparison, companions_of, compare, families_of
from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..inputs.inbox import as_stated, items_on, statements_of
from ..inputs.inbox_cases import cancelled_families, cancels_only_a_double
from ..models import Event, InboxItem, MarketEvent
from .waits import Wait, WaitCode


class Verdict(NamedTuple):
    item: InboxItem
    comparison: Comparison

    @property
    def is_dismissed(self) -> bool:
        return self.item.state == InboxItem.State.DISMISSED

    @property
    def objection(self) -> str:
        return f"{self.item} {'; it '.join(self.comparison.differences)}." if self.comparison.differences else ""


def verdicts_on(event: Event, market_event: MarketEvent | None = None) -> list[Verdict]:
    """The event's own terms count. A market that departs from them has done so on purpose, and says why."""
    if not (items := items_on(event)):
        return []
    market_event = market_event or event.markets.first()
    entered = as_stated(event, market_event.listing().currency if market_event else None)
    standing = statements_of([item for item in items if item.state != InboxItem.State.DISMISSED])
    verdicts = []
    for item in items:
        stated = standing.get(item, item.stated)
        if item.is_cancellation and cancels_only_a_double(item, standing.values(), entered):
            verdicts.append(Verdict(item, Comparison()))
        elif item.is_cancellation:
            verdicts.append(Verdict(item, _of_a_cancellation(item, event)))
        else:
            verdicts.append(Verdict(item, compare(stated, entered, companions_of(stated, standing.values()))))
    return verdicts


def _of_a_cancellation(item: InboxItem, event: Event) -> Comparison:
    cancelled, present = cancelled_families(item), families_of(event.terms)
    if event.withdrawal or (cancelled and not cancelled & present):
        return Comparison()
    what = "one of its parts, which the event still has" if present - cancelled and cancelled else "the event"
    return Comparison(differences=[f"cancels {what}"])


def check_sources(market_event: MarketEvent) -> Iterator[Finding]:
    """Nothing at all for an event that no announcement is about."""
    standing = [verdict for verdict in verdicts_on(market_event.event, market_event) if not verdict.is_dismissed]
    if objections := [verdict.objection for verdict in standing if verdict.objection]:
        yield Finding(Topic.SOURCES, Outcome.FAILED, " ".join(objections))
    by_subject: dict[str, list[str]] = {}
    for item, comparison in standing:
        if comparison.agreed and not comparison.differences:
            by_subject.setdefault(_listed(comparison.agreed), []).append(str(item))
    for subject, names in by_subject.items():
        message = f"{_listed(names)} agree{'s' if len(names) == 1 else ''} with the event on {subject}."
        yield Finding(Topic.SOURCES, Outcome.AGREED, message)
    for item, comparison in standing:
        if comparison.unchecked:
            message = f"{item} has no figure that can be held against the event's for {_listed(comparison.unchecked)}."
            yield Finding(Topic.SOURCES, Outcome.UNCHECKED, message)


def disagreeing_sources(market_event: MarketEvent) -> Iterator[Wait]:
    for verdict in verdicts_on(market_event.event, market_event):
        if verdict.objection and not verdict.is_dismissed:
            yield Wait(WaitCode.SOURCE, verdict.objection)


def _listed(words: list[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last
