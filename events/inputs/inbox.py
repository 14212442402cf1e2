"""Which items of the inbox wait, and which company and event each is about."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.db.models import Q
from django.utils import timezone

from contracts.models import Company, Constituent, Contract

from ..announcements.comparing import ORDINARY, bare_name, families_of, family_of, same_figures
from ..announcements.reading import Function, StatedEvent
from ..announcements.versions import with_rights_made_whole
from ..calculation.terms import KINDS
from ..calculation.terms_format import keys_of
from ..models import Event, InboxItem
from ..models.announcements import InboxItemQuerySet
from ..models.related_companies import company_with

State = InboxItem.State
# The same terms this close to an event's ex date are that event with another date. Monthly payments lie further apart.
SAME_EVENT_WITHIN = timedelta(days=21)
OPENING = 3_000  # characters
UNDATED_SOURCE_LASTS = timedelta(days=90)


def listed_companies() -> Q:
    """For a query of companies: those whose share a live contract delivers."""
    alone = Contract.objects.filter(retired_on=None, constituents=None).values("company")
    in_baskets = Constituent.objects.on(date.max).filter(contract__retired_on=None).values("company")
    return Q(pk__in=alone) | Q(pk__in=in_baskets)


def _concerns_the_desk(today: date) -> Q:
    listed = Company.objects.filter(listed_companies())
    former = listed.filter(former_identities__isnull=False).values("former_identities__isin")
    is_listed = Q(company__in=listed) | Q(company=None) & (Q(isin__in=listed.values("isin")) | Q(isin__in=former))
    # If contracts on a share are listed later, only its announcements of coming events start to wait.
    is_over = Q(arrived_unlisted=True, day__lt=today)
    return Q(isin="", company=None) | Q(event__isnull=False) | (is_listed & ~is_over)


def _undecided() -> InboxItemQuerySet:
    followed = InboxItem.objects.filter(
        reading__function=Function.CANCEL.value, event__withdrawal__gt="", event__new_ex_date=None
    )
    return InboxItem.objects.latest_versions().filter(state=State.OPEN).exclude(pk__in=followed)


def waiting_items(today: date) -> InboxItemQuerySet:
    return _undecided().filter(_concerns_the_desk(today))


def set_aside_items(today: date) -> InboxItemQuerySet:
    """Those on shares with nothing listed, and those that are no event for a derivatives desk."""
    unlisted = _undecided().exclude(pk__in=waiting_items(today))
    return InboxItem.objects.filter(Q(pk__in=unlisted) | Q(state=State.NO_EVENT))


def company_of(item: InboxItem) -> Company | None:
    return item.company or (company_with(item.isin) if item.isin else None)


def company_named(name: str) -> Company | None:
    """Only a name that fits one company, and fits it whole."""
    wanted = bare_name(name)
    keys = [key for key, own in Company.objects.values_list("pk", "name") if bare_name(own) == wanted]
    return Company.objects.get(pk=keys[0]) if wanted and len(keys) == 1 else None


def company_mentioned(text: str) -> int | None:
    """The key of the one company that the text's opening names. It is only a suggestion: it may be the bidder."""
    words = f" {bare_name(text[:OPENING])} "
    keys = [key for key, name in Company.objects.values_list("pk", "name") if f" {bare_name(name)} " in words]
    return keys[0] if len(keys) == 1 else None


def as_stated(event: Event, currency: str | None = None) -> StatedEvent:
    """The event in a source's form. `currency` is the share's, which an amount without one is in."""
    terms = [
        {"currency": currency, **part} if currency and "currency" in keys_of(KINDS[part["kind"]]) else part
        for part in event.terms
    ]
    return StatedEvent(
        ex_date=event.ex_date, terms=terms, new_name=event.new_name or None, new_isin=event.new_isin or None
    )


def statements_of(items: Sequence[InboxItem]) -> dict[InboxItem, StatedEvent]:
    """What each states, once the halves of a rights issue are put together."""
    return dict(zip(items, with_rights_made_whole([item.stated for item in items]), strict=True))


def earlier_versions(item: InboxItem) -> Iterator[InboxItem]:
    """What it replaces or cancels, the latest first."""
    for earlier in item.replaces.shown().order_by("-pk"):
        yield earlier
        yield from earlier_versions(earlier)


def event_of(item: InboxItem, events: Sequence[Event]) -> Event | None:
    """Among the events of its company, the one that the item is about."""
    own = next((event for event in events if event.pk == item.event_id), None)
    while own and (moved := next((event for event in events if event.moved_from_id == own.pk), None)):
        own = moved
    if own and own.withdrawal and (item.is_cancellation or item.state != State.OPEN):
        return own
    if own and not own.withdrawal and not _was_left_behind(item, own):
        return own
    live = [event for event in events if not event.withdrawal]
    same_day = (event for event in live if item.day and event.ex_date == item.day)
    return next(same_day, None) or next((event for event in live if _is_much_like(item, event)), None)


def _was_left_behind(item: InboxItem, event: Event) -> bool:
    """An ordinary dividend belongs to an event only while they share a day, or the event counts it."""
    is_ordinary = families_of(item.stated.terms) == {ORDINARY}
    return is_ordinary and item.day != event.ex_date and ORDINARY not in families_of(event.terms)


def _is_much_like(item: InboxItem, event: Event) -> bool:
    pairs = [
        (said, entered)
        for said in item.stated.terms or ()
        for entered in event.terms
        if family_of(said) == family_of(entered) != ORDINARY
    ]
    if not pairs:
        return False
    if item.day and event.ex_date:
        return abs(item.day - event.ex_date) <= SAME_EVENT_WITHIN and any(same_figures(*pair) for pair in pairs)
    if item.day:
        return item.day >= event.announced_on
    received = timezone.localdate(item.announcement.received_at)
    return event.announced_on <= received + UNDATED_SOURCE_LASTS and (event.ex_date or date.max) >= received


def items_on(event: Event) -> list[InboxItem]:
    """The latest version of each source on the event, dismissed or not."""
    wanted = InboxItem.objects.about(event.company).latest_versions().exclude(state__in=(State.REPEAT, State.NO_EVENT))
    items = list(wanted.shown())
    events = list(event.company.events.all()) if items else []
    return [item for item in items if event_of(item, events) == event]
