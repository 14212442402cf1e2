from django.core.files.uploadedfile import SimpleUploadedFile

from events.models import Event
from notices.models import Notice
from tests.support.desk import special

from .conftest import dividend, regular


def test_a_system_brings_in_a_message_and_accepts_what_it_proposes(natixis, analyst):
    text = dividend()
    assert [analyst.send("post", "desk/inbox/", {"text": text}).status_code for _ in range(2)] == [201, 200]
    (item,) = analyst.get("desk/inbox/", show="waiting")["results"]
    route = f"desk/inbox/{item['id']}/"
    assert b"".join(analyst.send("get", route + "original/")) == text.encode()
    stale = analyst.get(route)["proposal"]["version"]
    analyst.send("post", "desk/inbox/", {"file": SimpleUploadedFile("a.fin", regular().encode())}, format="multipart")
    assert analyst.refused("post", route + "accept/", {"version": stale}) == (409, None, "already_decided")

    accepted = analyst.post(route + "accept/", version=analyst.get(route)["proposal"]["version"], submit=True)

    assert (accepted["state"], accepted["event"]) == ("accepted", Event.objects.get().pk)
    assert [part["amount"] for part in Event.objects.get().terms] == ["0.14", "0.2"]
    assert Notice.objects.get().state == "submitted"


def test_a_proposal_with_questions_is_not_accepted_blindly(natixis, inbox, analyst):
    route = f"desk/inbox/{inbox.receive(dividend(kind='XXXX')).pk}/accept/"
    assert analyst.refused("post", route, {})[:2] == (400, "terms")
    analyst.post(route, terms=[special("0.14")], ex_date="2015-05-22")
    assert Event.objects.get().terms == [special("0.14")]


def test_a_dismissal_needs_a_reason_and_an_analyst(natixis, inbox, analyst, caller, desk):
    route = f"desk/inbox/{inbox.receive(dividend()).pk}/"
    assert analyst.refused("post", route + "dismiss/", {})[:2] == (400, "reason")
    assert caller(desk.approver, True).refused("post", route + "dismiss/", {"reason": "No"})[0] == 403
    assert analyst.post(route + "dismiss/", reason="A test message")["state"] == "dismissed"
    assert analyst.post(route + "restore/")["state"] == "open"
    assert analyst.refused("post", route + "assign/", {"isin": natixis.company.isin})[:2] == (400, "company")
