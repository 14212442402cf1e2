import pytest

from tests.support.desk import special
from tests.support.reading import page_text


def test_a_notice_opens_with_a_sentence_then_the_working_the_chart_and_the_series(published, visit):
    response = visit(f"/notices/{published.pk}/")
    text = page_text(response)
    order = [
        "multiplied by 0.98014, and a lot of 100 becomes 102",
        "7.25 − 0.20 − 0.14",
        "old above and new below: 6.40 → 6.27",
        "KN1 19 Jun 2015 Call 6.40 → 6.27",
    ]
    assert [text.index(entry) for entry in order] == sorted(text.index(entry) for entry in order)
    assert "the cum price, 7.25, which the ratio takes to 7.11" in text
    assert b"<svg" in response.content


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ({"contract": "KN1", "type": "P"}, 2),
        ({"strike": "7.06"}, 2),
        ({"expiry": "2015-12-18"}, 3),
        ({"strike": "x"}, 0),
    ],
)
def test_its_series_can_be_filtered(published, visit, query, count):
    assert len(visit(f"/notices/{published.pk}/", **query).context["lines"]) == count


def test_the_reader_gets_the_gist_in_their_own_language_and_the_notice_in_the_markets(published, visit):
    text = page_text(visit(f"/notices/{published.pk}/", language="de"))
    assert "Ab dem 22. Mai 2015 werden Basispreise und Futures-Preise mit 0,98014 multipliziert" in text
    assert "Natixis SA announced the event" in text


def test_an_announced_event_can_be_tried_at_any_price_on_its_published_terms(desk, entered, visit):
    first = desk.publish(desk.announce(entered))
    desk.change(entered, terms=[special("3.00")])  # not published, so it must not show
    text = page_text(visit(f"/notices/{first.pk}/try/", price="5.20"))
    assert "Indicative only" in text
    assert "Ratio 0.97200" in text
    assert "KN1 6.40 → 6.22 100 → 103" in text
    assert "above everything paid out" in page_text(visit(f"/notices/{first.pk}/try/", price="0.30"))
    assert "0,97200" in page_text(visit(f"/notices/{first.pk}/try/", language="de", price="5,20"))
    assert "5,200." in page_text(visit(f"/notices/{first.pk}/try/", language="de", price="5.200"))


def test_an_event_of_ones_own_on_typed_series_and_on_the_firms_positions(desk, entered, hold, visit):
    hold("2015-04-14", KN1_1=5)
    query = {"rulebook": "eurex-2015", "currency": "EUR", "price": "101.10", "holding": entered.company_key}
    query |= {"rights_issue-new_shares": "2", "rights_issue-per_held": "23", "rights_issue-subscription_price": "81"}
    text = page_text(visit("/calculator/", **query, **{"series0-strike": "48", "series0-lot": "100"}))
    assert "Eurex rules, 2015 edition" in text
    assert "Ratio 0.98409496" in text  # Bayer in 2018, as Eurex published it
    assert "48.00 → 47.24 100.0000 → 101.6162" in text
    assert "KN1 19 Jun 2015 Call 6.40 → 6.30" in text
    assert "This is needed too" in page_text(visit("/calculator/", **{**query, "rights_issue-per_held": ""}))
