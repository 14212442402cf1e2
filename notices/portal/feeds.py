"""The Atom feed of notices and the iCalendar feed of ex dates. A secret in the address stands in for the login."""

import re
from datetime import timedelta
from urllib.parse import urlsplit

import icalendar
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape
from django.utils.translation import gettext as _

from contracts.models import Operator, User
from contracts.queries.calendars import ONE_DAY

from ..models import Notice
from .home import latest_on_each_event

ENTRIES = 100
CALENDAR_LOOKS_BACK = timedelta(days=90)
_PRIVATE = {"Cache-Control": "private, no-cache", "Referrer-Policy": "no-referrer"}


def _owner(key: str) -> User:
    user = User.objects.filter(feed_key__key=key).first()
    if not (user and user.may_use_portal):
        raise Http404
    return user


def _plain(text: str) -> str:
    """Neither format can hold a control character."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _address(name: str, key: int) -> str:
    return settings.BASE_URL + reverse(name, args=[key])


def atom(request: HttpRequest, key: str) -> HttpResponse:
    user, operator = _owner(key), Operator.current()
    with translation.override(user.language):
        title = f"{operator}: {_('Notices')}"
        feed = Atom1Feed(
            title, settings.BASE_URL + reverse("notices"), "", language=user.language, author_name=operator.name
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
    return HttpResponse(feed.writeString("utf-8"), content_type=feed.content_type, headers=_PRIVATE)


def ical(request: HttpRequest, key: str) -> HttpResponse:
    """An event keeps its id when its ex date moves, so a calendar moves the entry."""
    user, operator = _owner(key), Operator.current()
    calendar = icalendar.Calendar(version="2.0", prodid="-//Exdate//Ex dates//EN")
    with translation.override(user.language):
        # The library escapes only the properties that it knows to be text.
        calendar.add("x-wr-calname", icalendar.vText(f"{operator}: {_('Ex dates')}"))
        for notice in latest_on_each_event(timezone.localdate() - CALENDAR_LOOKS_BACK):
            assert notice.ex_date is not None
            entry = icalendar.Event()
            properties = {
                "uid": f"event-{notice.market_event_id}@{urlsplit(settings.BASE_URL).hostname}",
                "sequence": notice.pk,
                "dtstamp": notice.published_at,
                "dtstart": notice.ex_date,
                "dtend": notice.ex_date + ONE_DAY,
                "summary": _plain(f"{notice.company_name}: {notice.action} ({notice.market_event.market})"),
                "url": _address("event", notice.market_event.event_id),
                "status": "CANCELLED" if notice.calls_off else "CONFIRMED",
                "transp": "TRANSPARENT",
            }
            for name, value in properties.items():
                entry.add(name, value)
            calendar.add_component(entry)
    return HttpResponse(calendar.to_ical(), content_type="text/calendar; charset=utf-8", headers=_PRIVATE)
