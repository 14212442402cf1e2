from contracts.models import Operator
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
