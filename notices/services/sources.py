"""The sweep's work on sources."""

import logging
from datetime import datetime, timedelta

from django.conf import settings

from config.logs import about
from contracts.models import Source
from events.imports.sources.status import all_sources
from events.services.fetching import fetch_files, note_problem
from events.services.source_files import take_in_files

from ..background import dispatch
from ..background.advisory_locks import LockedJob, advisory_lock

# A dead server costs each look a timeout, for which the other sources must wait.
PAUSE_WHEN_FAILING = timedelta(minutes=1)
logger = logging.getLogger(__name__)


def queue_looks(now: datetime) -> None:
    """Queue a fetch for each source. Fetches expire at the next sweep, so the order matters.

    The source that has waited longest comes first, and failing ones come last.
    """
    active = Source.objects.filter(is_active=True).order_by("state__looked_at")
    rows = list(active.values_list("pk", "host", "state__failing_since", "state__looked_at"))
    for key, host, failing_since, looked_at in sorted(rows, key=lambda row: row[2] is not None):
        if not (host and failing_since and looked_at and now - looked_at < PAUSE_WHEN_FAILING):
            dispatch.enqueue_on_commit("fetch", key, expires=settings.SWEEP_SECONDS)
    if rows:
        dispatch.enqueue_on_commit("watch_sources", expires=settings.SWEEP_SECONDS)


def look_at(*, source_id: int, now: datetime) -> None:
    for source in all_sources().filter(pk=source_id):
        with advisory_lock(LockedJob.FETCH, source.pk) as is_ours, about(source=source.pk):
            if not is_ours:
                return
            try:
                fetch_files(source=source, now=now)
            except Exception as raised:
                logger.exception("fetch failed")
                note_problem(source=source, problem=f"Fetching failed with {type(raised).__name__}.", now=now)
            take_in_files(source=source, now=now)
