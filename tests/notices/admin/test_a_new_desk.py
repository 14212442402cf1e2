import re

from contracts.models import Operator
from events.services.markets import READY_MARKETS, add_ready_market
from tests.support.desk import Desk
from tests.support.reading import page_text


def test_the_home_page_lists_what_is_still_to_set_up_until_it_is_done(desk):
    steps = ("Name the operator", "Add the member firms", "Add a company, and list its series")
    home = desk.home()
    assert [step for step in steps if step not in home] == []
    assert "Add an analyst and an approver" not in home

    desk.save(Operator(id=1, name="Nordmark Clearing"), by=desk.administrator)
    desk.member_user("A")
    desk.list_case("natixis-paris")
    assert "Still to set up" not in desk.home()


def test_an_empty_list_says_who_fills_it_and_offers_no_filter(desk):
    browser = desk.browser(desk.approver)
    text = page_text(browser.get("/admin/events/event/"))
    assert "There are no events yet. An analyst adds them." in text
    assert "Not adjusted" not in text
    assert "Not adjusted" in page_text(browser.get("/admin/events/event/?q=nothing"))


def test_only_a_logo_that_exists_can_be_removed_and_only_by_an_administrator(desk):
    def offers_removal(user):
        return "Remove logo" in page_text(desk.browser(user).get("/admin/contracts/operator/1/change/"))

    desk.save(Operator(id=1, name="Nordmark Clearing"), by=desk.administrator)
    assert not offers_removal(desk.administrator)
    Operator.objects.update(logo=b"a picture")
    assert offers_removal(desk.administrator)
    assert not offers_removal(desk.analyst)


def test_the_company_form_chooses_the_market_if_there_is_only_one(db, monkeypatch):
    def first_choice():
        page = desk.browser(desk.analyst).get("/admin/contracts/company/add/")
        return re.search(r'name="listings-0-market".*?<option[^>]*>([^<]*)', page.text, re.DOTALL)[1]

    monkeypatch.setattr("tests.support.desk.MARKETS", [READY_MARKETS["paris"]])
    desk = Desk()
    assert first_choice() == "Paris (Euronext rules)"
    add_ready_market(ready=READY_MARKETS["eurex"], **desk.acting(desk.administrator))
    assert first_choice() == "Choose…"
