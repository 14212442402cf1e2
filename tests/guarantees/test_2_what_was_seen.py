from decimal import Decimal

import pytest
import time_machine

from contracts.models import ClosingPrice, SeriesTerms, Settlement
from contracts.services.records import delete_record
from notices.services.approval import StaleRevision, Unacknowledged, approve_notice, reject_notice
from tests.support.desk import ordinary, special
from tests.support.reading import page_text


def test_a_price_changed_after_the_calculation_refuses_the_approval_though_no_task_has_run(desk, announced, final):
    desk.cum_price(announced, "7.52")

    with pytest.raises(StaleRevision, match="Revision 2 shows the difference"):
        desk.approve(final)

    assert desk.terms("KN1-1") == "6.40 x 100 v0"
    with time_machine.travel(desk.now):
        screen = page_text(desk.browser(desk.approver).get(f"/admin/notices/notice/{final.pk}/change/"))
    assert "What changed since revision 1" in screen
    assert "Ratio 0.98014 0.98087" in screen  # 7.18 / 7.32
    desk.approve(desk.notice(announced))
    assert desk.terms("KN1-1") == "6.28 x 102 v0"


def test_an_old_revision_cannot_be_approved_or_rejected_once_there_is_a_new_one(desk, announced, final):
    desk.cum_price(announced, "7.52")
    desk.advance(announced)
    with pytest.raises(StaleRevision):
        desk.approve(final)
    with pytest.raises(StaleRevision):
        reject_notice(notice=final, revision=1, reason="Wrong price", **desk.acting(desk.approver))


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: Settlement.objects.update(open_interest=7),
        lambda: SeriesTerms.objects.filter(strike=Decimal("8.00")).update(strike=Decimal("8.40")),
    ],
)
def test_a_change_made_behind_the_services_back_is_noticed_too(desk, final, tamper):
    tamper()
    with pytest.raises(StaleRevision):
        desk.approve(final)


def test_changed_terms_make_a_first_notice_stale(desk, entered):
    first = desk.submit(desk.notice(entered, "first"))
    desk.change(entered, terms=[ordinary("0.20"), special("0.41")])
    with pytest.raises(StaleRevision):
        desk.approve(first)


def test_a_notice_whose_price_was_removed_goes_back_to_draft(desk, announced, final):
    delete_record(record=ClosingPrice.objects.get(), **desk.acting())
    with pytest.raises(StaleRevision, match="a draft again"):
        desk.approve(final)
    assert desk.notice(announced).state == "draft"


def test_every_warning_must_be_acknowledged(desk, announced):
    final = desk.run_evening(announced, "7.52")
    with pytest.raises(Unacknowledged, match=r"is 7\.52, but"):
        approve_notice(notice=final, revision=1, **desk.acting(desk.approver))
