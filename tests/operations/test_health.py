import socket
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.db import connection
from django.utils import timezone

from notices.background.heartbeat import last_seen, note_pdf_worker, note_sweep, pdf_worker_busy
from notices.tasks import sweep
from tests.support import queue, servers

WELL = {"status": "ok", "database": "ok", "broker": "ok", "sweep": "ok", "pdf_worker": "ok"}


@pytest.fixture
def ask(client, committing):
    """The check has a connection of its own, so it sees only what is committed."""

    def ask():
        response = client.get("/health/")
        answer = response.json()
        assert response.status_code == (200 if answer["status"] == "ok" else 503)
        assert "no-store" in response["Cache-Control"]
        del answer["sweep_age_seconds"], answer["pdf_worker_age_seconds"]
        return answer

    cache.clear()
    note_pdf_worker(timezone.now())
    yield ask
    cache.clear()


@pytest.fixture
def silent_port():
    """Takes connections and never answers, as a frozen server does."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


def failing(**checks):
    return {**WELL, "status": "failing", **checks}


def test_only_a_full_sweep_counts(ask):
    sweep([1])
    assert ask() == failing(sweep="never")
    sweep()
    assert ask() == WELL


@pytest.mark.parametrize(
    ("interval", "age", "expected"),
    [(30, 100, WELL), (30, 130, failing(sweep="late")), (300, 1100, WELL), (300, 1300, failing(sweep="late"))],
)
def test_a_sweep_is_late_after_four_intervals(ask, client, settings, interval, age, expected):
    settings.SWEEP_SECONDS = interval
    note_sweep(timezone.now() - timedelta(seconds=age))
    assert ask() == expected
    assert client.get("/health/").json()["sweep_age_seconds"] == pytest.approx(age, abs=15)


def test_a_pdf_queue_is_well_only_while_someone_takes_its_heartbeats(ask):
    cache.clear()
    sweep()
    assert ask() == failing(pdf_worker="never")
    queue.work_off(timezone.now())
    assert ask() == WELL
    note_pdf_worker(timezone.now() - timedelta(seconds=130))
    assert ask() == failing(pdf_worker="late")


def test_without_a_sweep_the_pdf_worker_is_not_blamed(ask):
    for note in (note_sweep, note_pdf_worker):
        note(timezone.now() - timedelta(hours=1))
    assert ask() == failing(sweep="late", pdf_worker="unknown")


def test_a_busy_worker_keeps_its_own_heartbeat(ask, settings):
    settings.SWEEP_SECONDS = 0.05
    note_sweep(started := timezone.now())
    with pdf_worker_busy():
        note_pdf_worker(started - timedelta(hours=1))
        servers.wait_until(lambda: last_seen().pdf_worker > started, "the worker is heard from")
        assert ask() == WELL


@pytest.mark.system
def test_a_stopped_redis_is_named(ask, settings):
    note_sweep(timezone.now())
    with servers.redis() as url:
        settings.CELERY_BROKER_URL = url
        assert ask() == WELL
    assert ask() == failing(broker="unavailable")


def test_a_frozen_broker_does_not_hold_up_the_answer(ask, settings, silent_port):
    note_sweep(timezone.now())
    settings.CELERY_BROKER_URL = f"redis://:password@127.0.0.1:{silent_port}/0"
    assert ask() == failing(broker="unavailable")


def test_a_database_that_is_gone_or_frozen_is_named_and_the_reason_only_logged(ask, silent_port, tmp_path, caplog):
    wrong = {"NAME": tmp_path / "gone" / "db"} if connection.vendor == "sqlite" else {"PORT": silent_port}
    with pytest.MonkeyPatch.context() as patch:
        for name, value in wrong.items():
            patch.setitem(connection.settings_dict, name, value)
        assert ask() == failing(database="unavailable", sweep="unknown", pdf_worker="unknown")
    assert "The database fails the health check" in caplog.text
