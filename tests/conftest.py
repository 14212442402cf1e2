import gc

import pytest
from django.conf import settings
from django.core.cache import cache
from django.utils import translation
from hypothesis import settings as hypothesis_settings

from contracts.db import triggers
from tests.support import servers
from tests.support.desk import Desk
from tests.support.evening import Evening
from tests.support.queue import purge
from tests.support.stages import staged

SLOW = ("tests/faults/", "tests/browser/", "tests/notices/demo/test_demo.py", "tests/operations/", "tests/limits/")
# These start the program itself, again and again.
SYSTEM = (
    "tests/browser/",
    "tests/faults/test_embedded.py",
    "tests/operations/test_backup.py",
    "tests/security/test_production.py",
    "tests/notices/demo/test_demo.py::test_the_demo_replays",
)
# These try every page, value or order of steps. They run beside the system tests, so that `make test` stays quick.
THOROUGH = (
    "tests/guarantees/test_10_cash_adds_up.py",
    "tests/guarantees/test_1_a_small_desk.py::test_whoever",
    "tests/notices/admin/test_at_scale.py",
    "tests/notices/admin/test_pages.py::test_no_admin_page_breaks",
    "tests/notices/api/test_odd_values.py",
    "tests/notices/inbox/test_accepting.py",
    "tests/notices/portal/test_every_url.py",
)
# These play whole histories. `make test-all` runs them once, on PostgreSQL. They also pass on SQLite when named.
LONG = (
    "tests/scenarios/",
    "tests/notices/cash/test_corrections.py",
    "tests/notices/cash/test_random_histories.py",
    "tests/notices/demo/test_demo.py::test_whenever",
)
# Of the tests that run on SQLite, `make test-all` repeats these on PostgreSQL: the guarantees, whatever has SQL or
# locks of its own, and one visit to every page. Any other runs there when it is named.
BOTH_DATABASES = (
    "tests/contracts/",
    "tests/events/",
    "tests/guarantees/",
    "tests/limits/",
    "tests/operations/",
    "tests/notices/admin/test_no_lost_edits.py",
    "tests/notices/admin/test_pages.py::test_no_admin_page_breaks[analyst]",
    "tests/notices/api/",
    "tests/notices/cash/test_api.py",
    "tests/notices/delivery/test_webhooks.py::test_a",
    "tests/notices/demo/",
    "tests/notices/inbox/test_sources.py",
    "tests/notices/portal/test_every_url.py::test_every_url_as_every_kind_of_visitor[False]",
    "tests/notices/portal/test_finding.py",
    "tests/notices/sources/",
    "tests/notices/verification/",
)

gc.set_threshold(50_000, 20, 20)  # with pandas and WeasyPrint loaded, each full collection takes long

hypothesis_settings.register_profile("seeded", derandomize=True, max_examples=150, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "postgresql: needs row locks or separate workers, so not for the run on SQLite")
    config.addinivalue_line(
        "markers", "system: needs a browser, a server or much time, so it is left out of `make test`"
    )
    config.addinivalue_line("markers", "both_databases: if it uses a database, it is repeated on PostgreSQL")
    config.addinivalue_line("markers", "long: plays a whole history, so it is left to the run on PostgreSQL")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Mark what uses the database, so that the run on PostgreSQL can pick it. Leave out what only that run can do."""
    if not settings.ON_POSTGRESQL:
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("postgresql")])
        items[:] = [item for item in items if not item.get_closest_marker("postgresql")]
    for item in items:
        if item.nodeid.startswith(SYSTEM + THOROUGH):
            item.add_marker(pytest.mark.system)
        if item.nodeid.startswith(BOTH_DATABASES):
            item.add_marker(pytest.mark.both_databases)
        if item.nodeid.startswith(LONG):
            item.add_marker(pytest.mark.long)
        if {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker(pytest.mark.django_db(transaction="transactional_db" in item.fixturenames))


@pytest.hookimpl(wrapper=True, specname="pytest_collection_modifyitems")
def pytest_slow_files_first(items):
    """Otherwise one process is still busy with them long after the others have finished."""
    yield
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW))


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    if not settings.ON_POSTGRESQL:
        yield
        return
    # Autovacuum sees none of a test's uncommitted rows, and would have joins planned for empty tables.
    with servers.postgresql("autovacuum=off") as server:
        settings.DATABASES["default"]["PORT"] = server.port
        yield


@pytest.fixture(autouse=True)
def in_english():
    """A request leaves its language active in the thread."""
    translation.deactivate()


@pytest.fixture(autouse=True)
def unthrottled():
    """On SQLite the API's counts have a file of their own, which no rollback reaches."""
    for file in settings.DATA_DIR.glob("*-throttle"):
        file.unlink()


@pytest.fixture
def committing(transactional_db):
    """For tests that need real commits. Emptying the tables afterwards is what the triggers forbid."""
    purge()
    yield
    triggers.remove()
    cache.clear()  # its table is no model's, so it would keep the counts of failed logins


@pytest.fixture
def desk(db):
    return staged("desk", None, Desk)


@pytest.fixture
def entered(desk):
    """Natixis in Paris, entered on 15 April 2015: 0.20 ordinary and 0.14 special, ex 22 May."""
    return staged("entered", "desk", lambda: desk.enter_case("natixis-paris"), desk)


@pytest.fixture
def announced(desk, entered):
    staged("announced", "entered", lambda: desk.announce(entered), desk, entered)
    return entered


@pytest.fixture
def final(desk, announced):
    """Natixis's final notice, submitted at a cum price of 7.250."""
    return staged("final", "announced", lambda: desk.run_evening(announced), desk, announced)


@pytest.fixture
def published(desk, announced, final):
    return staged("published", "final", lambda: desk.publish(desk.approve(final)), desk, announced, final)


@pytest.fixture
def verlune(desk):
    """A right evening, up to the moment at which its prices are entered."""
    evening = staged("verlune", "desk", lambda: Evening(desk), desk)
    evening.desk = desk
    return evening
