"""A worker with new code does nothing on an old schema. The sweep finds the work again after `migrate`."""

import logging
from typing import Any

from celery.contrib.django.task import DjangoTask
from celery.exceptions import Ignore
from celery.signals import worker_ready
from django.db import close_old_connections, connection

from contracts.db.schema import NotMigrated, needs_migrate

logger = logging.getLogger(__name__)


class MigratedTask(DjangoTask):
    def before_start(self, task_id: str, args: Any, kwargs: Any) -> None:
        self._close_old_connections()
        if needs_migrate():
            logger.error("%s was not run. %s", self.name, NotMigrated())
            raise Ignore

    def on_failure(self, *details: Any) -> None:
        if not self.request.is_eager:
            connection.close()  # and with it any lock that the task still holds

    def after_return(self, *details: Any) -> None:
        self._close_old_connections()

    def _close_old_connections(self) -> None:
        """As Django does around a request."""
        if not self.request.is_eager:
            close_old_connections()


@worker_ready.connect
def _on_worker_ready(**_: Any) -> None:
    if needs_migrate():
        logger.error("This worker runs no task for now. %s", NotMigrated())
    connection.close()  # a process that is forked later must not share it
