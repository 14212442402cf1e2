"""The drift that a code is allowed, and the encryption of what codes are made from."""

import secrets
from datetime import UTC, datetime
from importlib import import_module
from types import SimpleNamespace

import pytest
import time_machine
from allauth.mfa.models import Authenticator
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.db import connection

from contracts.models import AuditEntry
from notices.verification import findings
from tests.notices.portal.test_accounts import log_in
from tests.security.test_second_factor import ASKED, SET_UP, lands_on, set_up
from tests.support import servers
from tests.support.authenticator import code_for
from tests.support.reading import page_text

OLD, NEW = secrets.token_hex(32), secrets.token_hex(32)


@pytest.fixture
def clock(committing, desk, settings):
    """It stands at the first instant of a step."""
    settings.PRODUCTION = True
    with time_machine.travel(datetime(2026, 5, 21, 16, tzinfo=UTC), tick=False) as clock:
        yield clock


def gets_in(code):
    browser, _ = log_in("analyst")
    browser.post(ASKED, {"code": code})
    return lands_on(browser) == "/admin/"


def recovery_codes(browser):
    return browser.get("/accounts/2fa/recovery-codes/download/").content.decode().split()


def rotate(user="administrator"):
    call_command("rotate_second_factor_key", user=user)


def test_a_code_may_be_one_step_early_or_late_and_no_more(clock):
    _, secret = set_up()
    clock.shift(600)
    assert [gets_in(code_for(secret, steps)) for steps in (-2, -1, 0, 1, 2)] == [False, True, True, True, False]


def test_a_used_code_is_refused_for_as_long_as_it_would_be_right(clock):
    _, secret = set_up()
    assert not gets_in(code_for(secret))  # it set the app up
    code = code_for(secret, steps_ahead=1)
    assert gets_in(code)
    for seconds, typed in ((31, code), (30, f"{code[:3]} {code[3:]}"), (28.9, code)):
        clock.shift(seconds)
        assert not gets_in(typed)
    assert gets_in(code_for(secret))


def test_the_database_holds_no_secret_in_the_clear_even_while_one_is_being_set_up(clock):
    browser, _ = log_in("analyst")
    browser.post("/accounts/reauthenticate/", {"password": "secret"})
    secret = browser.get(SET_UP).context["form"].secret
    assert secret not in str([session.get_decoded() for session in Session.objects.all()])
    assert browser.post(SET_UP, {"code": "wrong"}).context["form"].secret == secret
    browser.post(SET_UP, {"code": code_for(secret)})

    app, codes = (Authenticator.objects.get(type=kind).data for kind in ("totp", "recovery_codes"))
    assert secret not in str(app)
    assert (app["secret"][:6], codes["seed"][:6]) == ("gAAAAA", "gAAAAA")  # how Fernet's tokens begin


def test_the_migration_encrypts_what_was_stored_in_the_clear_and_the_codes_still_work(clock, desk):
    secret, seed = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "ab" * 40
    Authenticator.objects.create(user=desk.analyst, type="totp", data={"secret": secret})
    Authenticator.objects.create(user=desk.analyst, type="recovery_codes", data={"seed": seed, "used_mask": 2})
    before = list(Authenticator.objects.order_by("pk").values_list("data", flat=True))
    name = next((servers.ROOT / "notices/migrations").glob("*_encrypt_second_factors.py")).stem
    migration, editor = import_module(f"notices.migrations.{name}"), SimpleNamespace(connection=connection)

    migration.forwards(apps, editor)
    migration.forwards(apps, editor)
    stored = str(list(Authenticator.objects.values_list("data")))
    assert (secret in stored, seed in stored, findings()) == (False, False, [])
    assert gets_in(code_for(secret))
    migration.backwards(apps, editor)
    assert list(Authenticator.objects.order_by("pk").values_list("data", flat=True)) == before


def test_rotation_leaves_the_old_keys_unneeded(clock, desk, settings):
    browser, secret = set_up()
    codes = recovery_codes(browser)
    for keys in ([OLD], [NEW, OLD]):
        settings.SECOND_FACTOR_KEYS = keys
        assert gets_in(codes.pop())
        rotate()
    settings.SECOND_FACTOR_KEYS, settings.SECRET_KEY = [NEW], secrets.token_hex(32)

    assert gets_in(code_for(secret, 1))
    assert gets_in(codes.pop())
    assert findings() == []
    assert AuditEntry.objects.filter(actor=desk.administrator, summary__startswith="Encrypted every").count() == 2


@pytest.mark.parametrize(("user", "reason"), [(None, "with --user"), ("analyst", "do not allow")])
def test_only_an_administrator_rotates(desk, user, reason):
    with pytest.raises(CommandError, match=reason):
        rotate(user)


def test_a_wrong_key_lets_nobody_in_says_why_and_loses_nothing(clock, settings, caplog):
    settings.SECOND_FACTOR_KEYS = [OLD]
    earlier, secret = set_up()
    recovery_code = recovery_codes(earlier)[0]
    settings.SECOND_FACTOR_KEYS = [NEW]

    browser, _ = log_in("analyst")
    answers = [browser.post(ASKED, {"code": code}) for code in (code_for(secret, 1), recovery_code)]
    answers += [earlier.get(f"/accounts/2fa/{page}") for page in ("", "recovery-codes/", "recovery-codes/download/")]
    assert {(answer.status_code, "lacks the key" in page_text(answer)) for answer in answers} == {(403, True)}
    assert lands_on(browser) != "/admin/"
    assert "EXDATE_SECOND_FACTOR_KEYS" in caplog.text
    assert [finding.split(".")[0] for finding in findings()] == ["The second factor of analyst cannot be decrypted"]
    with pytest.raises(CommandError, match="Nothing was changed: no key opens the second factor of analyst"):
        rotate()

    settings.SECOND_FACTOR_KEYS = [NEW, OLD]
    assert gets_in(recovery_code)


def test_after_a_change_of_the_secret_key_the_earlier_one_or_a_reset_helps(clock, settings):
    _, secret = set_up()
    earlier, settings.SECRET_KEY = settings.SECRET_KEY, NEW
    assert not gets_in(code_for(secret, 1))
    settings.SECOND_FACTOR_KEYS = [NEW, earlier]
    assert gets_in(code_for(secret, 1))
    settings.SECOND_FACTOR_KEYS = []
    call_command("reset_second_factor", "analyst")
    assert lands_on(set_up()[0]) == "/admin/"


@pytest.mark.system
def test_a_backup_brings_the_generated_key_that_second_factors_need(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup"
    script = f"""
from allauth.mfa.totp.internal.auth import TOTP
from django.core.management import call_command
call_command("migrate", verbosity=0)
TOTP.activate(User.objects.create(username="analyst"), "GEZDGNBVGY3TQOJQ")
call_command("backup", {str(backup)!r})
"""
    assert servers.manage(data, "shell", "-c", script).stderr == ""
    assert b"GEZDGNBVGY3TQOJQ" not in (backup / "exdate.sqlite3").read_bytes()
    assert servers.manage(backup, "verify").stdout.startswith("All is in order")
    (backup / "secret-key").unlink()
    assert "second factor of analyst cannot be decrypted" in servers.manage(backup, "verify").stdout
