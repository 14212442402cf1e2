"""A series that the desk missed before an ex date is listed late, and a correction adjusts it."""

from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from contracts.services.prices import Quote, record_settlements
from contracts.services.series import InvalidSeries, NewSeries, list_series, withdraw_series
from events.services.imports import GivenFile, Unconfirmed, import_file
from notices.services.changes import correct_adjustment
from notices.services.cum_close import needing_a_look
from notices.services.proposal import NotReady
from notices.verification import findings
from tests.support.desk import day, split
from tests.support.ledger import Ledger
from tests.support.offers import EXPIRY, carry_out, old_company, share_offer
from tests.support.reading import page_text, words

ROW = b"contract,expiry,type,strike,lot\nKN1,2015-12-18,C,7.60,100"


def list_late(desk, contract, expiry="2015-12-18", strike="7.60", lot=100, on="2015-05-21"):
    new = NewSeries(day(expiry), "C", Decimal(strike), Decimal(lot))
    list_series(contract=contract, series=[new], listed_on=day(on), confirmed=True, **desk.acting())
    desk.series["late"] = contract.series.latest("pk")
    return desk.series["late"]


def price(desk, market_event, figure):
    series = desk.series["late"]
    quotes = {series.pk: Quote(Decimal(figure), 10)}
    record_settlements(contract=series.contract, day=market_event.settlement_day, quotes=quotes, **desk.acting())


def correct(desk, market_event):
    return correct_adjustment(market_event=market_event, reason="A series was missed.", **desk.acting())


@pytest.fixture
def options(desk, published):
    return desk.at("2015-07-01 10:00").series["KN1-1"].contract


def test_it_flags_the_event_weeks_later_and_the_correction_adjusts_it(desk, announced, options):
    list_late(desk, options)
    assert announced in needing_a_look(desk.now)
    assert "was not in the notice, and is listed now" in desk.waiting(announced)[0]
    assert (desk.terms("late"), list(findings())) == ("7.60 x 100 v0", [])
    with pytest.raises(NotReady, match="missing for 1 series of KN1"):
        correct(desk, announced)

    price(desk, announced, "2.00")
    notice = desk.issue(correct(desk, announced))

    # R is 0.98014, and 2.00 x (102 x R - 100) is -0.05.
    assert (desk.terms("late", "2015-05-21"), desk.terms("late", "2015-05-22")) == ("7.60 x 100 v0", "7.45 x 102 v0")
    assert notice.current.adjustment.lines.get(series=desk.series["late"]).equalisation == Decimal("-0.05")
    assert "The earlier notices left out the series below" in words(notice)
    assert (desk.waiting(announced), list(findings())) == ([], [])


@pytest.mark.parametrize("is_file", [True, False])
def test_an_import_must_be_confirmed(desk, options, is_file):
    file = GivenFile("series", "late.csv", ROW, day=day("2015-05-21"), is_file=is_file)
    with pytest.raises(Unconfirmed, match="would have missed it"):
        import_file(file=file, **desk.acting())
    assert import_file(file=file, confirmed=True, **desk.acting()).counts["added"] == 1
    assert import_file(file=file, **desk.acting()).counts["left"] == 1


def test_the_form_asks_only_after_the_doubt(desk, options):
    data = {"contract": options.pk, "expiries": "2015-12-18", "strikes": "7.60", "types": "C", "version": 0}
    data["listed_on"] = "2015-05-21"
    with time_machine.travel(desk.now):
        browser, address = desk.browser(desk.analyst), "/admin/contracts/series/add/"
        assert "were missed" not in page_text(browser.get(address))
        assert "These series were missed" in page_text(browser.post(address, data))
        assert "Listed 1 series" in page_text(browser.post(address, data | {"confirmed": "on"}, follow=True))


def test_the_company_page_asks_too(desk, options):
    data = {f"list_{options.pk}": "on", "expiries": "2015-12-18", "strikes": "7.60", "listed_on": "2015-05-21"}
    with time_machine.travel(desk.now):
        browser, address = (
            desk.browser(desk.analyst),
            reverse("admin:contracts_company_page", args=[options.company_id]),
        )
        assert "were missed" not in page_text(browser.get(address))
        assert "These series were missed" in page_text(browser.post(address, data))
        assert "Listed 2 series" in page_text(browser.post(address, data | {"confirmed": "on"}, follow=True))


def test_adjusted_terms_are_refused_even_if_confirmed(desk, options):
    with pytest.raises(InvalidSeries, match="from a later ex date already"):
        list_late(desk, options, str(desk.series["KN1-1"].expiry), "6.27", 102)


def test_it_is_not_the_series_that_was_listed_since_with_the_same_terms(desk, options):
    since = desk.list_one(options, "since", "2015-12-18", strike="7.60", listed_on="2015-05-22")
    assert list_late(desk, options) != since


def test_withdrawing_it_clears_the_flag(desk, announced, options):
    series = list_late(desk, options)
    assert desk.waiting(announced)
    withdraw_series(series=series, **desk.acting())
    assert (desk.waiting(announced), list(findings())) == ([], [])


def test_the_earliest_event_is_corrected_and_takes_the_later_one_with_it(desk, announced, published):
    later = desk.at("2015-05-26 10:00").enter(announced.listing(), "2015-06-03", split(1, 2))
    desk.issue(desk.notice(later, "first"))
    desk.issue(desk.run_evening(later))
    list_late(desk, desk.series["KN1-1"].contract)
    price(desk, announced, "2.00")
    price(desk, later, "2.00")
    with pytest.raises(NotReady, match="22 May 2015 missed 1 series, and must be corrected first"):
        correct(desk, later)
    desk.issue(correct(desk, announced))
    assert desk.terms("late") == "3.73 x 204 v0"


@pytest.mark.parametrize("entered_by_the_approver", [False, True])
def test_its_equalisation_is_issued_once_two_people_have_seen_the_positions(desk, verlune, entered_by_the_approver):
    ledger = Ledger(verlune, [desk.member_user(code) for code in "AB"]).publish()
    desk.at("2027-03-17 10:00")
    list_late(desk, desk.series["P24 04"].contract, "2027-04-16", "21", on="2027-03-15")
    price(desk, verlune.market_event, "3.40")
    both = desk.user("both", "Analyst", "Approver")
    for firm, sizes in ((ledger.a, (10, 0)), (ledger.b, (0, 10))):
        verlune.hold(firm, late=sizes, by=both if entered_by_the_approver else None)
    assert (ledger.restatement, list(findings())) == (None, [])

    desk.publish(desk.approve(correct(desk, verlune.market_event), by=both))
    if entered_by_the_approver:
        assert ledger.look().booked() == {"16": "14.00"}
        ledger.restate()

    # 3.40 x (105 x 0.95041322 - 100) is -0.70, which the holder of each of the 10 calls receives.
    assert (ledger.look().booked(), ledger.booked(ledger.b)["18"]) == ({"16": "14.00", "18": "7.00"}, "-7.00")
    assert (ledger.restatement, list(findings())) == (None, [])


@pytest.mark.parametrize(
    ("part", "terms", "ends_on"),
    [
        (share_offer(5, 4), "60.00 x 80 v0", None),
        ({"kind": "liquidation", "price": "50"}, "48.00 x 100 v0", day("2026-06-09")),
    ],
)
def test_it_shares_the_fate_of_its_contract(desk, part, terms, ends_on):
    market_event = desk.enter(old_company(desk), "2026-06-09", part)
    carry_out(desk, market_event)
    contract = desk.at("2026-07-01 10:00").series["C40"].contract
    series = list_late(desk, contract, EXPIRY, "48", on="2026-06-08")
    assert market_event in needing_a_look(desk.now, [contract.company_id])
    price(desk, market_event, "2.00")
    desk.issue(correct(desk, market_event))
    series.refresh_from_db()
    assert (desk.terms("late"), series.withdrawn_on, findings()) == (terms, ends_on, [])
