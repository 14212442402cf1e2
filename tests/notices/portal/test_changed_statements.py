"""Statements when positions or prices are missing, and when a notice is replaced."""

from decimal import Decimal

from contracts.services.positions import Holding, record_positions
from notices.services.changes import correct_adjustment, withdraw_event
from tests.scenarios.test_changes_on_top_of_changes import settle_at_zero
from tests.scenarios.test_odd_series import split_of
from tests.support.desk import day
from tests.support.ledger import restate
from tests.support.reading import csv_rows, page_text


def statement(notice, kind=""):
    return f"/notices/{notice.pk}/statement/{kind}"


def cancel(desk, market_event):
    withdraw_event(event=market_event.event, reason="Called off.", **desk.acting())
    return desk.issue(desk.notice(market_event, "cancellation"))


def test_earlier_positions_stand_in_for_each_firm_and_contract(desk, published, firms, hold, visit):
    def cum_day(user, name, holding):
        series = desk.series[name]
        where = {"member": user.member, "contract": series.contract, "day": day("2015-05-21")}
        record_positions(**where, holdings={(series.pk, "house"): holding}, **desk.acting())

    def seen():
        rows = csv_rows(visit(statement(published, "csv/")).content)
        return [(row["contract"], row["old_long"], row["estimate"]) for row in rows]

    hold("2015-05-20", KN2_1=10, KN6_1=5)
    cum_day(firms[1], "KN2-1", Holding(0, 10))
    assert seen() == [("KN2", "10", "true"), ("KN6", "5", "true")]
    assert "Estimate +0.80 EUR" in page_text(visit("/statements/"))  # 10 x 0.08
    check = page_text(visit(f"/admin/notices/notice/{published.pk}/change/", desk.approver))
    assert "2 members pay 0.80 and receive 0.80 EUR" in check
    assert "Earlier positions stand in for 2 members" in check
    cum_day(firms[0], "KN2-1", Holding(12))
    assert seen() == [("KN2", "12", "true"), ("KN6", "5", "true")]
    cum_day(firms[0], "KN6-1", Holding())
    assert seen() == [("KN2", "12", "false")]


def test_a_close_out_ends_the_position_and_its_cancellation_returns_the_cash(desk, hold, visit):
    split = split_of(desk, 20, "0.05", "4.00")
    desk.run_evening(split)
    penny = desk.series["0.05"]
    settle_at_zero(market_event=split, series=penny, outcome="close_out", amount=Decimal(100), **desk.acting())
    final = desk.issue(desk.advance(split))
    hold("2015-05-21", **{"0.05": 7})
    restate(desk, split)
    desk.at("2015-05-26 10:00")
    assert "Close-out +700.00 EUR" in page_text(visit(statement(final)))
    assert f"/series/{penny.pk}/" not in visit("/positions/").text

    cancellation = cancel(desk, split)
    assert "Net payment on 27 May 2015: −700.00 EUR" in page_text(visit(statement(cancellation)))
    assert f"/series/{penny.pk}/" in visit("/positions/").text


def test_a_replacing_statement_gives_the_net_payment(desk, announced, published, hold, visit):
    hold("2015-05-21", KN2_1=10, KN6_1=300)
    restate(desk, announced)
    assert "Net payment" not in page_text(visit(statement(published)))
    desk.at("2015-05-22 10:00")
    desk.cum_price(announced, "5.20")
    correction = desk.issue(correct_adjustment(market_event=announced, reason="Mistyped.", **desk.acting()))
    text = page_text(visit(statement(correction)))
    assert "Net payment on 25 May 2015: −4.20 EUR" in text  # pays 3.40, and returns 0.80
    assert "Issued in EUR −3.40 EUR" in page_text(visit("/statements/"))
    for notice, successor in ((published, correction.number), (correction, "")):
        assert {row["superseded_by"] for row in csv_rows(visit(statement(notice, "csv/")).content)} == {successor}

    cancel(desk, announced)
    assert "Issued in EUR 0.00 EUR" in page_text(visit("/statements/"))


def test_an_amount_without_a_settlement_price_does_not_look_like_zero(desk, announced, hold, visit):
    first = desk.publish(desk.notice(announced, "first"))
    hold("2015-04-14", KN2_1=10)
    text = page_text(visit(statement(first), price="7"))
    assert "Settlement prices are missing" in text
    assert "Total Not known yet" in text
