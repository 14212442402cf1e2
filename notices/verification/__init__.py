"""Checking a live database against itself. Nothing here writes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import connection, transaction

from contracts.db import triggers
from contracts.models import Series

from ..models import Notice
from .announcements import altered_announcements
from .attachments import altered_attachments
from .cash import wrong_cash
from .confirmations import false_confirmations
from .digest import Digest, PublishedRecord
from .figures import wrong_figures
from .history import breaks_in_history
from .notices import altered_notices, gaps_in_numbers
from .second_factors import unreadable_second_factors
from .sources import faults_of_sources
from .webhooks import altered_webhooks


@dataclass(frozen=True)
class Report:
    findings: list[str]
    notices: int
    series: int
    digest: Digest


def verify(kept: Sequence[Digest] = ()) -> Report:
    """The digest is of the very state that was checked."""
    with _one_moment():
        record = PublishedRecord(kept)
        found = [*record.departures(), *_findings()]
        return Report(found, Notice.objects.issued().count(), Series.objects.count(), record.digest)


def findings() -> list[str]:
    """What is off, a sentence each."""
    with _one_moment():
        return _findings()


def _findings() -> list[str]:
    return [
        *wrong_figures(),
        *altered_notices(),
        *altered_attachments(),
        *altered_announcements(),
        *gaps_in_numbers(),
        *breaks_in_history(),
        *wrong_cash(),
        *false_confirmations(),
        *faults_of_sources(),
        *unreadable_second_factors(),
        *altered_webhooks(),
        *(f"The trigger {name} {fault}. Run `migrate` to put it back." for name, fault in triggers.faults().items()),
    ]


@contextmanager
def _one_moment() -> Iterator[None]:
    """Read one snapshot and take no lock, so that an approval meanwhile neither waits nor looks half done."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
