"""An item of the inbox as a page shows it: where it stands, what it says, and the words that say so."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.text import capfirst

from events.announcements.facts import ChangedFact, changed_facts, facts_of, phrase_of
from events.announcements.marking import Piece, pieces_of
from events.checks.sources import Verdict, verdicts_on
from events.inputs.inbox import as_stated, earlier_versions
from events.models import Event, InboxItem, MarketEvent

State = InboxItem.State


class Tag(NamedTuple):
    text: str
    style: str = ""


@dataclass
class ShownItem:
    item: InboxItem
    verdict: Verdict | None = None
    is_set_aside: bool = False

    @cached_property
    def pieces(self) -> list[Piece]:
        return pieces_of(self.item.announcement.text, self.item.stated)

    @property
    def is_message(self) -> bool:
        return self.item.announcement.format.lower().startswith(("mt", "seev"))

    @property
    def facts(self) -> dict[str, str]:
        return facts_of(self.item.stated)

    @property
    def gist(self) -> str:
        item = self.item
        if item.announcement.problem:
            return "Could not be read"
        if item.is_cancellation:
            return "Cancellation"
        if item.stated.terms:
            return str(capfirst(phrase_of(item.stated.terms)))
        return "Narrative" if item.stated.narrative else "No terms found"

    @cached_property
    def earlier(self) -> list[InboxItem]:
        return list(earlier_versions(self.item))

    @property
    def difference(self) -> list[ChangedFact]:
        """From the version that it replaces."""
        has_terms = self.earlier and not self.item.is_cancellation
        return changed_facts(self.earlier[0].stated, self.item.stated) if has_terms else []

    @property
    def standing(self) -> Tag:
        item = self.item
        if item.is_replaced:
            return Tag("Cancelled" if item.replaced_by and item.replaced_by.is_cancellation else "Replaced")
        if self.is_set_aside or item.state == State.NO_EVENT:
            return Tag("Set aside")
        if item.state == State.OPEN and item.is_cancellation and item.event and item.event.withdrawal:
            return Tag("Withdrawn", "published")
        tags = {State.OPEN: Tag("Waiting", "submitted"), State.ACCEPTED: Tag("Accepted", "published")}
        return tags.get(State(item.state), Tag(item.get_state_display()))

    @property
    def outcome(self) -> Tag | None:
        if self.verdict is None or self.verdict.is_dismissed:
            return None
        if self.verdict.objection:
            return Tag("Disagrees", "bad")
        return Tag("Agrees", "published") if self.verdict.comparison.agreed else None

    @property
    def can_be_dismissed(self) -> bool:
        return self.item.state in (State.OPEN, State.ACCEPTED) and not self.item.is_replaced


def sources_of(event: Event, market_event: MarketEvent | None = None) -> list[ShownItem]:
    """Those that disagree come first."""
    verdicts = sorted(verdicts_on(event, market_event), key=lambda one: (one.is_dismissed, not one.objection))
    return [ShownItem(verdict.item, verdict) for verdict in verdicts]


def sources_panel(event: Event, market_event: MarketEvent | None) -> dict[str, Any]:
    """The context of `desk/parts/sources.html`."""
    if not (sources := sources_of(event, market_event)):
        return {}
    return {
        "sources": sources,
        "entered": facts_of(as_stated(event, market_event.listing().currency if market_event else None)),
    }
