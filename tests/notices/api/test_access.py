import re
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.test import Client
from knox.models import AuthToken

from notices.models import TokenGrant
from tests.support.servers import ROOT


def test_a_token_is_shown_once_stored_hashed_and_revoked_by_its_owner(desk, firms):
    owner, other = map(desk.browser, firms)
    page = owner.post("/accounts/tokens/", {"name": "Back office", "days": 30, "can_write": "on"}).text
    token = re.search(r"\b[0-9a-f]{64}\b(?=\s*<|\" readonly)", page)[0]
    assert token not in owner.get("/accounts/tokens/").text + str(list(AuthToken.objects.values()))
    grant = TokenGrant.objects.get()
    assert not grant.can_write
    for browser, status in ((other, 200), (owner, 401)):
        browser.post(f"/accounts/tokens/{grant.pk}/revoke/")
        assert Client().get("/api/v1/markets/", headers={"Authorization": f"Bearer {token}"}).status_code == status


def test_a_token_expires(desk, member):
    desk.now += timedelta(days=367)
    assert member.refused("get", "markets/") == (401, None, "authentication_failed")


def test_who_may_use_the_desks_routes(desk, entered, caller, member):
    submit = f"desk/notices/{desk.notice(entered, 'first').pk}/submit/"
    assert member.refused("get", "desk/events/") == (403, None, "permission_denied")
    assert caller(desk.analyst).refused("post", submit) == (403, None, "read_only")
    assert caller(desk.approver, can_write=True).refused("post", submit) == (403, None, "not_allowed")


def test_too_many_requests_are_told_when_to_return(member, settings):
    settings.API_RATE = "2/minute"
    responses = [member.send("get", "markets/") for _ in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert 0 < int(responses[-1]["Retry-After"]) <= 60


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("limit=0", "limit"),
        ("cursor=zz", "cursor"),
        ("ex_from=22.05.2015", "ex_from"),
        ("knd=final", "knd"),
        ("q=%00", "q"),
        ("market=NONE", "market"),
    ],
)
def test_a_bad_query_names_its_field(member, query, field):
    assert member.refused("get", f"notices/?{query}")[:2] == (400, field)


@pytest.mark.parametrize(
    ("body", "status"),
    [("[" * 100_000, 400), ("[" * 500 + "]" * 500, 400), (" " * 2_000_000, 413), (b"\xff", 400), ("null", 400)],
    ids=["endless", "deep", "large", "not text", "null"],
)
def test_a_bad_body_is_refused(analyst, body, status):
    assert analyst.refused("post", "desk/events/", body, content_type="application/json")[0] == status


def test_an_id_beyond_the_database_is_not_found(analyst):
    for path in ("series", "events", "notices", "adjustments", "companies", "desk/events", "desk/notices"):
        assert analyst.refused("get", f"{path}/{10**30}/")[0] == 404


def test_the_committed_schema_is_current(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=str(tmp_path / "now.yaml"))
    assert (tmp_path / "now.yaml").read_text() == (ROOT / "docs/openapi.yaml").read_text(), "Run `make schema`."
