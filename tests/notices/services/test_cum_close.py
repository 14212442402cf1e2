from decimal import Decimal

import pytest

from contracts.models import Dividend, SeriesTerms
from contracts.services.prices import Quote, record_settlements
from events.results.lines import formatted_lines
from notices.services.approval import NoReason, reject_notice
from tests.support.cases import case_names, load_case
from tests.support.desk import day, special, split

CUM_PRICE = "The cum price is missing: Euronext Paris official close of 21 May 2015."


@pytest.mark.parametrize("name", case_names("notices"))
def test_a_real_notice_gives_its_figures_from_stored_data(desk, name):
    market_event, expected = desk.enter_case(name), load_case(name)["expected"]
    if name.startswith("azimut"):
        desk.new_code(market_event, "UT6", "UT7")
    desk.announce(market_event)
    adjustment = desk.approve(desk.run_evening(market_event)).current.adjustment

    assert str(market_event.cum_day) == load_case(name)["notice"]["cum_date"]
    assert str(adjustment.shown_ratio) == expected["ratio"]
    lines = {line.series_id: line for line in formatted_lines(adjustment)}
    for key, figures in expected["series"].items():
        line, terms = lines[desk.series[key].pk], SeriesTerms.objects.newest().get(series=desk.series[key])
        assert {field: str(getattr(line, field)) for field in figures} == {f: str(v) for f, v in figures.items()}
        assert (terms.strike, terms.lot_size, terms.version) == (line.strike, line.lot_size, line.version)


def test_nothing_happens_before_the_close(desk, announced):
    assert desk.at("2015-05-21 17:29").advance(announced) is None
    assert desk.at("2015-05-21 17:30").waiting(announced)[0] == CUM_PRICE


def test_a_price_of_another_day_or_source_is_never_used(desk, announced):
    desk.at("2015-05-22 18:00").settle(announced)
    desk.close(announced.listing(), "2015-05-20", "7.30")
    desk.close(announced.listing(), "2015-05-22", "6.91")
    desk.close(desk.listing("AMS", price_name="closing_auction"), "2015-05-21", "7.25")
    assert desk.waiting(announced) == [CUM_PRICE]
    assert not announced.adjustments.exists()


def test_it_says_which_settlement_prices_are_missing(desk, announced):
    desk.after_the_close(announced)
    desk.cum_price(announced, "7.25")
    desk.settle(announced, **{"KN1-1": Quote(None, 1200), "KN2-2": Quote(None, 0), "KN6-1": Quote()})
    series = desk.series["KN6-1"]
    record_settlements(
        contract=series.contract, day=day("2015-05-20"), quotes={series.pk: Quote(Decimal(7), 0)}, **desk.acting()
    )
    assert desk.waiting(announced) == [
        "Settlement prices of 21 May 2015 are missing for 1 series of KN1.",
        "Settlement prices of 21 May 2015 are missing for 1 series of KN6.",
    ]


def test_running_again_a_day_late_gives_the_same_figures(desk, announced, final):
    desk.at("2015-05-22 19:00").close(announced.listing(), "2015-05-22", "6.95")
    assert desk.advance(announced).current.adjustment == final.current.adjustment


def test_a_split_does_not_wait_for_a_price_unless_there_is_a_lepo(desk):
    paris, eurex = desk.list_case("natixis-paris"), desk.list_case("natixis-eurex")
    event = desk.enter(paris, "2015-05-22", split(1, 2)).event
    waits = {}
    for market_event in event.markets.all():
        desk.announce(market_event)
        desk.after_the_close(market_event)
        desk.settle(market_event)
        waits[market_event.market] = desk.waiting(market_event)
    assert waits == {paris.market: [], eurex.market: [CUM_PRICE]}


def test_the_final_notice_waits_for_the_first(desk, entered):
    desk.run_evening(entered)
    assert desk.waiting(entered) == ["The first notice must be approved first."]


def test_it_waits_for_the_exchange_rate(desk):
    market_event = desk.enter(desk.list_case("natixis-paris"), "2015-05-22", special("0.29", currency="USD"))
    desk.announce(market_event)
    desk.run_evening(market_event)
    assert desk.waiting(market_event)[0].startswith("The exchange rate is missing")
    desk.change(
        market_event, fx_base="EUR", fx_quote="USD", fx_rate=Decimal("1.6"), fx_date=day("2015-05-21"), fx_source="ECB"
    )
    assert desk.advance(market_event).current.adjustment.ratio == Decimal("0.975")  # 0.18125 of 7.25


def test_the_other_shares_price_must_be_the_cum_days(desk):
    part = {"kind": "distribution_in_kind", "shares": "1", "per_held": "10", "price": "2.80"}
    market_event = desk.enter(desk.list_case("natixis-paris"), "2015-05-22", part, prices_day=day("2015-04-14"))
    desk.announce(market_event)
    desk.run_evening(market_event)
    assert "distributed share on 21 May 2015 is missing" in desk.waiting(market_event)[0]
    desk.change(market_event, terms=[{**part, "price": "2.90"}], prices_day=day("2015-05-21"))
    assert desk.advance(market_event).current.adjustment.ratio == Decimal("0.96")


def test_a_price_that_admits_no_ratio_is_reported(desk, announced):
    desk.run_evening(announced, "0.30")
    assert "nothing of the share would be left" in desk.waiting(announced)[0]


def test_a_rejected_final_notice_comes_back_only_when_an_input_changes(desk, announced, final):
    with pytest.raises(NoReason):
        reject_notice(notice=final, revision=1, reason=" ", **desk.acting(desk.approver))
    reject_notice(notice=final, revision=1, reason="The close was 7.26.", **desk.acting(desk.approver))
    assert desk.advance(announced).state == "draft"
    desk.cum_price(announced, "7.26")
    assert desk.advance(announced).state == "submitted"


def test_a_dividend_future_counts_the_periods_earlier_dividends(desk, announced):
    for ex_date, amount in (("2014-12-19", "9"), ("2015-02-02", "0.10")):
        desk.save(Dividend(company=announced.event.company, ex_date=day(ex_date), amount=Decimal(amount)))
    (ledger,) = desk.run_evening(announced).current.adjustment.summary["dividends"]
    assert ([entry["counted"] for entry in ledger["entries"]], ledger["total"]) == (["0.0980", "0.1960"], "0.2940")
