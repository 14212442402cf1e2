"""What a monitor asks: do the database and the broker answer, is due work looked for, and can PDFs be made?"""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from datetime import datetime
from typing import Any, NamedTuple

from celery import current_app
from django.conf import settings
from django.db import connection, transaction
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from contracts.db.schema import NotMigrated, check_schema

from .heartbeat import LastSeen, last_seen
from .heartbeat import note_sweep as note_sweep

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 3


class Report(NamedTuple):
    checks: dict[str, str]
    last_seen: LastSeen
    at: datetime


@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Open to anyone, so it answers in fixed words. The reason for a failure goes to the log."""
    checks, seen, now = examine()
    is_well = set(checks.values()) == {"ok"}
    ages = {"sweep_age_seconds": _age(seen.sweep, now), "pdf_worker_age_seconds": _age(seen.pdf_worker, now)}
    return JsonResponse({"status": "ok" if is_well else "failing", **checks, **ages}, status=200 if is_well else 503)


def examine() -> Report:
    database, broker = _started(_read_last_seen), _started(_reach_broker)
    wait([database, broker], timeout=PATIENCE_SECONDS)
    checks, now = {"database": _verdict("database", database), "broker": _verdict("broker", broker)}, timezone.now()
    if checks["database"] != "ok":
        return Report({**checks, "sweep": "unknown", "pdf_worker": "unknown"}, LastSeen(), now)
    seen = database.result()
    sweep, pdf_worker = _verdict_on_age(seen.sweep, now), _verdict_on_age(seen.pdf_worker, now)
    if sweep != "ok" and pdf_worker != "ok":
        pdf_worker = "unknown"  # an idle worker is heard from only when the sweep asks
    return Report({**checks, "sweep": sweep, "pdf_worker": pdf_worker}, seen, now)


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


def _age(last: datetime | None, now: datetime) -> int | None:
    return max(0, int((now - last).total_seconds())) if last else None  # another machine's clock may be ahead


def _verdict_on_age(last: datetime | None, now: datetime) -> str:
    if (age := _age(last, now)) is None:
        return "never"
    # At least two minutes, because a sweep may have to queue behind long calculations.
    return "late" if age > max(120, 4 * settings.SWEEP_SECONDS) else "ok"


def _read_last_seen() -> LastSeen:
    try:
        if connection.vendor != "postgresql":
            check_schema()
            return last_seen()
        # The connection is this thread's own. Without these limits, abandoned probes would pile up.
        options = {**connection.settings_dict["OPTIONS"], "connect_timeout": PATIENCE_SECONDS}
        connection.settings_dict = {**connection.settings_dict, "OPTIONS": options}
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SELECT set_config('statement_timeout', %s, true)", [f"{PATIENCE_SECONDS}s"])
            check_schema()
            return last_seen()
    finally:
        connection.close()


def _reach_broker() -> None:
    limits = {"socket_timeout": PATIENCE_SECONDS, "socket_connect_timeout": PATIENCE_SECONDS}
    with current_app.connection_for_write(settings.CELERY_BROKER_URL, transport_options=limits) as broker:
        broker.ensure_connection(max_retries=0)
