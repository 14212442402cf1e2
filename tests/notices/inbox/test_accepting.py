"""From an arrival to an event."""

import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction

from contracts.db import triggers
from contracts.errors import InvalidRecord, NotAllowed
from contracts.reference.roles import ANALYST, APPROVER
from events.checks.sources import verdicts_on
from events.inputs.inbox_cases import cancelled_families
from events.models import Announcement, Event, InboxItem
from events.services.inbox import receive_announcement
from notices.models import Notice
from notices.review.four_eyes import conflict_of
from notices.services.drafting import discard_event
from notices.verification import findings
from tests.support.desk import day, ordinary, special
from tests.support.reading import page_text

from .conftest import NATIXIS, RIGHT, dividend, message, regular

ADD = "/admin/events/inboxitem/add/"


def test_two_messages_on_one_share_and_day_become_one_event_with_one_click(natixis, inbox, desk):
    item, _other = inbox.receive(dividend()), inbox.receive(regular())
    assert not Event.objects.exists()
    assert "Special dividend (EUR 0.14) MT564 SP15 from TESTNL20" in desk.home()

    inbox.accept(item)

    event, notice = Event.objects.get(), Notice.objects.get()
    assert event.terms == [special("0.14", currency="EUR"), ordinary("0.2", currency="EUR")]
    assert (event.ex_date, notice.state, notice.submitted_by) == (day("2015-05-22"), "submitted", desk.analyst)
    assert [check["outcome"] for check in notice.checks if check["label"] == "Sources"] == ["agreed", "agreed"]
    assert inbox.waiting() == []
    assert findings() == []


def test_whoever_accepts_cannot_approve(natixis, inbox, desk):
    both = desk.user("both", ANALYST, APPROVER)
    inbox.client = desk.browser(both)
    item = inbox.receive(dividend())
    inbox.post(inbox.url(item), inbox.form(item))
    assert "You worked on its inputs" in conflict_of(desk.submit(Notice.objects.get()), both)


def test_an_upload_is_kept_as_it_came_and_a_second_one_changes_nothing(natixis, inbox):
    content = dividend().replace("\n", "\r\n").encode()
    for _ in range(2):
        response = inbox.post(ADD, {"file": SimpleUploadedFile("a.fin", content)})
    assert "has come in before" in page_text(response)
    assert "EUR0,14</mark>" in response.content.decode()
    assert Announcement.objects.get().sha256 == hashlib.sha256(content).hexdigest()
    assert b"".join(inbox.get(inbox.url(InboxItem.objects.get(), "original"))) == content


def test_a_documents_markup_stays_text_and_is_never_served_as_a_page(natixis, inbox):
    text = dividend().replace("-}", ":16R:ADDINFO\n:70E::ADTX//<script>alert(1)</script>\x00\n:16S:ADDINFO\n-}")
    item = inbox.receive(text, "<img src=x>.html")
    shown = inbox.get(inbox.url(item)).content.decode()
    assert "&lt;script&gt;" in shown
    assert "<script>alert" not in shown
    download = inbox.get(inbox.url(item, "original"))
    assert download["Content-Type"] == "application/octet-stream"
    assert download["Content-Disposition"].startswith("attachment")


def test_an_unreadable_file_waits_with_its_reason(inbox):
    item = inbox.receive(message("DVCA", function="ODDS"))
    assert inbox.waiting() == [item]
    assert "It could not be read. The function 'ODDS' is unknown." in inbox.text(item)


def test_only_analysts_bring_in_and_decide_and_nothing_empty_is_taken(natixis, inbox, desk):
    item = inbox.receive(dividend())
    with pytest.raises(NotAllowed):
        receive_announcement(content=b"x", name="x", **desk.acting(desk.approver))
    with pytest.raises(NotAllowed):
        inbox.dismiss(item, by=desk.approver)
    with pytest.raises(InvalidRecord, match="Give the reason"):
        inbox.dismiss(item, " ")
    assert "Choose a file or paste a text." in page_text(inbox.post(ADD, {"text": " "}))
    form, inbox.client = inbox.form(item), desk.browser(desk.approver)
    assert inbox.post(inbox.url(item), form).status_code == 403


def test_the_same_event_for_another_account_is_a_repeat(natixis, inbox):
    first, again = inbox.receive(dividend()), inbox.receive(dividend("0,140", function="RMDR"))
    assert (again.repeats, inbox.waiting()) == (first, [first])


def test_a_replacement_shows_its_difference_and_changes_the_event_only_when_accepted(natixis, inbox):
    inbox.receive(regular())
    inbox.accept(inbox.receive(dividend()))
    replacement = inbox.receive(dividend("0,15", function="REPL"))
    assert "Special dividend EUR 0.14 EUR 0.15" in inbox.text(replacement)
    assert Event.objects.get().terms[1]["amount"] == "0.14"
    inbox.accept(replacement)
    assert [part["amount"] for part in Event.objects.get().terms] == ["0.2", "0.15"]


def test_a_replacement_that_goes_back_to_earlier_terms_is_news_but_a_late_first_version_is_not(natixis, inbox):
    inbox.receive(dividend("0,15", function="REPL"))
    late = inbox.receive(dividend())
    assert late.is_replaced
    back = inbox.receive(dividend(function="REPL"))
    assert inbox.waiting() == [back]


def test_a_form_is_refused_if_more_has_arrived_since_it_was_shown(natixis, inbox):
    item = inbox.receive(dividend())
    form = inbox.form(item)
    inbox.receive(regular())
    assert "Nothing is saved" in page_text(inbox.post(inbox.url(item), form))
    assert not Event.objects.exists()


def test_a_refused_form_keeps_what_was_typed_and_the_item_waits(natixis, inbox):
    item = inbox.receive(dividend())
    response = inbox.accept(item, ex_date="2015-05-23")
    assert "is closed on Saturday 23 May 2015" in page_text(response)
    assert inbox.waiting() == [item]


def test_where_two_senders_differ_neither_amount_is_filled_in(natixis, inbox):
    item, _other = inbox.receive(dividend()), inbox.receive(dividend("0,41", sender="OTHRDEFF"))
    assert inbox.form(item)["parts-0-special_dividend-amount"] == ""
    assert "special dividend (EUR 0.41) MT564 SP15 from OTHRDEFF" in inbox.text(item)
    assert "This is required" in page_text(inbox.accept(item))


def test_an_effective_date_is_offered_but_not_taken_for_the_ex_date(natixis, inbox):
    shares = f":22F::CAOP//SECU\n:16R:SECMOVE\n:22H::CRDB//CRED\n:35B:ISIN {NATIXIS}\n:92D::NEWO//1,/5,\n:16S:SECMOVE"
    item = inbox.receive(message("SPLR", ":98A::EFFD//20150522", shares))
    assert inbox.form(item)["ex_date"] == ""
    assert "an effective date, but no ex date" in inbox.text(item)


@pytest.mark.parametrize("order", [1, -1])
def test_the_halves_of_a_rights_issue_are_joined_in_either_order(natixis, inbox, order):
    move = ":16R:SECMOVE\n:22H::CRDB//CRED\n:35B:ISIN {}\n{}\n:16S:SECMOVE".format
    rights = message("RHDI", ":98A::XDTE//20150522", ":22F::CAOP//SECU\n" + move(RIGHT, ":92D::ADEX//1,/1,"))
    price = ":22F::CAOP//EXER\n:90B::PRPP//ACTU/EUR4,5\n" + move(NATIXIS, ":92D::NEWO//2,/7,")
    items = [
        inbox.receive(text) for text in (rights, message("EXRI", "", price, reference="EX15", isin=RIGHT))[::order]
    ]
    inbox.accept(items[0])
    expected = {"new_shares": "2", "per_held": "7", "subscription_price": "4.5", "currency": "EUR"}
    assert Event.objects.get().terms == [{"kind": "rights_issue", **expected}]
    assert inbox.waiting() == []


def test_a_share_with_nothing_listed_is_set_aside_until_it_is_listed(inbox, desk):
    coming, past = inbox.receive(dividend()), inbox.receive(regular(day="20150302"))
    assert (inbox.waiting(), inbox.aside()) == ([], [coming, past])
    assert f"No contract is listed on {NATIXIS}" in inbox.text(coming)
    assert "Special dividend" in page_text(inbox.get("/admin/events/inboxitem/?show=aside&q=sp15"))
    desk.list_case("natixis-paris")
    assert (inbox.waiting(), inbox.aside()) == ([coming], [past])


def test_an_interest_payment_waits_for_nobody(natixis, inbox):
    item = inbox.receive(message("INTR"))
    assert (inbox.waiting(), inbox.aside()) == ([], [item])


def test_without_an_isin_the_analyst_names_the_company(natixis, inbox):
    item = inbox.receive(dividend().replace(f"ISIN {NATIXIS}", "SOME BANK"))
    assert "Which company is it about?" in inbox.text(item)
    inbox.post(inbox.url(item, "assign"), {"company": natixis.company_id})
    inbox.accept(item)
    assert Event.objects.get().company == natixis.company


def test_without_an_isin_a_name_that_fits_one_company_is_used_and_pointed_out(natixis, inbox):
    item = inbox.receive(dividend().replace(f"ISIN {NATIXIS}", "NATIXIS S.A."))
    assert "It gives no ISIN, and is filed under Natixis SA" in inbox.text(item)


def test_a_company_that_a_text_only_mentions_is_suggested_and_not_taken(natixis, inbox):
    item = inbox.receive("The board of Natixis has decided on a special dividend of EUR 0.14 per share.")
    assert item.company is None
    assert f'<option value="{natixis.company_id}" selected>' in inbox.get(inbox.url(item)).content.decode()


def test_a_cancellation_of_what_was_never_entered_is_closed_with_a_click(natixis, inbox):
    inbox.receive(dividend())
    cancellation = inbox.receive(message("DVCA", function="CANC"))
    assert inbox.waiting() == [cancellation]
    inbox.post(inbox.url(cancellation, "close"), {})
    assert (inbox.waiting(), Event.objects.count()) == ([], 0)


def test_a_cancelled_advice_of_payment_leaves_the_announcement_standing(natixis, inbox):
    first = inbox.receive(dividend())
    inbox.receive(message("DVCA", function="CANC", general=":22F::ADDB//CAPA"))
    assert inbox.form(first)["parts-0-special_dividend-amount"] == "0.14"


def test_a_dismissed_dividend_of_the_same_day_is_pointed_out_and_can_come_back(natixis, inbox):
    inbox.dismiss(dismissed := inbox.receive(regular()), "Ordinary, so nothing to adjust")
    item = inbox.receive(dividend())
    assert "1 announcement on this share and day was dismissed" in inbox.text(item)
    inbox.post(inbox.url(dismissed, "restore"), {})
    assert inbox.form(item)["parts-0-ordinary_dividend-amount"] == "0.2"


def test_the_items_of_a_discarded_event_wait_again(natixis, inbox, desk):
    item = inbox.receive(dividend())
    inbox.post(inbox.url(item), inbox.form(item))
    discard_event(event=Event.objects.get(), **desk.acting())
    assert (inbox.waiting(), findings()) == ([item], [])


def test_the_inbox_is_out_of_sight_until_something_has_arrived(inbox, desk):
    assert "inbox" not in (desk.home() + page_text(inbox.get("/admin/records/"))).lower()
    inbox.receive(dividend())
    assert "Inbox" in desk.home()


def test_the_database_guards_the_original_and_verify_finds_what_got_past(natixis, inbox):
    inbox.receive(dividend())
    with pytest.raises(DatabaseError, match="kept as it came"), transaction.atomic():
        Announcement.objects.update(content=b"other")
    triggers.remove()
    InboxItem.objects.update(state="dismissed")
    Announcement.objects.update(text="other")
    assert "or what was read in it, is not what the audit trail records" in findings()[0]
    assert "is marked as dismissed, which the audit trail does not record" in findings()[1]
    Announcement.objects.update(content=b"other")
    assert findings()[0] == "The announcement message.fin does not match its SHA-256."


def test_a_pasted_press_release_fills_the_form_and_is_a_repeat_however_it_is_wrapped(natixis, inbox):
    text = "Natixis (ISIN FR0000120685) will pay a special dividend of EUR 0.14 per share. The ex date is 22 May 2015."
    inbox.post(ADD, {"text": text})
    (item,) = inbox.waiting()
    assert inbox.receive(text.replace(". ", ".\r\n"), "release.txt").repeats == item
    inbox.accept(item)
    assert (Event.objects.get().terms, Notice.objects.get().state) == ([special("0.14", currency="EUR")], "submitted")


def test_one_senders_equal_payments_under_two_references_are_a_question(natixis, inbox):
    first = inbox.receive(dividend())
    inbox.receive(dividend(reference="OTHER", sender="TESTDE20"))
    assert "under two references" not in inbox.text(first)
    inbox.receive(dividend(reference="SP15B"))
    assert "under two references" in inbox.text(first)


def test_the_sum_of_one_senders_two_payments_agrees_with_both(natixis, inbox):
    first = inbox.receive(dividend())
    inbox.receive(dividend(reference="SP15B"))
    inbox.accept(first, **{"parts-0-special_dividend-amount": "0.28"})
    assert [verdict.objection for verdict in verdicts_on(Event.objects.get())] == ["", ""]


@pytest.mark.parametrize(("sender", "is_replaced"), [("TESTNL20", True), ("TESTDE20", False)])
def test_a_cancellation_finds_its_event_by_the_official_reference(natixis, inbox, sender, is_replaced):
    official = ":20C::COAF//FR15OFFICIAL"
    inbox.receive(regular())
    first = inbox.receive(dividend(general=official))
    inbox.accept(first)
    cancellation = inbox.receive(message("DVCA", function="WITH", reference="NEW1", sender=sender, general=official))
    first.refresh_from_db()
    assert (cancellation.event, first.is_replaced) == (Event.objects.get(), is_replaced)
    assert cancelled_families(cancellation) == {"payout"}
    assert "The sender has cancelled this event" in inbox.text(cancellation)


@pytest.mark.parametrize(("entered", "stands"), [("0.14", True), ("0.28", False)])
def test_to_cancel_a_double_leaves_an_event_that_counted_it_once(natixis, inbox, entered, stands):
    first = inbox.receive(dividend())
    inbox.receive(dividend(reference="SP15B"))
    inbox.accept(first, **{"parts-0-special_dividend-amount": entered})
    cancellation = inbox.receive(message("DVCA", function="CANC", reference="SP15B"))
    assert ("Check what is left" in inbox.text(cancellation)) == stands
    assert (not any(verdict.objection for verdict in verdicts_on(Event.objects.get()))) == stands


def test_the_inbox_says_when_more_waits_than_it_shows(natixis, inbox, monkeypatch):
    monkeypatch.setattr("notices.admin.inbox.ON_A_PAGE", 1)
    inbox.receive(dividend())
    assert "More are waiting" not in page_text(inbox.get("/admin/events/inboxitem/"))
    inbox.receive(regular(day="20150622"))
    assert "More are waiting" in page_text(inbox.get("/admin/events/inboxitem/"))
