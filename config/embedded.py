"""A Celery worker and its schedule as threads of the web process, for a single machine without Redis."""

import threading

from celery.beat import EmbeddedService

from .celery import app


def start_background_work() -> None:
    """The threads end with the process. Whatever they leave unfinished, the first sweep finds."""
    app.set_default()
    worker = app.WorkController(
        pool_cls="solo",
        concurrency=1,
        # The in-memory broker stalls for seconds whenever a prefetch limit is reached.
        prefetch_multiplier=0,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    threading.Thread(target=worker.start, name="Worker", daemon=True).start()
    EmbeddedService(app, thread=True, scheduler_cls="celery.beat:Scheduler").start()
    app.send_task("notices.tasks.sweep")
