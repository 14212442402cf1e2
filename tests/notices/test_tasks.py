"""What the tasks queue and record. tests/faults/ runs them in real workers."""

import json
from datetime import datetime, timedelta

import time_machine

from notices import tasks
from notices.services.cum_close import note_outcome
from tests.support import queue, servers

PRINT_SETTINGS = """
import json
from config.celery import app
conf, options = app.conf, app.conf.broker_transport_options
print(json.dumps([conf.task_soft_time_limit, conf.task_time_limit, options["visibility_timeout"]]))
"""


def swept(desk):
    queue.purge()
    with time_machine.travel(desk.now, tick=False):
        tasks.sweep()
    return queue.take()


def test_pdfs_and_mail_that_outwait_a_sweep_expire_and_nothing_has_an_eta(committing, desk, final):
    messages = swept(desk)
    lives = {
        message["task"].removeprefix("notices.tasks."): message["expires"]
        and datetime.fromisoformat(message["expires"]) - desk.now
        for message in messages
    }
    sweep = timedelta(seconds=30)
    assert lives == {**dict.fromkeys(("pdf_heartbeat", "publish", "render_draft", "send_mail"), sweep), "advance": None}
    assert not any(message["eta"] for message in messages)


def test_a_pdf_that_has_failed_goes_to_the_end_of_the_queue(committing, desk, announced, final):
    def order():
        return [message["task"] for message in swept(desk) if message["task"].endswith(("publish", "render_draft"))]

    assert order() == ["notices.tasks.publish", "notices.tasks.render_draft"]
    note_outcome(market_event=announced, task="publish", error="MemoryError: ", now=desk.now)
    assert order() == ["notices.tasks.render_draft", "notices.tasks.publish"]


def test_the_failure_of_a_draft_is_forgotten_once_the_notice_is_approved(committing, desk, announced, final):
    note_outcome(market_event=announced, task="draft PDF", error="MemoryError: ", now=desk.now)
    desk.approve(final)
    queue.sweep(desk.at("2016-01-04 09:00").now)
    announced.refresh_from_db()
    assert announced.failures == {}


def test_redis_waits_longer_for_a_task_than_its_time_limits_allow_it(tmp_path):
    unused = f"redis://127.0.0.1:{servers.free_port()}/0"
    done = servers.manage(tmp_path, "shell", "-v0", "-c", PRINT_SETTINGS, REDIS_URL=unused, EXDATE_TASK_SECONDS="7200")
    soft, hard, visibility = json.loads(done.stdout)
    assert 7200 == soft < hard < visibility
