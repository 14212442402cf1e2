"""The same tasks on PostgreSQL and Redis, in a Celery worker and beat of their own."""

import sys

import psycopg

from tests.support import servers

ENTER_THE_CUM_PRICE = """
from decimal import Decimal
from django.utils import timezone
from events.services.prices import enter_close
waiting = MarketEvent.objects.get(event__company__name__startswith="Verlune")
analyst = User.objects.get(username="analyst")
enter_close(listing=waiting.listing(), day=waiting.cum_day, price=Decimal("24.60"), actor=analyst, now=timezone.now())
"""
SUBMITTED_WITH_PDF = """
    SELECT a.ratio::text FROM notices_notice n
    JOIN notices_revision r ON r.id = n.revision_id
    JOIN notices_draftpdf d ON d.revision_id = r.id
    JOIN events_adjustment a ON a.id = r.adjustment_id
    WHERE n.state = 'submitted' AND n.company_name LIKE 'Verlune%'
"""


def test_beat_and_a_worker_find_the_due_event_without_being_told(tmp_path):
    with servers.postgresql() as database, servers.redis() as broker:
        # Without REDIS_URL these two commands tell no worker anything.
        for command in (["demo"], ["shell", "--command", ENTER_THE_CUM_PRICE]):
            done = servers.manage(tmp_path, *command, DATABASE_URL=database.url)
            assert done.returncode == 0, done.stderr

        env = servers.environment(tmp_path, DATABASE_URL=database.url, REDIS_URL=broker, EXDATE_SWEEP_SECONDS="2")
        celery, options = [sys.executable, "-m", "celery", "--quiet", "-A", "config"], {"env": env, "cwd": servers.ROOT}
        with (
            servers.running([*celery, "worker", "--concurrency", "1"], **options),
            servers.running([*celery, "beat", "--schedule", tmp_path / "beat"], **options),
            psycopg.connect(database.url, autocommit=True) as reader,
        ):
            row = servers.wait_until(lambda: reader.execute(SUBMITTED_WITH_PDF).fetchone(), "the notice is submitted")
    assert row == ("0.95041322",)
