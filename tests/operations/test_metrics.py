from datetime import timedelta

import pytest
import time_machine
from django.core.cache import cache
from django.db import connection
from prometheus_client.parser import text_string_to_metric_families

from notices.models import Mail
from notices.services.cum_close import note_outcome
from notices.services.subscriptions import subscribe
from tests.support import queue, servers

TOKEN = "a-token-for-prometheus"
BEARER = {"Authorization": f"Bearer {TOKEN}"}


@pytest.fixture
def scrape(committing, client, settings):
    """Gives each figure by its name without `exdate_`, followed by its label's value."""
    settings.METRICS_TOKEN = TOKEN
    cache.clear()

    def scrape(now):
        with time_machine.travel(now, tick=False):
            response = client.get("/metrics", headers=BEARER)
        assert response.status_code == 200
        return {
            " ".join([sample.name.removeprefix("exdate_"), *sample.labels.values()]): sample.value
            for family in text_string_to_metric_families(response.content.decode())
            for sample in family.samples
        }

    return scrape


def due(figures, kind):
    return figures[f"due_work {kind}"], figures[f"due_work_age_seconds {kind}"]


@pytest.mark.parametrize("header", ["", "Bearer ", f"Bearer {TOKEN}"])
def test_without_a_token_in_the_settings_there_are_no_metrics(client, header):
    assert client.get("/metrics", headers={"Authorization": header, "Host": "192.0.2.1"}).status_code == 404


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", "Bearer ü", TOKEN, f"Basic {TOKEN}"])
def test_only_the_bearer_of_the_token_gets_them(client, settings, header):
    settings.METRICS_TOKEN = TOKEN
    response = client.get(f"/metrics?token={TOKEN}", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert b"exdate_" not in response.content


def test_an_evening_is_followed_from_the_close_to_the_mail(scrape, desk, entered):
    minute = timedelta(minutes=1)
    subscribe(market=desk.markets["PAR"], language="en", **desk.acting(desk.member_user("A")))
    desk.announce(entered)
    assert scrape(desk.now)["last_sweep_timestamp_seconds"] == 0
    queue.sweep(desk.now)
    figures = scrape(desk.now + minute)
    assert (
        figures["last_sweep_timestamp_seconds"] == figures["last_pdf_worker_timestamp_seconds"] == desk.now.timestamp()
    )
    assert {value for name, value in figures.items() if name.startswith("healthy")} == {1}
    assert {value for name, value in figures.items() if not name.startswith(("healthy", "last"))} == {0}

    assert due(scrape(desk.at("2015-05-21 17:35").now), "cum_close") == (1, 300)  # Paris closes at 17:30
    final = desk.run_evening(entered)
    figures = scrape(desk.now + minute)
    assert (due(figures, "cum_close"), due(figures, "draft_pdf")) == ((0, 0), (1, 60))
    assert (figures["notices_waiting"], figures["notices_waiting_age_seconds"]) == (1, 60)

    queue.sweep(desk.now)
    desk.at("2015-05-21 18:00").approve(final)
    figures = scrape(desk.now + 2 * minute)
    assert (figures["notices_waiting"], due(figures, "publish"), due(figures, "mail")) == (0, (1, 120), (0, 0))

    desk.at("2015-05-21 18:10").publish(final)
    figures = scrape(desk.now + minute)
    assert (due(figures, "publish"), due(figures, "mail")) == ((0, 0), (1, 60))


def test_failed_mail_and_failing_tasks_are_counted_until_they_work(scrape, desk, entered, settings):
    working, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", servers.free_port()
    note_outcome(market_event=entered, task="publish", error="MemoryError: ", now=desk.now)
    assert scrape(desk.now)["failing_tasks"] == 1
    queue.sweep(desk.now)
    assert scrape(desk.now)["failed_deliveries mail"] == Mail.objects.count() == 2  # the analyst's and the approver's

    settings.EMAIL_BACKEND = working
    queue.sweep(desk.now + timedelta(minutes=2))
    figures = scrape(desk.now)
    assert (figures["failed_deliveries mail"], figures["failing_tasks"]) == (0, 0)


def test_without_the_database_they_say_so_and_give_no_false_zeros(scrape, settings, tmp_path):
    settings.PRODUCTION = True
    wrong = {"NAME": tmp_path / "gone" / "db"} if connection.vendor == "sqlite" else {"PORT": servers.free_port()}
    connection.close()
    with pytest.MonkeyPatch.context() as patch:
        for name, value in wrong.items():
            patch.setitem(connection.settings_dict, name, value)
        assert scrape(0) == {"healthy database": 0, "healthy broker": 1}
