"""The Atom feed of notices and the iCalendar feed of ex dates. A secret in the address stands in for the login."""

import hashlib
import re
from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlsplit

import icalendar
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.cache import get_conditional_response
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape
from django.utils.translation import gettext as _

from contracts.models import Operator, User
from contracts.queries.calendars import ONE_DAY

from ..models import Notice

ENTRIES = 100
CALENDAR_LOOKS_BACK = timedelta(days=90)
_PRIVATE = {"Cache-Control": "private, no-cache", "Referrer-Policy": "no-referrer"}
_NEVER = datetime(1970, 1, 1, tzinfo=UTC)
_UTC = (
    "BEGIN:VTIMEZONE\nTZID:UTC\nBEGIN:STANDARD\nDTSTART:19700101T000000\nTZOFFSETFROM:+0000\nTZOFFSETTO:+0000\n"
    "END:STANDARD\nEND:VTIMEZONE\n"
)


def _owner(key: str) -> User:
    user = User.objects.filter(feed_key__key=key).first()
    if not (user and user.may_use_portal):
        raise Http404
    return user


def _plain(text: str) -> str:
    """Neither format can hold a control character."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _address(name: str, key: int | str) -> str:
    return settings.BASE_URL + reverse(name, args=[key])


def _answer(request: HttpRequest, content: bytes, content_type: str) -> HttpResponse:
    response = HttpResponse(content, content_type=content_type, headers=_PRIVATE)
    response["ETag"] = etag = f'"{hashlib.sha256(content).hexdigest()}"'
    return get_conditional_response(request, etag=etag, response=response) or response


class _Feed(Atom1Feed):
    def latest_post_date(self) -> datetime:
        """Django gives an empty feed the present time, which would change its ETag at every look."""
        return super().latest_post_date() if self.items else _NEVER


def atom(request: HttpRequest, key: str) -> HttpResponse:
    user, operator = _owner(key), Operator.current()
    with translation.override(user.language):
        feed = _Feed(
            f"{operator}: {_('Notices')}",
            settings.BASE_URL + reverse("notices"),
            "",
            language=user.language,
            author_name=str(operator),
            feed_url=_address("atom", key),
        )
        for notice in Notice.objects.public().select_related("revision").order_by("-published_at", "-id")[:ENTRIES]:
            address = _address("notice", notice.pk)
            feed.add_item(
                title=_plain(f"{notice.get_kind_display()} {notice.number}: {notice.company_name}"),
                link=address,
                unique_id=address,
                description=escape(_plain(notice.gist["lead"])),  # readers take a summary as HTML
                pubdate=notice.published_at,
                updateddate=notice.published_at,
            )
    return _answer(request, feed.writeString("utf-8").encode(), feed.content_type)


def ical(request: HttpRequest, key: str) -> HttpResponse:
    """An event keeps its id when its ex date moves, so a calendar moves the entry."""
    user, operator = _owner(key), Operator.current()
    calendar = icalendar.Calendar(version="2.0", prodid="-//Exdate//Ex dates//EN")
    with translation.override(user.language):
        # The library escapes only the properties that it knows to be text.
        calendar.add("x-wr-calname", icalendar.vText(f"{operator}: {_('Ex dates')}"))
        for notice, day in _last_word_on_each_event(timezone.localdate() - CALENDAR_LOOKS_BACK):
            calendar.add_component(_entry(notice, day))
    if not calendar.subcomponents:  # RFC 5545 asks for at least one component
        calendar.add_component(icalendar.Timezone.from_ical(_UTC))
    return _answer(request, calendar.to_ical(), "text/calendar; charset=utf-8")


def _last_word_on_each_event(first_day: date) -> list[tuple[Notice, date]]:
    """Its newest notice, and the last ex date that members were given. A postponement gives none."""
    dated = Notice.objects.public().filter(ex_date__gte=first_day)
    notices = Notice.objects.public().filter(market_event__in=dated.values("market_event"))
    newest, days = {}, {}
    for notice in notices.select_related("market_event__market", "revision").order_by("published_at", "id"):
        newest[notice.market_event_id] = notice
        if notice.ex_date:
            days[notice.market_event_id] = notice.ex_date
    return sorted(((notice, days[key]) for key, notice in newest.items()), key=lambda pair: (pair[1], pair[0].pk))


def _entry(notice: Notice, day: date) -> icalendar.Event:
    entry = icalendar.Event()
    properties = {
        "uid": f"event-{notice.market_event_id}@{urlsplit(settings.BASE_URL).hostname}",
        "sequence": notice.pk,
        "dtstamp": notice.published_at,
        "dtstart": day,
        "dtend": day + ONE_DAY,
        "summary": _plain(f"{notice.company_name}: {notice.action} ({notice.market_event.market})"),
        "url": _address("event", notice.market_event.event_id),
        "status": _status(notice),
        "transp": "TRANSPARENT",
    }
    for name, value in properties.items():
        entry.add(name, value)
    return entry


def _status(notice: Notice) -> str:
    """A final notice cannot be approved before the event's condition is met."""
    if notice.calls_off or notice.ex_date is None:
        return "CANCELLED"
    return "TENTATIVE" if notice.current.announced["condition"] and not notice.has_figures else "CONFIRMED"
