"""The same pages and the sweep with ten years of history and without, on one PostgreSQL server.

The demo is too small to fill a firm's lists. Their baseline is the demo with just enough recent events to do so.
"""

import os
import time
from contextlib import contextmanager
from unittest import mock

import django
from django.core.management import call_command
from django.db import connection, connections
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.benchmarks.figures import report
from tests.support import servers

TIMES = 1.5
ROUNDS = {True: 15, False: 3}  # by whether there is a target


def main():
    with servers.postgresql() as server:
        os.environ["DATABASE_URL"] = server.url
        django.setup()
        measure(*databases())


def databases():
    from contracts.models import Position, Series
    from notices.models import CashEntry, Mail, Notice
    from tests.benchmarks.history import add_the_past, add_the_present

    with open(os.devnull, "w") as quiet:
        call_command("demo", verbosity=0, stdout=quiet)
    Mail.objects.update(next_attempt_at=None, sent_at=timezone.now())  # so that none is due
    demo = connections["default"]
    recent = grown("recent", add_the_present)
    with using(recent):
        big = grown("big", add_the_past)
    with using(big):
        execute("CHECKPOINT")
        counted = {"series": Series, "notices": Notice, "positions": Position, "cash entries": CashEntry}
        sizes = (f"{model.objects.count():,} {name}" for name, model in counted.items())
        report("The large database", ", ".join(sizes))
    execute("VACUUM ANALYZE")
    return demo, recent, big


def grown(name, add):
    """A copy of the database in use, with more in it."""
    execute(f"CREATE DATABASE {name} TEMPLATE {connection.settings_dict['NAME']}")
    database = connection.copy()
    database.settings_dict["NAME"] = name
    with using(database):
        add()
        execute("VACUUM ANALYZE")  # as autovacuum would have done over the years
    return database


def measure(demo, recent, big):
    from tests.benchmarks.history import add_a_week_of_closes

    compare(demo, big, alike(), has_target=True)
    compare(recent, big, OF_A_FIRM, has_target=True)
    compare_sweeps(demo, big, "A sweep with nothing due", has_target=True)
    compare(demo, big, UNLIKE, has_target=False)
    with using(big):
        add_a_week_of_closes()
        execute("VACUUM ANALYZE contracts_auditentry")
    compare_sweeps(demo, big, "A sweep after a week of closes for every company", has_target=False)


def execute(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


@contextmanager
def using(database):
    before, connections["default"] = connections["default"], database
    try:
        yield
    finally:
        connections["default"] = before


class Visitor:
    """Requests pass through all of Django in this process, on a database connection that stays open."""

    def __init__(self, database, username):
        from contracts.models import User
        from notices.services.tokens import create_token

        self.database, self.rows_shown = database, 0
        with using(database):
            user = User.objects.get(username=username)
            token = create_token(name="bench", days=1, can_write=False, actor=user, now=timezone.now())
            self.client = Client(headers={"host": "127.0.0.1", "authorization": f"Bearer {token}"})
            self.client.force_login(user)

    def seconds(self, path, words):
        with using(self.database):
            start = time.perf_counter()
            response = self.client.get(path)
            took = time.perf_counter() - start
        assert response.status_code == 200, f"{path} answered {response.status_code}."
        assert words in response.text, f"{path} does not show “{words}”."
        self.rows_shown = response.text.count("<tr>")
        return took

    def queries(self, path, words):
        self.seconds(path, words)  # the first visit fills caches
        with CaptureQueriesContext(self.database) as queries:
            self.seconds(path, words)
        return len(queries)


def alike():
    """Each with who asks for it, and words that it must show. The searches find the same in both databases."""
    from notices.models import Notice

    final = Notice.objects.get(company_name__startswith="Tessaline", kind="final")
    return (
        ("Portal list", "member", "/notices/", final.number),
        ("Portal list of final notices", "member", "/notices/?kind=final", final.number),
        ("Search for a company", "member", "/notices/?q=natixis+sa", "CA150521DE1"),
        ("Search for a number", "member", "/notices/?q=CA150521DE1", "Natixis"),
        ("Search for a series", "member", "/notices/?q=KN1+6.40", "6.27"),
        ("Notice page", "member", f"/notices/{final.pk}/", final.number),
        ("Desk home", "approver", "/admin/", "Aldermoor"),
        # The demo has only 22 notices to fill a page with.
        ("API list", "member", "/api/v1/notices/?limit=20", final.number),
    )


# Each fills its page, and its count of rows is held against the baseline's.
OF_A_FIRM = (
    ("Positions", "member", "/positions/", "1–100 of"),
    ("Statements", "member", "/statements/", "1–25 of"),
    ("Cash", "member", "/cash/", "1–100 of"),
    ("Non-standard lots", "member", "/lots/", "1–100 of"),
)

# These have more to show in the large database, so they are only reported.
UNLIKE = (
    ("Search for a word in a tenth of all notices", "member", "/notices/?q=industries", "Tessaline"),
    ("Portal home", "member", "/", "Norrfeld"),
    ("API list of statements", "member", "/api/v1/statements/", "results"),
)


def compare(small, big, pages, *, has_target):
    for name, username, *page in pages:
        visitors = [Visitor(database, username) for database in (big, small)]
        queries = [visitor.queries(*page) for visitor in visitors]
        if (name, username, *page) in OF_A_FIRM:
            assert visitors[0].rows_shown == visitors[1].rows_shown >= 25, f"{name} shows other rows with history."
        turns = [[visitor.seconds(*page) for visitor in visitors] for _ in range(ROUNDS[has_target])]
        report_turns(name, turns, queries, has_target)


def sweep_on(database):
    """Its time, and the messages that it sends. They go to no broker, which would add the same time to both."""
    from notices.tasks import sweep

    sent = []
    with using(database), mock.patch("notices.background.dispatch.send", lambda *task, expires: sent.append(task)):
        start = time.perf_counter()
        sweep()
        return time.perf_counter() - start, sent


def compare_sweeps(demo, big, name, *, has_target):
    sent, queries = [], []
    for database in (big, demo):
        sweep_on(database)
        with CaptureQueriesContext(database) as captured:
            sent.append(sweep_on(database)[1])
        queries.append(len(captured))
    assert sent[0] == sent[1], "The sweep finds work in the history."
    turns = [[sweep_on(database)[0] for database in (big, demo)] for _ in range(ROUNDS[has_target])]
    report_turns(name, turns, queries, has_target)


def report_turns(name, turns, queries, has_target):
    large, small = map(min, zip(*turns, strict=True))
    report(
        f"{name}, large database",
        f"{large / small:.2f} × that without history ({large * 1000:.1f} ms, {small * 1000:.1f} ms), "
        f"{queries[0]} queries against {queries[1]}",
        (f"at most {TIMES} ×, as many queries" if has_target else ""),
        (large <= TIMES * small and queries[0] == queries[1]) if has_target else None,
    )
