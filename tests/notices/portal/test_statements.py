from decimal import Decimal

from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from notices.services.changes import correct_adjustment
from tests.support.desk import day, special
from tests.support.ledger import restate
from tests.support.reading import csv_rows, page_text, pdf_text


def amounts(response, column):
    return [row[column] for row in csv_rows(response.content)]


def test_a_statement_gives_positions_equalisation_and_reference_prices_in_all_three_forms(
    desk, published, firms, hold, visit
):
    hold("2015-05-21", KN1_1=1200, KN2_1=-40, KN6_1=300)
    restate(desk, published.market_event)
    url = f"/notices/{published.pk}/statement/"
    # The writer pays 0.02 on KN1-1 and 0.08 on KN2-1, so firm A gets 24.00 and pays 3.20.
    for text in (page_text(visit(url)), pdf_text(visit(url + "pdf/").content)):
        assert "Total +20.80 EUR" in text
        assert "KN1 C 2015-06-19 6.40 → 6.27 100 → 102 1200 0 24.00" in text
        assert "KN6 2015-06-19 100 → 102 300 0 6.9112" in text
        assert "Variation margin follows" in text
        assert "Estimate" not in text
    assert amounts(visit(url + "csv/"), "equalisation") == ["24.00", "-3.20", ""]
    assert amounts(visit(url + "csv/", firms[1]), "equalisation") == ["-24.00", "3.20", ""]
    assert "Issued in EUR +20.80 EUR" in page_text(visit("/statements/"))


def test_a_list_of_several_pages_says_that_its_total_is_the_pages(desk, published, hold, visit, monkeypatch):
    monkeypatch.setattr("notices.portal.statements.STATEMENTS_ON_A_PAGE", 1)
    hold("2015-05-21", KN1_1=1200, KN2_1=-40)
    listing = desk.at("2015-05-26 10:00").listing(name="Later SA", isin="FR0000000010")
    desk.contract(
        listing, "LA1", series=[{"id": "LA1", "expiry": "2015-09-18", "strike": "10", "settlement_price": "2"}]
    )
    later = desk.enter(listing, "2015-06-09", special("0.30"))
    desk.announce(later)
    desk.issue(desk.run_evening(later, "10"))
    hold("2015-06-08", LA1=10)
    for market_event in (published.market_event, later):
        restate(desk, market_event)

    newer, older = (page_text(visit("/statements/", page=number)) for number in (1, 2))
    assert "Issued in EUR, on this page +1.80 EUR" in newer  # 10 x 2 x (100 - 103 x 0.97)
    assert "Issued in EUR, on this page +20.80 EUR" in older
    assert ("Natixis" in newer, "Later SA" in older) == (False, False)

    hold("2015-06-08", LA1=0)
    restate(desk, later)
    emptied = page_text(visit("/statements/"))
    assert "Issued in EUR, on this page 0.00 EUR" in emptied
    assert "Next" in emptied


def test_variation_margin_comes_with_the_ex_dates_prices(desk, published, hold, visit):
    hold("2015-05-21", KN6_1=300)
    future = desk.series["KN6-1"]
    desk.at("2015-05-22 18:00")
    record_settlements(
        contract=future.contract, day=day("2015-05-22"), quotes={future.pk: Quote(Decimal("6.95"))}, **desk.acting()
    )
    assert amounts(visit(f"/notices/{published.pk}/statement/csv/"), "variation_margin") == [
        "1187.28"
    ]  # 0.0388 x 102 x 300


def test_the_desk_sees_that_a_balanced_market_sums_to_zero_and_when_it_does_not(desk, published, firms, hold, visit):
    hold("2015-05-21", KN1_1=1201, KN1_4=-75)
    url = f"/admin/notices/notice/{published.pk}/change/"
    assert "2 members pay 26.27 and receive 26.27 EUR. Balanced It sums to 0.00." in page_text(
        visit(url, desk.approver)
    )
    series = desk.series["KN1-1"]
    record_positions(
        member=firms[0].member,
        contract=series.contract,
        day=day("2015-05-21"),
        holdings={(series.pk, "client"): Holding(50)},
        **desk.acting(),
    )
    assert "Not balanced It sums to 1.00" in page_text(visit(url, desk.approver))


def test_before_the_cum_day_it_is_an_estimate(desk, entered, hold, visit):
    first = desk.publish(desk.announce(entered))
    desk.close(entered.listing(), "2015-04-14", "7.25")
    option = desk.series["KN1-1"]
    record_settlements(
        contract=option.contract, day=day("2015-04-14"), quotes={option.pk: Quote(Decimal("0.87"))}, **desk.acting()
    )
    hold("2015-04-14", KN1_1=100)

    text = page_text(visit(f"/notices/{first.pk}/statement/"))
    assert "Estimate. It rests on an indicative ratio" in text
    assert "Total +2.00 EUR" in text
    assert amounts(visit(f"/notices/{first.pk}/statement/csv/", price="5.20"), "new_strike") == ["6.22"]

    final = desk.issue(desk.run_evening(entered))
    response = visit(f"/notices/{first.pk}/statement/")
    assert response.redirect_chain[-1][0] == f"/notices/{final.pk}/statement/"
    assert "The positions of the cum day are not in yet" in page_text(response)


def test_a_corrections_file_gives_the_difference(desk, announced, published, hold, visit):
    hold("2015-05-21", KN2_1=10)
    desk.cum_price(announced, "5.20")
    correction = desk.issue(correct_adjustment(market_event=announced, reason="Mistyped.", **desk.acting()))
    assert amounts(visit(f"/notices/{correction.pk}/statement/csv/"), "difference") == ["-4.20"]


def test_a_firm_sees_nothing_of_anothers_statement(desk, published, hold, visit):
    hold("2015-05-21", KN1_1=4711)
    text = page_text(visit(f"/notices/{published.pk}/statement/", desk.member_user("C"), member="A"))
    assert "no position on file" in text
    assert "4711" not in text


def test_a_member_acknowledges_a_notice_and_the_desk_sees_who_has_not(desk, published, firms, visit):
    for _ in range(2):
        desk.browser(firms[0]).post(f"/notices/{published.pk}/acknowledge/")
    assert "Acknowledged by member-a" in page_text(visit(f"/notices/{published.pk}/"))
    assert "Not acknowledged: Firm B Firm A: member-a" in page_text(
        visit(f"/admin/notices/notice/{published.pk}/change/", desk.analyst)
    )
