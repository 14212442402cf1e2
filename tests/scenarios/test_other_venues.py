"""Events under OCC's, ASX's, NSE's and ICE's rules, from the form to the cash. The figures are worked on paper."""

import csv
import io
from decimal import Decimal

import pytest
import time_machine

from contracts.models import Contract
from contracts.queries.deliverables import deliverables_on
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from events.results.read_back import read_back
from events.services.events import fresh
from events.services.markets import READY_MARKETS, add_ready_market
from notices.models import CashEntry
from notices.rendering.series_file import series_csv
from notices.services.changes import correct_adjustment, withdraw_event
from notices.statements.estimate import estimate_for
from notices.statements.exports import as_now, positions_of
from notices.statements.statement import statement_for
from tests.support.desk import day, ordinary, special, split
from tests.support.reading import page_text, words

CUM_DAY, EX_DATE = "2025-03-17", "2025-03-18"
SOURCES = {
    "occ": {"exchange": "XNYS", "currency": "USD"},
    "asx": {"exchange": "XASX", "currency": "AUD", "price_name": "vwap"},
    "nse": {"exchange": "XNSE", "currency": "INR"},
    "ice": {"exchange": "XLON", "currency": "GBX"},
}


class Venue:
    """One call and one future, of which a firm holds ten each."""

    def __init__(self, desk, name, strike="50", option_price="2.40", future_price="50.20", lot="100"):
        self.desk = desk.at("2025-03-03 10:00")
        market = add_ready_market(ready=READY_MARKETS[name], **desk.acting(desk.administrator))
        desk.markets[market.code] = market
        self.listing = desk.listing(market.code, "Corvessa", "QS000DEMO022", **SOURCES[name])
        alike = {"expiry": "2025-06-19", "open_interest": 10, "lot_size": lot}
        call = {"id": "C", "strike": strike, "settlement_price": option_price, **alike}
        desk.contract(self.listing, "CV", series=[call], standard_lot=Decimal(lot))
        future = {"id": "F", "settlement_price": future_price, **alike}
        desk.contract(self.listing, "CVF", "future", [future], standard_lot=Decimal(lot))
        self.user = desk.member_user("A")

    def announce(self, *terms, ex_date=EX_DATE, **codes):
        self.event = self.desk.enter(self.listing, ex_date, *terms)
        for old, new in codes.items():
            self.desk.new_code(self.event, old, new)
        self.first = self.desk.issue(self.desk.notice(self.event, "first"))
        return self

    def hold(self):
        for series in (self.desk.series[name] for name in "CF"):
            where = {"member": self.user.member, "contract": series.contract, "day": day(CUM_DAY)}
            record_positions(**where, holdings={(series.pk, "house"): Holding(10)}, **self.desk.acting())

    def finish(self, cum_price=None):
        self.desk.after_the_close(self.event)
        self.hold()
        self.final = self.desk.issue(self.desk.run_evening(self.event, cum_price))
        return self

    def price_the_ex_date(self, price, code="CVF"):
        contract = self.desk.at(f"{EX_DATE} 23:00").markets[self.listing.market.code].contracts.get(code=code)
        quotes = {contract.series.get().pk: Quote(Decimal(price))}
        record_settlements(contract=contract, day=day(EX_DATE), quotes=quotes, **self.desk.acting())
        assert self.desk.waiting(self.event) == []

    def positions(self, on=EX_DATE):
        held = as_now(positions_of(self.user.member, day(on)))
        return {row.terms.series.contract.code: (row.long, row.terms.strike, row.terms.lot_size) for row in held}


def cash():
    totals = {}
    for kind, amount in CashEntry.objects.values_list("kind", "amount"):
        totals[kind] = totals.get(kind, 0) + amount
    return totals


def page(desk, user, url):
    with time_machine.travel(desk.now, tick=False):
        return page_text(desk.browser(user).get(url))


def test_occ_takes_a_special_dividend_off_the_strike_and_a_correction_changes_the_amount(desk):
    occ = Venue(desk, "occ").announce(special("1.50"), ordinary("0.30")).finish()
    assert (desk.terms("C"), desk.terms("F")) == ("48.50 x 100 v0", "100 v0")
    for notice in (occ.first, occ.final):
        assert "ratio" not in words(notice).lower().replace("operations", "")
        assert "One contract then delivers 100 × Corvessa. The symbol stays." in words(notice)
    assert "strikes and futures prices are reduced by USD 1.50" in words(occ.final)
    assert occ.final.current.warnings == []
    assert "An ordinary dividend on the same day plays no part." in str(occ.final.checks)
    details = occ.event.instructions.filter(kind="adjust_series").first().details
    assert (details["deduction"], "ratio" in details) == ("1.50", False)
    occ.price_the_ex_date("48.90")
    assert cash() == {"variation_margin": 200}  # 10 x (48.90 - 48.70) x 100

    desk.change(occ.event, terms=[special("1.55"), ordinary("0.30")])
    correction = desk.issue(correct_adjustment(market_event=occ.event, reason="A slip.", **desk.acting()))
    assert "Now: USD 1.55. Before: USD 1.50." in words(correction)
    assert (desk.terms("C"), cash()) == ("48.45 x 100 v0", {"variation_margin": 250})


def test_occ_proposes_no_adjustment_below_its_threshold(desk):
    occ = Venue(desk, "occ").announce(special("0.10"))
    assert "below the threshold of 0.125" in occ.first.current.warnings[0]["message"]
    assert "On these terms, the contracts on Corvessa are not adjusted." in words(occ.first)
    assert "Not adjusted, as the payout is below the market's threshold: CV and CVF." in words(occ.finish().final)
    assert desk.terms("C") == "50.00 x 100 v0"


def test_occ_multiplies_positions_in_a_whole_split(desk):
    occ = Venue(desk, "occ").announce(split(1, 3)).finish()
    assert "strikes and futures prices are divided by 3, and open positions are multiplied by 3" in words(occ.final)
    assert occ.positions() == {"CV": (30, Decimal("16.67"), 100), "CVF": (30, None, 100)}
    assert f"{EX_DATE} CV multiply_positions" in desk.instructions(occ.event, "clearing")


def test_occ_waits_for_the_new_symbol_of_an_odd_split_and_later_adjusts_that_contract_again(desk):
    occ = Venue(desk, "occ").announce(split(2, 3), CVF="CVF1")
    assert "One contract then delivers 150 × Corvessa" in words(occ.first)
    assert desk.run_evening(occ.event).state == "draft"
    assert desk.waiting(occ.event) == ["The code of the new contract that follows CV is missing."]
    desk.new_code(occ.event, "CV", "CV1")
    occ.hold()
    final = desk.issue(desk.advance(occ.event))
    assert "a multiplier of 100 becomes 150" in words(final)
    assert "move to a new symbol (CV1)" in words(final)
    assert occ.positions() == {"CV1": (10, Decimal("33.33"), 150), "CVF1": (10, None, 150)}
    assert {f"{EX_DATE} CV move_series", f"{EX_DATE} CV list_standard_series"} <= desk.instructions(occ.event)

    desk.at("2025-04-01 10:00")
    occ.announce(special("2"), ex_date="2025-04-15")
    desk.after_the_close(occ.event)
    future = Contract.objects.get(code="CVF1")
    quotes = {future.series.get().pk: Quote(Decimal(34))}
    record_settlements(contract=future, day=occ.event.settlement_day, quotes=quotes, **desk.acting())
    desk.issue(desk.advance(occ.event))
    assert occ.positions("2025-04-15")["CV1"] == (10, Decimal("31.33"), 150)


def test_occ_changes_only_the_deliverable_in_a_reverse_split_until_that_is_cancelled(desk):
    terms = {"kind": "consolidation", "shares_before": "30", "shares_after": "1"}
    occ = Venue(desk, "occ").announce(terms, CV="CV1", CVF="CVF1")
    occ.hold()
    assert estimate_for(occ.first, occ.user.member, None).rows[0].line.moved_to == "CV1"
    occ.finish()
    for notice in (occ.first, occ.final):
        assert "delivers 3 × Corvessa (with cash for 0.3333 more)" in words(notice)
        assert "The clearing house fixes that amount once" in words(notice)
    assert occ.positions() == {"CV1": (10, 50, 100), "CVF1": (10, None, 100)}
    plain, moved = (Contract.objects.get(code=code) for code in ("CV", "CV1"))
    delivered = deliverables_on([plain, moved], day(EX_DATE))
    assert (delivered[plain.pk].is_basket, delivered[moved.pk].shares[0].weight) == (False, Decimal("0.03333333"))
    row = next(csv.DictReader(io.StringIO(series_csv(occ.final).decode())))
    assert (row["ratio"], row["new_contract"], row["deliverable"]) == ("", "CV1", "3.3333 QS000DEMO022")
    assert statement_for(occ.final, occ.user.member).deliveries[0][0] == "CV1"
    occ.price_the_ex_date("50.00", "CVF1")
    assert cash() == {"variation_margin": -200}
    assert "Fixed by the clearing house" in page(desk, occ.user, f"/contracts/{moved.pk}/")

    withdraw_event(event=fresh(occ.event).event, reason="Called off.", **desk.acting())
    assert "The move to CV1 is reversed" in words(desk.issue(desk.notice(occ.event, "cancellation")))
    assert occ.positions() == {"CV": (10, 50, 100), "CVF": (10, None, 100)}


def test_asx_works_the_lot_first_and_credits_the_holder(desk):
    """Harvey Norman's figures: 0.06 on a VWAP of 3.5089 gives 101.7397, so the lot stays at 100."""
    asx = Venue(desk, "asx", strike="3.50", option_price="0.20", future_price="3.52").announce(special("0.06"))
    final = asx.finish("3.5089").final
    assert desk.terms("C") == "3.44 x 100 v0"
    assert "strikes and futures prices are multiplied by 0.982900, and the lot stays at 100" in words(final)
    assert "volume-weighted average price" in words(final)
    assert final.current.adjustment.summary["contracts"][0]["lots"][0]["theoretical_lot"] == "101.7397"
    assert cash() == {"equalisation": Decimal("3.40")}  # 10 x (20.00 - 19.66)


def test_nse_divides_to_the_tick_and_carries_a_future_at_its_old_value(desk):
    nse = Venue(desk, "nse", strike="1010", option_price="40", future_price="1000", lot="275")
    nse.announce({"kind": "bonus_issue", "new_shares": "1", "per_held": "3"}).finish()
    assert desk.terms("C") == "757.50 x 367 v0"
    assert "divided by d and rounded to the nearest multiple of 0.05" in words(nse.final)
    nse.price_the_ex_date("751")
    assert cash() == {"variation_margin": 6170}  # 10 x (751 x 367 - 1000 x 275), and not 10 x (751 - 750) x 367


@pytest.mark.parametrize(("close", "terms"), [("1000", "990.00 x 275 v0"), ("1001", "1010.00 x 275 v0")])
def test_nse_takes_off_the_whole_dividend_from_two_percent_of_the_close_before_its_announcement(desk, close, terms):
    nse = Venue(desk, "nse", strike="1010", option_price="40", future_price="1000", lot="275")
    desk.close(nse.listing, "2025-02-28", close)
    final = nse.announce(ordinary("12"), special("8")).finish().final
    assert desk.terms("C") == terms
    assert "Close before the announcement" in [row["label"] for row in final.current.inputs]


def test_ice_adjusts_by_a_ratio_of_five_decimals(desk):
    ice = Venue(desk, "ice", strike="900", option_price="40", future_price="903", lot="1000")
    assert "0.96667" in words(ice.announce(special("30")).finish("900").final)
    assert desk.terms("C") == "870.00 x 1034 v0"


RIGHTS = {"kind": "rights_issue", "new_shares": "1", "per_held": "4", "subscription_price": "40"}
IN_LIEU = {"kind": "consolidation", "shares_before": "3", "shares_after": "1", "cash_in_lieu_price": "150"}


@pytest.mark.parametrize(
    ("venue", "terms", "reason"),
    [
        ("asx", [RIGHTS], "needs the ex date's prices"),
        ("occ", [IN_LIEU], "Cash in lieu is fixed at a price from after the cum day"),
        ("occ", [split(3, 4)], "multiplier of 100 would become 133.3333"),
        ("nse", [{"kind": "share_exchange", "shares_before": "2", "shares_after": "1"}], "merger or spin-off"),
    ],
)
def test_an_event_that_one_market_cannot_carry_out_says_so_and_goes_on_elsewhere(desk, venue, terms, reason):
    far = Venue(desk, venue)
    paris = desk.listing("PAR", "Corvessa", "QS000DEMO022")
    desk.contract(paris, "CV1", series=[{"id": "P", "strike": "50", "expiry": "2025-06-20", "settlement_price": "2"}])
    near = desk.enter(paris, EX_DATE, *terms)
    outside = near.event.markets.get(market=far.listing.market)
    assert (outside.state, outside.notices.count(), desk.waiting(outside)) == ("outside", 0, [])
    assert reason in outside.why_outside
    assert reason in " ".join(read_back(near.event.own_parts, paris, None))
    assert reason in page(desk, desk.analyst, f"/admin/events/event/{near.event_id}/change/")
    desk.announce(near)
    desk.approve(desk.run_evening(near, "50"))
    assert desk.terms("P") != "50.00 x 100 v0"
    assert desk.terms("C") == "50.00 x 100 v0"


def test_a_market_is_taken_up_again_with_terms_of_its_own_and_a_later_event_asks_about_one_left_outside(desk):
    asx = Venue(desk, "asx")
    outside = desk.enter(asx.listing, EX_DATE, RIGHTS)
    later = desk.enter(asx.listing, "2025-05-13", special("1"))
    assert "was left outside Exdate" in str(desk.submit(desk.notice(later, "first")).current.warnings)

    desk.change_for_market(outside, terms=[{"kind": "given_ratio", "ratio": "0.95"}], reason="As the venue set it")
    assert (fresh(outside).state, desk.notice(outside, "first").state) == ("open", "draft")


def test_the_form_can_put_a_payout_into_the_deliverable_and_the_api_says_what_is_left_outside(desk, caller):
    occ = Venue(desk, "occ")
    typed = {"company": occ.listing.company_id, "announced_on": "2025-03-03", "ex_date": EX_DATE}
    typed |= {"parts-TOTAL_FORMS": 1, "parts-INITIAL_FORMS": 0, "parts-0-kind": "special_dividend"}
    typed |= {"parts-0-special_dividend-amount": "9.9202", "parts-0-special_dividend-method": "deliverable"}
    with time_machine.travel(desk.now, tick=False):
        assert desk.browser(desk.analyst).post("/admin/events/event/add/", typed).status_code == 302
        first = desk.submit(desk.notice(occ.listing.market.market_events.get(), "first"))
        assert "delivers 100 × Corvessa and USD 992.02" in words(first)

        offer = {"isin": "QS000DEMO022", "announced_on": "2025-03-03", "ex_date": "2025-05-13"}
        terms = [{"kind": "cash_offer", "price": "60"}]
        (market,) = caller(desk.analyst, can_write=True).post("desk/events/", **offer, terms=terms)["markets"]
    assert (market["state"], market["notices"]) == ("outside", [])
    assert "calculated, but not carried out" in market["why_outside"]
