"""Asking the workers to do something now. A lost message does no harm: the sweep finds the same work."""

import logging
from typing import Any

from celery import current_app
from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def soon(task: str, *args: Any) -> None:
    """Send one of `notices.tasks` once the current transaction has committed."""

    def send() -> None:
        try:
            current_app.send_task(f"notices.tasks.{task}", args, retry=False)
        except OperationalError as error:
            logger.warning("Could not queue %s%s, so it is left to the sweep: %s", task, args, error)

    transaction.on_commit(send, robust=True)


def on_inputs_changed(*, company_ids: list[int] | None, **_: Any) -> None:
    soon("sweep", company_ids)
