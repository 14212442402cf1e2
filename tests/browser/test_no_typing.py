"""From a custodian's message to the final notice. The site runs in the test's process, so that days can pass."""

from datetime import time, timedelta
from types import SimpleNamespace

import pytest
import time_machine
from django.db import connection
from playwright.sync_api import expect

from config.environment.sources import SourceBounds
from notices.models import Notice
from tests.notices.sources.conftest import Feed
from tests.support import queue
from tests.support.chains import chain
from tests.support.servers import ROOT

ISIN, CUM_DAY = "NL0009990019", "2027-05-07"
CHAIN = chain("24.60", CUM_DAY, dividends=(), strikes=range(22, 28), expiries=("2027-05-21", "2027-06-18"))
SETTLEMENTS = "contract,expiry,type,strike,settlement price,open interest\n" + "".join(
    f"{contract['code']},{row['expiry']},{row.get('type', '')},{row.get('strike', '')},"
    f"{row['settlement_price']},{row['open_interest']}\n"
    for contract in CHAIN
    for row in contract["series"]
)


@pytest.fixture
def site(committing, live_server, monkeypatch):
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright runs an event loop in the test's thread
    return SimpleNamespace(url=live_server.url)


@pytest.fixture(autouse=True)
def closing_the_connection(log_in):
    """Django keeps a connection of its own for as long as Playwright's loop runs."""
    yield
    connection.close()


@pytest.fixture
def password_of():
    return lambda role: "secret"


def test_a_message_and_the_evenings_files_lead_to_the_final_notice_with_no_figure_typed(
    site, desk, log_in, settings, tmp_path
):
    settings.SOURCES = SourceBounds([tmp_path], None, 20)
    feed = Feed(desk, tmp_path)
    for kind, by in (("announcements", None), ("closes", time(18)), ("settlements", time(18))):
        feed.set_up(at="2027-05-07 09:00", name=kind.title(), kind=kind, pattern=f"{kind}*", expected_by=by)
    listing = desk.at("2027-05-07 09:30").listing("PAR", "Example Holding NV", ISIN)
    for contract in CHAIN:
        desk.contract(listing, **contract)
    desk.close(listing, "2027-05-06", "24.35")

    def sweep_twice():
        for _ in range(2):
            desk.now += timedelta(seconds=30)
            queue.sweep(desk.now)
        clock.move_to(desk.now)

    with time_machine.travel(desk.at("2027-05-07 10:00").now) as clock:
        feed.write("announcements.fin", (ROOT / "tests/files/messages/mt564-special-2-repl.fin").read_bytes())
        sweep_twice()
        analyst = log_in("analyst")
        analyst.get_by_role("link", name="Example Holding NV").click()
        analyst.get_by_role("button", name="Accept, and submit its notices").click()
        expect(analyst.locator(".messagelist")).to_be_visible()
        analyst.close()

        approver = log_in("approver")
        approver.get_by_role("link", name="Review", exact=True).click()
        approver.get_by_role("button", name="Approve revision 1").click()
        expect(approver.locator(".messagelist")).to_contain_text("is approved")
        approver.close()

        desk.at(f"{CUM_DAY} 17:45")
        feed.write("closes.csv", f"isin,date,close\n{ISIN},{CUM_DAY},24.60\n")
        feed.write("settlements_20270507.csv", SETTLEMENTS)
        sweep_twice()
        approver = log_in("approver")
        approver.get_by_role("link", name="Review", exact=True).click()
        expect(approver.locator(".key-figures").first).to_contain_text("0.92886179")  # (24.60 - 1.75) / 24.60
        approver.get_by_role("button", name="Approve revision 1").click()
        expect(approver.locator(".messagelist")).to_contain_text("is approved")
        sweep_twice()

    assert dict(Notice.objects.values_list("kind", "state")) == {"first": "published", "final": "published"}
    assert desk.terms("C24 05") == "22.29 x 108 v0"
