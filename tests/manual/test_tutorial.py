"""Plays docs/tutorial.md as written: what is bold is chosen, tables are typed in, and quotes must be on the page."""

import re
from decimal import Decimal

import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile

from events.models import MarketEvent
from notices.models import CashEntry, Notice
from tests.operations import manual
from tests.support.visitor import Visitor

PAGE = manual.page("tutorial.md")
STEP = re.compile(
    r"Log in as `(?P<login>\w+)`|\*\*(?P<choose>[^*]+)\*\*|(?P<tick>Tick each warning)|^> (?P<quote>.+)"
    r"|^\| Field \| Value \|\n.*\n(?P<fields>(?:\|.*\n)+)",
    re.MULTILINE,
)
# On the screen, these boxes stand in a table. Their labels name the series in full.
SERIES = {"the call": "LU1 2024-12-20 C 50.00", "the put": "LU1 2024-12-20 P 50.00"}


def rows(table):
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in table.splitlines()]


def fill(visitor, table):
    for label, value in rows(table):
        if label == "File":
            value = SimpleUploadedFile(value, re.search(r"```csv\n(.*?)```", PAGE, re.DOTALL)[1].encode())
        visitor.fill(re.sub("|".join(SERIES), lambda found: SERIES[found[0]], label), value)


def let_the_worker_catch_up(desk):
    for notice in Notice.objects.filter(state=Notice.State.APPROVED):
        desk.publish(notice)
    for market_event in MarketEvent.objects.all():
        desk.advance(market_event)


def on_paper():
    table = re.search(r"\| Figure \| Working \| Result \|\n.*\n((?:\|.*\n)+)", PAGE)[1]
    return rows(table.replace("−", "-").replace("×", "*"))


def test_the_tutorials_sums_are_right():
    for _figure, working, result in on_paper():
        exact = eval(re.sub(r"[\d.]+", r"Decimal('\g<0>')", working))
        assert exact.quantize(Decimal(result)) == Decimal(result)


def test_the_tutorial_leads_from_the_announcement_to_the_members_cash_even_on_a_sunday_night(desk):
    desk.at("2027-03-07 03:00")
    users = {"analyst": desk.analyst, "approver": desk.approver, "member": desk.member_user("ALPHA")}
    desk.member_user("BETA")
    with time_machine.travel(desk.now, tick=False):
        for step in STEP.finditer(PAGE):
            if step["login"]:
                let_the_worker_catch_up(desk)
                user = users[step["login"]]
                visitor = Visitor(desk.browser(user), "/admin/" if user.is_staff else "/")
            elif step["choose"]:
                visitor.choose(step["choose"])
            elif step["tick"]:
                visitor.tick_all("acknowledged")
            elif step["fields"]:
                fill(visitor, step["fields"])
            else:
                assert step["quote"] in visitor.text

    cash = Decimal(on_paper()[-1][-1])
    booked = CashEntry.objects.values_list("member__code", "amount", "value_date")
    assert {(firm, amount, str(day)) for firm, amount, day in booked} == {
        ("ALPHA", cash, "2027-03-08"),
        ("BETA", -cash, "2027-03-08"),
    }
