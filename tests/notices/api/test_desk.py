from django.core.files.uploadedfile import SimpleUploadedFile

from contracts.models import Company
from contracts.reference.roles import ANALYST, APPROVER
from events.models import Event
from tests.support.desk import special

EVENT = {"isin": "FR0000120685", "announced_on": "2015-04-15", "ex_date": "2015-05-22", "terms": [special("0.14")]}
ORANGE = {"company": "Orange SA", "isin": "FR0000133308"}


def test_rows_are_all_or_nothing_and_safe_to_repeat(analyst):
    rows = [ORANGE, {**ORANGE, "company": "Mistyped", "isin": "FR0000133309"}]
    assert analyst.refused("post", "desk/imports/companies/", {"rows": rows}) == (400, "rows[1].isin", "invalid")
    assert not Company.objects.exists()
    counts = [analyst.post("desk/imports/companies/", rows=[ORANGE]) for _ in range(2)]
    assert [(count["added"], count["left"]) for count in counts] == [(1, 0), (0, 1)]


def test_a_file_is_imported(analyst):
    file = SimpleUploadedFile("companies.csv", f"{';'.join(ORANGE)}\n{';'.join(ORANGE.values())}\n".encode())
    analyst.ok(analyst.send("post", "desk/imports/companies/", {"file": file}, format="multipart"))
    assert Company.objects.get().name == "Orange SA"


def test_a_retried_post_makes_no_second_event(desk, analyst):
    desk.list_case("natixis-paris")
    assert [analyst.send("post", "desk/events/", EVENT).status_code for _ in range(2)] == [201, 200]
    analyst.ok(analyst.send("patch", f"desk/events/{Event.objects.get().pk}/", {"ex_date": "2015-05-26"}))
    assert analyst.post("desk/events/", **EVENT)["ex_date"] == "2015-05-26"
    assert Event.objects.count() == 1


def test_bad_terms_name_their_field(desk, analyst):
    desk.list_case("natixis-paris")
    refusal = analyst.refused("post", "desk/events/", {**EVENT, "terms": [special("lots")]})
    assert refusal == (400, "terms[0].amount", "invalid")


def test_four_eyes_and_the_named_revision(desk, entered, caller, approver):
    both = caller(desk.user("both", ANALYST, APPROVER), can_write=True)
    desk.close(entered.listing(), "2015-04-14", "7.25")
    path = f"desk/notices/{desk.notice(entered, 'first').pk}/"
    seen = both.post(f"{path}submit/")["revision"]
    assert both.refused("post", f"{path}approve/", {"revision": seen}) == (403, None, "four_eyes")
    assert approver.post(f"{path}reject/", revision=seen, reason="Check the amount.")["state"] == "draft"
    both.ok(both.send("patch", f"desk/events/{entered.event_id}/", {"terms": [special("0.15")]}))
    current = both.post(f"{path}submit/")["revision"]
    assert approver.refused("post", f"{path}approve/", {"revision": seen}) == (409, "revision", "stale_revision")
    assert approver.post(f"{path}approve/", revision=current)["state"] == "approved"


def test_a_correction_and_a_withdrawal(desk, published, analyst):
    path = f"desk/events/{published.market_event.event_id}/"
    analyst.ok(analyst.send("patch", f"{path}markets/PAR/", {"remarks": "See the issuer's release."}))
    desk.cum_price(published.market_event, "7.30")
    for action, kind in (("markets/PAR/correct/", "correction"), ("withdraw/", "cancellation")):
        notices = analyst.post(path + action, reason="A wrong input.")["markets"][0]["notices"]
        assert (kind, "submitted") in [(notice["kind"], notice["state"]) for notice in notices]


def test_an_acknowledged_instruction_is_no_longer_pending(published, analyst):
    first, *rest = analyst.get("desk/instructions/", pending="true")["results"]
    assert analyst.post(f"desk/instructions/{first['id']}/acknowledge/", state="standing")["acknowledged"]
    assert analyst.get("desk/instructions/", pending="true")["results"] == rest


def test_an_idempotency_key_belongs_to_one_event(desk, analyst):
    desk.list_case("natixis-paris")
    keyed = {"headers": {"Idempotency-Key": "one"}}
    assert [analyst.send("post", "desk/events/", EVENT, **keyed).status_code for _ in range(2)] == [201, 200]
    other = {**EVENT, "ex_date": "2015-05-26"}
    assert analyst.refused("post", "desk/events/", other, **keyed) == (400, "Idempotency-Key", "invalid")
    desk.announce(Event.objects.get().markets.get())
    analyst.post(f"desk/events/{Event.objects.get().pk}/withdraw/", reason="Voted down.")
    desk.issue(desk.notice(Event.objects.get().markets.get(), "cancellation"))
    assert analyst.send("post", "desk/events/", EVENT, headers={"Idempotency-Key": "two"}).status_code == 201


def test_positions_sent_as_rows_reach_the_statement(desk, published, analyst, member):
    series = desk.series["KN1-1"]
    row = {"member": "A", "account": "house", "contract": "KN1", "expiry": str(series.expiry), "type": series.type}
    analyst.post("desk/imports/positions/", date="2015-05-21", rows=[{**row, "strike": "6.40", "long": 3, "short": 0}])
    (position,) = member.get(f"notices/{published.pk}/statement/")["positions"]
    assert (position["id"], position["long"]) == (series.pk, 3)
