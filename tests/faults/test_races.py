"""Each race is run as it is, and again without its lock to show that the lock is what makes it pass."""

from functools import partial

import pytest

from contracts.models import ClosingPrice
from events.services.imports import GivenFile, import_file
from notices.models import Notice
from notices.services.approval import StaleRevision
from notices.services.transitions import WrongState
from notices.verification import findings
from tests.faults.evening import Evening
from tests.support.race import interleaved

pytestmark = pytest.mark.postgresql


@pytest.fixture
def evening(committing, desk):
    return Evening(desk)


def submitted(evening):
    return evening.desk.advance(evening.close(evening.event()))


def two_approvers(evening, **locks):
    final = submitted(evening)
    clicks = (partial(evening.desk.approve, final, by=approver) for approver in evening.approvers)
    outcomes = interleaved(*clicks, pause_before='UPDATE "events_marketevent"', **locks)
    assert evening.changed_series(final.market_event).count() == 4
    assert {type(outcome) for outcome in outcomes} == {Notice, WrongState}, "both got past the checks"
    assert outcomes[0].approved_by == evening.approvers[0]
    assert findings() == []


def test_of_two_approvers_at_once_the_second_is_told_that_it_is_already_approved(evening):
    two_approvers(evening)


def test_without_the_company_lock_both_approvers_set_about_changing_the_series(evening):
    """The conditional update of the event's state then still stops one of them."""
    with pytest.raises(AssertionError, match="both got past the checks"):
        two_approvers(evening, without_lock_on="contracts_company")


def correcting_the_cum_price(evening, final):
    content = f"date,isin,close\n2015-05-21,{final.isin},7.30\n".encode()
    return partial(import_file, file=GivenFile("closes", "closes.csv", content), **evening.desk.acting())


def import_ahead_of_approval(evening, **locks):
    final = submitted(evening)
    actions = correcting_the_cum_price(evening, final), partial(evening.desk.approve, final)
    _, approval = interleaved(*actions, pause_before='INSERT INTO "contracts_import"', **locks)
    assert str(ClosingPrice.objects.get().price.normalize()) == "7.3"
    assert isinstance(approval, StaleRevision), "the old price was approved"
    assert evening.changed_series(final.market_event).count() == 0
    # (7.30 - 0.20 - 0.14) / (7.30 - 0.20)
    assert str(evening.final(final.market_event).current.adjustment.shown_ratio) == "0.98028"
    assert findings() == []


def test_an_approval_that_meets_a_price_import_is_refused_and_shown_the_new_price(evening):
    import_ahead_of_approval(evening)


def test_without_the_company_lock_the_price_that_is_being_replaced_gets_approved(evening):
    with pytest.raises(AssertionError, match="the old price was approved"):
        import_ahead_of_approval(evening, without_lock_on="contracts_company")


def approval_ahead_of_import(evening, **locks):
    final = submitted(evening)
    event, correct = final.market_event, correcting_the_cum_price(evening, final)
    _, state_after_import = interleaved(
        partial(evening.desk.approve, final),
        lambda: correct() and evening.final(event).state,
        pause_before='UPDATE "events_marketevent"',
        **locks,
    )
    assert state_after_import == "approved", "the price changed between the check and the approval"
    assert evening.desk.waiting(event) == [
        "An input has changed since the final notice. The cum price was 7.25, and is now 7.30."
    ]
    assert findings() == []


def test_a_price_import_that_meets_an_approval_waits_for_it_and_is_flagged(evening):
    approval_ahead_of_import(evening)


def test_without_the_company_lock_a_price_changes_under_the_approval(evening):
    with pytest.raises(AssertionError, match="between the check and the approval"):
        approval_ahead_of_import(evening, without_lock_on="contracts_company")


def twenty_in_parallel(evening, **locks):
    desk, (earlier, *finals) = evening.desk, [submitted(evening) for _ in range(21)]
    desk.approve(earlier)  # the first of a day creates the counter, which makes the others wait whatever they lock
    clicks = (partial(desk.approve, final) for final in finals)
    outcomes = interleaved(*clicks, pause_before='UPDATE "notices_counter"', **locks)
    assert all(isinstance(outcome, Notice) for outcome in outcomes), "several took the same number"
    assert {notice.number for notice in outcomes} == {f"CA150521DE{place}" for place in range(2, 22)}
    assert [evening.changed_series(event).count() for event in evening.events] == [4] * 21
    assert findings() == []


def test_twenty_notices_approved_in_parallel_get_the_next_twenty_numbers(evening):
    twenty_in_parallel(evening)


def test_without_the_counter_lock_parallel_approvals_take_the_same_number(evening):
    with pytest.raises(AssertionError, match="several took the same number"):
        twenty_in_parallel(evening, without_lock_on="notices_counter")
