from unittest import mock

import pytest
from django.db import IntegrityError, transaction

from contracts.errors import InvalidRecord
from contracts.models import SeriesTerms
from contracts.reference.roles import APPROVER
from events.models import MarketEvent
from events.services.application import apply_adjustment
from events.services.events import AlreadyApplied
from notices.models import Notice
from notices.services.transitions import WrongState
from tests.support.desk import special, split
from tests.support.race import at_once


def adjusted_terms():
    return SeriesTerms.objects.filter(adjusted=True).count()


def test_approval_changes_every_series_from_the_ex_date_and_keeps_the_old_terms(desk, final):
    desk.approve(final)
    assert adjusted_terms() == 10
    assert [desk.terms("KN1-1", on) for on in ("2015-05-21", "2015-05-22")] == ["6.40 x 100 v0", "6.27 x 102 v0"]


def test_approving_or_running_again_changes_nothing(desk, announced, final):
    desk.approve(final)
    with pytest.raises(WrongState, match="already approved"):
        desk.approve(final)
    desk.at("2015-05-22 18:00").advance(announced)
    assert (adjusted_terms(), announced.adjustments.count()) == (10, 1)


def test_the_service_and_then_the_database_refuse_a_second_application(desk, final):
    desk.approve(final)
    with pytest.raises(AlreadyApplied), transaction.atomic():
        apply_adjustment(adjustment=final.current.adjustment, **desk.acting())
    MarketEvent.objects.update(state="open", applied=None)
    with pytest.raises(IntegrityError), transaction.atomic():
        apply_adjustment(adjustment=final.current.adjustment, **desk.acting())


def test_a_failure_after_the_series_were_changed_leaves_none_changed(desk, announced, final):
    with mock.patch("notices.services.approval.next_number", side_effect=OSError), pytest.raises(OSError):  # noqa: PT011
        desk.approve(final)
    assert (adjusted_terms(), desk.notice(announced).state) == (0, "submitted")
    desk.approve(final)
    assert adjusted_terms() == 10


def test_of_two_approvers_who_click_at_once_one_succeeds(committing, desk, final):
    second = desk.user("second-approver", APPROVER)
    outcomes = at_once(lambda: desk.approve(final), lambda: desk.approve(final, by=second))
    assert {type(outcome) for outcome in outcomes} == {Notice, WrongState}
    assert adjusted_terms() == 10


def test_two_workers_at_the_cum_close_make_one_adjustment(committing, desk, announced):
    desk.after_the_close(announced)
    desk.settle(announced)
    desk.cum_price(announced, "7.25")
    at_once(*[lambda: desk.advance(MarketEvent.objects.get())] * 3)
    assert (announced.adjustments.count(), desk.notice(announced).revisions.count()) == (1, 1)


def test_a_later_event_waits_for_the_earlier_one_and_builds_on_it(desk, announced, final):
    later = desk.enter(announced.listing(), "2015-05-25", split(1, 2))
    desk.announce(later)
    desk.run_evening(later, "6.90")
    assert desk.waiting(later) == ["The event of 22 May 2015 must be approved first."]

    desk.approve(final)
    desk.approve(desk.advance(later))
    assert desk.terms("KN1-1") == "3.14 x 204 v0"


def test_an_event_cannot_be_entered_before_one_that_is_applied(desk, announced, final):
    desk.approve(final)
    with pytest.raises(InvalidRecord, match="in the order of their ex dates"):
        desk.enter(announced.listing(), "2015-05-20", special("0.10"))
