import hashlib

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile

from contracts.reference.roles import ANALYST, APPROVER
from events.models import Attachment, Event
from notices.services.approval import FourEyes, StaleRevision
from notices.verification import findings
from tests.support.desk import special
from tests.support.reading import page_text, words

PAGE = b"<h1>Press release</h1>"


def attach(caller, event_id, content=PAGE, name="release.html"):
    upload = {"attachment": SimpleUploadedFile(name, content, "text/html")}
    return caller.send("post", f"desk/events/{event_id}/attachment/", upload, format="multipart")


def test_the_approver_sees_the_source_and_downloads_the_attachment(desk, entered, analyst, member):
    path, source = f"desk/events/{entered.event_id}/", {"source": "press release", "source_url": "https://ir.example/1"}
    assert analyst.ok(analyst.send("patch", path, source)).items() >= source.items()
    digest = hashlib.sha256(PAGE).hexdigest()
    assert attach(analyst, entered.event_id).json()["attachment"] == {"name": "release.html", "sha256": digest}
    notice = desk.submit(desk.notice(entered, "first"))
    assert "ir.example" not in words(notice)

    browser, url = desk.browser(desk.approver), f"/admin/events/event/{entered.event_id}/attachment/?sha256={digest}"
    with time_machine.travel(desk.now, tick=False):
        review = browser.get(f"/admin/notices/notice/{notice.pk}/change/").content.decode()
    assert 'href="https://ir.example/1"' in review
    assert f'href="{url}"' in review
    for download in (browser.get(url), analyst.send("get", f"{path}attachment/")):
        assert download.getvalue() == PAGE
        assert download["Content-Type"] == "application/octet-stream"
        assert download["Content-Disposition"] == 'attachment; filename="release.html"'
    assert member.send("get", f"{path}attachment/").status_code == 403

    assert analyst.ok(analyst.send("delete", f"{path}attachment/"))["attachment"] is None
    assert analyst.send("get", f"{path}attachment/").status_code == 404
    assert browser.get(url).getvalue() == PAGE  # an earlier revision's stays


def test_a_replaced_attachment_is_a_changed_input(desk, entered, analyst, caller):
    attach(analyst, entered.event_id)
    notice, both = desk.submit(desk.notice(entered, "first")), desk.user("both", ANALYST, APPROVER)
    attach(caller(both, can_write=True), entered.event_id, b"another")
    with pytest.raises(StaleRevision):
        desk.approve(notice)
    with pytest.raises(FourEyes):
        desk.approve(desk.notice(entered, "first"), by=both)


@pytest.mark.parametrize("link", ["javascript:alert(1)", "ftp://ir.example/1", "ir.example"])
def test_a_link_must_be_a_web_address(entered, analyst, link):
    assert analyst.refused("patch", f"desk/events/{entered.event_id}/", {"source_url": link})[:2] == (400, "source_url")


def test_an_attachment_is_refused_if_too_large_or_from_an_approver(desk, entered, analyst, caller):
    assert "larger than 10 MB" in attach(analyst, entered.event_id, b"x" * (10 * 2**20 + 1)).content.decode()
    assert attach(caller(desk.approver, can_write=True), entered.event_id).status_code == 403
    assert not Attachment.objects.exists()


def test_verify_finds_an_altered_or_missing_attachment(entered, analyst):
    attach(analyst, entered.event_id)
    assert findings() == []
    Attachment.objects.update(content=b"forged")
    assert "does not match its SHA-256" in findings()[0]
    Attachment.objects.all().delete()
    assert "release.html is missing" in findings()[0]


def test_the_form_takes_an_undated_event_with_its_source_and_can_remove_the_file(desk):
    company, browser = desk.list_case("natixis-paris").company, desk.browser(desk.analyst)
    form = {
        "company": company.pk,
        "announced_on": "2015-02-19",
        "source": "press release",
        "parts-TOTAL_FORMS": 1,
        "parts-INITIAL_FORMS": 0,
        "parts-0-kind": "special_dividend",
        "parts-0-special_dividend-amount": "0.14",
    }
    with time_machine.travel(desk.now, tick=False):
        upload = SimpleUploadedFile("release.pdf", PAGE)
        page = page_text(browser.post("/admin/events/event/add/", {**form, "attachment": upload}, follow=True))
        assert "ex date still open" in page
        assert "Source: press release · release.pdf" in page
        edit = f"/admin/events/event/{Event.objects.get().pk}/edit/"
        browser.post(edit, form)
        assert Event.objects.get().attachment_name == "release.pdf"
        browser.post(edit, {**form, "remove_attachment": "on"})
    assert Event.objects.get().attachment_name == ""


def test_an_event_without_a_date_is_published_as_date_open(desk, analyst, member):
    isin = desk.list_case("natixis-paris").company.isin
    event = analyst.post("desk/events/", isin=isin, announced_on="2015-02-19", terms=[special("0.14")])
    desk.issue(Event.objects.get().markets.get().notices.get())
    (market,) = member.get(f"events/{event['id']}/")["markets"]
    assert (market["status"], market["ex_date"], market["cum_day"]) == ("date_open", None, None)


def test_a_move_links_the_old_event_to_the_new_and_takes_the_attachment_along(desk, announced, published, analyst):
    path, move = f"desk/events/{announced.event_id}/", {"ex_date": "2015-05-27", "reason": "Mistyped"}
    attach(analyst, announced.event_id)
    assert analyst.refused("post", f"{path}move/", {**move, "wordings": {"xx": "?"}})[:2] == (400, "wordings")
    answer = analyst.post(f"{path}move/", **move)
    assert (answer["new_ex_date"], answer["moved_to"]) == ("2015-05-27", None)
    assert analyst.send("post", f"{path}move/", move).status_code == 409
    desk.issue(desk.notice(announced, "cancellation"))
    new = analyst.get(f"desk/events/{analyst.get(path)['moved_to']}/")
    assert (new["ex_date"], new["moved_from"], new["terms"]) == ("2015-05-27", announced.event_id, answer["terms"])
    assert analyst.send("get", f"desk/events/{new['id']}/attachment/").getvalue() == PAGE
