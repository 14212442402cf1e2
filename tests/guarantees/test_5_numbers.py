from functools import partial
from itertools import count
from unittest import mock

import pytest
from stdnum import isin

from notices.services.approval import reject_notice
from notices.services.drafting import InvalidNumber, keep_number
from tests.support.desk import split
from tests.support.race import at_once


@pytest.fixture
def submitted(desk):
    """Gives a new submitted first notice on the named market."""
    serials = count(1)

    def one_more(market, number=""):
        serial = next(serials)
        stem = f"QS{serial:09}"
        listing = desk.listing(market, f"Company {serial}", stem + isin.calc_check_digit(stem))
        desk.contract(listing, f"C{serial}")
        notice = desk.notice(desk.enter(listing, "2016-06-01", split(1, 2)), "first")
        keep_number(notice=notice, number=number, **desk.acting())
        return desk.submit(notice)

    desk.at("2015-04-15 10:00")
    return one_more


def test_markets_with_one_pattern_share_the_days_counter(desk, submitted):
    numbers = [desk.approve(submitted(market)).number for market in ("PAR", "AMS", "FRA", "PAR")]
    assert numbers == ["CA150415DE1", "CA150415DE2", "001/15", "CA150415DE3"]


def test_counters_start_again_with_the_markets_own_day_and_year(desk, submitted):
    desk.at("2015-12-31 23:59")
    old = [desk.approve(submitted(market)).number for market in ("PAR", "FRA")]
    desk.at("2016-01-01 00:01")
    new = [desk.approve(submitted(market)).number for market in ("PAR", "FRA")]
    assert (old, new) == (["CA151231DE1", "001/15"], ["CA160101DE1", "001/16"])


def test_neither_a_rejection_nor_a_failed_approval_uses_up_a_number(desk, submitted):
    rejected, failing = submitted("PAR"), submitted("PAR")
    reject_notice(notice=rejected, revision=1, reason="Wrong day", **desk.acting(desk.approver))
    with mock.patch("notices.services.approval.move", side_effect=MemoryError), pytest.raises(MemoryError):
        desk.approve(failing)
    assert desk.approve(submitted("PAR")).number == "CA150415DE1"


def test_a_notice_taken_over_keeps_its_number_and_no_twin_is_made(desk, submitted):
    kept = desk.approve(submitted("PAR", "CA150415DE2"))
    assert (kept.number, kept.count) == ("CA150415DE2", None)
    assert [desk.approve(submitted("PAR")).number for _ in range(2)] == ["CA150415DE1", "CA150415DE3"]
    with pytest.raises(InvalidNumber, match="Another notice"):
        submitted("AMS", "CA150415DE1")


def test_approvals_in_parallel_leave_no_gap_and_no_twin(committing, desk, submitted):
    approved = at_once(*(partial(desk.approve, submitted("FRA")) for _ in range(8)))
    assert sorted(notice.number for notice in approved) == [f"00{place}/15" for place in range(1, 9)]
