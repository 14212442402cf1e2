import time_machine

from events.models import Event
from tests.notices.api.conftest import caller  # noqa: F401
from tests.support.offers import ANNOUNCED, BIDDER, CASH_OFFER, NEW, OLD, old_company, ten_days_of_prices
from tests.support.reading import page_text


def typed(listing, kind, **figures):
    part = {f"parts-0-{kind}-{name}": value for name, value in figures.items()}
    head = {"company": listing.company_id, "announced_on": ANNOUNCED, "prices_day": ANNOUNCED}
    return {**head, "parts-TOTAL_FORMS": 1, "parts-INITIAL_FORMS": 0, "parts-0-kind": kind, **part}


def test_the_form_reads_back_a_basket_and_an_offers_cash_share(desk):
    listing, browser = old_company(desk), desk.browser(desk.analyst)

    def said(kind, **figures):
        return browser.post("/admin/events/event/read-back/", typed(listing, kind, **figures)).json()["sentences"][1:]

    assert said("spin_off", shares=1, per_held=10, isin=NEW) == [
        "A lot of 100 delivers 100 × the old share and 10 × New SA. Strikes stay."
    ]
    offer = {"shares_before": 4, "shares_after": 1, "cash": 40, "bidder_price": 40, "isin": BIDDER}
    assert (
        said("share_exchange", **offer)[0]
        == "Cash is 80% of the offer. That is above 67%, so the rulebook proposes: fair value."
    )
    assert said("share_exchange", **offer, method="ratio")[1] == "The desk overrules that with: ratio method."


def test_a_cash_offer_is_entered_overridden_and_declared_in_the_admin(desk):
    listing = old_company(desk)
    ten_days_of_prices(desk, listing)
    with time_machine.travel(desk.now, tick=False):
        browser = desk.browser(desk.analyst)

        def post(path, data):
            return page_text(browser.post(f"/admin/events/{path}/", data, follow=True))

        assert "Give the interest rate" in post("event/add", typed(listing, "cash_offer", price=50))
        offer = typed(listing, "cash_offer", price=50, rate="0.02", dividends="2026-09-14 1.50")
        assert "Write “14.9. 1,50” as a date and an amount" in post(
            "event/add", {**offer, "parts-0-cash_offer-dividends": "14.9. 1,50"}
        )
        assert "Check its volatilities" in post("event/add", {**offer, "submit": ""})
        event = Event.objects.get()
        assert event.terms == [CASH_OFFER]
        assert "2026-09-14 1.50" in page_text(browser.get(f"/admin/events/event/{event.pk}/edit/"))
        market_event = event.markets.get()
        desk.advance(market_event)
        page, change = f"marketevent/{market_event.pk}/volatilities", {"series": desk.series["C44"].pk, "percent": "35"}
        assert "needs its figure and its reason" in post(page, change)
        assert "44.00 35.00% The desk Stale." in post(page, {**change, "reason": "Stale."})
        assert "The desk Stale." not in post(page, {**change, "derived": ""})
        assert "is closed on Saturday" in post(f"event/{event.pk}/unconditional", {"ex_date": "2026-06-06"})
        assert "Review the first notice" in post(f"event/{event.pk}/unconditional", {"ex_date": "2026-06-09"})


def test_a_cash_offer_is_entered_overridden_and_declared_in_the_api(desk, caller):  # noqa: F811
    ten_days_of_prices(desk, old_company(desk))
    analyst = caller(desk.analyst, can_write=True)
    event = analyst.post("desk/events/", isin=OLD, announced_on=str(ANNOUNCED), terms=[CASH_OFFER])
    assert (event["ex_date"], event["markets"][0]["method"]) == (None, "fair_value")
    path, key = f"desk/events/{event['id']}/", desk.series["C44"].pk
    change = {"series": [key], "volatility": "0.35"}
    assert analyst.refused("post", f"{path}markets/PAR/volatilities/", change)[:2] == (400, "reason")
    analyst.post(f"{path}markets/PAR/volatilities/", **change, reason="Stale.")
    assert (
        analyst.post(f"{path}unconditional/", ex_date="2026-06-09")["markets"][0]["notices"][0]["state"] == "submitted"
    )
    assert analyst.refused("post", f"{path}unconditional/", {"ex_date": "2026-06-10"})[0] == 409
    listed = analyst.get(f"{path}markets/PAR/volatilities/")["series"]
    assert (len(listed), listed[2]) == (5, {"id": key, "volatility": "0.3500", "source": "desk", "reason": "Stale."})
