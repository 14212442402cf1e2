"""Events whose prices are all in, and the time from the first sweep until the last final notice has been mailed."""

import re
import tempfile
import time
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

from celery import Celery
from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone
from stdnum import isin

from contracts.models import SeriesTerms
from contracts.queries.calendars import market_calendar
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from contracts.services.series import NewSeries, create_series
from events.models import MarketEvent
from notices.models import Notice
from notices.services.tokens import create_token
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.mail_sink import MailSink
from tests.faults.evening import Evening
from tests.faults.stack import CELERY, Stack
from tests.support.desk import Desk, special
from tests.support.servers import wait_until

HOLDERS_AN_EVENT, SERIES_HELD = 10, 100
LONGEST_EVENING = 1200
SETTINGS = {"EXDATE_SWEEP_SECONDS": "30", "EXDATE_LOG_LEVEL": "INFO", "EXDATE_SECRET_KEY": settings.SECRET_KEY}


class BusyEvening:
    """It is set up once, and each run has a copy of that database."""

    def __init__(self, server, events, series, members, *, priced=True):
        """Without `priced`, each event still lacks its cum price."""
        self.priced = priced
        self.server, self.events, self.series = server, events, series
        desk = self.desk = Desk()
        self.evening = Evening(desk)
        # A recent day, so that the sweeps go on watching the adjustments that are done, as on a real evening.
        self.ex_date = market_calendar(desk.markets["PAR"]).before(timezone.localdate())
        users = [desk.member_user(f"M{number}") for number in range(members)]
        self.readers = [
            SimpleNamespace(
                token=create_token(name="bench", days=1, can_write=False, **desk.acting(user)),
                session=desk.browser(user).cookies["sessionid"].value,
            )
            for user in users
        ]
        for number in range(events):
            holders = {users[(number + place) % members].member for place in range(HOLDERS_AN_EVENT)}
            self._add_event(number, holders)
        with connection.cursor() as cursor:
            cursor.execute("UPDATE notices_mail SET next_attempt_at = NULL")  # that of the weeks before
            cursor.execute("VACUUM ANALYZE")

    @transaction.atomic
    def _add_event(self, number, holders):
        desk, stem = self.desk.at(f"{self.ex_date - timedelta(days=30)} 10:00"), f"QS{number:09}"
        listing = desk.listing("PAR", f"Company {number} SA", stem + isin.calc_check_digit(stem))
        contract, rows = desk.contract(listing, f"C{number}"), chain(self.series, self.ex_date, seed=number)
        keys = create_series(contract, [NewSeries(*row[:5]) for row in rows], None)
        event = desk.enter(listing, str(self.ex_date), special("4.35"))
        desk.publish(desk.announce(event))
        desk.after_the_close(event)
        where = {"contract": contract, "day": event.settlement_day, **desk.acting()}
        quotes = {key: Quote(row.price, row.open_interest) for key, row in zip(keys, rows, strict=True)}
        record_settlements(quotes=quotes, **where)
        for place, firm in enumerate(holders):
            held = dict.fromkeys(((key, "house") for key in keys[:SERIES_HELD]), Holding(1 - place % 2, place % 2))
            record_positions(member=firm, holdings=held, **where)
        if self.priced:
            desk.cum_price(event, SHARE_PRICE)

    def run(self, workers, meanwhile=lambda url: nullcontext()):
        with (
            self._copy_of_the_database() as database,
            tempfile.TemporaryDirectory(prefix="exdate-evening-") as folder,
            MailSink() as mail_server,
            Stack(Path(folder), database, mail_server, **SETTINGS) as stack,
        ):
            worker = stack.program("workers", *CELERY, "worker", "-Q", "celery,pdf", "-c", workers, "--loglevel=info")
            stack.programs = (worker, stack.beat, stack.web)
            stack.start()
            with Celery(broker=stack.redis.url, set_as_current=False) as celery:
                wait_until(lambda: celery.control.ping(timeout=0.5, limit=1), "the workers listen")
                with meanwhile(stack.url):
                    start = time.perf_counter()
                    celery.send_task("notices.tasks.sweep")
                    wait_until(lambda: self._approve_and_see_if_over(stack), "it is over", LONGEST_EVENING, 0.25)
                    took = time.perf_counter() - start
            self._check(stack, mail_server)
        return took

    @contextmanager
    def _copy_of_the_database(self):
        with connection.cursor() as cursor:
            cursor.execute("CREATE DATABASE evening TEMPLATE postgres")
        self._connect_to("evening")
        try:
            yield SimpleNamespace(url=self.server.url.removesuffix("postgres") + "evening", start=self.server.start)
        finally:
            self._connect_to("postgres")
            with connection.cursor() as cursor:
                cursor.execute("DROP DATABASE evening WITH (FORCE)")

    def _connect_to(self, name):
        connection.close()
        connection.settings_dict["NAME"] = name

    def _approve_and_see_if_over(self, stack):
        """The approver waits for each draft PDF, and then takes no time to read it."""
        for notice in Notice.objects.filter(state="submitted", revision__draft_pdf__isnull=False).order_by("pk"):
            answer = self.evening.approve(notice, stack.url)
            assert answer.status_code == 200, answer.text
        failing = MarketEvent.objects.exclude(failures={}).values_list("failures", flat=True).first()
        assert not failing, failing
        finals = Notice.objects.filter(kind="final", state="published")
        return finals.count() == self.events and not finals.filter(deliveries__next_attempt_at__isnull=False).exists()

    def _check(self, stack, mail_server):
        assert SeriesTerms.objects.filter(adjusted=True).count() == self.events * self.series
        with_pdf = [message for message in mail_server.received if message.get_content_type() == "multipart/mixed"]
        assert len(with_pdf) == self.events * (len(self.evening.members) + HOLDERS_AN_EVENT), len(with_pdf)
        for program in stack.programs:
            log = program.log.read_text()
            assert not re.search("ERROR|Traceback", log), log[-3000:]
