"""What the tasks queue and record. tests/faults/ runs them in real workers."""

import json
from datetime import datetime, timedelta

import time_machine

from config.celery import app
from notices import tasks
from notices.delivery import outbox
from notices.models import Mail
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


def mailing(desk, count):
    user = desk.member_user("A")
    queue.purge()
    outbox.post([Mail(key=f"test:{n}", user=user, to=user.email, subject=f"No. {n}") for n in range(count)], desk.now)
    return list(Mail.objects.filter(key__startswith="test:").order_by("pk").values_list("pk", flat=True))


def test_a_mailing_takes_one_place_in_the_queue_and_all_of_it_is_sent(committing, desk, mailoutbox):
    first, *_ = mailing(desk, 4)
    assert len(queue.take()) == 1
    app.send_task("notices.tasks.send_mail", [first])
    queue.work_off(desk.now)
    assert [mail.subject for mail in mailoutbox if "No." in mail.subject] == ["No. 0", "No. 1", "No. 2", "No. 3"]


def test_a_mailing_gives_way_after_its_turn_and_queues_the_rest(committing, desk, mailoutbox, monkeypatch):
    monkeypatch.setattr(tasks, "MAIL_TURN_SECONDS", 0)
    first, *_ = mailing(desk, 3)
    queue.purge()
    with time_machine.travel(desk.now, tick=False):
        tasks.send_mail(first)
    assert [mail.subject for mail in mailoutbox] == ["No. 0"]
    queue.work_off(desk.now)
    assert [mail.subject for mail in mailoutbox if "No." in mail.subject] == ["No. 0", "No. 1", "No. 2"]
