import pytest

from contracts.services.prices import Quote
from tests.support.desk import special
from tests.support.reading import words


def says(notice, *phrases):
    text = words(notice)
    return [phrase for phrase in phrases if phrase not in text] == []


def test_a_euronext_first_notice_says_what_applies_and_nothing_else(desk):
    market_event = desk.enter_case("nokia-paris")
    desk.close(market_event.listing(), "2016-05-26", "5.16")
    first = desk.announce(market_event)
    assert says(
        first,
        "a special dividend of EUR 0.10 per share and an ordinary dividend of EUR 0.16 per share",
        "The cum day is 16 June 2016",
        "Options: CG1, CG3, flexible series included",
        "At the close of 26 May 2016, EUR 5.16, R would be 0.98000",
        "block trades are accepted only until order-book trading ends",
        "A payment makes good the rounding",
    )
    assert not [
        word for word in ("version", "LEPO", "Ordinary dividends of", "successor", "Audience") if word in words(first)
    ]


def test_a_eurex_notice_is_german_with_its_own_numbers_and_dates(desk):
    market_event = desk.enter_case("natixis-eurex")
    desk.new_code(market_event, "KNFI", "KNFJ")
    first = desk.announce(market_event)
    assert says(
        first, "Sonderdividende von 0,14 EUR", "22. Mai 2015", "Zielgruppe: Front Office", "steigt um 1", "Low Exercise"
    )
    assert says(
        desk.run_evening(market_event),
        "mit 0,98014184 multipliziert, und aus einer Kontraktgröße von 100 wird 102,0260",
        "Bezug: 001/15 vom 20. Mai 2015",
        "ein neuer Kontrakt (KNFJ)",
        "ausgesetzt: 17. Juli 2015",
    )


@pytest.mark.parametrize(
    ("case", "code", "sentence"),
    [
        ("azimut-amsterdam", "UT6", "A new contract (NEW) with the standard lot of 100 starts on 18 May 2015"),
        ("hochtief-amsterdam", "HT6", "Trading in HT6 carries on with no change of code"),
    ],
)
def test_amsterdam_gets_a_new_contract_only_if_the_lot_grows(desk, case, code, sentence):
    market_event = desk.enter_case(case)
    desk.new_code(market_event, code, "NEW")
    assert says(desk.announce(market_event), "If the adjusted lot exceeds 100")
    assert says(desk.run_evening(market_event), sentence)


def test_a_contract_left_alone_is_named_with_the_reason(desk):
    desk.markets["FRA"] = desk.save(desk.markets["FRA"], by=desk.administrator, language="en")
    market_event = desk.enter_case("natixis-eurex")
    desk.announce(market_event)
    desk.run_evening(market_event)
    desk.settle(market_event, **{f"KNFI-{place}": Quote(None, 0) for place in (1, 2, 3)})
    assert says(desk.advance(market_event), "no open interest at the close on 21 May 2015: KNFI.")


def test_equalisation_can_be_paid_some_trading_days_later(desk):
    desk.save(desk.markets["PAR"], by=desk.administrator, equalisation_lag=1)
    market_event = desk.enter(desk.list_case("natixis-paris"), "2015-05-22", special("0.14"))
    assert says(desk.announce(market_event), "to the holder, on 25 May 2015")
