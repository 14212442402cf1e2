"""Amsterdam's remainder class. A lot of 129 becomes 100 in MT and 29 in MTO, as ArcelorMittal's did."""

import csv
import io
from decimal import Decimal

import pytest
import time_machine

from contracts.errors import InvalidRecord
from contracts.models import Contract, SeriesTerms
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from contracts.services.series import InvalidSeries, withdraw_series
from events.services.events import fresh
from events.services.prices import enter_close
from notices.models import CashEntry
from notices.rendering.series_file import series_csv
from notices.services.cash import reconcile_cash
from notices.services.changes import correct_adjustment, withdraw_event
from notices.services.proposal import NotReady
from notices.statements.authors import price_entries
from notices.statements.estimate import estimate_for
from notices.statements.exports import as_now, positions_of
from notices.statements.files import statement_csv
from notices.statements.statement import statement_for
from notices.verification import findings
from tests.support.desk import day, special, split
from tests.support.reading import words


class Mittal:
    """A payout of 2.25. At a cum price of 10.00, R is 0.775 and the lot 129; at 9.00, R is 0.75 and the lot 133."""

    def __init__(self, desk, *terms, **codes):
        self.desk = desk.at("2016-03-01 10:00")
        desk.save(desk.markets["AMS"], by=desk.administrator, remainder_class=True)
        self.listing = desk.listing("AMS", "ArcelorMittal", "LU0323134006", "XAMS")
        alike = {"expiry": "2016-06-17", "open_interest": 10}
        desk.contract(self.listing, "MT", series=[{"id": "C", "strike": "8", "settlement_price": "2.40", **alike}])
        desk.contract(self.listing, "MT6", "future", [{"id": "F", "settlement_price": "10", **alike}])
        self.user = desk.member_user("A")
        self.event = self.enter("2016-03-15", *(terms or [special("2.25")]), **(codes or {"MT": "MTO", "MT6": "MO6"}))

    def enter(self, ex_date, *terms, **codes):
        market_event = self.desk.enter(self.listing, ex_date, *terms)
        for old, new in codes.items():
            self.desk.new_code(market_event, old, new)
        self.first = self.desk.issue(self.desk.notice(market_event, "first"))
        return market_event

    def hold(self, long=10):
        for series in (self.desk.series[name] for name in "CF"):
            holdings = {(series.pk, "house"): Holding(long)}
            where = {"member": self.user.member, "contract": series.contract, "day": day("2016-03-14")}
            record_positions(**where, holdings=holdings, **self.desk.acting())

    def publish(self):
        self.hold()
        self.final = self.desk.issue(self.desk.run_evening(self.event, "10.00"))
        return self

    def correct(self, price):
        self.desk.cum_price(self.event, price)
        return correct_adjustment(market_event=self.event, reason="A wrong close.", **self.desk.acting())

    def cancel(self):
        withdraw_event(event=self.event.event, reason="Called off.", **self.desk.acting())
        return self.desk.issue(self.desk.notice(self.event, "cancellation"))

    def positions(self, on="2016-03-15"):
        held = as_now(positions_of(self.user.member, day(on)))
        return {row.terms.series.contract.code: (row.long, row.terms.strike, row.terms.lot_size) for row in held}


@pytest.fixture
def mittal(desk):
    return Mittal(desk)


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def test_the_split_goes_through_to_notice_instructions_positions_and_statement(desk, mittal):
    final = mittal.publish().final
    assert "If the lot grows past 100, MT keeps its code" in words(mittal.first)
    assert "remainder class MTO, which has a lot of 29" in words(final)
    assert "no new contract is introduced" not in words(final)
    assert {
        "2016-03-15 MT introduce_remainder_class",
        "2016-03-15 MT6 add_remainder_positions",
    } <= desk.instructions(mittal.event, "clearing")
    assert "2016-03-15 MT6 introduce_contract" not in desk.instructions(mittal.event)
    strike = Decimal("6.20")
    assert mittal.positions() == {
        "MT": (10, strike, 100),
        "MTO": (10, strike, 29),
        "MT6": (10, None, 100),
        "MO6": (10, None, 29),
    }

    future = desk.at("2016-03-15 18:00").series["F"]
    quotes = {future.pk: Quote(Decimal("7.80"))}
    record_settlements(contract=future.contract, day=day("2016-03-15"), quotes=quotes, **desk.acting())
    assert desk.waiting(mittal.event) == []
    # 10 x 2.40 x (100 - 129 x 0.775), and 10 x (7.80 - 7.75) x 129.
    assert dict(CashEntry.objects.values_list("contract__code", "amount")) == {
        "MT": Decimal("0.60"),
        "MT6": Decimal("64.50"),
    }
    for content in (series_csv(final), statement_csv(statement_for(final, mittal.user.member))):
        row = rows_of(content)[0]
        assert (row["new_lot_size"], row["remainder_contract"], row["remainder_lot_size"]) == ("100", "MTO", "29")
    assert list(findings()) == []


def test_an_estimate_shows_the_remainder(mittal):
    mittal.hold()
    line = estimate_for(mittal.first, mittal.user.member, Decimal(9)).rows[0].line
    assert (line.lot_size, line.remainder_code, line.remainder_lot) == (100, "MTO", 33)


def test_members_see_nothing_of_it_before_the_notice_is_published(desk, mittal):
    mittal.hold()
    desk.approve(desk.run_evening(mittal.event, "10.00"))
    assert set(mittal.positions()) == {"MT", "MT6"}
    series = Contract.objects.get(code="MTO").series.get()
    with time_machine.travel(desk.now):
        browser = desk.browser(mittal.user)
        for address in (f"/series/{series.pk}/", f"/contracts/{series.contract_id}/"):
            assert b"6.20" not in browser.get(address).content


def test_positions_that_come_late_reach_the_class_too(mittal):
    mittal.publish().hold(7)
    assert mittal.positions()["MTO"][0] == 7


def test_the_class_gets_no_new_series_and_keeps_its_code_and_its_series(desk, mittal):
    mittal.publish()
    contract = Contract.objects.get(code="MTO")
    with pytest.raises(InvalidSeries, match="gets no new series"):
        desk.list_one(contract, "new", "2016-06-17", "29", "2016-03-15", strike="7")
    with pytest.raises(InvalidSeries, match="listed by a notice"):
        withdraw_series(series=contract.series.get(), **desk.acting())
    with pytest.raises(InvalidRecord, match="its code stays"):
        desk.new_code(mittal.event, "MT", "MTP")


def test_a_correction_changes_the_same_series_whatever_the_setting_is_by_then(desk, mittal):
    mittal.publish()
    desk.save(desk.markets["AMS"], by=desk.administrator, remainder_class=False)
    assert desk.waiting(mittal.event) == []
    notice = desk.approve(mittal.correct("9.00"))
    assert mittal.positions()["MTO"] == (10, Decimal("6.20"), 29)
    desk.publish(notice)
    assert mittal.positions()["MTO"] == (10, 6, 33)
    assert (Contract.objects.get(code="MTO").series.count(), list(findings())) == (1, [])


def test_a_cancellation_withdraws_the_class_and_frees_its_code(desk, mittal):
    assert "The remainder class MTO is withdrawn" in words(mittal.publish().cancel())
    assert mittal.positions() == {"MT": (10, 8, 100), "MT6": (10, None, 100)}
    again = mittal.enter("2016-03-22", special("2.25"), MT="MTO", MT6="MO6")
    desk.issue(desk.run_evening(again, "9.00"))
    assert (mittal.positions()["MTO"], list(findings())) == ((10, 6, 33), [])


def test_a_later_event_adjusts_the_class_like_any_contract_while_the_plain_code_moves(desk, mittal):
    mittal.publish()
    later = mittal.enter("2016-04-05", split(3, 1) | {"kind": "consolidation"}, MT="MTX", MT6="MX6")
    desk.after_the_close(later)
    for contract in Contract.objects.exclude(remainder_of=None):
        quotes = {contract.series.get().pk: Quote(Decimal(2), 10)}
        record_settlements(contract=contract, day=later.settlement_day, quotes=quotes, **desk.acting())
    desk.issue(desk.run_evening(later))
    held = mittal.positions("2016-04-05")
    assert [held[code][2] for code in ("MTX", "MTO")] == [33, 10]  # as published in 2017
    assert list(findings()) == []
    with pytest.raises(NotReady, match="Withdraw that event first"):
        mittal.correct("9.00")


def test_the_final_notice_waits_for_the_code(desk, mittal):
    fresh(mittal.event).successions.filter(code="MTO").delete()
    desk.run_evening(mittal.event, "10.00")
    assert desk.waiting(mittal.event) == ["The code of the new contract that follows MT is missing."]


def test_verify_finds_a_changed_remainder(mittal):
    mittal.publish()
    SeriesTerms.objects.filter(series__contract__code="MTO").update(lot_size=30)
    assert "lot 30" in " ".join(findings())
    SeriesTerms.objects.filter(series__contract__code="MTO").update(lot_size=29)


def consolidation(before):
    return split(before, 1) | {"kind": "consolidation"}


@pytest.fixture
def shrinking(desk):
    """Three shares become one, so a lot of 100 becomes 33, as ArcelorMittal's did in 2017."""
    return Mittal(desk, consolidation(3), MT="MTX", MT6="MX6")


def price_the_moved_future(desk, price):
    future = Contract.objects.get(code="MX6").series.get()
    quotes = {future.pk: Quote(Decimal(price))}
    record_settlements(contract=future.contract, day=day("2016-03-15"), quotes=quotes, **desk.acting())


def margin():
    return sum(CashEntry.objects.filter(contract__code="MT6").values_list("amount", flat=True))


def test_a_lot_that_shrinks_moves_to_a_new_code_and_the_plain_code_is_listed_afresh(desk, shrinking):
    final = shrinking.publish().final
    assert "If the lot falls below 100, the adjusted series of MT and" in words(shrinking.first)
    assert "grows past" not in words(shrinking.first)
    assert "move to the new code MTX. MT is listed afresh with the standard lot of 100" in words(final)
    assert {"2016-03-15 MT move_series", "2016-03-15 MT6 list_standard_series"} <= desk.instructions(shrinking.event)
    assert "2016-03-15 MT6 introduce_contract" not in desk.instructions(shrinking.event)
    assert set(shrinking.positions("2016-03-14")) == {"MT", "MT6"}
    assert shrinking.positions() == {"MTX": (10, 24, 33), "MX6": (10, None, 33)}
    assert Contract.objects.get(code="MTX").status == "Adjusted series of MT"
    for content in (series_csv(final), statement_csv(statement_for(final, shrinking.user.member))):
        row = rows_of(content)[0]
        assert (row["new_contract"], row["new_lot_size"], row["remainder_contract"]) == ("MTX", "33", "")

    desk.at("2016-03-15 18:00")
    desk.list_one(Contract.objects.get(code="MT"), "afresh", "2016-06-17", "100", "2016-03-15", strike="24")
    price_the_moved_future(desk, "30.20")
    assert desk.waiting(shrinking.event) == []
    # 10 x 2.40 x (100 - 33 x 3), and 10 x (30.20 - 30.00) x 33.
    assert dict(CashEntry.objects.values_list("contract__code", "amount")) == {"MT": 24, "MT6": 66}
    assert list(findings()) == []


def test_an_estimate_shows_the_move(shrinking):
    shrinking.hold()
    line = estimate_for(shrinking.first, shrinking.user.member, Decimal(9)).rows[0].line
    assert (line.new_code, line.lot_size) == ("MTX", 33)


def test_an_unadjusted_price_under_the_new_code_issues_no_margin(desk, shrinking):
    shrinking.publish()
    desk.at("2016-03-15 18:00")
    enter_close(listing=shrinking.listing, day=day("2016-03-15"), price=Decimal("30.20"), **desk.acting())
    price_the_moved_future(desk, "10.00")
    assert "MT6" in reconcile_cash(fresh(shrinking.event), desk.now).doubts[0].message
    assert margin() == 0
    # Whoever entered it counts as an author of the old series' price, and so cannot approve it.
    future = desk.series["F"]
    assert len(price_entries(shrinking.event, [future.contract_id], {future.pk: Decimal(10)})) == 1


def test_a_correction_changes_the_moved_series(desk, shrinking):
    desk.save(shrinking.publish().event.event, terms=[consolidation(4)])
    notice = desk.approve(correct_adjustment(market_event=shrinking.event, reason="Four for one.", **desk.acting()))
    assert shrinking.positions()["MTX"] == (10, 24, 33)
    desk.publish(notice)
    assert shrinking.positions() == {"MTX": (10, 32, 25), "MX6": (10, None, 25)}
    assert list(findings()) == []


def test_a_correction_to_a_lot_that_grows_turns_the_move_into_a_split(desk, shrinking):
    desk.save(shrinking.publish().event.event, terms=[special("2.25")])
    assert "The move to MTX is reversed" in words(desk.issue(shrinking.correct("10.00")))
    assert [shrinking.positions()[code][2] for code in ("MT", "MTX")] == [100, 29]
    assert list(findings()) == []


def test_a_cancellation_moves_the_series_back_and_keeps_the_ex_dates_price_move(desk, shrinking):
    shrinking.publish()
    price_the_moved_future(desk.at("2016-03-15 18:00"), "30.20")
    desk.waiting(shrinking.event)
    assert "The move to MTX is reversed: its series and their positions return to MT." in words(shrinking.cancel())
    assert shrinking.positions() == {"MT": (10, 8, 100), "MT6": (10, None, 100)}
    assert margin() == 20200  # 10 x (30.20 - 10.00) x 100
    assert list(findings()) == []


def test_verify_finds_a_moved_series_that_is_still_under_its_old_code(shrinking):
    left = shrinking.publish().desk.series["C"].contract.series
    left.update(withdrawn_on=None)
    assert "still listed under the old one" in " ".join(findings())
    left.update(withdrawn_on=day("2016-03-15"))
