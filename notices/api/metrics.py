"""`/metrics`, for Prometheus. Every figure is read from the database, so each web process gives the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Count, Min, QuerySet
from django.db.models.functions import Coalesce, Greatest
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric

from events.models import MarketEvent

from ..background.health import Report, examine
from ..delivery import outbox
from ..models import Mail, Notice, WebhookDelivery
from ..review.next_step import Progress
from ..services import publishing


class Backlog(NamedTuple):
    size: int
    since: datetime | None

    def age(self, now: datetime) -> float:
        return max(0, (now - self.since).total_seconds()) if self.since else 0


@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return HttpResponse("Not found.\n", status=404, content_type="text/plain")
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token.strip(), settings.METRICS_TOKEN):
        challenge = {"WWW-Authenticate": "Bearer"}
        return HttpResponse("Send the metrics' bearer token.\n", "text/plain", status=401, headers=challenge)
    return HttpResponse(generate_latest(Readings(examine(), timezone.now())), CONTENT_TYPE_PLAIN_0_0_4)


@dataclass(frozen=True)
class Readings:
    health: Report
    now: datetime

    def collect(self) -> Iterator[Metric]:
        checks = {name: verdict == "ok" for name, verdict in self.health.checks.items() if verdict != "unknown"}
        yield _by("check", "exdate_healthy", "1 if this part of the health check is ok, else 0.", checks)
        if checks["database"]:
            yield from self._last_seen()
            yield from self._waiting()
            yield from self._failures()

    def _last_seen(self) -> Iterator[Metric]:
        sweep, pdf_worker = (moment.timestamp() if moment else 0 for moment in self.health.last_seen)
        yield GaugeMetricFamily("exdate_last_sweep_timestamp_seconds", "When the last sweep began, or 0.", sweep)
        yield GaugeMetricFamily(
            "exdate_last_pdf_worker_timestamp_seconds", "When a pdf worker was last seen, or 0.", pdf_worker
        )

    def _waiting(self) -> Iterator[Metric]:
        due = _due_work(self.now)
        yield _by("kind", "exdate_due_work", "Work that is due.", {kind: work.size for kind, work in due.items()})
        ages = {kind: work.age(self.now) for kind, work in due.items()}
        yield _by("kind", "exdate_due_work_age_seconds", "How long the oldest has been due, or 0.", ages)
        waiting = _backlog(Notice.objects.filter(state=Notice.State.SUBMITTED, lead=None), "submitted_at")
        yield GaugeMetricFamily("exdate_notices_waiting", "Notices that wait for approval.", waiting.size)
        yield GaugeMetricFamily(
            "exdate_notices_waiting_age_seconds", "How long the oldest has waited, or 0.", waiting.age(self.now)
        )

    def _failures(self) -> Iterator[Metric]:
        failed = {
            channel: deliveries.filter(next_attempt_at__isnull=False).exclude(error="").count()
            for channel, deliveries in (("mail", Mail.objects.all()), ("webhook", WebhookDelivery.objects.all()))
        }
        yield _by("channel", "exdate_failed_deliveries", "Deliveries that have failed and are being retried.", failed)
        failures = MarketEvent.objects.exclude(failures={}).values_list("failures", flat=True)
        yield GaugeMetricFamily(
            "exdate_failing_tasks", "Tasks that have failed and are being retried.", sum(map(len, failures))
        )


def _by(label: str, name: str, meaning: str, values: dict[str, Any]) -> Metric:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family


def _due_work(now: datetime) -> dict[str, Backlog]:
    # A notice's mail is written at the approval, and cannot go before the notice is published.
    sendable = Greatest("next_attempt_at", Coalesce("notice__published_at", "next_attempt_at"))
    return {
        "cum_close": _final_notices_due(now),
        "draft_pdf": _backlog(publishing.lacking_draft_pdf(), Greatest("submitted_at", "revision__created_at")),
        "publish": _backlog(publishing.unpublished(), "approved_at"),
        "mail": _backlog(outbox.due(now), sendable),
    }


def _backlog(records: QuerySet[Any], since: Any) -> Backlog:
    return Backlog(**records.aggregate(size=Count("pk"), since=Min(since)))


def _final_notices_due(now: datetime) -> Backlog:
    submitted = Notice.objects.filter(kind=Notice.Kind.FINAL, state=Notice.State.SUBMITTED).values("market_event")
    closed = MarketEvent.objects.filter(state=MarketEvent.State.OPEN, due_at__lte=now).exclude(pk__in=submitted)
    moments = [due.due_at for due in closed.select_related("event") if Progress(due, now).is_running]
    return Backlog(len(moments), min(moments, default=None))
