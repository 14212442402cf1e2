from unittest import mock

from kombu.exceptions import OperationalError

from notices.models import DraftPdf, Notice
from notices.services import cum_close
from tests.support import queue
from tests.support.reading import page_text


def ready(desk, market_event, price="7.25"):
    desk.after_the_close(market_event)
    desk.settle(market_event)
    desk.cum_price(market_event, price)


def test_entering_the_last_price_sets_the_adjustment_going(committing, desk, announced):
    ready(desk, announced)
    queue.work_off(desk.now)
    final = desk.notice(announced)
    assert (final.state, DraftPdf.objects.filter(revision=final.revision).exists()) == ("submitted", True)


def test_with_every_message_lost_the_sweep_does_it_all_a_day_late(committing, desk, announced):
    ready(desk, announced)
    assert queue.purge() > 0
    queue.sweep(desk.at("2015-05-22 20:00").now, times=2)
    final = desk.approve(desk.notice(announced))
    queue.purge()
    queue.sweep(desk.now, times=2)

    assert set(Notice.objects.values_list("state", flat=True)) == {"published"}
    assert (final.revisions.count(), desk.terms("KN1-1", "2015-05-22")) == (1, "6.27 x 102 v0")


def test_approval_works_while_the_broker_is_down(committing, desk, final):
    with mock.patch("celery.Celery.send_task", side_effect=OperationalError("down")):
        assert desk.approve(final).number == "CA150521DE1"


def test_one_event_that_raises_is_shown_and_holds_up_no_other(committing, desk, announced):
    other = desk.enter_case("hochtief-amsterdam")
    desk.announce(other)
    ready(desk, other, "68")
    ready(desk, announced)
    real = cum_close.advance

    def advance(*, market_event, now):
        return 1 / 0 if market_event == other else real(market_event=market_event, now=now)

    with mock.patch.object(cum_close, "advance", advance):
        queue.sweep(desk.now)
    assert desk.notice(announced).state == "submitted"
    assert "ZeroDivisionError" in page_text(desk.browser(desk.analyst).get("/admin/"))

    queue.sweep(desk.now)
    other.refresh_from_db()
    assert (desk.notice(other).state, other.failures) == ("submitted", {})
