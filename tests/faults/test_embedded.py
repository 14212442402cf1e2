"""`manage.py serve` without Redis, killed in the middle of a job and started again."""

import signal
import sys

import pytest
from django.db import connection

from tests.faults.evening import Evening
from tests.faults.health import pdf_worker_after_a_long_silence
from tests.faults.mail_server import MailServer
from tests.faults.stack import Hold
from tests.support import servers
from tests.support.servers import wait_until


@pytest.fixture
def evening(committing, desk):
    return Evening(desk)


@pytest.fixture
def mail_server():
    with MailServer() as server:
        yield server


@pytest.fixture
def database_url(committing):
    """Of the test's own database, on either kind of server."""
    address = "sqlite:///{NAME}" if connection.vendor == "sqlite" else "postgresql://{USER}@{HOST}:{PORT}/{NAME}"
    return address.format(**connection.settings_dict)


@pytest.fixture
def server(database_url, mail_server, tmp_path):
    port = servers.free_port()
    settings = {"DATABASE_URL": database_url, "EMAIL_URL": mail_server.url, "EXDATE_SWEEP_SECONDS": "1"}
    env = servers.environment(tmp_path, PORT=str(port), **settings)
    command = [sys.executable, servers.ROOT / "manage.py", "serve"]
    with servers.Process(command, lambda: servers.is_listening(port), stop=signal.SIGKILL, env=env) as process:
        process.url = f"http://127.0.0.1:{port}"
        yield process


def test_killed_while_it_sends_it_goes_on_where_it_was(evening, server, mail_server):
    with mail_server.hanging_on("First notice"):
        event = evening.event()
        wait_until(lambda: mail_server.hanging, "the mail server has the message")
        evening.finish(server.url, evening.close(event))  # which a hanging mail server does not hold up
        server.kill()
    server.start()
    evening.check(mail_server)
    assert pdf_worker_after_a_long_silence(server.url) == "ok"


@pytest.mark.postgresql
def test_a_long_pdf_holds_up_no_calculation_and_both_survive_a_kill(evening, server, mail_server, database_url):
    rendered, calculated, interrupted = (evening.event() for _ in range(3))
    wait_until(evening.is_quiet, "the first notices are out")
    with Hold(database_url, "notices_draftpdf") as drafts:
        evening.close(rendered)
        drafts.wait()
        assert pdf_worker_after_a_long_silence(server.url) == "ok"
        evening.submitted(evening.close(calculated))
        with Hold(database_url, "notices_revision") as revisions:
            evening.close(interrupted)
            revisions.wait()
            server.kill()
    server.start()
    evening.finish(server.url, rendered, calculated, interrupted)
    evening.check(mail_server)
