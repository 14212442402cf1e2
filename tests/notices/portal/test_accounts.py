import re
import time

import pytest
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.test import Client
from django.utils import timezone

from notices.delivery import outbox
from notices.models import Mail
from tests.support.reading import page_text

PASSWORD = "a long enough passphrase"


def log_in(login, password="secret"):
    browser = Client()
    return browser, browser.post("/accounts/login/", {"login": login, "password": password}, follow=True)


def is_in(browser):
    return browser.get("/notices/").status_code == 200


def set_password(message):
    browser = Client()
    form = browser.get(re.search(r"/accounts/password/reset/key/\S+", message.body)[0], follow=True)
    return browser.post(form.request["PATH_INFO"], {"password1": PASSWORD, "password2": PASSWORD}, follow=True)


def test_the_desk_invites_a_user_who_sets_a_password_that_the_desk_cannot_see(desk, firms, mailoutbox):
    url = f"/admin/contracts/member/{firms[0].member_id}/logins/"
    desk.browser(desk.analyst).post(url, {"email": "Back.Office@firm.example", "language": "de"})
    invitation = Mail.objects.get()
    outbox.send(mail_id=invitation.pk, now=timezone.now())

    assert "/key/" not in invitation.body
    assert "Wählen Sie Ihr Passwort" in mailoutbox[0].body
    set_password(mailoutbox[0])
    assert "Firm A" in page_text(log_in("back.office@firm.example", PASSWORD)[1])
    assert "This link no longer works" in page_text(
        Client().get(re.search(r"/accounts/password/reset/key/\S+", mailoutbox[0].body)[0], follow=True)
    )
    again = desk.browser(desk.analyst).post(url, {"email": desk.approver.email, "language": "en"})
    assert "a login for this address already" in page_text(again)


@pytest.mark.parametrize("whom", ["user", "firm"])
def test_deactivating_ends_a_session_that_is_already_open(desk, firms, whom):
    browser, _ = log_in("member-a")
    assert is_in(browser)
    data = {"user": firms[0].pk} if whom == "user" else {}
    desk.browser(desk.analyst).post(f"/admin/contracts/member/{firms[0].member_id}/access/", data)
    assert not is_in(browser)
    assert not is_in(log_in("member-a")[0])


def test_login_is_rate_limited(firms):
    for _ in range(5):
        log_in("member-a", "a guess")
    browser, response = log_in("member-a")
    assert "Too many failed login attempts" in page_text(response)
    assert not is_in(browser)


def test_a_password_can_be_reset(firms, mailoutbox):
    for address in (firms[0].email, "nobody@firm.example"):
        Client().post("/accounts/password/reset/", {"email": address})
    (message,) = mailoutbox
    assert "for the login member-a." in message.body
    set_password(message)
    assert is_in(log_in("member-a", PASSWORD)[0])


def test_a_second_factor_is_offered_and_then_asked_for_also_on_the_way_to_the_desk(desk):
    browser, _ = log_in("analyst")
    browser.post("/accounts/reauthenticate/", {"password": "secret"})
    assert b"data:image" in browser.get("/accounts/2fa/totp/activate/").content
    secret = generate_totp_secret()
    TOTP.activate(desk.analyst, secret)

    browser, response = log_in("analyst")
    browser.post("/admin/login/", {"username": "analyst", "password": "secret"})
    assert browser.get("/admin/").status_code == 302
    browser.post(response.request["PATH_INFO"], {"code": format_hotp_value(hotp_value(secret, int(time.time()) // 30))})
    assert browser.get("/admin/").status_code == 200

    lost = {"action": "remove_second_factor", "_selected_action": desk.analyst.pk}
    desk.browser(desk.administrator).post("/admin/contracts/user/", lost)
    assert is_in(log_in("analyst")[0])


def test_the_error_pages_are_the_portals_own(desk, firms, visit, monkeypatch):
    assert "No such page" in page_text(visit("/nothing/"))
    assert "Kein Zugriff" in page_text(visit("/positions/", desk.analyst, language="de"))
    monkeypatch.setattr("notices.portal.home.latest_on_each_event", lambda *days: 1 / 0)
    browser = desk.browser(firms[0])
    browser.raise_request_exception = False
    response = browser.get("/")
    assert (response.status_code, "Something went wrong" in page_text(response)) == (500, True)
