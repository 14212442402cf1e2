"""From a database that release 6cb0e33 wrote (see release/write.py), with the product's own processes."""

import hashlib
import json
import lzma
import sqlite3
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from uuid import uuid4

import psycopg
import pytest
from django.db import connection

from tests.operations import manual
from tests.support import servers
from tests.support.reading import pdf_text

pytestmark = pytest.mark.system

# Operators keep digests for years, so no later version may give another for the same data.
DIGESTS = {
    "sqlite": "exdate1-3-2-4440e50d9febb5acef9fa6f7939807d319153c3c-e62f",
    "postgresql": "exdate1-3-2-88bb8eb23c3e1c8ed03a98aa0f4b04bbc9e3e79a-9cc2",
}
APPROVE = """
from datetime import UTC, datetime
from contracts.models import User
from notices.models import Notice
from notices.services.approval import approve_notice
from notices.services.cum_close import advance
from notices.services.publishing import publish_notice

now = datetime(2015, 6, 15, 16, 30, tzinfo=UTC)
advance(market_event=Notice.objects.get(state="submitted").market_event, now=now)  # as the first sweep does
notice, approver = Notice.objects.get(state="submitted"), User.objects.get(username="approver")
codes = [warning["code"] for warning in notice.current.warnings]
notice = approve_notice(notice=notice, revision=notice.current.number, acknowledged=codes, actor=approver, now=now)
publish_notice(notice=notice, now=now)
"""


@pytest.fixture
def old_database(db, tmp_path):
    """Its URL. On PostgreSQL its owner is no superuser."""
    dump = lzma.decompress((Path(__file__).parent / "release" / f"6cb0e33.{connection.vendor}.sql.xz").read_bytes())
    if connection.vendor == "sqlite":
        with closing(sqlite3.connect(tmp_path / "old.sqlite3")) as database:
            database.executescript(dump.decode())
        return f"sqlite:///{tmp_path / 'old.sqlite3'}"
    name, server = f"old_{uuid4().hex}", f"127.0.0.1:{connection.settings_dict['PORT']}"
    with psycopg.connect(f"postgresql://exdate@{server}/postgres", autocommit=True) as superuser:
        superuser.execute(f"CREATE ROLE {name} LOGIN")
        superuser.execute(f"CREATE DATABASE {name} OWNER {name}")
    with psycopg.connect(url := f"postgresql://{name}@{server}/{name}") as database:
        database.execute(dump)
    return url


def ask(url, query):
    is_file = url.startswith("sqlite")
    with closing(sqlite3.connect(url.removeprefix("sqlite:///")) if is_file else psycopg.connect(url)) as database:
        return database.execute(query).fetchall()


def get(port, path):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as web:
        web.request("GET", path)
        response = web.getresponse()
        return response.status, response.read().decode()


def test_a_release_s_database_is_upgraded_by_the_manual_and_its_waiting_notice_approved(
    old_database, terminal, tmp_path
):
    files = dict(ask(old_database, "SELECT name, sha256 FROM notices_document"))
    said = terminal(manual.commands("Upgrading")[0], DATABASE_URL=old_database)
    assert "All is in order. Notices checked: 3." in said
    assert said.splitlines()[-1] == f"Digest: {DIGESTS[connection.vendor]}"

    script = f'exdate shell --command "$APPROVE"\n{manual.commands("The digest")[0]}exdate export_notices archive'
    said = terminal(script, DATABASE_URL=old_database, APPROVE=APPROVE, DIGEST=DIGESTS[connection.vendor])
    assert "All is in order. Notices checked: 4." in said
    assert "Unchanged since the kept digest: 3 notices and 2 cash entries." in said

    archive = {file.name: file.read_bytes() for file in (tmp_path / "archive").iterdir()}
    assert {name: hashlib.sha256(archive[name]).hexdigest() for name in files} == files
    assert "25.00" in pdf_text(archive["PAR-CA150615DE1.pdf"])  # a strike of 50.00, split in two


def test_the_web_and_a_worker_say_that_migrate_is_needed_and_go_on_after_it(old_database, tmp_path):
    port, log = servers.free_port(), tmp_path / "worker.log"
    with servers.redis() as broker, log.open("w") as output:
        env = servers.environment(tmp_path, DATABASE_URL=old_database, REDIS_URL=broker, EXDATE_SWEEP_SECONDS="1")
        options = {"env": env, "cwd": servers.ROOT, "stdout": output, "stderr": output}
        web = [sys.executable, "-m", "gunicorn", "config.wsgi", "--bind", f"127.0.0.1:{port}"]
        worker = [sys.executable, "-m", "celery", "--app", "config", "worker", "--beat", "--concurrency", "1"]
        worker += ["--queues", "celery", "--without-mingle"]
        with servers.Process(web, lambda: servers.is_listening(port), **options), servers.Process(worker, **options):
            for path in ("/", "/admin/", "/accounts/login/", "/api/v1/notices/"):
                status, page = get(port, path)
                assert (status, "exdate migrate" in page) == (503, True)
            assert json.loads(page)["errors"][0]["code"] == "needs_migrate"
            status, health = get(port, "/health/")
            assert (status, json.loads(health)["database"]) == (503, "needs migrate")
            for line in ("This worker runs no task for now.", "notices.tasks.sweep was not run."):
                servers.wait_until(lambda line=line: line in log.read_text(), f"the worker says: {line}")
            assert "Traceback" not in log.read_text()

            assert servers.manage(tmp_path, "migrate", DATABASE_URL=old_database).returncode == 0
            assert get(port, "/accounts/login/")[0] == 200
            servers.wait_until(lambda: json.loads(get(port, "/health/")[1])["sweep"] == "ok", "a sweep has run")


def test_a_command_of_django_s_own_says_that_migrate_is_needed(tmp_path):
    done = servers.manage(tmp_path, "clearsessions")
    assert (done.returncode, "Traceback" in done.stderr, "run `exdate migrate`" in done.stderr) == (1, False, True)
