"""Asking the workers to do something now. A lost message does no harm: the sweep finds the same work."""

import logging
import time
from typing import Any

from celery import current_app
from django.db import transaction
from kombu.exceptions import OperationalError
from redis import RedisError

logger = logging.getLogger(__name__)
_quiet_until = 0.0


def enqueue_on_commit(task: str, *args: Any, expires: int | None = None) -> None:
    """Send one of `notices.tasks` once the current transaction has committed. It `expires` after so many seconds."""
    transaction.on_commit(lambda: send(task, *args, expires=expires), robust=True)


def send(task: str, *args: Any, expires: int | None = None) -> None:
    global _quiet_until
    started = time.monotonic()
    if started < _quiet_until:
        return
    try:
        current_app.send_task(f"notices.tasks.{task}", args, retry=False, expires=expires)
    except (OperationalError, RedisError) as error:
        # An import may have hundreds of messages to send, and must not sit out a timeout for each.
        failed = time.monotonic()
        _quiet_until = failed + 3 * (failed - started)
        logger.warning("Could not queue %s%s, so it is left to the sweep: %s", task, args, error)


def on_inputs_changed(*, company_ids: list[int] | None, **_: Any) -> None:
    enqueue_on_commit("sweep", company_ids)


def on_import_queued(*, task_id: int, **_: Any) -> None:
    enqueue_on_commit("run_import", task_id)
