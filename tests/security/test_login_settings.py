import subprocess
import sys

import pytest

from config.environment import declared, single_sign_on
from config.environment.variable import check_all
from tests.support import servers

COMPLETE = {
    "EXDATE_SSO_ISSUER": "https://id.example/desk/",
    "EXDATE_SSO_CLIENT_ID": "exdate",
    "EXDATE_SSO_CLIENT_SECRET": "hunter2",
}


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"EXDATE_SSO_ROLES": "Analyst=desk"}, "EXDATE_SSO_ISSUER and EXDATE_SSO_CLIENT_ID and"),
        ({**COMPLETE, "EXDATE_SSO_CLIENT_ID": " "}, "EXDATE_SSO_CLIENT_ID too"),
        ({**COMPLETE, "EXDATE_SSO_ISSUER": "http://id.example"}, "EXDATE_SSO_ISSUER to"),
        ({**COMPLETE, "EXDATE_SSO_ROLES": "Member=firms"}, "EXDATE_SSO_ROLES to"),
        ({**COMPLETE, "EXDATE_SSO_ROLES": "Analyst=a, Approver=b"}, "EXDATE_SSO_ROLES to"),
        ({"EXDATE_SECOND_FACTOR_KEYS": "hunter2"}, "EXDATE_SECOND_FACTOR_KEYS to"),
    ],
)
def test_incomplete_or_bad_settings_stop_the_start_with_one_line(monkeypatch, given, named):
    for name, value in given.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit) as stop:
        check_all(declared.ALL) or single_sign_on.read()
    (line,) = str(stop.value).splitlines()
    assert line.startswith(f"Exdate cannot start. Set {named}")
    assert "hunter2" not in line


def test_spelling_out_a_default_does_not_turn_single_sign_on_on(monkeypatch):
    monkeypatch.setenv("EXDATE_SSO_SECOND_FACTOR", "false")
    monkeypatch.setenv("EXDATE_SSO_GROUPS_CLAIM", "groups")
    assert single_sign_on.read() is None


def start(data_dir, without, **settings):
    script = f"""
import sys
sys.modules.update(dict.fromkeys({without!r}))  # importing these now fails
import django
django.setup()
from django.core.management import call_command
call_command("check", fail_level="WARNING")
call_command("makemigrations", check=True, dry_run=True)
"""
    env = servers.environment(data_dir, **settings)
    return subprocess.run([sys.executable, "-c", script], env=env, cwd=servers.ROOT, capture_output=True, text=True)


@pytest.mark.system
def test_the_extra_is_needed_only_with_its_settings_and_no_migration_is_missing_either_way(tmp_path):
    extra = ["jwt", "oauthlib", "requests"]
    for done in (start(tmp_path, extra), start(tmp_path, [], **COMPLETE)):
        assert (done.returncode, done.stderr) == (0, "")
    (line,) = start(tmp_path, extra, **COMPLETE).stderr.splitlines()
    assert line.endswith("Install exdate[sso].")
