"""The items that the analyst decides on together, and the event that they propose."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from contracts.models import Company

from ..announcements.comparing import ORDINARY, PAYOUT, families_of, family_of, same_total, shares_per_old
from ..announcements.facts import ChangedFact, changed_facts
from ..announcements.joining import Joined, Voice, join
from ..announcements.reading import Function, Question, StatedEvent
from ..announcements.versions import are_two_events, go_together, same_official_event
from ..models import Event, InboxItem
from .inbox import as_stated, company_of, earlier_versions, event_of, statements_of, waiting_items

State = InboxItem.State


@dataclass
class Case:
    """What has come in about one share and day."""

    company: Company | None
    event: Event | None
    items: list[InboxItem]

    @property
    def open(self) -> list[InboxItem]:
        return [item for item in self.items if item.state == State.OPEN]

    @property
    def dismissed(self) -> list[InboxItem]:
        return [item for item in self.items if item.state == State.DISMISSED]

    @property
    def cancellations(self) -> list[InboxItem]:
        return [item for item in self.open if item.is_cancellation]

    @property
    def version(self) -> str:
        """Changes when an item joins or leaves, or someone enters the event."""
        return "-".join(map(str, (self.event.pk if self.event else 0, *(item.pk for item in self.open))))

    @cached_property
    def entered(self) -> StatedEvent | None:
        if self.event is None:
            return None
        currencies = set(self.event.company.listings.values_list("currency", flat=True))
        return as_stated(self.event, currencies.pop() if len(currencies) == 1 else None)

    @cached_property
    def statements(self) -> dict[InboxItem, StatedEvent]:
        return statements_of([item for item in self.items if item.state != State.DISMISSED])

    @property
    def questions(self) -> list[tuple[StatedEvent, Question]]:
        """The questions that reading the open items raised, each with its statement."""
        return [(self.statements[item], question) for item in self.open for question in self.statements[item].questions]

    @cached_property
    def joined(self) -> Joined:
        standing = [item for item in self.statements if not item.is_cancellation]
        voices = [Voice(str(item), self.statements[item], item.state == State.ACCEPTED) for item in standing]
        still_stated = families_of(part for item in standing for part in item.stated.terms or ())
        dropped: set[str] = set()
        for item in self.open:
            if item.is_cancellation:
                if self.entered and cancels_only_a_double(item, self.statements.values(), self.entered):
                    continue
                dropped |= cancelled_families(item) or families_of(self.event.terms if self.event else None)
            elif item.stated.terms is not None:
                dropped |= _stated_before(item) - still_stated
        return join(voices, self.entered, sorted(dropped) if self.event else ())

    @property
    def is_called_off(self) -> bool:
        """Whether a cancellation leaves nothing that would be adjusted for."""
        return bool(self.cancellations) and not families_of(self.joined.event.terms) - {ORDINARY}

    @property
    def changes(self) -> list[ChangedFact]:
        """What accepting would change in the event that is there."""
        return changed_facts(self.entered, self.joined.event) if self.entered else []

    def proposed(self, today: date) -> Event:
        """The event as the sources would have it. It is not saved, and may lack figures."""
        stated = self.joined.event
        if self.event:
            event = Event.objects.get(pk=self.event.pk)
            # A part that stays is kept as it was stored, so that agreement changes nothing.
            stored = list(zip((self.entered and self.entered.terms) or (), event.terms, strict=True))
            event.terms = [next((own for shown, own in stored if shown == part), part) for part in stated.terms or ()]
        else:
            days = (today, stated.ex_date, *(item.stated.announced_on for item in self.open))
            event = Event(announced_on=min(filter(None, days)), terms=stated.terms or [])
            if self.company:
                event.company = self.company
        event.ex_date, event.new_name, event.new_isin = stated.ex_date, stated.new_name or "", stated.new_isin or ""
        return event


def _stated_before(item: InboxItem) -> set[str]:
    return families_of(part for earlier in earlier_versions(item) for part in earlier.stated.terms or ())


def cancelled_families(cancellation: InboxItem) -> set[str]:
    """Empty if neither it nor an earlier message says what is cancelled."""
    return families_of(cancellation.stated.terms) or _stated_before(cancellation) or _stated_by_others(cancellation)


def cancels_only_a_double(cancellation: InboxItem, standing: Iterable[StatedEvent], entered: StatedEvent) -> bool:
    """Whether the event pays exactly what the same sender still states under other references."""
    cancelled = cancelled_families(cancellation)
    if cancelled not in ({ORDINARY}, {PAYOUT}):
        return False
    others = [
        one for one in standing if one.function is not Function.CANCEL and are_two_events(cancellation.stated, one)
    ]
    left = [part for other in others for part in other.terms or () if family_of(part) in cancelled]
    paid = [part for part in entered.terms or () if family_of(part) in cancelled]
    return same_total(left, paid, shares_per_old(entered.terms or ()))


def _stated_by_others(item: InboxItem) -> set[str]:
    """The families of parts that other items state under the same official reference."""
    if not item.stated.official_reference:
        return set()
    others = InboxItem.objects.standing().filter(isin=item.isin).shown()
    namesakes = [other.stated for other in others if same_official_event(item.stated, other.stated)]
    return families_of(part for stated in namesakes for part in stated.terms or ())


def case_of(item: InboxItem, *, apart: bool = False) -> Case:
    """With `apart`, the item is taken for an event of its own, however much it is like one on another day."""
    company = company_of(item)
    if company is None:
        return Case(None, None, [item])
    events = [event for event in company.events.all() if not apart or (item.day and event.ex_date == item.day)]
    others = InboxItem.objects.about(company).latest_versions().exclude(state__in=(State.REPEAT, State.NO_EVENT))
    about = {other: event_of(other, events) for other in (item, *others.exclude(pk=item.pk).shown())}
    near = [
        other
        for other in about
        if other == item or (item.day and other.day == item.day) or go_together(item.stated, other.stated)
    ]
    # What was accepted into an event that is now withdrawn has no say in a new one.
    live = (event for other in near if (event := about[other]) and not event.withdrawal)
    event = about[item] or next(live, None)
    items = [other for other, own in about.items() if (own == event if own else other in near)]
    return Case(company, event, sorted(items, key=lambda one: one.pk))


def waiting_cases(today: date, most: int) -> list[Case]:
    """The soonest first, and then those without a day."""
    items = sorted(waiting_items(today).shown(), key=lambda item: (item.day or date.max, item.pk))
    cases: list[Case] = []
    for item in items:
        if len(cases) < most and not any(item in case.items for case in cases):
            cases.append(case_of(item))
    return cases
