"""Faults in real processes. Each test ends with `evening.check`, which holds the database against the guarantees."""

import os
import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest
import requests
from django.db import connection
from django.utils import timezone
from redis import Redis

from contracts.models import AuditEntry
from notices.models import Mail, Notice
from notices.services.cum_close import advance
from tests.faults.echo import every_message_twice
from tests.faults.health import pdf_worker_after_a_long_silence
from tests.faults.stack import CELERY, logged
from tests.support.servers import wait_until

pytestmark = pytest.mark.postgresql


def sweeps_pass(stack, event, count=3):
    """Every sweep looks at an event that is still open."""
    seen = len(logged(stack.worker, "cum close done", event))
    wait_until(
        lambda: len(logged(stack.worker, "cum close done", event)) >= seen + count, f"{count} sweeps have passed"
    )


def told(stack, event, words):
    subject = f"Failed: {event.event.company}"
    return [
        message
        for message in stack.mail_server.received
        if subject in message["Subject"] and words in message.get_body(["plain"]).get_content()
    ]


@contextmanager
def on_calculating(event, statement):
    """Have the database run a statement whenever this event's adjustment is stored."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"CREATE FUNCTION mishap() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {statement}; RETURN NEW; END $$;"
            "CREATE TRIGGER mishap BEFORE INSERT ON events_adjustment FOR EACH ROW "
            f"WHEN (NEW.market_event_id = {event.pk}) EXECUTE FUNCTION mishap()"
        )
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute("DROP FUNCTION mishap CASCADE")


def test_a_worker_killed_while_it_calculates_leaves_nothing_half_done(stack, evening):
    event = evening.event()
    before = event.adjustments.count()
    with stack.hold("notices_revision") as hold:  # the adjustment is written by then, and its notice is not
        evening.close(event)
        hold.wait()
        stack.worker.kill()
    assert event.adjustments.count() == before

    stack.start()
    evening.finish(stack.url, event)
    evening.check(stack.mail_server)
    assert event.adjustments.count() == before + 1


def test_health_tells_a_busy_pdf_worker_from_a_dead_one(stack, evening):
    event = evening.event()
    wait_until(evening.is_quiet, "the first notice is out")
    stack.renderer.kill()
    assert pdf_worker_after_a_long_silence(stack.url) == "late"
    with stack.hold("notices_draftpdf") as hold:
        alone = stack.program("alone", *CELERY, "worker", "-Q", "pdf", "-c", "1", "-n", "alone").start()
        evening.close(event)
        hold.wait()
        assert pdf_worker_after_a_long_silence(stack.url) == "ok"
        alone.kill()
        assert pdf_worker_after_a_long_silence(stack.url) == "late"
    stack.start()
    evening.finish(stack.url, event)
    evening.check(stack.mail_server)
    assert pdf_worker_after_a_long_silence(stack.url) == "ok"


def test_a_worker_killed_while_it_renders_publishes_nothing_and_sends_nothing(stack, evening):
    event = evening.close(evening.event())
    final = evening.submitted(event)
    wait_until(evening.is_quiet, "the first notice is out")
    with stack.hold("notices_document") as hold:  # the PDF then exists only in the worker's memory
        evening.finish(stack.url, event)
        hold.wait()
        stack.renderer.kill()
    assert (evening.final(event).state, final.documents.count()) == ("approved", 0)
    assert not final.deliveries.filter(attempts__gt=0).exists()

    stack.start()
    evening.check(stack.mail_server)


def test_a_worker_killed_while_it_issues_margin_leaves_no_entry_and_the_next_issues_it_once(stack, evening):
    event = evening.close(evening.event(with_future=True))
    evening.finish(stack.url, event)
    wait_until(evening.is_quiet, "the final notice is out")
    margin = event.cash_entries.filter(kind="variation_margin")
    with stack.hold("notices_statementversion") as hold:  # the entries are written by then
        evening.price_the_ex_date(event, "7.00")
        hold.wait()
        stack.worker.kill()
    assert not margin.exists()

    stack.start()
    wait_until(margin.public().exists, "the margin is issued")
    evening.check(stack.mail_server)
    # (7.00 - 7.051 x 0.98014) x 102 x 10, from a reference price of 6.9110.
    assert [str(entry.amount) for entry in margin.order_by("member__code")] == ["90.78", "-90.78"]


def test_a_worker_killed_while_it_calls_a_webhook_is_followed_by_the_same_call(stack, evening):
    event, receiver, released = evening.close(evening.event()), evening.receiver, threading.Event()
    evening.submitted(event)
    wait_until(evening.is_quiet, "the first notice is out")
    earlier, usual = len(receiver.calls), receiver.answer
    receiver.answer = lambda call, reply: released.wait(60) and None
    try:
        evening.finish(stack.url, event)
        wait_until(lambda: evening.final(event).state == "published", "it is published, although no receiver answers")
        lost, *_ = wait_until(lambda: receiver.calls[earlier:], "the receiver has the call")
        stack.worker.kill()
    finally:
        receiver.answer = usual
        released.set()

    stack.start()
    evening.check(stack.mail_server)
    assert [call.headers["webhook-id"] for call in receiver.calls].count(lost.headers["webhook-id"]) > 1


@pytest.mark.parametrize("sequel", ["correction", "cancellation", "basket"])
def test_the_web_process_killed_while_it_approves_any_other_notice_leaves_nothing_half_done(stack, evening, sequel):
    event = evening.close(evening.event(with_future=True, story=sequel))
    if sequel != "basket":
        evening.finish(stack.url, event)
        wait_until(lambda: evening.go_on(event), f"the {sequel} is submitted")
    notice = wait_until(event.notices.filter(state="submitted").first, "it waits for approval")
    before = evening.standing(event)
    with stack.hold("notices_cashissue") as hold, ThreadPoolExecutor() as pool:  # the series are changed by then
        click = pool.submit(evening.approve, notice, stack.url)
        hold.wait()
        stack.web.kill()
        assert isinstance(click.exception(), requests.ConnectionError)
    assert evening.standing(event) == before

    stack.start()
    wait_until(lambda: evening.approve(as_stored(notice), stack.url).status_code == 200, "it is approved")
    evening.check(stack.mail_server)


def as_stored(notice):
    return Notice.objects.get(pk=notice.pk)


def test_a_worker_killed_while_it_sends_is_followed_by_the_same_message(stack, evening):
    event = evening.close(evening.event())
    with stack.mail_server.hanging_on("Final notice"):
        evening.finish(stack.url, event)
        lost, *_ = wait_until(lambda: stack.mail_server.hanging, "the mail server has the message")
        stack.worker.kill()
    assert not evening.final(event).deliveries.exclude(sent_at=None).exists()

    stack.start()
    evening.check(stack.mail_server)
    assert lost["Message-ID"] in [message["Message-ID"] for message in stack.mail_server.received]


def test_the_web_process_killed_while_it_approves_changes_no_series_and_uses_no_number(stack, evening):
    event = evening.close(evening.event())
    final = evening.submitted(event)
    wait_until(evening.is_quiet, "nothing else is written")
    # Instructions come last: the series are changed by then, and the number is taken.
    with stack.hold("events_instruction") as hold, ThreadPoolExecutor() as pool:
        click = pool.submit(evening.approve, final, stack.url)
        hold.wait()
        stack.web.kill()
    assert isinstance(click.exception(), requests.ConnectionError)
    assert (evening.final(event).state, evening.changed_series(event).count()) == ("submitted", 0)

    stack.start()
    evening.finish(stack.url, event)
    evening.check(stack.mail_server)


def test_flushing_redis_at_the_cum_close_only_delays_the_work(stack, evening):
    approved, closing = evening.close(evening.event()), evening.event()
    evening.submitted(approved)
    wait_until(evening.is_quiet, "the renderer holds no lock")
    with Redis.from_url(stack.redis.url) as redis:
        stack.renderer.signal(signal.SIGSTOP)
        evening.finish(stack.url, approved)
        wait_until(lambda: redis.llen("pdf"), "there are messages to lose")
        with stack.hold("notices_revision") as hold:
            evening.close(closing)
            hold.wait()
            redis.flushall()
        stack.renderer.signal(signal.SIGCONT)
    evening.finish(stack.url, closing)
    evening.check(stack.mail_server)


@pytest.mark.parametrize("how", ["stopped", "frozen"])
def test_approving_works_while_redis_is_away_and_the_sweep_catches_up(stack, evening, how):
    approved, closing, unnoticed = evening.close(evening.event()), evening.event(), evening.event()
    final = evening.submitted(approved)
    wait_until(evening.is_quiet, "the first notices are out")
    seen = {program: len(program.log.read_text()) for program in stack.programs}
    with stack.hold("notices_revision") as hold:  # so a worker has a message in hand that it cannot acknowledge
        evening.close(closing)
        hold.wait()
        stack.redis.signal(signal.SIGKILL if how == "stopped" else signal.SIGSTOP)
    try:
        assert evening.approve(final, stack.url).json()["state"] == "approved"
        evening.close(unnoticed)
        wait_until(lambda: "Error" in stack.beat.log.read_text()[seen[stack.beat] :], "beat has missed a sweep")
        assert evening.changed_series(approved).count() == 4
    finally:
        stack.redis.signal(signal.SIGCONT)
    complaints = stack.web.log.read_text()[seen[stack.web] :].count("Could not queue")
    assert complaints == 1 if how == "frozen" else complaints >= 1  # it sits out one timeout, not one for each message

    stack.redis.start()
    evening.finish(stack.url, closing, unnoticed)
    evening.check(stack.mail_server)
    assert all(program.is_running for program in stack.programs)


def test_restarting_postgresql_in_the_middle_of_an_evening_loses_nothing(stack, evening):
    publishing, approving, closing = evening.close(evening.event()), evening.close(evening.event()), evening.event()
    final = evening.submitted(approving)
    evening.submitted(publishing)
    wait_until(evening.is_quiet, "the first notices are out")
    with stack.hold("notices_revision") as revisions, stack.hold("notices_document") as documents:
        evening.close(closing)
        revisions.wait()
        evening.finish(stack.url, publishing)
        documents.wait()
        with ThreadPoolExecutor() as pool, stack.hold("events_instruction") as instructions:
            click = pool.submit(evening.approve, final, stack.url)
            instructions.wait()
            stack.restart_database()
    assert click.result().status_code >= 500
    assert evening.changed_series(approving).count() == 0

    evening.finish(stack.url, approving, closing)  # with no other process started again
    evening.check(stack.mail_server)


def test_two_beats_in_one_folder_and_a_worker_for_every_queue_do_each_thing_once(stack, evening):
    second = stack.program("second-beat", *CELERY, "beat", "--loglevel=info", machine="beat")
    plain = stack.program("plain", *CELERY, "worker", "-c", "1")
    for program in (stack.worker, stack.renderer):
        program.kill()
    with second, plain:
        event = evening.close(evening.event())
        wait_until(lambda: "Sending due task sweep" in second.log.read_text(), "the second beat is at work")
        evening.finish(stack.url, event)
        evening.check(stack.mail_server)
        assert stack.beat.is_running
    assert not list((stack.folder / "beat").glob("celerybeat*"))


def test_every_task_delivered_twice_is_done_once_and_logged_with_its_event_and_notice(stack, evening):
    with every_message_twice(stack.redis) as repeated:
        event = evening.close(evening.event())
        final = evening.submitted(event)
        wait_until(lambda: evening.has_draft_pdf(final), "the draft is rendered")
        evening.finish(stack.url, event)
        evening.check(stack.mail_server)
    assert set(repeated) >= {"sweep", "advance", "render_draft", "publish", "send_mail"}
    # A message goes out again only if its attempt was given up for lost.
    for mail in Mail.objects.filter(notice__market_event=event):
        assert len(stack.mail_server.copies_of(mail)) <= mail.attempts

    subject = rf"\[event={event.event_id} market=PAR notice={final.pk}"
    numbered = f"{subject} number={evening.final(event).number}"
    for program, line in [
        (stack.worker, rf"cum close done in \S+ s {subject}\]"),
        (stack.renderer, rf"draft PDF done in \S+ s {subject}\]"),
        (stack.renderer, rf"publish done in \S+ s {numbered}\]"),
        (stack.worker, rf"Mail to member-aaa@desk.example was sent {numbered} mail=\d+\]"),
    ]:
        wait_until(lambda: re.search(rf"INFO \d+ \S+ {line}", program.log.read_text()), f"{line} is logged")  # noqa: B023


def test_two_approvers_who_click_at_once_on_the_web_make_one_approval(stack, evening):
    event = evening.close(evening.event())
    final = evening.submitted(event)
    with ThreadPoolExecutor() as pool:
        answers = list(pool.map(lambda approver: evening.approve(final, stack.url, approver), (0, 1)))
    assert sorted(answer.status_code for answer in answers) == [200, 409]
    evening.check(stack.mail_server)


def test_a_long_pdf_holds_up_no_calculation_and_is_rendered_by_one_worker(stack, evening):
    slow, other = evening.event(), evening.event()
    wait_until(evening.is_quiet, "the first notices are out")
    with stack.hold("notices_draftpdf") as hold:
        evening.close(slow)
        wait_until(lambda: logged(stack.renderer, "draft PDF started", slow), "the PDF is being rendered")
        hold.wait()
        sweeps_pass(stack, other)
        assert len(logged(stack.renderer, "draft PDF started", slow)) == 1
        evening.submitted(evening.close(other))
    evening.finish(stack.url, slow, other)
    evening.check(stack.mail_server)


def test_an_event_that_always_raises_is_reported_once_and_holds_up_no_other(stack, evening):
    broken, sound = evening.event(), evening.event()
    with on_calculating(broken, "RAISE 'This one is broken'"):
        evening.close(broken)
        wait_until(lambda: len(logged(stack.worker, "cum close failed", broken)) >= 3, "it has failed three times")
        evening.finish(stack.url, evening.close(sound))
        wait_until(lambda: evening.final(sound).state == "published", "the other is published")
        wait_until(lambda: told(stack, broken, "This one is broken"), "the desk is told")
        assert "This one is broken" in evening.desk.home()
    evening.finish(stack.url, broken)
    evening.check(stack.mail_server)
    addresses = {(message["To"], message["Message-ID"]) for message in told(stack, broken, "This one is broken")}
    assert sorted(to for to, _ in addresses) == [
        f"{name}@desk.example" for name in ("analyst", "approver", "second-approver")
    ]


def test_an_event_that_always_kills_its_process_is_reported_and_holds_up_no_other(stack, evening):
    deadly, sound = evening.event(), evening.event()
    with on_calculating(deadly, "PERFORM pg_advisory_xact_lock(1)"), psycopg.connect(stack.database.url) as trap:

        def caught():
            return trap.execute("SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND NOT granted").fetchone()

        def kill_whoever_is_caught():
            if backend := caught():
                victim = logged(stack.worker, "cum close started", deadly)[-1]
                assert os.getpgid(victim) == stack.worker.popen.pid
                os.kill(victim, signal.SIGKILL)
                trap.execute("SELECT pg_terminate_backend(%s, 60000)", backend)  # it would wait on, with no client
            return backend

        trap.execute("SELECT pg_advisory_lock(1)")
        evening.close(deadly)
        for _ in range(2):
            wait_until(kill_whoever_is_caught, "it is tried again")
        evening.close(sound)
        ready = sound.notices.filter(kind="final", state="submitted")
        wait_until(lambda: not kill_whoever_is_caught() and ready.exists(), "the other is ready")
        wait_until(lambda: not kill_whoever_is_caught() and told(stack, deadly, "Its process died"), "the desk is told")
    evening.finish(stack.url, sound, deadly)
    evening.check(stack.mail_server)


def test_a_task_that_outlasts_its_time_limit_is_stopped_and_reported(stack, evening):
    event = evening.event()
    wait_until(evening.is_quiet, "the first notice is out")
    for program in (stack.worker, stack.renderer):
        program.kill()
    advance(market_event=evening.close(event), now=timezone.now())  # by the workers' clock, or they would revise it
    reports = AuditEntry.objects.filter(subject=event.outcome_subject, summary__regex="draft PDF.*TimeLimitExceeded")
    hasty = stack.program("hasty", *CELERY, "worker", "-c", "2", EXDATE_TASK_SECONDS="1")
    with stack.hold("notices_draftpdf"), hasty:
        wait_until(reports.exists, "the failure is on record", 90)

    stack.start()
    evening.finish(stack.url, event)
    evening.check(stack.mail_server)
