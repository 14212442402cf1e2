import re

import pytest
import time_machine
from allauth.mfa.models import Authenticator
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import get_resolver, reverse
from django.utils import timezone

from contracts.models import AuditEntry
from notices.models import TokenGrant
from notices.services.tokens import create_token
from tests.notices.portal.test_accounts import PASSWORD, log_in, set_password
from tests.notices.portal.test_every_url import routes
from tests.support.authenticator import code_for
from tests.support.reading import page_text

SET_UP, ASKED = "/accounts/2fa/totp/activate/", "/accounts/2fa/authenticate/"


@pytest.fixture(autouse=True)
def production(committing, settings):
    """The clock stands still, so that no code runs out between being read and being typed."""
    settings.PRODUCTION = True
    with time_machine.travel(timezone.now(), tick=False):
        yield


def set_up(login="analyst"):
    browser, _ = log_in(login)
    browser.post("/accounts/reauthenticate/", {"password": "secret"})
    secret = browser.get(SET_UP).context["form"].secret
    browser.post(SET_UP, {"code": code_for(secret)})
    return browser, secret


def lands_on(browser):
    return browser.get("/admin/", follow=True).request["PATH_INFO"]


def test_without_one_the_desk_reaches_nothing_but_the_way_to_set_it_up(desk):
    browser, first_page = log_in("analyst")
    assert "Logins of the desk need a second factor" in page_text(first_page)

    values = {"app_label": "events"}
    named = [(name, pattern) for name, _, pattern in routes(get_resolver().url_patterns) if name]
    reached = set()
    for name, pattern in named:
        url = reverse(name, kwargs={key: values.get(key, 1) for key in pattern.pattern.regex.groupindex})
        if browser.get(url).get("Location") != SET_UP:
            reached.add(name)
    assert len(named) > 100
    assert reached == {"mfa_activate_totp", "account_reauthenticate", "account_logout", "set-language", "health"}
    assert browser.post("/accounts/tokens/", {"name": "Mine", "days": 1}).url == SET_UP
    assert not TokenGrant.objects.exists()


def test_members_need_none(desk):
    desk.member_user("A")
    assert log_in("member-a")[0].get("/notices/").status_code == 200


def test_once_it_is_set_up_each_login_asks_for_its_code(desk):
    browser, secret = set_up()
    assert lands_on(browser) == "/admin/"
    assert AuditEntry.objects.filter(actor=desk.analyst, summary="Set up their second factor").exists()

    browser, _ = log_in("analyst")
    assert "Incorrect code" in page_text(browser.post(ASKED, {"code": "wrong"}))
    browser.post(ASKED, {"code": code_for(secret, steps_ahead=1)})
    assert lands_on(browser) == "/admin/"


def test_a_session_that_only_knew_the_password_gains_nothing_when_another_sets_it_up(desk):
    earlier, _ = log_in("analyst")
    set_up()
    assert lands_on(earlier) == "/accounts/login/"


def test_a_recovery_code_stands_in_once(desk):
    code = set_up()[0].get("/accounts/2fa/recovery-codes/download/").content.decode().split()[0]
    for page in ("/admin/", ASKED):
        browser, _ = log_in("analyst")
        browser.post(ASKED, {"code": code})
        assert lands_on(browser) == page


def test_guessing_codes_is_rate_limited(desk):
    _, secret = set_up()
    browser, _ = log_in("analyst")
    for _ in range(5):
        browser.post(ASKED, {"code": "wrong"})
    assert "Too many failed login attempts" in page_text(browser.post(ASKED, {"code": code_for(secret)}))


def test_removing_it_leads_straight_to_setting_up_the_next(desk):
    browser, _ = set_up()
    browser.post("/accounts/2fa/totp/deactivate/")
    assert lands_on(browser) == SET_UP
    assert AuditEntry.objects.filter(actor=desk.analyst, summary="Removed their second factor").exists()


def test_a_password_reset_logs_nobody_in_and_leaves_it_in_place(desk, mailoutbox):
    set_up()
    Client().post("/accounts/password/reset/", {"email": desk.analyst.email})
    assert lands_on(set_password(mailoutbox[-1]).client) == "/accounts/login/"
    assert log_in("analyst", PASSWORD)[1].request["PATH_INFO"] == ASKED


@pytest.mark.parametrize("by", ["administrator", "command"])
def test_resetting_a_lost_one_ends_its_sessions_and_stops_the_tokens_until_there_is_a_new_one(desk, by):
    lost, _ = set_up()
    token = create_token(name="Mine", days=1, can_write=False, **desk.acting())

    def api():
        return Client().get("/api/v1/markets/", headers={"Authorization": f"Bearer {token}"})

    if by == "command":
        call_command("reset_second_factor", "analyst")
    else:
        chosen = {"action": "remove_second_factor", "_selected_action": desk.analyst.pk}
        set_up("administrator")[0].post("/admin/contracts/user/", chosen)

    assert not Authenticator.objects.filter(user=desk.analyst).exists()
    assert AuditEntry.objects.filter(summary="Removed the second factor of analyst").exists()
    assert lands_on(lost) == "/accounts/login/"
    assert "needs a second factor" in api().json()["errors"][0]["message"]
    assert lands_on(set_up()[0]) == "/admin/"
    assert api().status_code == 200


@pytest.mark.parametrize(("login", "reason"), [("nobody", "no login “nobody”"), ("analyst", "has no second factor")])
def test_the_command_says_why_it_resets_nothing(desk, login, reason):
    with pytest.raises(CommandError, match=reason):
        call_command("reset_second_factor", login)


def test_the_admins_login_takes_no_password(desk):
    browser = Client()
    response = browser.post("/admin/login/", {"username": "analyst", "password": "secret"})
    assert response.url == "/accounts/login/?next=/admin/"
    assert "_auth_user_id" not in browser.session


def test_no_other_address_or_port_gets_round_the_limit_on_a_login(desk):
    for attempt in range(5):
        elsewhere = {"HTTP_HOST": f"localhost:{8000 + attempt}", "REMOTE_ADDR": f"192.0.2.{attempt}"}
        Client().post("/accounts/login/", {"login": "Analyst", "password": "a guess"}, **elsewhere)
    assert "Too many failed login attempts" in page_text(log_in("analyst")[1])


def test_the_german_login_pages_say_sie(desk):
    browser, _ = set_up()
    visitor = Client()
    for client in (browser, visitor):
        client.cookies["django_language"] = "de"
    paths = "logout password/change password/reset password/reset/done password/reset/key/done reauthenticate"
    paths += " 2fa 2fa/reauthenticate 2fa/totp/deactivate 2fa/recovery-codes 2fa/recovery-codes/generate"
    pages = [browser.get(f"/accounts/{path}/") for path in paths.split()]
    pages += [browser.post("/accounts/password/change/", {"oldpassword": "x", "password1": PASSWORD, "password2": "y"})]
    pages += [visitor.post("/accounts/login/", {"login": "analyst", "password": "a guess"}) for _ in range(6)]

    text = " ".join(map(page_text, pages))
    assert {page.status_code for page in pages} == {200}
    assert "Bitte versuchen Sie es später erneut" in text
    assert re.findall(r"\b(?:du|dein\w*|dir|dich|gib|versuche|kontaktiere)\b", text, re.I) == []
