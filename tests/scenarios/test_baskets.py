from decimal import Decimal

import pytest

from contracts.errors import InvalidRecord
from contracts.models import Contract, Dividend
from contracts.queries.deliverables import deliverables_on
from contracts.services.series import InvalidSeries
from events.calculation.dividends import final_settlement_price
from events.inputs.dividend_ledger import running_ledgers
from notices.services.changes import correct_adjustment, withdraw_event
from notices.services.proposal import NotReady
from tests.support.desk import day, special, split
from tests.support.offers import CASH_OFFER, EXPIRY, NEW, OLD, SPIN_OFF, carry_out, old_company, share_offer
from tests.support.reading import file_of, page_text, words


def delivers(code, on="2026-12-01"):
    contract = Contract.objects.get(code=code)
    found = deliverables_on([contract], day(on))[contract.pk]
    return " + ".join(
        [
            *(f"{share.weight} {share.company}" for share in found.shares),
            *([f"{found.cash} cash"] if found.cash else []),
        ]
    )


def spin_off(desk, listing, *terms, **codes):
    market_event = desk.enter(listing, "2026-04-14", *(terms or [SPIN_OFF]))
    return carry_out(desk, market_event, "40", OL1="OL2", OL6="OL7", **codes)


def test_one_new_share_for_ten_turns_a_lot_of_100_into_100_old_and_10_new(desk, hold, visit, caller, firms):
    notice = spin_off(desk, old_company(desk))
    assert (delivers("OL1", "2026-04-13"), delivers("OL1", "2026-04-14")) == ("1 Old SA", "1 Old SA + 0.1 New SA")
    assert (desk.terms("C40"), desk.terms("F"), delivers("OL2")) == ("40.00 x 100 v0", "100 v0", "1 Old SA")
    pdf = file_of(notice)
    assert "a contract with a lot of 100 delivers 100 × Old SA and 10 × New SA" in pdf
    assert "worth EUR 40.00 before the event, or EUR 4000.00 for a lot of 100" in pdf
    assert "A new contract (OL2) on the share alone" in pdf
    assert {row["deliverable"] for row in file_of(notice, "csv")} == {f"100 {OLD} + 10 {NEW}"}
    for_clearing = {
        f"2026-04-14 {code} {kind}" for code in ("OL1", "OL6") for kind in ("change_deliverable", "introduce_contract")
    }
    assert desk.instructions(notice.market_event, "clearing") == for_clearing

    hold("2026-04-13", C40=5)
    assert "OL1: one contract now delivers 100 × Old SA and 10 × New SA" in page_text(
        visit(f"/notices/{notice.pk}/statement/")
    )
    desk.at("2026-04-14 19:00")
    page = f"/series/{desk.series['C40'].pk}/"
    assert "Its value follows" in page_text(visit(page))  # the cum price still holds the new share's value
    desk.close(notice.market_event.listing(), "2026-04-14", "37")
    desk.close(desk.others["new"], "2026-04-14", "28")
    assert "Value of the basket 39.80 EUR Value of one contract's delivery 3980.00 EUR" in page_text(visit(page))
    answer = caller(firms[0]).get(f"contracts/{desk.series['C40'].contract_id}/deliverable/")
    assert ([share["weight"] for share in answer["shares"]], answer["value"]) == (["1", "0.1"], "39.8000")


def test_fractions_and_cash_are_stated_in_german_too(desk):
    listing = old_company(desk, "FRA")
    desk.list_one(desk.series["C40"].contract, "large", EXPIRY, "300", strike="12", open_interest=1)
    pdf = file_of(spin_off(desk, listing, {**SPIN_OFF, "per_held": "3", "cash": "0.25"}))
    assert f"New SA {NEW} 0,33333333 33 0,3333" in pdf
    assert f"New SA {NEW} 0,33333333 100 0" in pdf
    assert "100 × Old SA, 33 × New SA (mit Barausgleich für weitere 0,3333) und 25,00 EUR" in pdf
    assert desk.terms("C40") == "40.00 x 100 v0"


def test_later_events_on_a_member_change_only_its_weight(desk):
    listing = old_company(desk)
    spin_off(desk, listing)
    desk.list_one(
        Contract.objects.get(code="OL2"), "plain", EXPIRY, strike="40", listed_on="2026-04-14", open_interest=0
    )
    on_new = desk.enter(desk.others["new"], "2026-05-12", split(1, 2))
    on_old = desk.enter(listing, "2026-05-12", special("8"))
    assert "OL1 and OL6: the weight of New SA in the basket is divided by R" in words(carry_out(desk, on_new))
    assert "OL1" in carry_out(desk, on_old, "40").current.content["head"][2][1]
    assert delivers("OL1") == delivers("OL6") == "1.25 Old SA + 0.2 New SA"
    assert (desk.terms("C40"), desk.terms("plain")) == ("40.00 x 100 v0", "32.00 x 125 v0")
    assert desk.waiting(on_new) == []

    desk.cum_price(on_old, "48")
    desk.issue(correct_adjustment(market_event=on_old, reason="A wrong price.", **desk.acting()))
    assert delivers("OL1") == "1.2 Old SA + 0.2 New SA"  # 1 / 0.83333333


def test_an_offer_for_a_member_puts_the_bidder_or_cash_in_its_place(desk):
    listing = old_company(desk)
    spin_off(desk, listing)
    carry_out(desk, desk.at("2026-04-20 10:00").enter(listing, "2026-05-12", share_offer(2, 1)))
    assert delivers("OL1") == "0.5 Bidder SA + 0.1 New SA"
    assert {contract.company.name for contract in Contract.objects.all()} == {"Bidder SA"}
    carry_out(desk, desk.enter(desk.others["new"], "2026-06-09", CASH_OFFER))
    assert delivers("OL1") == "0.5 Bidder SA + 5 cash"
    assert not Contract.objects.exclude(retired_on=None).exists()


def test_a_cancellation_restores_the_share_once_no_later_event_builds_on_it(desk):
    first = spin_off(desk, old_company(desk)).market_event
    later = desk.enter(desk.others["new"], "2026-05-12", split(1, 2))
    carry_out(desk, later)
    with pytest.raises(NotReady, match="New SA, ex 12 May 2026 depends on this one"):
        withdraw_event(event=first.event, reason="Called off.", **desk.acting())
    for market_event in (later, first):
        withdraw_event(event=market_event.event, reason="Called off.", **desk.acting())
        notice = desk.issue(desk.notice(market_event, "cancellation"))
    assert "again deliver what they did before the event" in words(notice)
    assert (delivers("OL1"), [contract.code for contract in Contract.objects.all()]) == ("1 Old SA", ["OL1", "OL6"])


def test_a_dividend_future_counts_each_members_dividends_at_its_weight(desk):
    listing = old_company(desk)
    contract = desk.contract(listing, "OL8", "dividend_future", [{"id": "D", "expiry": EXPIRY}])
    spin_off(desk, listing, OL8="OL9")
    for company, on, amount in (
        (listing, "2026-03-10", 1),
        (desk.others["new"], "2026-04-01", 7),
        (desk.others["new"], "2026-06-01", 3),
    ):
        desk.save(Dividend(company=company.company, ex_date=day(on), amount=Decimal(amount)))
    assert final_settlement_price(running_ledgers(contract, [day(EXPIRY)], day("2026-07-01"))[day(EXPIRY)]) == Decimal(
        "1.3"
    )


def test_the_final_notice_waits_for_the_new_codes_and_the_basket_takes_no_new_expiry(desk):
    market_event = desk.enter(old_company(desk), "2026-04-14", SPIN_OFF)
    desk.announce(market_event)
    desk.new_code(market_event, "OL6", "OL7")
    desk.run_evening(market_event, "40")
    assert desk.waiting(market_event) == ["The code of the new contract that follows OL1 is missing."]
    desk.new_code(market_event, "OL1", "OL2")
    desk.approve(desk.advance(market_event))
    with pytest.raises(InvalidSeries, match="no new expiries"):
        desk.list_one(Contract.objects.get(code="OL1"), "late", "2027-06-18", strike="40", listed_on="2026-04-15")


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ([{**SPIN_OFF, "isin": None}], "Name the company that is spun off"),
        ([{**SPIN_OFF, "isin": "FR0000120685"}], "No company has the ISIN FR0000120685"),
        ([{**SPIN_OFF, "isin": OLD}], "Old SA itself"),
        ([SPIN_OFF, special("1")], "a spin-off goes only with"),
    ],
)
def test_a_spin_off_that_cannot_be_carried_out_is_refused_with_its_cause(desk, terms, message):
    with pytest.raises(InvalidRecord, match=message):
        desk.enter(old_company(desk), "2026-04-14", *terms)
