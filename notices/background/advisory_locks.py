"""Locks that keep a second worker off a job that is under way. They only save work: every job may run twice."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

from django.db import Error, connection


class LockedJob(IntEnum):
    CUM_CLOSE = 1
    DRAFT_PDF = 2
    PUBLISH = 3
    FETCH = 4
    MAIL = 5
    IMPORT = 6


@contextmanager
def advisory_lock(job: LockedJob, key: int) -> Iterator[bool]:
    """Yields whether this worker got the lock. PostgreSQL frees it when a killed worker's connection ends.

    SQLite has no such locks, and serves one machine with one worker for each queue.
    """
    if connection.vendor != "postgresql":
        yield True
        return
    number = job << 56 | key
    is_ours = _call("pg_try_advisory_lock", number)
    try:
        yield is_ours
    finally:
        try:
            if is_ours:
                _call("pg_advisory_unlock", number)
        except Error:
            connection.close()


def wait_for_job(job: LockedJob, key: int, seconds: float) -> None:
    """Until no worker is on it, or for that long at most."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with advisory_lock(job, key) as is_free:
            if is_free:
                return
        time.sleep(0.02)


def _call(function: str, number: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [number])
        return bool(cursor.fetchone()[0])
