import time_machine

from notices.services.tokens import create_token
from tests.support.chains import chain, row
from tests.support.evening import CUM_DAY, SMALL
from tests.support.reading import page_text


def with_a_slip():
    contracts = chain(**SMALL)
    row(contracts, "C24 04")["settlement_price"] = "9.50"
    return contracts


def test_the_analyst_hears_of_a_slip_on_entering_it(verlune):
    desk, address = verlune.desk, f"/admin/events/marketevent/{verlune.market_event.pk}/prices/"
    verlune.settle(CUM_DAY, with_a_slip())
    with time_machine.travel(desk.now):
        browser = desk.browser(desk.analyst)
        home = page_text(browser.post(address, {"price": "26.40", "next": "/admin/"}, follow=True))
        prices = browser.get(address)
    assert "The share price is 26.40, but" in home
    assert "VO1 16 Apr 2027 C 24.00 settled at 9.50" in page_text(prices)
    assert prices.context["quotes_form"].series[0].series == desk.series["C24 04"]


def test_the_review_shows_the_panel_and_marks_the_outlier_on_the_chart(verlune):
    desk, final = verlune.desk, verlune.run(contracts=with_a_slip())
    with time_machine.travel(desk.now):
        response = desk.browser(desk.approver).get(f"/admin/notices/notice/{final.pk}/change/")
    assert "Settlement prices Disagrees VO1 16 Apr 2027 C 24.00 settled at 9.50" in page_text(response)
    assert "Cum price Agrees The share price is 24.60" in page_text(response)
    (chart,) = response.context["charts"]
    assert [point.title for curve in chart.curves for point in curve.points if point.is_outlier] == ["C 24.00: 9.50"]


def test_the_api_gives_the_checks_with_the_review(verlune, client):
    desk, final = verlune.desk, verlune.run(contracts=with_a_slip())
    token = create_token(name="t", days=9999, can_write=False, **desk.acting(desk.approver))
    review = client.get(f"/api/v1/desk/notices/{final.pk}/", headers={"Authorization": f"Bearer {token}"}).json()
    (failed,) = (check for check in review["checks"] if check["outcome"] == "failed")
    assert (failed["label"], failed["series"]) == ("Settlement prices", [desk.series["C24 04"].pk])
    assert review["warnings"] == [{key: failed[key] for key in ("code", "message", "link")}]


def test_a_review_that_is_opened_after_the_market_has_its_warning_at_once(verlune):
    desk, final = verlune.desk, verlune.run()
    with time_machine.travel(desk.at("2027-03-16 09:01").now):
        response = desk.browser(desk.approver).get(f"/admin/notices/notice/{final.pk}/change/")
    assert [warning["code"] for warning in response.context["revision"].warnings] == ["after_the_open"]
