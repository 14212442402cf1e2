"""Where a worker posts its progress for the desk's pages to read.

No table would do, since the work is one transaction, of which nobody sees anything until it ends. On PostgreSQL the
worker writes its progress into its connection's `application_name`, which others see at once and which ends with it.
SQLite serves one machine, where `serve` runs the workers in the process of the pages.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error, connection

from .reporting import Headway, watching

_PAUSE = 0.25  # seconds between two posts within a stage
_in_this_process: dict[str, Headway] = {}


@contextmanager
def posting(work: str) -> Iterator[None]:
    """Post what is reported under the name `work`, such as "import:12". With the stage it must fit in 45 letters."""
    stage, posted_at = "", 0.0

    def post(headway: Headway) -> None:
        nonlocal stage, posted_at
        if connection.vendor != "postgresql":
            _in_this_process[work] = headway
        elif headway.stage != stage or time.monotonic() > posted_at + _PAUSE:
            stage, posted_at = headway.stage, time.monotonic()
            name = f"{work}|{headway.stage}|{headway.done}|{headway.total or ''}"
            _execute("SELECT set_config('application_name', %s, false)", name)

    try:
        with watching(post):
            yield
    finally:
        _in_this_process.pop(work, None)
        if stage:
            with suppress(Error):  # a transaction that has failed takes the name back by itself
                _execute("RESET application_name")


def posted(work: str) -> Headway | None:
    """None unless the work is under way."""
    if connection.vendor != "postgresql":
        return _in_this_process.get(work)
    with connection.cursor() as cursor:
        if connection.in_atomic_block:  # a transaction keeps what it saw first
            cursor.execute("SELECT pg_stat_clear_snapshot()")
        cursor.execute(
            "SELECT application_name FROM pg_stat_activity"
            " WHERE datname = current_database() AND starts_with(application_name, %s)",
            [f"{work}|"],
        )
        for (name,) in cursor.fetchall():
            with suppress(ValueError):  # PostgreSQL cuts a name at 63 letters
                _, stage, done, total = name.split("|")
                return Headway(stage, int(done), int(total) if total else None)
    return None


def _execute(sql: str, *values: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
