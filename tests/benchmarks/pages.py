"""The same pages on the demo, and on a copy of it with ten years of history, both on one PostgreSQL server."""

import os
import time
from contextlib import contextmanager

import django
from django.core.management import call_command
from django.db import connection, connections
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.benchmarks.figures import report
from tests.support import servers

ROUNDS, TIMES = 31, 1.5


def main():
    with servers.postgresql() as server:
        os.environ["DATABASE_URL"] = server.url
        django.setup()
        both = databases()
        compare(*both, alike(), has_target=True)
        compare(*both, UNLIKE, has_target=False)


def databases():
    from contracts.models import Series
    from notices.models import Notice
    from tests.benchmarks.history import add_history

    with open(os.devnull, "w") as quiet:
        call_command("demo", verbosity=0, stdout=quiet)
    demo, big = connections["default"], connection.copy()
    big.settings_dict["NAME"] = "big"
    execute("CREATE DATABASE big TEMPLATE postgres")
    execute("VACUUM ANALYZE")
    with using(big):
        add_history()
        execute("VACUUM ANALYZE")  # as autovacuum would have done over the years
        execute("CHECKPOINT")
        report("The large database", f"{Series.objects.count():,} series, {Notice.objects.count():,} notices")
    return demo, big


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

        self.database = database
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


# These have more to show in the large database, so they are only reported.
UNLIKE = (
    ("Search for a word in a tenth of all notices", "member", "/notices/?q=industries", "Tessaline"),
    ("Portal home", "member", "/", "Norrfeld"),
)


def compare(demo, big, pages, *, has_target):
    for name, username, *page in pages:
        visitors = [Visitor(database, username) for database in (big, demo)]
        ours, baseline = (visitor.queries(*page) for visitor in visitors)
        turns = [[visitor.seconds(*page) for visitor in visitors] for _ in range(ROUNDS)]
        large, small = map(min, zip(*turns, strict=True))
        report(
            f"{name}, large database",
            f"{large / small:.2f} × the demo ({large * 1000:.1f} ms, {small * 1000:.1f} ms), "
            f"{ours} queries against {baseline}",
            (f"at most {TIMES} ×, as many queries" if has_target else ""),
            (large <= TIMES * small and ours == baseline) if has_target else None,
        )
