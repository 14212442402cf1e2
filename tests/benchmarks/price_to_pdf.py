"""From the last price to the PDF that a member downloads, beside one rendering of that PDF in a warm process.

gunicorn, a worker for each queue, PostgreSQL and Redis run as in production. The cum price is typed on the desk, the
approver approves as soon as the notice is submitted, and a member asks for the PDF until it is there.
"""

import os
import re
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import django
import requests
from django.conf import settings
from django.db import connection
from django.utils import timezone

from tests.benchmarks.chains import SHARE_PRICE
from tests.benchmarks.figures import at_most, report, seconds
from tests.faults.mail_server import MailServer
from tests.faults.stack import Stack, own_database
from tests.support.servers import wait_until

SERIES, MEMBERS, WARM_UP, ROUNDS, PAUSE = 2_000, 10, 3, 5, 0.015
STEPS = ("entering the price", "calculating", "approving", "publishing", "downloading")


def main():
    os.environ["DATABASE_URL"] = "postgresql://exdate@127.0.0.1:1/postgres"  # the port follows with the server
    django.setup()
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # only to make the logins quickly
    from tests.benchmarks.busy_evening import SETTINGS, BusyEvening

    with own_database() as server, tempfile.TemporaryDirectory() as folder, MailServer() as mail_server:
        evening = BusyEvening(server, WARM_UP + ROUNDS, SERIES, MEMBERS, priced=False)
        with Stack(Path(folder), server, mail_server, **SETTINGS) as stack:
            stack.programs = (stack.worker, stack.renderer, stack.web)  # no beat, so that no round meets a sweep
            stack.start()
            rounds = [one_round(evening, stack.url, event) for event in evening.evening.events.order_by("pk")]
    all_steps, renderings = zip(*rounds[WARM_UP:], strict=True)
    steps, baseline = min(all_steps, key=sum), min(renderings)
    ours = sum(steps)
    at_most(f"From the last price to a member's PDF, {SERIES:,} series", ours, baseline, 3)
    report("Its steps", ", ".join(f"{name} {took:.2f} s" for name, took in zip(STEPS, steps, strict=True)))


def one_round(evening, url, event):
    from contracts.db.bulk import relaxed_gc
    from notices.rendering.pdf import notice_pdf
    from notices.rendering.series_file import series_csv

    with requests.Session() as analyst, requests.Session() as member:
        analyst.trust_env = member.trust_env = False
        analyst.cookies["sessionid"] = evening.desk.browser(evening.desk.analyst).cookies["sessionid"].value
        member.headers["Authorization"] = f"Bearer {evening.readers[0].token}"
        prices = f"{url}/admin/events/marketevent/{event.pk}/prices/"
        form = dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', analyst.get(prices).text))
        form.pop("series", None)

        marks = [time.perf_counter()]
        assert analyst.post(prices, {**form, "price": SHARE_PRICE}, allow_redirects=False).status_code == 302
        marks.append(time.perf_counter())
        notice = final_notice(event, "submitted")
        marks.append(time.perf_counter())
        answer = evening.evening.approve(notice, url)
        assert answer.status_code == 200, answer.text
        marks.append(time.perf_counter())
        notice = final_notice(event, "published")
        marks.append(time.perf_counter())
        pdf = member.get(f"{url}/api/v1/notices/{notice.pk}/pdf/")
        marks.append(time.perf_counter())

    assert pdf.content == bytes(notice.documents.get(kind="pdf").content)
    wait_until(lambda: not notice.deliveries.exclude(next_attempt_at=None).exists(), "the mail has gone")
    time.sleep(0.5)  # for the workers' last look at the event
    steps = [end - start for start, end in pairwise(marks)]
    return steps, seconds(relaxed_gc()(lambda: notice_pdf(notice, series_csv(notice), timezone.now())))


def final_notice(event, state):
    """Once it has that state. Plain SQL, so that the asking takes little from the two cores."""

    def is_there():
        with connection.cursor() as cursor:
            where = "market_event_id = %s AND kind = 'final' AND state = %s"
            return cursor.execute(f"SELECT 1 FROM notices_notice WHERE {where}", [event.pk, state]).fetchone()

    wait_until(is_there, f"the final notice is {state}", pause=PAUSE)
    return event.notices.select_related("revision").get(kind="final")
