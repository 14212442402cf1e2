"""The notice, the statement, the instructions and the entries state one net payment."""

from decimal import Decimal

import pytest
from django.urls import reverse

from events.instructions.serialization import write_instruction
from notices.services.changes import withdraw_event
from tests.scenarios.test_changes_on_top_of_changes import settle_at_zero
from tests.scenarios.test_odd_series import split_of
from tests.support.reading import file_of, page_text, words


def statement(visit, ledger):
    return page_text(visit(reverse("statement", args=[ledger.notice.pk])))


def payments(ledger):
    instructions = ledger.market_event.instructions.filter(kind__in=("pay_equalisation", "correct_margin"))
    written = map(write_instruction, instructions.order_by("pk"))
    return [(row["kind"], row["effective_on"], row["reverse_on"]) for row in written]


def test_a_correction_on_the_same_evening_is_one_payment(ledger, visit):
    assert ledger.publish().correct("20.00").booked() == {"16": "-31.00"}
    assert "Nothing has been paid yet" in words(ledger.notice)
    assert "those published before, and are paid on 16 March 2027" in words(ledger.notice)
    assert "Trades made since" not in words(ledger.notice)
    assert "Net payment on 16 March 2027: −31.00 EUR" in statement(visit, ledger)
    assert payments(ledger) == [
        ("pay_equalisation", "2027-03-16", "2027-03-16"),
        ("pay_equalisation", "2027-03-16", None),
    ]


def test_a_cancellation_on_the_same_evening_pays_nothing_back(ledger, visit):
    assert ledger.publish().cancel().booked() == {}
    assert "nothing is paid or paid back" in words(ledger.notice)
    assert "Nothing is paid on 16 March 2027" in statement(visit, ledger)


def test_a_later_correction_nets_equalisation_and_margin_and_prints_what_it_replaces(desk, ledger, visit):
    ledger.publish().ex_price()
    desk.at("2027-03-17 11:00")
    # -31.00 - 14.00 of equalisation, and 6886.52 - 829.50 of margin.
    assert ledger.correct("20.00").booked() == {"16": "14.00", "17": "829.50", "18": "6012.02"}
    assert "Net payment on 18 March 2027: +6012.02 EUR" in statement(visit, ledger)
    assert "24.00 → 22.53 (was 22.81)" in statement(visit, ledger)
    text = file_of(ledger.notice)
    for expected in (
        "one net payment on 18 March 2027",
        "VO6 2027-04-16 23.10 4.1475 34.4326 30.2851",
        "Put 24.00 22.53 −0.14 0.31 0.45 holder",
        "22.81 → 22.53",
        "VO1 100 105 107",
        "VO6 2027-04-16 23.0605 22.7782",
        "These trades stand at their price",
    ):
        assert expected in text
    assert payments(ledger) == [
        ("pay_equalisation", "2027-03-16", "2027-03-18"),
        ("pay_equalisation", "2027-03-18", None),
        ("correct_margin", "2027-03-18", None),
    ]
    (change,) = ledger.market_event.instructions.get(kind="correct_margin").details["series"]
    assert (change["was"], change["now"]) == ("4.1475", "34.4326")


def test_a_second_correction_is_set_against_what_was_paid_and_not_against_the_first(desk, ledger):
    ledger.publish().ex_price()
    desk.at("2027-03-17 11:00")
    # -8.00 - 14.00, and 3907.16 - 829.50.
    assert ledger.correct("20.00").correct("22.00").booked()["18"] == "3055.66"
    text = file_of(ledger.notice)
    assert "23.10 4.1475 19.5358 15.3883" in text
    assert "Put 24.00 22.67 −0.14 0.08 0.22 holder" in text


def test_after_a_late_cancellation_the_ex_dates_price_move_is_still_owed(desk, ledger, visit):
    ledger.publish().ex_price()
    desk.save(desk.markets["PAR"], by=desk.administrator, trades_since_wording="")
    desk.at("2027-03-17 11:00")
    assert ledger.cancel().booked() == {"16": "14.00", "17": "829.50", "18": "-24117.50"}
    assert "Payable on this event −23 274.00 EUR" in statement(visit, ledger)
    for expected in ("still owed, on the old terms", "left to the clearing system", "will be announced separately"):
        assert expected in words(ledger.notice)


def test_a_market_that_pays_after_the_margin_day_is_told_of_two_payments(desk, ledger):
    desk.save(desk.markets["PAR"], by=desk.administrator, equalisation_lag=3)
    assert ledger.publish().ex_price().correct("20.00").booked() == {"17": "6886.52", "19": "-31.00"}
    assert "variation margin on 17 March 2027, and all other amounts on 19 March 2027" in words(ledger.notice)
    assert "one net payment" not in words(ledger.notice)
    assert payments(ledger)[1:] == [("pay_equalisation", "2027-03-19", None), ("correct_margin", "2027-03-17", None)]


def test_a_cancellation_before_a_late_payment_day_leaves_only_the_margin_day(desk, ledger):
    desk.save(desk.markets["PAR"], by=desk.administrator, equalisation_lag=3)
    assert ledger.publish().ex_price().cancel().booked() == {"17": "-23274.00"}
    assert "one net payment on 17 March 2027" in words(ledger.notice)
    assert "19 March" not in words(ledger.notice)
    assert "Futures that are not listed here" in words(ledger.notice)  # May has no price


def test_a_cancellation_before_the_ex_dates_prices_leaves_margin_to_the_clearing_system(ledger):
    assert ledger.publish().cancel().ex_price().booked() == {}
    assert "calls the margin for 16 March 2027 as on any other day" in words(ledger.notice)


@pytest.mark.parametrize(
    ("amount", "said", "unsaid"),
    [
        ("100", "2015-06-19 Call 0.05 100.00 0.00 −100.00", "Nothing is paid back"),
        ("0", "Nothing is paid back for a series that was closed out at EUR 0.00", "one net payment"),
    ],
)
def test_a_cancellation_gives_the_amount_of_a_series_that_was_closed_out_at_zero(desk, amount, said, unsaid):
    split = split_of(desk, 20, "0.05", "4.00")
    desk.run_evening(split)
    decision = {"series": desk.series["0.05"], "outcome": "close_out", "amount": Decimal(amount)}
    settle_at_zero(market_event=split, **decision, **desk.acting())
    desk.issue(desk.advance(split))
    desk.at("2015-05-26 10:00")
    withdraw_event(event=split.event, reason="Called off.", **desk.acting())
    text = file_of(desk.issue(desk.notice(split, "cancellation")))
    assert said in text
    assert unsaid not in text
