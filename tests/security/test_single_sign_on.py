"""Against a provider on loopback."""

import time
from dataclasses import replace
from datetime import timedelta

import pytest
import requests
import time_machine
from allauth.mfa.totp.internal.auth import TOTP
from allauth.socialaccount.models import SocialAccount
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from config.environment import single_sign_on
from contracts.models import AuditEntry, Member, User
from notices.services.tokens import create_token
from tests.notices.portal.test_accounts import is_in, log_in
from tests.security.test_second_factor import ASKED, SET_UP, lands_on
from tests.support.authenticator import code_for
from tests.support.identity_provider import OTHER_KEY, identity_provider
from tests.support.reading import page_text

pytestmark = pytest.mark.system

APPROVERS, NEWCOMER, SECRET = "cn=approvers,ou=desk", "newcomer@desk.example", "GEZDGNBVGY3TQOJQ"


@pytest.fixture
def provider(desk, settings, monkeypatch):
    with identity_provider() as provider:
        for name, value in provider.environment.items():
            monkeypatch.setenv(name, value)
        settings.SSO = single_sign_on.read()
        provider.person = {"sub": "1", "email": NEWCOMER, "email_verified": True, "groups": ["analysts"]}
        yield provider


def answer_for(browser, start="/accounts/sso/"):
    return requests.post(browser.get(start).url, allow_redirects=False).headers["Location"]


def sign_on(browser=None, start="/accounts/sso/"):
    browser = browser or Client()
    return browser, browser.get(answer_for(browser, start), follow=True)


def refusal():
    browser, page = sign_on()
    assert (page.status_code, "_auth_user_id" in browser.session) == (403, False)
    return page_text(page)


def roles(login):
    return set(User.objects.get(username=login).groups.values_list("name", flat=True))


def stored():
    return list(User.objects.values()), AuditEntry.objects.count(), SocialAccount.objects.count()


def test_it_is_out_of_sight_until_it_is_set_up(desk):
    assert "/sso/" not in Client().get("/accounts/login/").content.decode()
    assert {Client().get(f"/accounts/sso/{page}").status_code for page in ("", "callback/", "confirm/")} == {404}


def test_groups_give_and_take_away_roles_at_each_login_on_the_audit_trail(provider):
    first, page = sign_on()
    assert (page.request["PATH_INFO"], roles(NEWCOMER)) == ("/admin/", {"Analyst"})
    provider.person["groups"] = [APPROVERS, "Administrator"]
    sign_on()
    sign_on()
    assert roles(NEWCOMER) == {"Approver"}
    del provider.person["groups"]
    assert "you have no role here" in refusal()
    assert (roles(NEWCOMER), is_in(first)) == (set(), False)

    trail = AuditEntry.objects.filter(summary__contains="single sign-on").order_by("pk")
    assert [entry.summary for entry in trail] == [
        f"Linked {NEWCOMER} to single sign-on",
        *(f"Set the roles of {NEWCOMER} by single sign-on: {now}" for now in ("Analyst", "Approver", "none")),
    ]


def test_a_role_for_which_no_group_is_named_is_left_to_the_administrator(provider, desk):
    desk.user("head", "Administrator", "Approver")
    provider.person["email"] = "Head@Desk.example"
    sign_on()
    assert roles("head") == {"Administrator", "Analyst"}


def test_the_claims_may_come_from_the_user_info(provider, settings):
    settings.SSO = replace(settings.SSO, groups_claim="teams")
    provider.person, provider.userinfo = {"sub": "1"}, {"email": NEWCOMER, "email_verified": "true", "teams": APPROVERS}
    sign_on()
    assert roles(NEWCOMER) == {"Approver"}


@pytest.mark.parametrize("address", [NEWCOMER, "analyst@desk.example"])
def test_nothing_is_made_or_linked_from_an_unverified_address(provider, address):
    before = stored()
    provider.userinfo = {"email_verified": True}  # of no address
    for word in ({}, {"email_verified": False}, {"email_verified": "false"}):
        provider.person = {"sub": "1", "email": address, "groups": ["analysts"], **word}
        assert "not verified at Staff ID" in refusal()
    assert stored() == before


@pytest.mark.parametrize(
    ("analyst", "person", "reason"),
    [
        ({"is_active": False}, {}, "deactivated"),
        ({"is_superuser": True}, {}, "cannot use single sign-on"),
        ({}, {"groups": ["visitors"]}, "no role here"),
        ({}, {"email": NEWCOMER, "groups": []}, "no role here"),
        ({"email": "approver@desk.example"}, {"email": "approver@desk.example"}, "not clear which login"),
        ({"username": NEWCOMER}, {"email": NEWCOMER}, "not clear which login"),
    ],
)
def test_a_first_login_that_is_refused_changes_nothing(provider, analyst, person, reason):
    User.objects.filter(username="analyst").update(**analyst)
    provider.person.update({"email": "analyst@desk.example", **person})
    before = stored()
    assert reason in refusal()
    assert stored() == before


def test_a_look_alike_address_is_not_linked(provider, desk):
    provider.person["email"] = "analyst@des\N{KELVIN SIGN}.example"
    sign_on()
    assert not SocialAccount.objects.filter(user=desk.analyst).exists()


def test_a_linked_login_that_was_deactivated_stays_out(provider):
    sign_on()
    User.objects.filter(username=NEWCOMER).update(is_active=False)
    provider.person.update(email="another@desk.example", groups=[APPROVERS])
    assert "deactivated" in refusal()
    assert roles(NEWCOMER) == {"Analyst"}


def test_a_members_login_gains_no_desk_role_and_keeps_its_password(provider, desk):
    provider.person["email"] = desk.member_user("A").email
    browser, _ = sign_on()
    assert (is_in(browser), roles("member-a")) == (True, {"Member"})
    assert browser.get("/admin/").status_code != 200
    assert is_in(log_in("member-a")[0])
    Member.objects.update(is_active=False)
    assert "deactivated" in refusal()


def test_a_link_holds_against_passwords_and_other_subjects_until_it_is_undone(provider, desk):
    provider.person["email"] = desk.analyst.email
    sign_on()
    browser, page = log_in("analyst")
    assert (is_in(browser), "Log in with Staff ID" in page_text(page)) == (False, True)
    provider.person["sub"] = "2"
    assert "linked to someone else" in refusal()

    with pytest.raises(CommandError, match="do not allow"):
        call_command("unlink_sso", "analyst", user="approver")
    call_command("unlink_sso", "analyst", user="administrator")
    assert AuditEntry.objects.filter(actor=desk.administrator, summary__startswith="Unlinked analyst").exists()
    assert is_in(log_in("analyst")[0])
    assert is_in(sign_on()[0])


def test_the_same_subject_at_another_issuer_is_another_person(provider, settings):
    sign_on()
    with identity_provider() as other:
        settings.SSO, other.person = replace(settings.SSO, issuer=other.url), {"sub": "1", "groups": ["analysts"]}
        assert "not verified" in refusal()


@pytest.mark.parametrize(
    ("part", "wrong"),
    [
        ("person", {"aud": "another client"}),
        ("person", {"azp": "another client"}),
        ("person", {"iss": "another issuer"}),
        ("person", {"exp": 1}),
        ("person", {"nonce": "another login"}),
        ("person", {"sub": ""}),
        ("userinfo", {"sub": "2"}),
        ("signing", (OTHER_KEY, "RS256")),
        ("signing", (None, "none")),
        ("signing", ("a shared secret of enough length, too", "HS256")),
    ],
)
def test_an_answer_that_is_not_for_this_login_or_not_the_providers_is_refused(provider, part, wrong):
    setattr(provider, part, wrong if part == "signing" else {**getattr(provider, part), **wrong})
    before = stored()
    assert "did not succeed" in refusal()
    assert stored() == before


def test_the_providers_clock_may_be_a_little_ahead(provider):
    provider.person["iat"] = int(time.time()) + 30
    assert is_in(sign_on()[0])


def test_an_answer_works_once_and_only_in_the_browser_that_asked(provider):
    browser = Client()
    answer = answer_for(browser)
    assert [client.get(answer).status_code for client in (Client(), browser, browser)] == [403, 302, 403]


def test_it_leads_on_to_the_page_that_was_wanted_but_to_no_other_site(provider):
    assert "/accounts/sso/?next=/lots/" in Client().get("/accounts/login/?next=/lots/").content.decode()
    assert sign_on(start="/accounts/sso/?next=/lots/")[1].request["PATH_INFO"] == "/lots/"
    assert sign_on(start="/accounts/sso/?next=//other.example/")[1].request["PATH_INFO"] == "/admin/"


def test_a_fault_at_the_provider_gives_a_page_and_its_cause_in_the_log(provider, settings, caplog):
    settings.SSO = replace(settings.SSO, client_secret="mistyped")
    refusal()
    browser = Client()
    answer, cancelled = answer_for(browser), answer_for(browser) + "&error=access_denied"
    pages = [browser.get(cancelled)]
    provider.described = {"issuer": "another issuer"}
    pages += [browser.get("/accounts/sso/")]
    provider.shutdown()
    provider.server_close()
    pages += [browser.get(answer), browser.get("/accounts/sso/")]
    assert {(page.status_code, "did not succeed" in page_text(page)) for page in pages} == {(403, True)}
    for cause in ("invalid_grant", "access_denied", "EXDATE_SSO_ISSUER", "ConnectionError"):
        assert cause in caplog.text
    assert is_in(log_in("analyst")[0])


@pytest.mark.parametrize(
    ("counts", "methods", "is_enough"),
    [(False, ["mfa"], False), (True, ["mfa"], True), (True, ["pwd", "otp"], True), (True, ["pwd"], False)],
)
def test_the_providers_second_factor_counts_if_the_setting_says_so_and_it_was_shown(
    provider, settings, desk, counts, methods, is_enough
):
    assert not settings.SSO.second_factor_counts
    settings.PRODUCTION, settings.SSO = True, replace(settings.SSO, second_factor_counts=counts)
    provider.person.update(amr=methods, email=desk.analyst.email)
    assert lands_on(sign_on()[0]) == ("/admin/" if is_enough else SET_UP)
    token = create_token(name="Mine", days=1, can_write=False, **desk.acting())
    api = Client().get("/api/v1/markets/", headers={"Authorization": f"Bearer {token}"})
    assert api.status_code == (200 if is_enough else 403)

    TOTP.activate(desk.analyst, SECRET)
    browser, page = sign_on()
    assert page.request["PATH_INFO"] == ("/admin/" if is_enough else ASKED)
    assert provider.access_token not in str([session.get_decoded() for session in Session.objects.all()])
    browser.post(ASKED, {"code": code_for(SECRET)})
    assert lands_on(browser) == "/admin/"


def test_a_session_without_a_second_factor_gains_nothing_when_another_shows_one(provider, settings):
    settings.PRODUCTION, settings.SSO = True, replace(settings.SSO, second_factor_counts=True)
    earlier, _ = sign_on()
    provider.person["amr"] = ["mfa"]
    assert (lands_on(sign_on()[0]), lands_on(earlier)) == ("/admin/", SET_UP)


def test_turning_the_setting_off_holds_at_once_for_sessions_and_tokens(provider, settings, desk):
    settings.PRODUCTION, settings.SSO = True, replace(settings.SSO, second_factor_counts=True)
    provider.person.update(amr=["mfa"], email=desk.analyst.email)
    by_password, _ = log_in("analyst")
    browser, _ = sign_on()
    assert (lands_on(browser), lands_on(by_password) == "/admin/") == ("/admin/", False)
    token = create_token(name="Mine", days=1, can_write=False, **desk.acting())
    settings.SSO = replace(settings.SSO, second_factor_counts=False)
    assert lands_on(browser) == SET_UP
    assert Client().get("/api/v1/markets/", headers={"Authorization": f"Bearer {token}"}).status_code == 403


def test_a_login_without_a_password_confirms_at_the_provider_to_set_up_a_second_factor(committing, provider, settings):
    settings.PRODUCTION = True
    browser, _ = sign_on()
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        assert lands_on(browser) == "/accounts/sso/confirm/"
        _, page = sign_on(browser, f"/accounts/sso/?next={SET_UP}")
        assert provider.asked["prompt"] == "login"
        browser.post(SET_UP, {"code": code_for(page.context["form"].secret)})
        assert lands_on(browser) == "/admin/"
