"""Filing a stated event among those that came before it. Callers hold the company's lock."""

from datetime import datetime

from django.db.models import Q

from contracts.models import Company
from contracts.services import audit
from contracts.services.access import announce_change

from ..announcements import versions
from ..announcements.comparing import families_of
from ..announcements.messages.joining import are_one_rights_issue
from ..announcements.reading import StatedEvent
from ..inputs.inbox import company_named, company_of, event_of, listed_companies
from ..models import InboxItem

State = InboxItem.State


def file_item(item: InboxItem, now: datetime) -> None:
    """Save a new item as a repeat, as the successor of others, or as something of its own."""
    stated = item.stated
    item.reference, item.isin = (stated.reference or "")[:100], (stated.isin or "")[:12]
    item.day = stated.ex_date or stated.effective_date
    if stated.rights and versions.is_exercise(stated):
        item.isin, item.day = stated.rights["share_isin"] or item.isin, None
    if not stated.isin and stated.company:
        item.company = company_named(stated.company)
    known = _known(item) if item.reading else []
    thread = [other for other in known if versions.same_thread(stated, other.stated)]
    current = [other for other in known if not other.is_replaced and other.state != State.DISMISSED]
    item.repeats = next((other for other in known if _repeats(item, other)), None)
    item.replaced_by = next(
        (other for other in thread if other in current and versions.was_overtaken(stated, other.stated)), None
    )
    replaced = [other for other in thread if other in current and versions.supersedes(stated, other.stated)]
    if not thread:
        replaced = [other for other in current if versions.amends(stated, other.stated)]
    if item.repeats:
        item.state, item.replaced_by = State.REPEAT, None
    if item.repeats or item.replaced_by:
        replaced = []
    first_halves = [other for other in current if _is_first_half(other.stated, stated)]
    namesakes = [other for other in current if versions.same_official_event(stated, other.stated)]
    if relative := next(iter([*first_halves, *replaced, *thread, *namesakes]), None):
        _follow(item, relative)
    if not item.repeats and _is_no_event(stated, [*replaced, *thread]):
        item.state = State.NO_EVENT
    company = company_of(item)
    item.event = event_of(item, list(company.events.all())) if company else None
    item.arrived_unlisted = bool(item.isin) and not (company and is_listed(company))
    item.save()
    InboxItem.objects.filter(pk__in=[other.pk for other in replaced]).update(replaced_by=item)
    second_halves = [other.pk for other in known if _is_first_half(stated, other.stated) and not item.repeats]
    place = {name: getattr(item, name) for name in ("isin", "day", "event", "arrived_unlisted")}
    InboxItem.objects.filter(pk__in=second_halves).update(**place)
    _note(item, replaced, company, now)


def is_listed(company: Company) -> bool:
    return Company.objects.filter(listed_companies(), pk=company.pk).exists()


def _known(item: InboxItem) -> list[InboxItem]:
    """What it could be related to, the latest first."""
    references = list(filter(None, (item.reference, *item.stated.linked_references)))
    related = Q(reference__in=references) | Q(isin=item.isin, day=item.day)
    if item.stated.official_reference:
        related |= Q(reading__official_reference=item.stated.official_reference)
    if "rights_issue" in families_of(item.stated.terms):  # its halves come under two ISINs
        related |= Q(reading__terms__0__kind="rights_issue")
    found = InboxItem.objects.filter(related, reading__isnull=False).exclude(state=State.REPEAT)
    return list(found.shown().order_by("-pk"))


def _is_first_half(one: StatedEvent, exercise: StatedEvent) -> bool:
    """Whether `one` distributes the rights of `exercise`, or is that whole rights issue, joined from one file."""
    is_whole = not one.rights and "rights_issue" in families_of(one.terms) and versions.is_linked(one, exercise)
    return versions.is_exercise(exercise) and (is_whole or are_one_rights_issue(one, exercise))


def _repeats(item: InboxItem, other: InboxItem) -> bool:
    if not versions.says_the_same(item.stated, other.stated):
        return False
    if versions.same_thread(item.stated, other.stated):
        # A replacement that goes back to earlier terms is news. A first version that comes again is not.
        return not other.is_replaced or not versions.supersedes(item.stated, other.stated)
    same_share = (item.stated.isin, item.stated.company) == (other.stated.isin, other.stated.company)
    return same_share and not item.reference and item.announcement.text.split() == other.announcement.text.split()


def _follow(item: InboxItem, relative: InboxItem) -> None:
    item.isin, item.event = relative.isin or item.isin, relative.event
    item.company = item.company or relative.company
    if item.is_cancellation or versions.is_remark(item.stated) or versions.is_exercise(item.stated):
        item.day = item.day or relative.day


def _is_no_event(stated: StatedEvent, relatives: list[InboxItem]) -> bool:
    if relatives:
        return all(other.state == State.NO_EVENT for other in relatives) and not (stated.terms or stated.questions)
    return stated.terms == [] and not stated.questions


def _note(item: InboxItem, replaced: list[InboxItem], company: Company | None, now: datetime) -> None:
    summary = f"Filed {item}"
    if item.repeats:
        summary += ", which repeats what was known"
    elif replaced:
        summary += f", which {'cancels' if item.is_cancellation else 'replaces'} an earlier version"
    after = {"announcement": item.announcement_id, "state": item.state, "replaces": [other.pk for other in replaced]}
    key = company.pk if company else None
    audit.record(
        actor=None, now=now, action="filed", subject=item.subject, summary=summary, company_id=key, after=after
    )
    if key and not item.repeats:
        announce_change([key])
