import paramiko
import pytest

from contracts.errors import InvalidRecord
from contracts.models import AuditEntry
from events.imports.sources import sftp
from notices.services.sources import queue_looks
from tests.notices.sources.conftest import closes, stored_closes
from tests.support.sftp import sftp_server

pytestmark = pytest.mark.system


@pytest.fixture
def server(feed, tmp_path):
    with sftp_server(feed.folder) as running:
        running.secret = tmp_path / "secrets" / f"127.0.0.1:{running.port}" / "prices"
        running.secret.parent.mkdir()
        running.secret.write_text(running.password + "\n")
        login = {"username": "desk", "secret_name": "prices", "host_key": running.host_key}
        running.fields = {"host": "127.0.0.1", "port": running.port, "folder": "/out", **login}
        yield running


def test_half_written_replaced_and_repeated_files_are_each_fetched_once(feed, server):
    feed.set_up(**server.fields).write("closes.csv", closes()[:-2])
    feed.write("next.csv.filepart", closes("9"))
    feed.look()
    feed.deliver("closes.csv", closes("7.25"))
    feed.deliver("closes.csv", closes("7.26"))
    feed.deliver("copy.csv", closes("7.25"))
    feed.look()
    assert server.opened == ["closes.csv", "closes.csv", "copy.csv"]
    assert (feed.states, stored_closes()) == (["imported", "imported", "repeat"], {"2015-05-21": "7.26"})
    assert server.password not in str(list(AuditEntry.objects.values()))


def test_a_file_that_changes_while_it_is_read_is_left_for_later(feed, server):
    server.on_read = lambda offset: feed.write("closes.csv", closes("7.26"))
    feed.set_up(**server.fields).deliver("closes.csv", closes("7.25"))
    assert feed.states == []
    server.on_read = None
    feed.look(2)
    assert stored_closes() == {"2015-05-21": "7.26"}


def test_a_dropped_connection_stores_nothing_and_the_next_look_makes_it_good(feed, server):
    server.on_read = lambda offset: offset and server.drop()
    feed.set_up(**server.fields).deliver("closes.csv", closes() + "\n" * 100_000)
    assert (feed.states, "broke off" in feed.troubles["Cannot be read"]) == ([], True)
    server.on_read = None
    feed.look()
    assert (feed.states, feed.troubles) == (["imported"], {})


def test_a_server_with_another_host_key_is_sent_no_secret(feed, server):
    feed.set_up(**server.fields)
    server.key = paramiko.ECDSAKey.generate()
    feed.deliver("closes.csv", closes())
    assert f"showed the host key {server.key.fingerprint}" in feed.troubles["Cannot be read"]
    assert (server.passwords_seen, feed.states) == ([], [])


def test_a_private_key_and_a_fingerprint_will_do(feed, server):
    server.secret.write_text(server.new_client_key())
    feed.set_up(**{**server.fields, "host_key": server.key.fingerprint}).deliver("closes.csv", closes())
    assert (feed.states, server.passwords_seen) == (["imported"], [])


def test_a_wrong_password_and_a_missing_folder_are_named(feed, server):
    feed.set_up(**{**server.fields, "folder": "/nowhere"}).look()
    assert "folder /nowhere cannot be read" in feed.troubles["Cannot be read"]
    server.password = "another"
    feed.look()
    assert "did not let desk log in with the secret prices" in feed.troubles["Cannot be read"]


@pytest.mark.parametrize("limit", ["ANSWER_SECONDS", "VISIT_SECONDS"])
def test_a_silent_server_is_given_up_and_then_left_alone_for_a_while(
    feed, server, monkeypatch, django_capture_on_commit_callbacks, limit
):
    monkeypatch.setattr(sftp, limit, 0.3)
    server.is_silent = True
    feed.set_up(**server.fields).look()
    assert "broke off" in feed.troubles["Cannot be read"]
    with django_capture_on_commit_callbacks() as queued:
        queue_looks(feed.desk.now)
    assert len(queued) == 1  # the watch for late files, and no fetch


def test_only_a_secret_that_the_operator_filed_for_that_server_can_be_named(feed, server, tmp_path):
    (tmp_path / "secrets" / "loose").write_text("x")
    others = ({"secret_name": "../loose"}, {"secret_name": "loose"}, {"host": "..", "port": 22}, {"host": "localhost"})
    for other in others:
        with pytest.raises(InvalidRecord, match=r"secret_name|host"):
            feed.set_up(**{**server.fields, **other})
    with pytest.raises(InvalidRecord, match="one public key"):
        feed.set_up(**{**server.fields, "host_key": "trust it"})
    assert server.connections == []
