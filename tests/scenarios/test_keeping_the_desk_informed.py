from unittest import mock

from contracts.reference.roles import ANALYST, APPROVER
from notices.services import cum_close
from tests.support import queue
from tests.support.reading import csv_rows, page_text


def sent(mailoutbox, about):
    return sorted(message.to[0].partition("@")[0] for message in mailoutbox if message.subject.startswith(about))


def test_the_approvers_who_may_approve_are_told_when_something_waits(committing, desk, entered, mailoutbox):
    both = desk.user("both", ANALYST, APPROVER)
    first = desk.submit(desk.notice(entered, "first"), by=both)
    queue.sweep(desk.now, times=2)
    assert sent(mailoutbox, "To approve: the first notice on Natixis SA") == ["approver"]
    assert f"/admin/notices/notice/{first.pk}/change/" in mailoutbox[0].body


def test_a_price_that_is_still_missing_turns_red_and_is_mailed_once(committing, desk, announced, mailoutbox):
    queue.sweep(desk.at("2015-05-21 17:59").now)
    assert (sent(mailoutbox, "Late"), "Late" in desk.home()) == ([], False)
    for time in ("18:00", "18:30", "23:00"):
        queue.sweep(desk.at(f"2015-05-21 {time}").now)
    assert sent(mailoutbox, "Late: Natixis SA") == ["analyst", "approver"]
    assert "Late The cum price is missing" in desk.home()


def test_a_notice_that_is_still_unapproved_turns_red_and_is_mailed_once(committing, desk, final, mailoutbox):
    for time in ("18:39", "18:40", "19:40"):
        queue.sweep(desk.at(f"2015-05-21 {time}").now)
        assert bool(sent(mailoutbox, "Late")) == (time != "18:39")
    assert sent(mailoutbox, "Late") == ["analyst", "approver"]
    assert "Late The final notice has waited more than 60 minutes" in desk.home()


def test_a_failed_task_turns_red_and_is_mailed_once(committing, desk, announced, mailoutbox):
    with mock.patch.object(cum_close, "advance", side_effect=[KeyError(attempt) for attempt in range(50)]):
        queue.sweep(desk.at("2015-05-21 12:00").now)
        queue.sweep(desk.now)
    assert sent(mailoutbox, "Failed") == ["analyst", "approver"]
    assert "Failed The task “cum close” is retried until it works. KeyError" in desk.home()


def test_the_event_page_says_who_did_what(desk, announced, published):
    text = page_text(desk.browser(desk.approver).get(f"/admin/events/event/{announced.event_id}/change/"))
    assert (
        "21 May 2015, 17:40 · analyst Entered the Euronext Paris official close of Natixis SA on 21 May 2015: 7.25"
        in text
    )
    assert "approver Approved revision 1 of the final notice" in text


def test_the_audit_trail_can_be_searched_and_exported(desk, announced, final):
    desk.cum_price(announced, "7.26")
    approver = desk.browser(desk.approver)
    assert "1 audit entry" in page_text(approver.get("/admin/contracts/auditentry/", {"q": "corrected natixis"}))
    export = b"".join(approver.get("/admin/contracts/auditentry/export/", {"q": "corrected natixis"}).streaming_content)
    (row,) = csv_rows(export)
    assert (row["who"], row["before"], row["after"]) == ("analyst", '{"price": "7.25"}', '{"price": "7.26"}')
