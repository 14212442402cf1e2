"""Pages that have nothing, or nothing current, to show."""

from notices.services.changes import postpone_event, rule_ordinary
from tests.support.offers import old_company
from tests.support.reading import page_text


def test_an_event_number_too_large_for_the_database_is_not_found(visit):
    assert visit(f"/events/{'9' * 30}/").status_code == 404


def test_the_calculator_warns_of_terms_that_no_longer_stand(desk, announced, visit):
    url = f"/notices/{desk.publish(desk.notice(announced, 'first')).pk}/try/"
    assert "superseded" not in page_text(visit(url, price="7"))
    postpone_event(event=announced.event, **desk.acting())
    update = desk.issue(desk.notice(announced, "update"))
    assert f"These terms have been superseded. Update {update.number}" in page_text(visit(url, price="7"))
    rule_ordinary(market_event=announced, reason="Ordinary.", **desk.acting())
    desk.issue(desk.notice(announced, "no_adjustment"))
    assert "This adjustment has been called off." in page_text(visit(url, price="7"))


def test_without_a_close_an_estimate_asks_for_a_price_and_gives_no_file(desk, announced, hold, visit):
    url = f"/notices/{desk.publish(desk.notice(announced, 'first')).pk}/"
    hold("2015-04-14", KN2_1=10)
    for page in ("statement/", "try/"):
        text = page_text(visit(url + page))
        assert "No closing price is on file yet" in text
        assert "Give a cum price" not in text
        assert "Give a cum price" in page_text(visit(url + page, price="0.01"))
    assert [visit(f"{url}statement/{kind}/").status_code for kind in ("csv", "pdf")] == [400, 400]


def test_new_feeds_are_in_the_language_of_the_session(desk, firms):
    desk.browser(firms[0]).post("/subscriptions/feeds/", {"new": "1"}, headers={"Accept-Language": "de"})
    firms[0].refresh_from_db()
    assert firms[0].language == "de"


def test_an_event_without_a_ratio_does_not_lead_to_the_calculator(desk, visit):
    listing = old_company(desk)
    market_event = desk.enter(listing, "2026-06-09", {"kind": "liquidation", "price": "3.00"})
    first = desk.issue(desk.notice(market_event, "first"))
    assert visit(f"/notices/{first.pk}/try/").status_code == 404
    text = page_text(visit(f"/events/{market_event.event_id}/"))
    assert "Estimate for my firm" in text
    assert "Try it at any price" not in text
