from decimal import Decimal

import pytest

from contracts.errors import InvalidRecord
from contracts.models import Contract, Dividend
from contracts.progress.board import posting
from contracts.progress.reporting import report
from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.series import InvalidSeries
from events.inputs.volatilities import volatilities_of
from events.services.volatilities import deriving
from notices.services.approval import FourEyes
from notices.services.changes import correct_adjustment, set_volatilities, withdraw_event
from notices.services.proposal import NotReady
from tests.support.desk import day, split
from tests.support.ledger import restate
from tests.support.offers import (
    ANNOUNCED,
    BIDDER,
    CASH_OFFER,
    DIVIDEND,
    EXPIRY,
    NEW,
    VALUATION,
    carry_out,
    conditional,
    declare,
    old_company,
    share_offer,
    ten_days_of_prices,
)
from tests.support.quantlib import finite_difference_value
from tests.support.reading import csv_rows, file_of, page_text, words


def companies():
    return {contract.code: contract.company.name for contract in Contract.objects.all()}


@pytest.fixture
def offer(desk):
    listing = old_company(desk)
    ten_days_of_prices(desk, listing)
    return conditional(desk, listing, CASH_OFFER)


def test_a_share_offer_waits_without_a_date_then_hands_its_contracts_to_the_bidder(desk, hold, visit, caller, firms):
    market_event = conditional(desk, old_company(desk), share_offer(5, 4))
    first = desk.issue(desk.notice(market_event, "first"))
    assert "is conditional, and has no date yet" in words(first)
    assert "2026" not in words(first).replace("2 March 2026", "")
    assert caller(firms[0]).get(f"events/{market_event.event_id}/")["markets"][0]["status"] == "conditional"
    desk.at("2026-06-01 19:00")
    assert (desk.advance(market_event), desk.instructions(market_event)) == (None, set())
    assert "Give the ex date once the offer is unconditional" in desk.home()

    assert "The offer is unconditional" in words(declare(desk, market_event))
    final = desk.issue(desk.run_evening(market_event))
    assert "The underlying becomes Bidder SA" in words(final)
    assert {row["new_isin"] for row in file_of(final, "csv")} == {BIDDER}
    assert (desk.terms("C40"), companies()) == ("50.00 x 80 v0", {"OL1": "Bidder SA", "OL6": "Bidder SA"})
    hold("2026-06-08", C40=5)
    assert "40.00 → 50.00 100 → 80" in page_text(visit(f"/notices/{final.pk}/statement/"))
    assert [statement["notice"] for statement in caller(firms[0]).get("statements/")["results"]] == [final.pk]
    with pytest.raises(InvalidSeries, match="would have missed it"):
        desk.list_one(Contract.objects.get(code="OL1"), "old", EXPIRY, strike="48")

    carry_out(desk, desk.enter(desk.others["bidder"], "2026-07-14", split(1, 2)))
    assert desk.terms("C40") == "25.00 x 160 v0"
    with pytest.raises(InvalidRecord, match="No market lists contracts on Old SA"):
        desk.enter(market_event.listing(), "2026-08-11", split(1, 2))


def test_an_event_on_the_bidder_waits_for_an_earlier_offer(desk):
    listing, bidder = old_company(desk), desk.others["bidder"]
    desk.contract(bidder, "BI1", series=[{"id": "B", "expiry": EXPIRY, "strike": "50", "open_interest": 0}])
    offer, later = desk.enter(listing, "2026-06-09", share_offer(5, 4)), desk.enter(bidder, "2026-06-10", split(1, 2))
    desk.announce(offer), desk.announce(later)
    final = desk.run_evening(offer)
    desk.run_evening(later)
    assert desk.waiting(later) == ["The event on Old SA, ex 9 Jun 2026 must be approved first."]
    desk.approve(final)
    desk.settle(later)
    assert desk.waiting(later) == ["The update must be approved first."]
    assert "Now: OL1 and OL6. Before: none." in words(desk.issue(desk.notice(later, "update")))
    assert "2026-06-09 OL1 cancel_orders" in desk.instructions(later)
    desk.approve(desk.advance(later))
    assert (desk.terms("C40"), desk.terms("B")) == ("25.00 x 160 v0", "25.00 x 200 v0")


def test_a_share_offer_can_be_corrected_and_cancelled(desk):
    market_event = desk.enter(old_company(desk, "FRA"), "2026-06-09", share_offer(5, 4))
    carry_out(desk, market_event, OL6="OL7")
    assert set(companies().values()) == {"Bidder SA"}
    desk.change(market_event, terms=[share_offer(5, 4, isin=NEW)])
    with pytest.raises(NotReady, match="cannot change the method, or which share"):
        correct_adjustment(market_event=market_event, reason="Another bidder.", **desk.acting())
    desk.change(market_event, terms=[share_offer(2, 1)])
    desk.issue(correct_adjustment(market_event=market_event, reason="Wrong terms.", **desk.acting()))
    assert (desk.terms("C40"), companies()["OL1"]) == ("80.00 x 50 v1", "Bidder SA")
    withdraw_event(event=market_event.event, reason="Prohibited.", **desk.acting())
    desk.issue(desk.notice(market_event, "cancellation"))
    assert (desk.terms("C40"), companies()) == ("40.00 x 100 v0", {"OL1": "Old SA", "OL6": "Old SA"})


@pytest.mark.parametrize(
    ("cash", "choice", "method"),
    [
        ("67", {}, "ratio"),
        ("67.01", {}, "fair_value"),
        ("90", {"method": "ratio"}, "ratio"),
        ("10", {"method": "fair_value"}, "fair_value"),
    ],
)
def test_a_mixed_offer_goes_to_fair_value_above_67_percent_cash_unless_overruled(desk, cash, choice, method):
    listing, part = old_company(desk), share_offer(1, 1, cash=cash, bidder_price="33", **VALUATION, **choice)
    ten_days_of_prices(desk, listing)
    if choice:
        with pytest.raises(InvalidRecord, match="Say why the desk chooses"):
            desk.enter(listing, "2026-06-09", part, prices_day=day("2026-06-08"))
    market_event = desk.enter(
        listing, "2026-06-09", part, prices_day=day("2026-06-08"), reason=("Thin market." if choice else "")
    )
    final = carry_out(desk, market_event)
    assert final.current.adjustment.method == method
    assert ("Thin market." in words(final)) == bool(choice)
    assert companies()["OL1"] == {"ratio": "Bidder SA", "fair_value": "Old SA"}[method]
    assert final.current.adjustment.summary["share_value"] == {"67.01": "100.01", "10": "43.00"}.get(cash)


def test_an_offer_with_an_open_condition_cannot_have_a_date(desk):
    with pytest.raises(InvalidRecord, match="no date until it is declared unconditional"):
        desk.enter(old_company(desk), "2026-06-09", CASH_OFFER, condition="acceptance")


def test_a_cash_offer_from_its_volatilities_to_its_cash(desk, offer, hold, visit, caller, firms):
    desk.advance(offer)
    derived = {name: volatilities_of(offer)[series.pk] for name, series in desk.series.items() if name != "F"}
    expected = {"C36": 0.30, "C40": 0.28, "C44": 0.26, "P40": 0.28, "P90": 0.28}
    assert {name: float(figure.value) for name, figure in derived.items()} == pytest.approx(expected, abs=0.001)
    assert [name for name, figure in derived.items() if figure.source == "neighbours"] == ["C40", "P90"]
    set_volatilities(
        market_event=offer,
        series_ids=[desk.series["C44"].pk],
        volatility=Decimal("0.35"),
        reason="Stale prices.",
        **desk.acting(),
    )
    first = desk.issue(desk.notice(offer, "first"))
    for published in ("2% a year", "14 September 2026 EUR 1.50", "Call 44.00 100 35.00 desk", "Stale prices."):
        assert published in file_of(first)
    assert [row["volatility_source"] for row in file_of(first, "csv")] == [
        "own_prices",
        "neighbours",
        "own_prices",
        "desk",
        "neighbours",
        "",
    ]
    hold("2026-02-27", P90=1)
    (estimate,) = csv_rows(visit(f"/notices/{first.pk}/statement/csv/").content)
    today = finite_difference_value(ANNOUNCED, 50, 0.02, [DIVIDEND], day(EXPIRY), "P", 90, 0.28)
    assert float(estimate["close_out"]) == pytest.approx(100 * today, abs=2)

    desk.at("2026-06-01 10:00")
    desk.list_one(desk.series["C40"].contract, "C50", EXPIRY, strike="50", listed_on="2026-04-01")
    desk.advance(offer)
    assert not offer.notices.pending().exists()
    declare(desk, offer)
    final = desk.issue(desk.run_evening(offer))
    values = {row["type"] + row["old_strike"][:2]: row for row in file_of(final, "csv")}
    for name, volatility in {**expected, "C40": 0.325, "C44": 0.35, "C50": 0.35}.items():
        theirs = finite_difference_value(
            day("2026-06-08"), 50, 0.02, [DIVIDEND], day(EXPIRY), name[0], int(name[1:]), volatility
        )
        assert float(values[name]["fair_value"]) == pytest.approx(theirs, rel=0.01, abs=0.02)
    # (50 - 1.50 x e^(-0.02 x 98/365)) x e^(0.02 x 193/365) = 49.0237, against a last settlement price of 49.50
    assert (values[""]["fair_value"], values[""]["close_out"]) == ("49.0237", "-47.63")
    assert "49.5000 49.0237 −47.63" in file_of(final)
    assert set(Contract.objects.values_list("retired_on", flat=True)) == {day("2026-06-09")}
    assert caller(firms[0]).get("series/", as_of="2026-06-09")["results"] == []

    hold("2026-06-08", P90=0, C40=3, F=-2)
    cash = 3 * Decimal(values["C40"]["close_out"])
    rows = csv_rows(visit(f"/notices/{final.pk}/statement/csv/").content)
    assert [(row["close_out"], row["new_long"], row["new_short"]) for row in rows] == [
        (str(cash), "0", "0"),
        ("95.26", "0", "0"),
    ]
    assert caller(firms[0]).get(f"notices/{final.pk}/statement/")["total"] == str(cash + Decimal("95.26"))
    assert "Balanced It sums to 0.00" in page_text(visit(f"/admin/notices/notice/{final.pk}/change/", desk.approver))
    assert "Settled in cash with effect from" in page_text(visit(f"/series/{desk.series['C40'].pk}/"))


def test_a_published_volatility_or_rate_changes_only_by_an_update(desk, offer):
    desk.issue(desk.notice(offer, "first"))
    set_volatilities(
        market_event=offer,
        series_ids=[desk.series["C44"].pk],
        volatility=Decimal("0.35"),
        reason="Stale.",
        **desk.acting(),
    )
    assert "Changed for 2 series." in words(desk.issue(desk.notice(offer, "update")))
    desk.change(offer, terms=[{**CASH_OFFER, "rate": "0.03"}])
    assert "Now: 3%. Before: 2%." in words(desk.issue(desk.notice(offer, "update")))


def test_without_prices_the_first_notice_waits_and_whoever_imports_them_cannot_approve(desk):
    listing = old_company(desk)
    offer, both = conditional(desk, listing, CASH_OFFER), desk.user("both", ANALYST, APPROVER)
    assert "The volatility is missing for 5 series" in desk.waiting(offer)[0]
    with pytest.raises(NotReady, match="16 Feb 2026 to 27 Feb 2026"):
        desk.submit(desk.notice(offer, "first"))
    ten_days_of_prices(desk, listing, by=both)
    with pytest.raises(FourEyes):
        desk.approve(desk.submit(desk.notice(offer, "first")), by=both)


def test_a_liquidation_is_corrected_by_the_difference_and_a_cancellation_lists_the_contracts_again(desk, hold, visit):
    listing = old_company(desk)
    desk.contract(listing, "OL8", "dividend_future", [{"id": "D", "expiry": EXPIRY, "settlement_price": "2"}])
    desk.save(Dividend(company=listing.company, ex_date=day("2026-02-02"), amount=Decimal("0.80")))
    market_event = desk.enter(listing, "2026-06-09", {"kind": "liquidation", "price": "38"})
    final = carry_out(desk, market_event)
    assert [row["close_out"] for row in file_of(final, "csv")] == [
        "200.00",
        "0.00",
        "200.00",
        "0.00",
        "5200.00",
        "-1150.00",
        "-120.00",
    ]
    hold("2026-06-08", C36=10)
    restate(desk, market_event)
    desk.at("2026-06-09 10:00").change(market_event, terms=[{"kind": "liquidation", "price": "37"}])
    correction = desk.issue(correct_adjustment(market_event=market_event, reason="Lower proceeds.", **desk.acting()))
    assert "Call 36.00 200.00 100.00 −100.00" in file_of(correction)
    assert "Net payment on 10 June 2026: −1000.00 EUR" in page_text(visit(f"/notices/{correction.pk}/statement/"))
    withdraw_event(event=market_event.event, reason="Rescued.", **desk.acting())
    assert "listed again" in words(desk.issue(desk.notice(market_event, "cancellation")))
    assert not Contract.objects.exclude(retired_on=None, series__withdrawn_on=None).exists()


def test_a_delisting_without_a_price_waits_for_the_last_close(desk):
    listing = old_company(desk)
    ten_days_of_prices(desk, listing)
    market_event = desk.enter(listing, "2026-06-09", {"kind": "delisting", **VALUATION})
    desk.announce(market_event)
    desk.run_evening(market_event)
    assert "The cum price is missing" in desk.waiting(market_event)[0]
    desk.cum_price(market_event, "50")
    assert desk.advance(market_event).current.adjustment.lines.get(strike=None).fair_value == Decimal("49.0237")


def test_a_change_of_name_and_isin_changes_no_figure_and_cancels_no_order(desk):
    listing = old_company(desk, "FRA")
    with pytest.raises(InvalidRecord, match="Give the new name"):
        desk.enter(listing, "2026-06-09", {"kind": "name_change"})
    market_event = desk.enter(
        listing, "2026-06-09", {"kind": "name_change"}, new_name="Neu AG", new_isin="FR0000120685"
    )
    final = carry_out(desk, market_event)
    assert "firmiert Old SA als Neu AG, und die Aktien haben die ISIN FR0000120685" in words(final)
    assert (desk.terms("C40"), companies()["OL1"], final.current.warnings) == ("40.00 x 100 v0", "Neu AG", [])
    assert desk.instructions(market_event) == {f"2026-06-09 {code} change_underlying" for code in ("OL1", "OL6")}


def test_the_pages_show_how_far_the_volatilities_are(desk, offer):
    browser, work = desk.browser(desk.analyst), deriving(offer)
    pages = (f"/admin/events/event/{offer.event_id}/change/", f"/admin/events/marketevent/{offer.pk}/volatilities/")
    with posting(work):
        report("Deriving volatilities", 2000, 20_000)
        for page in pages:
            assert "Deriving volatilities: 2,000 of 20,000 prices" in page_text(browser.get(page))
        assert browser.get("/admin/pulse/", {"work": work}).json()["work"][work]["done"] == 2000
