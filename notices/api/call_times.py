"""When each caller's latest requests came, kept where every process of the site sees them."""

import sqlite3
import zlib
from array import array
from collections.abc import Iterator, MutableSequence
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.cache import cache
from django.db import connection, transaction

Times = MutableSequence[float]
# Locks that are named by two numbers are apart from those of the background jobs, which are named by one.
_LOCK_CLASS = 1


def held_call_times(caller: str, seconds: int) -> AbstractContextManager[Times]:
    """No other request of the caller gets the times until the block ends. Changes are kept for at least `seconds`."""
    return _in_own_file(caller) if connection.vendor == "sqlite" else _in_the_cache(caller, seconds)


def own_file() -> Path:
    main = connection.settings_dict["NAME"]
    if connection.is_in_memory_db():  # type: ignore[attr-defined]
        main = settings.DATA_DIR / "exdate"
    return Path(f"{main}-throttle")


@contextmanager
def _in_own_file(caller: str) -> Iterator[Times]:
    """SQLite has one write lock for a whole database, which a long import holds. So the times have their own."""
    with closing(sqlite3.connect(own_file(), timeout=60, isolation_level=None)) as store:
        store.execute("BEGIN IMMEDIATE")
        store.execute("CREATE TABLE IF NOT EXISTS calls (caller TEXT PRIMARY KEY, times BLOB NOT NULL)")
        row = store.execute("SELECT times FROM calls WHERE caller = ?", [caller]).fetchone()
        times = array("d", row[0] if row else b"")
        yield times
        store.execute("REPLACE INTO calls VALUES (?, ?)", [caller, times.tobytes()])
        store.execute("COMMIT")


@contextmanager
def _in_the_cache(caller: str, seconds: int) -> Iterator[Times]:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_LOCK_CLASS, zlib.crc32(caller.encode()) >> 1])
        times = array("d", cache.get(f"calls:{caller}", b""))
        yield times
        cache.set(f"calls:{caller}", times.tobytes(), seconds + 1)  # the cache rounds an expiry down to the second
