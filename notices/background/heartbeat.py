"""When the sweep and a worker of the `pdf` queue were last seen. The cache is a table, so every machine sees it."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.core.cache import cache
from django.db import Error, connection
from django.utils import timezone

logger = logging.getLogger(__name__)
_SWEEP, _PDF_WORKER = "last-sweep", "last-pdf-worker"


class LastSeen(NamedTuple):
    sweep: datetime | None = None
    pdf_worker: datetime | None = None


def last_seen() -> LastSeen:
    stored = cache.get_many([_SWEEP, _PDF_WORKER])
    return LastSeen(stored.get(_SWEEP), stored.get(_PDF_WORKER))


def note_sweep(now: datetime) -> None:
    cache.set(_SWEEP, now, timeout=None)


def note_pdf_worker(now: datetime) -> None:
    try:
        cache.set(_PDF_WORKER, now, timeout=None)
    except Error as error:  # no reason to give up a PDF
        logger.warning("The pdf worker's heartbeat could not be recorded: %s", error)


@contextmanager
def pdf_worker_busy() -> Iterator[None]:
    """A busy worker cannot answer the sweep, so a thread does it meanwhile. It dies with the worker."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(settings.SWEEP_SECONDS):
            note_pdf_worker(timezone.now())
            connection.close()  # this thread's own

    note_pdf_worker(timezone.now())
    threading.Thread(target=beat, name="Heartbeat", daemon=True).start()
    try:
        yield
    finally:
        done.set()
