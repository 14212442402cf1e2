"""Random kills across busy evenings. `make soak` runs it; its name keeps it out of the ordinary run.

The seed fixes the victims and the pauses. What a kill interrupts depends on the machine, so it is counted.
"""

import os
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
import requests
from django.db import Error, connection, transaction

from events.models import MarketEvent
from notices.models import CashEntry, Mail, Notice, WebhookDelivery
from tests.faults.evening import SEQUELS
from tests.support.servers import wait_until

pytestmark = pytest.mark.postgresql
KILLS, SEED = int(os.environ.get("SOAK_KILLS", 200)), int(os.environ.get("SOAK_SEED", 1))
KILLS_AN_EVENING, OPEN_AT_ONCE = 40, 4
STORIES = (None, "correction", "basket", "cancellation")
VICTIMS = {"worker": 5, "renderer": 4, "web": 4, "beat": 2, "redis": 2, "database": 2}


def open_events():
    return MarketEvent.objects.filter(state="open")


def work_the_desk(stack, evening, over):
    """Keep a few events under way, and approve whatever is submitted, clicking again after any error."""
    while not over.wait(0.3):
        try:
            if open_events().count() < OPEN_AT_ONCE:
                with transaction.atomic():
                    story = STORIES[evening.events.count() % len(STORIES)]
                    event = evening.close(evening.event(with_future=True, story=story))
                    if story != "basket":
                        evening.price_the_ex_date(event, "7.00")
            move_on(stack, evening)
        except (Error, requests.RequestException):
            connection.close()
    connection.close()


def move_on(stack, evening):
    """Submit the corrections and cancellations that are due, and approve one notice. Gives whether all is done."""
    unfinished = evening.events.exclude(notices__kind__in=SEQUELS)
    are_submitted = [evening.go_on(event) for event in unfinished if evening.stories.get(event.pk) in SEQUELS]
    for notice in Notice.objects.filter(state="submitted").order_by("pk")[:1]:
        evening.approve(notice, stack.url, approver=notice.pk % 2)
    return all(are_submitted) and not (open_events() or Notice.objects.pending())


def lacking_margin(evening):
    plain = [event for event in evening.events if evening.stories[event.pk] in (None, "correction")]
    # (7.00 - 6.9110) x 102 x 10, where 6.9110 is 7.051 x 0.98014.
    right = [Decimal("-90.78"), Decimal("90.78")]
    return [event for event in plain if sorted(event.cash_entries.standing().values_list("amount", flat=True)) != right]


def is_at_work(name):
    """A task or request under way is in a query or a transaction, or holds its job's lock."""
    busy = "state <> 'idle' OR pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM pg_stat_activity WHERE application_name = %s AND ({busy})", [name])
        return bool(cursor.fetchone())


def strike(stack, name, delay):
    """Kill `delay` seconds into a job, if one begins soon. Gives whether one was under way."""
    deadline = time.monotonic() + 3
    while name in ("worker", "renderer", "web") and not is_at_work(name) and time.monotonic() < deadline:
        time.sleep(0.02)
    time.sleep(delay)
    was_at_work = is_at_work(name)
    if name == "database":
        stack.restart_database()
    else:
        getattr(stack, name).kill()
        getattr(stack, name).start()
    assert all(program.is_running for program in stack.programs), "A process has died by itself."
    return was_at_work


def test_random_kills_across_busy_evenings_break_no_guarantee(stack, evening):
    chance, kills, mid_job, started = random.Random(SEED), Counter(), Counter(), time.monotonic()
    while kills.total() < KILLS:
        over = threading.Event()
        with ThreadPoolExecutor() as pool:
            desk = pool.submit(work_the_desk, stack, evening, over)
            try:
                for _ in range(min(KILLS_AN_EVENING, KILLS - kills.total())):
                    time.sleep(chance.uniform(0, 1))
                    (name,) = chance.choices(list(VICTIMS), list(VICTIMS.values()))
                    mid_job[name] += strike(stack, name, chance.uniform(0, 0.15))
                    kills[name] += 1
            finally:
                over.set()
        desk.result()
        wait_until(lambda: move_on(stack, evening), "every event is approved", 180)
        wait_until(lambda: not lacking_margin(evening), "the margin is issued", 180)
        evening.check(stack.mail_server, seconds=180)
        print(f"{kills.total()} kills, {evening.events.count()} events: every guarantee holds", flush=True)

    repeats = len(stack.mail_server.received) - Mail.objects.count()
    print(f"Seed {SEED}, {time.monotonic() - started:.0f} s. Kills: {dict(kills)}. Mid-job: {dict(+mid_job)}.")
    print(f"{Notice.objects.count()} notices and {Mail.objects.count()} messages, with {repeats} extra copies.")
    calls = WebhookDelivery.objects.count()
    print(f"{calls} webhook deliveries, with {len(evening.receiver.calls) - calls} extra copies.")
    stories = Counter(evening.stories[event.pk] for event in evening.events)
    print(f"{CashEntry.objects.count()} cash entries. Stories: {dict(stories)}.")
