"""What a monitor asks: do the database and the broker answer, and is due work still being looked for?"""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from datetime import datetime
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.cache import cache
from django.db import connection, transaction
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from contracts.db.schema import NotMigrated, check_schema

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 3
_LAST_SWEEP = "last-sweep"


def note_sweep(now: datetime) -> None:
    """The cache is a table of the database, so every machine sees this."""
    cache.set(_LAST_SWEEP, now, timeout=None)


@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Open to anyone, so it answers in fixed words. The reason for a failure goes to the log."""
    database, broker = _started(_last_sweep), _started(_reach_broker)
    wait([database, broker], timeout=PATIENCE_SECONDS)
    checks = {"database": _verdict("database", database), "broker": _verdict("broker", broker), "sweep": "unknown"}
    age = None
    if checks["database"] == "ok":
        checks["sweep"], age = _sweep_verdict(database.result(), timezone.now())
    is_well = set(checks.values()) == {"ok"}
    body = {"status": "ok" if is_well else "failing", **checks, "sweep_age_seconds": age}
    return JsonResponse(body, status=200 if is_well else 503)


def _started(probe: Callable[[], Any]) -> Future[Any]:
    """In a thread, because a frozen server or a name lookup can outlast any driver's own timeouts."""
    outcome: Future[Any] = Future()

    def run() -> None:
        try:
            outcome.set_result(probe())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="Health", daemon=True).start()
    return outcome


def _verdict(name: str, outcome: Future[Any]) -> str:
    problem = outcome.exception() if outcome.done() else f"no answer in {PATIENCE_SECONDS} seconds"
    if problem is None:
        return "ok"
    logger.warning("The %s fails the health check: %s", name, problem)
    return "needs migrate" if isinstance(problem, NotMigrated) else "unavailable"


def _sweep_verdict(last: datetime | None, now: datetime) -> tuple[str, int | None]:
    if last is None:
        return "never", None
    age = max(0, int((now - last).total_seconds()))  # another machine's clock may be ahead
    # At least two minutes, because a sweep may have to queue behind long calculations.
    return "late" if age > max(120, 4 * settings.SWEEP_SECONDS) else "ok", age


def _last_sweep() -> datetime | None:
    try:
        if connection.vendor != "postgresql":
            check_schema()
            return cache.get(_LAST_SWEEP)
        # The connection is this thread's own. Without these limits, abandoned probes would pile up.
        options = {**connection.settings_dict["OPTIONS"], "connect_timeout": PATIENCE_SECONDS}
        connection.settings_dict = {**connection.settings_dict, "OPTIONS": options}
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SELECT set_config('statement_timeout', %s, true)", [f"{PATIENCE_SECONDS}s"])
            check_schema()
            return cache.get(_LAST_SWEEP)
    finally:
        connection.close()


def _reach_broker() -> None:
    limits = {"socket_timeout": PATIENCE_SECONDS, "socket_connect_timeout": PATIENCE_SECONDS}
    with current_app.connection_for_write(settings.CELERY_BROKER_URL, transport_options=limits) as broker:
        broker.ensure_connection(max_retries=0)
