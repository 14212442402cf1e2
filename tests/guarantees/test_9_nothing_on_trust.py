"""Each input is held against whatever else is known, and a right evening raises no warning."""

from decimal import Decimal

import pytest

from contracts.models import Dividend, ReferenceRate
from contracts.services.prices import Quote, record_settlements
from events.checks.language import language_of
from notices.services.approval import StaleRevision, Unacknowledged, approve_notice
from notices.verification import findings
from tests.support.chains import chain, row
from tests.support.desk import day, ordinary, special, split
from tests.support.evening import DAY_BEFORE, EX_DATE, SMALL, Evening


def warnings(notice):
    return {warning["code"]: warning["message"] for warning in notice.current.warnings}


def outcomes(notice, label):
    return [check["outcome"] for check in notice.checks if check["label"] == label]


def test_a_right_evening_has_no_warning_and_says_what_agreed(verlune):
    verlune.hold(verlune.desk.member_user("A").member, F_04=(120, 0))
    final = verlune.run()
    assert (warnings(verlune.first), warnings(final)) == ({}, {})
    assert {check["outcome"] for check in final.checks} == {"agreed"}
    said = " ".join(check["message"] for check in final.checks)
    assert "The share price is 24.60, and the calls and puts of VO1 16 Apr 2027 imply 24.6" in said
    assert "1.0% above the close of 12 Mar 2027 (24.35)" in said
    assert "VO6 has 400, and it was 400 on 12 Mar 2027 and members hold 120." in said


def test_what_could_not_be_checked_is_no_warning(final):
    assert warnings(final) == {}
    assert outcomes(final, "Previous close") == outcomes(final, "Dividends") == ["unchecked"]


def test_a_real_fall_that_the_derivatives_confirm_is_no_warning(verlune):
    final = verlune.run("22.16", chain("22.16", **SMALL))
    assert warnings(final) == {}
    assert "9.0% below the close of 12 Mar 2027 (24.35). The derivatives confirm" in final.checks[1]["message"]


@pytest.mark.parametrize("typed", ["26.40", "24.06", "23.00", "24.20"])
def test_a_wrong_cum_price_must_be_acknowledged_and_links_to_the_prices(verlune, typed):
    final = verlune.run(typed)
    warning = final.current.warnings[0]
    assert (warning["code"], warning["link"]) == (
        "unusual_prices",
        f"/admin/events/marketevent/{final.market_event_id}/prices/",
    )
    assert f"is {typed}, but" in warning["message"]
    with pytest.raises(Unacknowledged):
        approve_notice(notice=final, revision=1, **verlune.desk.acting(verlune.desk.approver))
    assert warnings(verlune.run("24.60")) == {}


def test_without_derivatives_a_large_move_from_the_previous_close_is_a_warning(desk):
    listing = desk.at("2015-05-04 10:00").listing("FRA")
    desk.contract(listing, "NBP", series=[{"id": "a", "expiry": "2015-06-19", "strike": "24"}])
    market_event = desk.enter(listing, "2015-05-22", special("1.20"))
    desk.announce(market_event)
    desk.at("2015-05-20 18:00").close(listing, "2015-05-20", "24.50")
    assert warnings(desk.run_evening(market_event, "24.60")) == {}
    assert "26.40 is 7.8% above" in warnings(desk.run_evening(market_event, "26.40"))["price_move"]


def test_the_file_of_the_day_before_sent_again_is_a_warning(verlune):
    final = verlune.run(contracts=chain("24.35", DAY_BEFORE, **SMALL))
    said = [warning["message"] for warning in final.current.warnings]
    assert any("prices of VO1 are those of 12 Mar 2027" in message for message in said)
    assert any("All 2 prices of VO6" in message for message in said)


def test_the_last_future_with_swapped_digits_is_caught_by_the_day_before(verlune):
    contracts = chain(**SMALL)
    row(contracts, "F 05")["settlement_price"] = "23.24"
    assert (
        "VO6 21 May 2027 settled at 23.24, but its price of the day before"
        in warnings(verlune.run(contracts=contracts))["unusual_prices"]
    )


def test_a_false_zero_that_would_leave_a_eurex_contract_alone_is_a_warning(desk):
    evening, contracts = Evening(desk, "FRA"), chain(**SMALL)
    for series in contracts[1]["series"]:
        series["open_interest"] = 0
    said = warnings(evening.run(contracts=contracts))["unusual_open_interest"]
    assert (
        "The open interest of VO6 is 0, but was 400 on 12 Mar 2027. Positions with a contract value of EUR 97" in said
    )


def test_open_interest_below_the_members_positions_is_a_warning(verlune):
    verlune.hold(verlune.desk.member_user("A").member, C24_04=(0, 70))
    said = warnings(verlune.run())["unusual_open_interest"]
    assert said.startswith("VO1 16 Apr 2027 C 24.00 has an open interest of 50, but members hold 70.")


def test_a_lot_that_no_adjustment_explains_is_a_warning(verlune):
    verlune.desk.list_one(verlune.contracts["VO1"], "odd", "2027-04-16", lot_size="1000", strike="30", open_interest=0)
    verlune.desk.settle(verlune.market_event)
    assert "has a lot of 1000, but the usual one is 100" in warnings(verlune.run())["unusual_prices"]


@pytest.mark.parametrize(
    ("terms", "listed_on", "listed", "cause"),
    [
        ([special("1.20")], EX_DATE, "0.40", "but the event has none"),
        ([ordinary("0.04"), special("1.20")], EX_DATE, "0.40", "but the event has EUR 0.04"),
        ([ordinary("1.20"), special("0.40")], EX_DATE, "0.40", "Are the two swapped?"),
        ([ordinary("0.40"), special("1.20")], "2027-03-18", "0.40", "It is counted once"),
        ([special("1.20")], "2027-03-17", "1.20", "has EUR 1.20 of that as special"),
        ([ordinary("0.40"), special("1.20")], EX_DATE, "1.60", "has EUR 1.20 of that as special"),
        ([special("1.20")], "2027-03-17", "0.40", "Do both go ex on the same day?"),
        ([special("1.20")], "2027-03-19", "0.40", None),
        ([ordinary("0.40"), special("1.20")], "2027-06-16", "0.40", None),
        ([split(1, 2)], EX_DATE, "0.40", None),
    ],
)
def test_the_events_dividends_are_held_against_the_calendar(desk, terms, listed_on, listed, cause):
    listing = desk.at("2027-03-01 10:00").listing()
    desk.contract(listing, "KN6", "future", [{"id": "f", "expiry": "2027-06-18"}])
    desk.close(listing, "2027-02-26", "24.10")
    desk.save(Dividend(company=listing.company, ex_date=day(listed_on), amount=Decimal(listed)))
    found = warnings(desk.submit(desk.notice(desk.enter(listing, EX_DATE, *terms), "first")))
    assert found.keys() == ({"dividend_mismatch"} if cause else set())
    assert cause is None or (cause in found["dividend_mismatch"] and "at stake" in found["dividend_mismatch"])


@pytest.mark.parametrize(
    ("pair", "rate", "dated", "expected"),
    [
        ("EUR USD", "1.0871", "2027-03-01", {}),
        ("USD EUR", "0.9200", "2027-03-01", {}),
        ("USD EUR", "1.0850", "2027-03-01", {"unusual_exchange_rate": "wrong way round"}),
        (
            "EUR USD",
            "1.8050",
            "2027-03-01",
            {"unusual_exchange_rate": "1.805, but the reference rate of 26 Feb 2027 is 1.085"},
        ),
        ("EUR USD", "1.0850", "2027-02-26", {"stale_exchange_rate": "before the announcement of 1 Mar 2027"}),
    ],
)
def test_an_exchange_rate_is_held_against_the_reference_and_the_announcement(verlune, pair, rate, dated, expected):
    desk, (base, quote) = verlune.desk, pair.split()
    desk.save(ReferenceRate(day=day("2027-02-26"), base="EUR", quote="USD", rate=Decimal("1.085")))
    fx = {"fx_base": base, "fx_quote": quote, "fx_rate": Decimal(rate), "fx_date": day(dated), "fx_source": "ECB"}
    desk.at("2027-03-02 10:00").change(
        verlune.market_event, terms=[ordinary("0.40"), special("1.30", currency="USD")], **fx
    )
    update = desk.submit(desk.notice(verlune.market_event, "update"))
    assert warnings(update).keys() == expected.keys()
    assert all(words in warnings(update)[code] for code, words in expected.items())
    assert "rates:EUR:USD:2027" in update.current.subjects


def test_a_rate_for_pence_is_worked_through_the_euro(desk):
    listing = desk.at("2027-03-01 10:00").listing(exchange="XLON", currency="GBX")
    desk.contract(listing, "F", "future", [{"id": "f", "expiry": "2027-06-18"}])
    for quote, rate in (("USD", "1.10"), ("GBP", "0.88")):
        desk.save(ReferenceRate(day=day("2027-03-01"), base="EUR", quote=quote, rate=Decimal(rate)))
    fx = {
        "fx_base": "USD",
        "fx_quote": "GBX",
        "fx_rate": Decimal("0.8"),
        "fx_date": day("2027-03-01"),
        "fx_source": "ECB",
    }
    first = desk.submit(desk.notice(desk.enter(listing, EX_DATE, special("1", currency="USD"), **fx), "first"))
    assert "is 0.8, but the reference rate of 1 Mar 2027 is 80." in warnings(first)["unusual_exchange_rate"]


def test_an_event_is_held_against_today_the_other_events_and_its_market(desk):
    listing = desk.at("2027-01-04 18:00").listing("FRA")
    desk.contract(listing, "F", "future", [{"id": "f", "expiry": "2027-02-19"}])
    desk.close(listing, "2027-01-04", "24.10")
    desk.at("2027-03-17 10:00").enter(listing, "2027-04-06", {"kind": "capital_return", "amount": "1.20"})
    market_event = desk.enter(listing, EX_DATE, special("1.20"), condition="approval at the general meeting")
    found = warnings(desk.submit(desk.notice(market_event, "first")))
    assert found.keys() == {"ex_date_passed", "no_live_series", "stale_price", "similar_event", "untranslated"}
    desk.change_for_market(market_event, condition_wording="Zustimmung der Hauptversammlung", remarks="See the annex.")
    desk.advance(market_event)
    assert warnings(desk.notice(market_event, "first"))["untranslated"].startswith(
        "The remark “See the annex.” is in English"
    )


def test_an_approval_after_the_open_needs_a_second_look(verlune):
    desk, final = verlune.desk, verlune.run()
    with pytest.raises(StaleRevision):
        approve_notice(notice=final, revision=1, **desk.at(f"{EX_DATE} 09:05").acting(desk.approver))
    late = desk.notice(verlune.market_event)
    assert "opened at 09:00 on 16 Mar 2027" in warnings(late)["after_the_open"]
    assert desk.approve(late).state == "approved"


def test_evidence_that_agrees_does_not_void_a_review(verlune):
    desk, final = verlune.desk, verlune.run()
    desk.close(verlune.listing, "2027-03-12", "24.40")
    approved = desk.approve(final)
    assert "(24.40)" in approved.checks[1]["message"]
    assert findings() == []


@pytest.mark.parametrize("typed", ["23.64", "24.62", "24.92"])
def test_a_future_that_alone_has_not_followed_the_share_is_a_warning(verlune, typed):
    contracts = chain(**SMALL)
    row(contracts, "F 04")["settlement_price"] = typed
    assert f"VO6 16 Apr 2027 settled at {typed}, but" in warnings(verlune.run(contracts=contracts))["unusual_prices"]


def test_news_of_a_later_dividend_may_move_one_future_with_its_options(verlune):
    contracts = chain(dividends=((EX_DATE, "0.40"), ("2027-04-20", "0.50")), **SMALL)
    assert warnings(verlune.run(contracts=contracts)) == {}


def test_the_close_of_the_day_before_typed_again_is_a_warning(verlune):
    said = warnings(verlune.run("24.35"))["unusual_prices"]
    assert said.startswith("The share price is 24.35, as on 12 Mar 2027, but since then the calls and puts")
    assert warnings(verlune.run("24.35", chain("24.37", **SMALL))) == {}


@pytest.mark.parametrize(
    "market",
    [{"dividends": ((EX_DATE, "0.40"), ("2027-04-07", "0.75"))}, {"rate": "-0.15"}],
    ids=["dividend", "borrow"],
)
def test_a_discount_that_the_derivatives_had_the_day_before_is_no_warning(verlune, market):
    market = {**market, **SMALL, "exercise": "european"}
    verlune.settle(DAY_BEFORE, chain("24.35", DAY_BEFORE, **market))
    final = verlune.run(contracts=chain(**market))
    assert warnings(final) == {}
    assert "Is a dividend of about" in final.checks[0]["message"]
    assert "The share price is 24.90, but" in warnings(verlune.run("24.90", chain(**market)))["unusual_prices"]


def test_a_lone_future_that_has_leapt_is_blamed_and_not_the_cum_price(desk):
    listing = desk.at("2027-03-01 10:00").listing()
    future = {"id": "f", "expiry": "2027-04-16", "settlement_price": "22.4637", "open_interest": 200}
    contract = desk.contract(listing, "VO6", "future", [future])
    market_event = desk.enter(listing, EX_DATE, ordinary("0.40"), special("1.20"))
    desk.announce(market_event)
    desk.at(f"{DAY_BEFORE} 18:00").close(listing, DAY_BEFORE, "24.35")
    quotes = {desk.series["f"].pk: Quote(Decimal("24.0190"), 200)}
    record_settlements(contract=contract, day=day(DAY_BEFORE), quotes=quotes, **desk.acting())
    (warning,) = desk.run_evening(market_event, "24.60").current.warnings
    assert warning["message"].startswith("VO6 16 Apr 2027 settled at 22.4637, but")
    assert "EUR 35\u00a09" in warning["message"]  # 1.80 x 100 shares x 200 contracts, less the rounding of the lot


@pytest.mark.parametrize(
    ("code", "terms", "is_doubted"),
    [
        ("VO1", {"lot_size": "200", "strike": "28"}, True),
        ("VO1", {"lot_size": "1000", "strike": "24", "version": 1}, True),
        ("VO6", {"lot_size": "500"}, True),
        ("VO1", {"lot_size": "1000", "strike": "23.50"}, False),
        ("VO1", {"lot_size": "102.0408", "strike": "24", "version": 1}, False),
        ("VO6", {"lot_size": "204"}, False),
    ],
)
def test_a_lone_lot_is_a_warning_unless_it_looks_adjusted(desk, code, terms, is_doubted):
    evening = Evening(desk, "FRA")
    desk.list_one(evening.contracts[code], "odd", "2027-06-18", open_interest=0, settlement_price="0", **terms)
    desk.settle(evening.market_event)
    assert ("but the usual one is 100" in warnings(evening.run()).get("unusual_prices", "")) == is_doubted


@pytest.mark.parametrize(
    ("terms", "listed_on", "currency", "outcome"),
    [
        ([special("1.20")], EX_DATE, "USD", "failed"),
        ([ordinary("0.40"), special("1.20")], EX_DATE, "USD", "unchecked"),
        ([special("1.20")], "2027-03-22", "EUR", "unchecked"),
    ],
)
def test_a_dividend_near_the_ex_date_is_always_mentioned(desk, terms, listed_on, currency, outcome):
    listing = desk.at("2027-03-01 10:00").listing()
    desk.contract(listing, "KN6", "future", [{"id": "f", "expiry": "2027-06-18"}])
    desk.save(Dividend(company=listing.company, ex_date=day(listed_on), amount=Decimal("0.43"), currency=currency))
    first = desk.submit(desk.notice(desk.enter(listing, EX_DATE, *terms), "first"))
    (check,) = (check for check in first.checks if check["label"] == "Dividends")
    assert (check["outcome"], f"dividend of {currency} 0.43" in check["message"]) == (outcome, True)


@pytest.mark.parametrize(("close", "is_flagged"), [("24.60", True), ("23.90", False), ("22.00", False)])
def test_a_share_that_stands_still_when_it_should_lose_seven_percent_is_flagged(verlune, close, is_flagged):
    desk = verlune.desk
    desk.issue(verlune.run())
    desk.at(f"{EX_DATE} 18:00").close(verlune.listing, EX_DATE, close)
    assert any("net of the event, is 23.00" in flag for flag in desk.waiting(verlune.market_event)) == is_flagged


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Sous réserve de l'approbation de l'assemblée générale", "fr"),
        ("Onder voorbehoud van goedkeuring", "nl"),
        ("Clearance by Autorité de la concurrence", "en"),
        ("Société Générale", None),
    ],
)
def test_a_third_language_is_told_by_its_words_and_not_by_names(text, language):
    assert language_of(text) == language
