"""An event that was typed, held against what arrives."""

from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.versions import version_of
from events.models import Event
from notices.review.four_eyes import conflict_of
from notices.services.changes import withdraw_event
from notices.services.cum_close import needing_a_look
from tests.support.reading import page_text

from .conftest import dividend, message, regular

OBJECTION = "MT564 SP15 from TESTNL20 gives special dividend (EUR 0.41), but the event has special dividend (EUR 0.14)."


def warnings(desk, market_event, kind="final"):
    desk.advance(market_event)
    return [warning["message"] for warning in desk.notice(market_event, kind).current.warnings]


def test_two_sources_that_agree_are_a_passed_check_and_no_new_revision(announced, final, inbox, desk):
    inbox.receive(dividend())
    inbox.receive(dividend("0,1400", sender="OTHRDEFF"))
    notice = desk.advance(announced)
    assert notice.current.fingerprint == final.current.fingerprint
    (check,) = (check for check in notice.checks if check["label"] == "Sources")
    assert (check["outcome"], announced.waiting_for) == ("agreed", [])
    assert "from TESTNL20 and MT564 SP15 from OTHRDEFF agree with the event" in check["message"]
    inbox.client = desk.browser(desk.approver)
    review = inbox.get(f"/admin/notices/notice/{notice.pk}/change/")
    assert "Sources The event" in page_text(review)
    assert "EUR0,1400</mark>" in review.content.decode()


def test_accepting_a_source_that_agrees_changes_nothing(entered, inbox):
    before = version_of([entered.event.subject])
    item = inbox.receive(dividend())
    assert "Accepting changes nothing" in inbox.text(item)
    inbox.post(inbox.url(item), inbox.form(item))
    assert (inbox.waiting(), version_of([entered.event.subject])) == ([], before)


def test_a_source_that_disagrees_is_a_warning_until_it_is_replaced(entered, inbox, desk):
    desk.submit(desk.notice(entered, "first"))
    before = warnings(desk, entered, "first")
    inbox.receive(dividend("0,41"))
    assert warnings(desk, entered, "first") == [OBJECTION, *before]
    assert entered.waiting_for == []
    inbox.receive(dividend(function="REPL"))
    assert warnings(desk, entered, "first") == before


def test_whoever_dismisses_a_source_that_disagrees_cannot_approve(announced, final, inbox, desk):
    both = desk.user("both", ANALYST, APPROVER)
    item = inbox.receive(dividend("0,41"))
    assert OBJECTION in warnings(desk, announced)
    inbox.dismiss(item, by=both)
    assert OBJECTION not in warnings(desk, announced)
    notice = desk.notice(announced)
    assert "Dismissed because: The custodian confirms its slip" in notice.current.inputs[0]["value"]
    assert "Dismissed MT564 SP15" in conflict_of(notice, both)


def test_after_publication_it_is_a_flag_even_weeks_later(announced, published, inbox, desk):
    desk.at("2015-06-30 10:00")
    assert announced not in needing_a_look(desk.now)
    item = inbox.receive(dividend("0,41"))
    assert announced in needing_a_look(desk.now)
    assert desk.waiting(announced) == [OBJECTION]
    assert f"Check {OBJECTION}" in desk.home()
    inbox.dismiss(item)
    assert desk.waiting(announced) == []


def test_the_same_terms_a_few_days_off_question_the_ex_date(announced, inbox, desk):
    item = inbox.receive(dividend(day="20150526"))
    assert "gives the ex date as 26 May 2015, but the event has 22 May 2015" in desk.waiting(announced)[0]
    apart = inbox.url(item) + "?apart"
    inbox.url = lambda _item: apart
    inbox.accept(item)
    assert (Event.objects.count(), desk.waiting(announced)) == (2, [])


def test_the_shares_other_payments_raise_no_alarm(announced, inbox, desk):
    inbox.receive(regular(day="20150529"))
    inbox.receive(dividend(day="20151120"))
    inbox.receive(message("DVCA", function="CANC", reference="OTHER"))
    assert desk.waiting(announced) == []


def test_a_cancellation_leads_to_the_withdrawal_and_withdraws_nothing(announced, inbox, desk):
    inbox.receive(dividend())
    cancellation = inbox.receive(message("DVCA", function="WITH"))
    assert "cancels one of its parts" in desk.waiting(announced)[0]
    assert f"/event/{announced.event_id}/withdraw/" in inbox.get(inbox.url(cancellation)).content.decode()
    assert "withdraws nothing by itself" in page_text(inbox.post(inbox.url(cancellation, "close"), {}))
    assert Event.objects.get().withdrawal == ""
    withdraw_event(event=announced.event, reason="The company has withdrawn it", **desk.acting())
    assert (inbox.waiting(), desk.waiting(announced)) == ([], [])


def test_to_cancel_the_ordinary_dividend_alone_is_a_change_to_the_event(announced, inbox, desk):
    inbox.receive(regular())
    inbox.accept(inbox.receive(message("DVCA", function="WITH", reference="RG15")))
    assert [part["kind"] for part in Event.objects.get().terms] == ["special_dividend"]
    assert desk.waiting(announced) == []
