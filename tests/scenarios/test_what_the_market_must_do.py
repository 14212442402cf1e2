import io
import json

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, transaction

from contracts.models import Contract, Series
from contracts.reference.roles import SYSTEM
from contracts.services.prices import Quote, record_settlements
from contracts.services.series import InvalidSeries, override_split
from events.models import Instruction
from events.services.instructions import retire_if_spent
from notices.services.changes import withdraw_event
from tests.support import queue
from tests.support.desk import day, special
from tests.support.reading import page_text, words


def adjusted(desk, case, old=None, new=None):
    market_event = desk.enter_case(case)
    if new:
        desk.new_code(market_event, old, new)
    desk.announce(market_event)
    desk.approve(desk.run_evening(market_event))
    return market_event


def contract(code):
    return Contract.objects.get(code=code)


def test_nokias_first_notice_already_cancels_orders_and_cuts_off_block_trades(desk):
    market_event = desk.enter_case("nokia-paris")
    desk.announce(market_event)
    assert desk.instructions(market_event) == {
        f"2016-06-16 {code} {kind}"
        for code in ("CG1", "CG3", "LC6")
        for kind in ("cancel_orders", "block_trade_cutoff")
    }
    desk.approve(desk.run_evening(market_event))
    assert not market_event.instructions.exclude(revoked_at=None).exists()
    assert "2016-06-17 CG1 pay_equalisation" in desk.instructions(market_event, "clearing")


def test_azimut_gets_a_new_contract_and_hochtief_none(desk):
    azimut, hochtief = (
        adjusted(desk, "azimut-amsterdam", "UT6", "UT7"),
        adjusted(desk, "hochtief-amsterdam", "HT6", "HT7"),
    )

    assert "2015-05-18 UT6 introduce_contract" in desk.instructions(azimut)
    new = contract("UT7")
    assert (new.predecessor.code, new.standard_lot, new.first_day, new.series.count()) == (
        "UT6",
        100,
        day("2015-05-18"),
        0,
    )
    assert desk.instructions(hochtief) == {"2015-05-06 HT6 cancel_orders", "2015-05-07 HT6 adjust_series"}
    assert not Contract.objects.filter(code="HT7").exists()


def test_a_missing_code_shows_on_the_desk_home_days_ahead(desk):
    market_event = desk.enter_case("azimut-amsterdam")
    desk.announce(market_event)
    desk.at("2015-05-08 09:00").advance(market_event)
    assert (
        "Give the new contract's code The code of the new contract that follows UT6 is missing. Analyst 7 days"
        in desk.home()
    )
    desk.run_evening(market_event)
    assert desk.waiting(market_event) == ["The code of the new contract that follows UT6 is missing."]


def test_knfj_succeeds_knfi_which_runs_off_and_is_retired(committing, desk):
    market_event = adjusted(desk, "natixis-eurex", "KNFI", "KNFJ")
    assert desk.instructions(market_event) == {
        *("2015-05-21 NBP cancel_orders", "2015-05-22 NBP adjust_series", "2015-05-22 NBP list_standard_series"),
        *("2015-05-21 KNFI cancel_orders", "2015-05-22 KNFI adjust_series", "None KNFI introduce_contract"),
        *("2015-05-22 KNFI no_new_expiries", "2015-05-22 KNFI suspend_expiry"),
    }
    assert market_event.instructions.filter(kind="cancel_orders").first().details == {"quotes": True}
    assert Series.objects.get(suspended_on="2015-05-22").expiry == day("2015-07-17")
    desk.list_one(contract("NBP"), "version 0", "2015-06-19", strike="6.40", listed_on="2015-05-22")
    for code, cause in (("KNFI", "no new expiries"), ("KNFJ", "no first trading day yet")):
        with pytest.raises(InvalidSeries, match=cause):
            desk.list_one(contract(code), "new", "2015-09-18", listed_on="2015-05-22")

    # The successor's first day comes later, by an update that leaves the final notice standing.
    desk.at("2015-05-26 10:00").new_code(market_event, "KNFI", "KNFJ", "2015-06-01")
    desk.advance(market_event)
    assert contract("KNFJ").first_day is None
    update = desk.issue(desk.notice(market_event, "update"))
    assert "Sein erster Handelstag ist der 1. Juni 2015" in words(update)
    assert (desk.notice(market_event).state, contract("KNFJ").first_day) == ("published", day("2015-06-01"))
    desk.list_one(contract("KNFJ"), "new", "2015-09-18", listed_on="2015-06-01")

    # June has expired and July is empty, but the flexible August series is still held.
    retire_if_spent(contract=contract("KNFI"), now=desk.at("2015-06-22 18:00").now)
    assert contract("KNFI").retired_on is None
    quotes = {desk.series["KNFI-3"].pk: Quote(None, 0)}
    record_settlements(contract=contract("KNFI"), day=day("2015-06-22"), quotes=quotes, **desk.acting())
    queue.sweep(desk.now, times=2)
    assert contract("KNFI").retired_on == day("2015-06-23")
    assert market_event.instructions.filter(kind="retire_contract").count() == 2  # one for each system


def test_an_empty_contract_is_not_retired_before_its_successor_trades(desk):
    adjusted(desk, "natixis-eurex", "KNFI", "KNFJ")
    retire_if_spent(contract=contract("KNFI"), now=desk.at("2016-01-04 18:00").now)
    assert contract("KNFI").retired_on is None


def test_a_contract_that_runs_off_gets_no_second_successor(desk):
    first = adjusted(desk, "natixis-eurex", "KNFI", "KNFJ")
    second = desk.enter(first.listing(), "2015-06-10", special("0.10"))
    desk.announce(second)
    desk.approve(desk.run_evening(second))
    assert not second.instructions.filter(kind="introduce_contract").exists()


def test_the_series_of_an_option_contract_that_was_left_alone_are_withdrawn(desk):
    market_event = desk.enter_case("natixis-eurex")
    desk.announce(market_event)
    desk.run_evening(market_event)
    desk.settle(market_event, **{f"NBP-{place}": Quote(None, 0) for place in range(1, 6)})
    desk.approve(desk.advance(market_event))
    assert set(contract("NBP").series.values_list("withdrawn_on", flat=True)) == {day("2015-05-22")}
    assert "2015-05-22 NBP list_standard_series" in desk.instructions(market_event)


def test_a_cancellation_undoes_the_successor_and_the_suspension(desk):
    market_event = adjusted(desk, "natixis-eurex", "KNFI", "KNFJ")
    withdraw_event(event=market_event.event, reason="Gestoppt.", **desk.acting())
    desk.approve(desk.notice(market_event, "cancellation"))
    assert list(Contract.objects.values_list("code", "no_new_expiries_from")) == [("KNFI", None), ("NBP", None)]
    assert not Series.objects.exclude(suspended_on=None).exists()


def test_a_system_fetches_and_acknowledges_instructions_and_their_revocation(desk):
    def trading(*options):
        output = io.StringIO()
        call_command("instructions", "trading", *map(str, options), "--user=trading-system", stdout=output)
        return json.loads(output.getvalue())

    desk.user("trading-system", SYSTEM)
    market_event = desk.enter_case("hochtief-amsterdam")
    desk.announce(market_event)
    (fetched,) = trading()
    assert (fetched["kind"], fetched["contract"], fetched["effective_on"]) == ("cancel_orders", "HT6", "2015-05-06")
    assert trading("--acknowledge", fetched["id"]) == []

    withdraw_event(event=market_event.event, reason="Stopped.", **desk.acting())
    desk.approve(desk.notice(market_event, "cancellation"))
    assert [(instruction["id"], instruction["state"]) for instruction in trading()] == [(fetched["id"], "revoked")]
    with pytest.raises(CommandError, match="is revoked, not standing"):
        trading("--acknowledge", fetched["id"])
    assert trading("--acknowledge-revoked", fetched["id"]) == []
    with pytest.raises(IntegrityError), transaction.atomic():
        Instruction.objects.update(effective_on="2015-05-07")


def test_a_dividend_future_shows_its_ledger_and_running_edsp(desk, published):
    member, url = desk.browser(desk.member_user("A")), f"/contracts/{contract('KN8').pk}/"
    text = page_text(member.get(url, {"on": "2015-05-22"}))
    assert "Expiry 18 Dec 2015: final settlement price so far 0.1960" in text
    assert "22 May 2015 0.20 0.98014 0.1960" in text
    assert "so far 0.1960" not in page_text(member.get(url, {"on": "2015-05-21"}))


def test_an_adjusted_option_shows_what_an_exercise_delivers(desk):
    desk.publish(desk.notice(adjusted(desk, "natixis-eurex")))
    member, call, put = desk.browser(desk.member_user("A")), desk.series["NBP-3"], desk.series["NBP-2"]

    def delivers(series, price):
        return page_text(member.get(f"/series/{series.pk}/", {"price": price}))

    assert "Shares delivered 120 against 397.20 EUR Shares in cash 0.7409 Cash to the holder 2.73 EUR" in delivers(
        call, "7"
    )
    assert "Cash to the holder 0.05 EUR" in delivers(put, "5.06")  # 0.026 x (7.06 - 5.06)
    override_split(series=call, whole_shares=119, **desk.acting())
    assert "Shares delivered 119 against 393.89 EUR Shares in cash 1.7409" in delivers(call, "7")
