"""The real settings, in processes of their own."""

import secrets
from contextlib import closing
from http.client import HTTPConnection

import pytest
from django.core.management import CommandError
from django.test import Client
from rest_framework.test import APIRequestFactory

from contracts.models import Operator
from notices.api.access import PerUser
from notices.delivery import outbox
from notices.demo.logins import login_lines
from notices.models import Mail
from notices.services.accounts import invite_user
from tests.support import servers

HOST = "exdate.example"
REQUIRED = {"EXDATE_SECRET_KEY": secrets.token_hex(32), "EXDATE_ALLOWED_HOSTS": HOST}
ON_ONE_MACHINE = {"EXDATE_PRODUCTION": "true", **REQUIRED}
HTTPS = {"X-Forwarded-Proto": "https"}
LOGINS_A_MINUTE = 30


@pytest.fixture
def manage(tmp_path, monkeypatch):
    """With PostgreSQL and Redis named, and nothing else to say that this is production. Neither is contacted."""
    environment = servers.environment

    def by_itself(*arguments, **more):
        return {name: value for name, value in environment(*arguments, **more).items() if name != "EXDATE_PRODUCTION"}

    monkeypatch.setattr(servers, "environment", by_itself)
    place = f"127.0.0.1:{servers.free_port()}"
    shared = {"DATABASE_URL": f"postgresql://exdate@{place}/exdate", "REDIS_URL": f"redis://{place}/0"}
    yield lambda *arguments, **more: servers.manage(tmp_path / "data", *arguments, **shared, **more)
    assert not (tmp_path / "data").exists()


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("production")


@pytest.fixture(scope="module")
def behind_a_proxy(data_dir):
    with servers.exdate(data_dir, **ON_ONE_MACHINE, EXDATE_PROXIES="1", EXDATE_METRICS_TOKEN="t" * 32) as site:
        yield site


def ask(site, path, headers, method="GET"):
    with closing(HTTPConnection(site.url.removeprefix("http://"))) as connection:
        connection.request(method, path, headers={"Host": HOST, **headers})
        response = connection.getresponse()
        response.read()
        return response


def try_to_log_in(site, forwarded_for):
    token = "a" * 32
    csrf = {"Cookie": f"csrftoken={token}", "X-CSRFToken": token, "Origin": f"https://{HOST}"}
    return ask(site, "/accounts/login/", {**HTTPS, **csrf, "X-Forwarded-For": forwarded_for}, "POST").status


def test_the_deployment_check_is_clean_with_only_the_required_settings(manage):
    done = manage("check", "--deploy", "--fail-level", "DEBUG", **REQUIRED)
    assert (done.returncode, done.stdout, done.stderr) == (0, "System check identified no issues (0 silenced).\n", "")


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({}, {"EXDATE_SECRET_KEY", "EXDATE_ALLOWED_HOSTS"}),
        ({**REQUIRED, "EXDATE_SECRET_KEY": "secret"}, {"EXDATE_SECRET_KEY"}),
        ({**REQUIRED, "EXDATE_ALLOWED_HOSTS": f"{HOST}, *"}, {"EXDATE_ALLOWED_HOSTS"}),
        ({**REQUIRED, "EXDATE_PROXIES": "true"}, {"EXDATE_PROXIES"}),
    ],
)
def test_it_refuses_to_start_and_names_what_to_set(manage, given, named):
    done = manage("serve", **given)
    lines = done.stderr.splitlines()
    assert (done.returncode, all(line.startswith("Exdate cannot start") for line in lines)) == (1, True)
    assert {line.partition(". Set ")[2].split()[0] for line in lines} == named


def test_the_demo_is_refused_before_the_database_is_touched(manage):
    done = manage("demo", **REQUIRED)
    assert (done.returncode, done.stdout) == (1, "")
    assert "The demo does not run in production" in done.stderr


def test_a_database_that_holds_the_demo_is_not_served(desk, settings):
    settings.PRODUCTION = True
    assert Client().get("/accounts/login/").status_code == 200
    Operator(id=1, name="Demo", is_demo=True).save()

    response = Client().post("/accounts/login/", {"login": "analyst", "password": "secret"})
    assert (response.status_code, dict(response.cookies)) == (503, {})
    assert b"The demo does not run in production" in response.content


def test_the_demos_passwords_are_not_shown(settings):
    settings.PRODUCTION = True
    with pytest.raises(CommandError, match="The demo does not run in production"):
        login_lines()


def test_all_but_the_health_check_needs_https_and_an_allowed_host(behind_a_proxy):
    assert ask(behind_a_proxy, "/notices/", {}).getheader("Location") == f"https://{HOST}/notices/"
    assert ask(behind_a_proxy, "/health/", {"Host": "192.0.2.1"}).getheader("Content-Type") == "application/json"
    assert ask(behind_a_proxy, "/accounts/login/", {**HTTPS, "Host": "other.example"}).status == 400


def test_the_metrics_need_their_token_but_neither_https_nor_an_allowed_host(behind_a_proxy):
    assert ask(behind_a_proxy, "/metrics", {"Host": "192.0.2.1"}).status == 401
    assert ask(behind_a_proxy, "/metrics", {"Host": "192.0.2.1", "Authorization": "Bearer " + "t" * 32}).status == 200


def test_a_page_has_hsts_a_strict_policy_and_secure_cookies(behind_a_proxy):
    response = ask(behind_a_proxy, "/accounts/login/", HTTPS)
    assert response.status == 200
    assert response.getheader("Strict-Transport-Security") == "max-age=31536000; includeSubDomains; preload"
    assert {"Secure", "HttpOnly"} <= set(response.getheader("Set-Cookie").split("; "))
    policy = dict(part.split(" ", 1) for part in response.getheader("Content-Security-Policy").split("; "))
    assert [policy[name] for name in ("default-src", "base-uri", "frame-ancestors")] == ["'none'"] * 3
    assert [policy[name] for name in ("script-src", "style-src", "form-action")] == ["'self'"] * 3


def test_behind_a_proxy_logins_are_counted_by_the_address_that_the_proxy_saw(behind_a_proxy):
    answers = [
        try_to_log_in(behind_a_proxy, f"198.51.100.{made_up}, 192.0.2.1") for made_up in range(LOGINS_A_MINUTE + 1)
    ]
    assert answers == [200] * LOGINS_A_MINUTE + [429]
    assert try_to_log_in(behind_a_proxy, "192.0.2.2") == 200


def test_without_the_proxy_setting_forwarded_headers_count_for_nothing(db):
    made_up = [{"X-Forwarded-For": f"198.51.100.{place}", **HTTPS} for place in range(LOGINS_A_MINUTE + 1)]
    answers = [Client().post("/accounts/login/", headers=headers) for headers in made_up]
    assert [answer.status_code for answer in answers] == [200] * LOGINS_A_MINUTE + [429]
    assert not answers[0].wsgi_request.is_secure()
    assert PerUser().get_ident(APIRequestFactory().get("/", headers=made_up[0])) == "127.0.0.1"


def test_behind_two_proxies_the_api_knows_the_client_and_links_lead_to_the_first_host(manage):
    script = """
from django.conf import settings
from django.test import RequestFactory
from notices.api.access import PerUser
request = RequestFactory().get("/", headers={"X-Forwarded-For": "198.51.100.1, 192.0.2.1, 203.0.113.1"})
print(PerUser().get_ident(request), settings.BASE_URL, settings.EMAIL_BACKEND)
"""
    done = manage("shell", "-v0", "-c", script, **REQUIRED, EXDATE_PROXIES="2")
    assert done.stdout.split() == ["192.0.2.1", f"https://{HOST}", "config.mail.NoMailServer"], done.stderr


def test_without_a_mail_server_mail_waits_in_the_outbox_and_a_reset_gives_no_login_away(desk, settings):
    settings.EMAIL_BACKEND = "config.mail.NoMailServer"
    user = desk.member_user("A")
    invite_user(member=user.member, email="new@firm.example", language="en", **desk.acting())
    outbox.send(mail_id=Mail.objects.get().pk, now=desk.now)
    waiting = Mail.objects.get(sent_at=None, next_attempt_at__gt=desk.now)
    assert "Set EMAIL_URL" in waiting.error

    known, unknown = (
        Client().post("/accounts/password/reset/", {"email": to}) for to in (user.email, "no@firm.example")
    )
    assert known.url == unknown.url
