from decimal import Decimal

import pytest
import time_machine

from contracts.services.positions import Holding, record_positions
from notices.services.approval import Blocked, Unacknowledged, approve_notice
from tests.support.desk import split
from tests.support.reading import file_of, page_text, words


def split_of(desk, after, *strikes, **for_market):
    listing = desk.listing("PAR")
    rows = [
        {"id": strike, "expiry": "2015-06-19", "strike": strike, "settlement_price": "1", "open_interest": 9}
        for strike in strikes
    ]
    desk.contract(listing, "KN1", series=rows)
    market_event = desk.enter(listing, "2015-05-22", split(1, after))
    desk.change_for_market(market_event, **for_market)
    desk.announce(market_event)
    return market_event


def test_colliding_strikes_must_be_acknowledged_and_stay_separate_series(desk):
    final = desk.run_evening(split_of(desk, 3, "0.05", "0.06"))
    with pytest.raises(Unacknowledged, match="differed and now share their terms"):
        approve_notice(notice=final, revision=1, **desk.acting(desk.approver))
    approve_notice(notice=final, revision=1, acknowledged=["strike_collision"], **desk.acting(desk.approver))
    assert desk.terms("0.05") == desk.terms("0.06") == "0.02 x 300 v0"


def test_a_zero_blocks_approval_until_the_desk_records_how_the_series_is_settled(desk):
    market_event = split_of(desk, 20, "0.05", "4.00")
    with pytest.raises(Blocked, match="how 1 series with a strike or lot of 0"):
        desk.approve(desk.run_evening(market_event))
    assert "Record how the series at zero are settled" in desk.home()

    penny = desk.series["0.05"]
    analyst, url = desk.browser(desk.analyst), f"/admin/events/marketevent/{market_event.pk}/zeros/"
    assert "Give the amount" in page_text(analyst.post(url, {f"series-{penny.pk}-outcome": "close_out"}))
    analyst.post(url, {f"series-{penny.pk}-outcome": "close_out", f"series-{penny.pk}-amount": "100"})
    final = desk.approve(desk.advance(market_event))

    assert "It ends on 22 May 2015. The writer pays the holder EUR 100.00 per contract" in words(final)
    penny.refresh_from_db()
    assert str(penny.withdrawn_on) == "2015-05-22"
    assert market_event.instructions.get(kind="close_out", system="clearing").details == {
        "series_id": penny.pk,
        "amount": "100.00",
    }


def test_on_a_two_for_one_split_the_desk_multiplies_positions_instead_of_the_lot(desk):
    market_event, user = split_of(desk, 2, "50.00", multiply_positions=True), desk.member_user("A")
    odd = desk.list_one(desk.series["50.00"].contract, "odd", "2015-06-19", "55", strike="40.00", open_interest=0)
    final = desk.run_evening(market_event)
    holdings = {(desk.series["50.00"].pk, "house"): Holding(long=9)}
    record_positions(
        member=user.member, contract=odd.contract, day=market_event.cum_day, holdings=holdings, **desk.acting()
    )
    assert [warning["code"] for warning in final.current.warnings] == ["not_multiplied"]

    final = desk.issue(final)

    assert (desk.terms("50.00"), desk.terms("odd")) == ("25.00 x 100 v0", "20.00 x 110 v0")
    assert (
        "strikes are multiplied by 0.50000, and open positions are multiplied by 2, while the lot stays at 100"
        in words(final)
    )
    assert [(row["position_factor"], Decimal(row["equalisation"] or 0)) for row in file_of(final, "csv")] == [
        ("1", 0),
        ("2", 0),
    ]
    assert "2015-05-22 KN1 multiply_positions" in desk.instructions(market_event, "clearing")
    with time_machine.travel(desk.now):
        assert "25.00 100 House 18 0" in page_text(desk.browser(user).get("/positions/"))
