"""Messages on Natixis, whose event of 22 May 2015 pays 0.20 ordinary and 0.14 special."""

from html.parser import HTMLParser
from itertools import count

import pytest
import time_machine
from django.urls import reverse

from events.inputs.inbox import set_aside_items, waiting_items
from events.services.inbox import dismiss_item, receive_announcement
from tests.notices.api.conftest import analyst, caller  # noqa: F401
from tests.support.reading import page_text
from tests.support.stages import staged

NATIXIS, RIGHT = "FR0000120685", "FR0000131104"
_SERIAL = count(1)


def message(
    code, details="", option="", *, function="NEWM", reference="SP15", isin=NATIXIS, sender="TESTNL20", general=""
):
    lines = [
        f"{{1:F01{sender}AXXX0000000000}}{{2:I564TESTBE20XXXXN}}{{4:",
        f":16R:GENL\n:20C::CORP//{reference}\n:20C::SEME//M{next(_SERIAL)}\n:23G:{function}\n:22F::CAEV//{code}",
        general,
        f":16S:GENL\n:16R:USECU\n:35B:ISIN {isin}\n:16S:USECU",
        details and f":16R:CADETL\n{details}\n:16S:CADETL",
        option and f":16R:CAOPTN\n:13A::CAON//001\n{option}\n:16S:CAOPTN",
        "-}",
    ]
    return "\n".join(filter(None, lines))


def dividend(amount="0,14", kind="SPEC", day="20150522", **more):
    cash = f":22F::CAOP//CASH\n:16R:CASHMOVE\n:22H::CRDB//CRED\n:92F::GRSS//EUR{amount}\n:16S:CASHMOVE"
    return message("DVCA", f":98A::XDTE//{day}\n:22F::DIVI//{kind}", cash, **more)


def regular(amount="0,2", **more):
    return dividend(amount, "REGR", reference="RG15", **more)


class FormAsShown(HTMLParser):
    """What a browser would post from the event form if nobody touched it."""

    def __init__(self, response):
        super().__init__()
        self.values, self._is_inside, self._select = {}, False, None
        self.feed(response.content.decode())

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form":
            self._is_inside = "enctype" in given
        elif not self._is_inside:
            return
        elif tag == "input" and given.get("type") not in ("file", "checkbox"):
            self.values[given["name"]] = given.get("value", "")
        elif tag == "select":
            self._select = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self._select] = given["value"]


class Inbox:
    def __init__(self, desk):
        self.desk, self.client = desk, desk.browser(desk.analyst)

    def receive(self, text, name="message.fin"):
        content = text if isinstance(text, bytes) else text.encode()
        return receive_announcement(content=content, name=name, **self.desk.acting())[0].items.first()

    def waiting(self):
        return list(waiting_items(self.desk.now.date()))

    def aside(self):
        return list(set_aside_items(self.desk.now.date()))

    def dismiss(self, item, reason="The custodian confirms its slip", by=None):
        dismiss_item(item=item, reason=reason, **self.desk.acting(by))

    def url(self, item, page="change"):
        return reverse(f"admin:events_inboxitem_{page}", args=[item.pk])

    def get(self, url):
        with time_machine.travel(self.desk.now, tick=False):
            return self.client.get(url)

    def post(self, url, data):
        with time_machine.travel(self.desk.now, tick=False):
            return self.client.post(url, data, follow=True)

    def text(self, item):
        return page_text(self.get(self.url(item)))

    def form(self, item):
        return FormAsShown(self.get(self.url(item))).values

    def accept(self, item, **typed):
        return self.post(self.url(item), self.form(item) | {"submit": ""} | typed)


@pytest.fixture
def natixis(desk):
    return staged("natixis", "desk", lambda: desk.list_case("natixis-paris"), desk)


@pytest.fixture
def inbox(desk):
    return Inbox(desk)
