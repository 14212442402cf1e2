import os
from typing import Any

from celery import Celery
from celery.signals import worker_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")


def make_app(*, current: bool) -> Celery:
    made = Celery("exdate", set_as_current=current, task_cls="notices.background.upgrade:MigratedTask")
    made.config_from_object("django.conf:settings", namespace="CELERY")
    made.autodiscover_tasks()
    return made


app = make_app(current=True)
# Any other thread, as in a threaded web server, would otherwise get an app that knows nothing of these settings.
app.set_default()


@worker_init.connect
def _on_worker_init(**_: Any) -> None:
    from .broker import survive_lost_connections  # late, to spare other commands the import of Redis

    survive_lost_connections()
