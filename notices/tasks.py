"""The Celery tasks. Each reads what to do from the database, so any of them may be lost or run twice."""

import logging
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from celery import shared_task
from celery.exceptions import TimeLimitExceeded, WorkerLostError
from celery.signals import task_failure
from django.conf import settings
from django.db import Error, connection
from django.db.models import QuerySet
from django.utils import timezone

from config.logs import about
from config.mail import FINAL_DOT_SECONDS
from contracts.models import Contract
from events.models import Instruction, MarketEvent
from events.services.import_tasks import pending_tasks, run_import_task
from events.services.instructions import retire_if_spent, running_off

from .background import dispatch, heartbeat
from .background.advisory_locks import LockedJob, advisory_lock, wait_for_job
from .delivery import outbox, source_alerts
from .delivery.webhooks import callers, news, sending
from .models import Mail, Notice
from .services import cum_close, publishing, sources

logger = logging.getLogger(__name__)
# The tasks' names in messages to the desk.
CUM_CLOSE, DRAFT_PDF, PUBLISH, RETIRE = "cum close", "draft PDF", "publish", "retire"
_NAMES = {"advance": CUM_CLOSE, "render_draft": DRAFT_PDF, "publish": PUBLISH, "retire": RETIRE}
MAIL_SECONDS = max(settings.TASK_SECONDS, FINAL_DOT_SECONDS + 120)
MAIL_TURN_SECONDS = 2
# A draft that is being rendered is worth waiting for this long, as publishing then only fills in its blanks.
DRAFT_SECONDS = 3
_RENDERINGS = {DRAFT_PDF: publishing.lacking_draft_pdf, PUBLISH: publishing.unpublished}


@shared_task
def sweep(company_ids: list[int] | None = None) -> None:
    """Queue all due work, or after a change only that on these companies."""
    now = timezone.now()
    if company_ids is None:
        # The next sweep may come before these are done. Its messages then take their place.
        dispatch.enqueue_on_commit("pdf_heartbeat", expires=settings.SWEEP_SECONDS)
        for task, key in _due_renderings():
            dispatch.enqueue_on_commit(task, key, expires=settings.SWEEP_SECONDS)
        outbox.send_soon(outbox.due(now))
        news.call_soon(set(sending.due(now).values_list("webhook_id", flat=True)))
        sources.queue_looks(now)
        for key in _keys(pending_tasks()):
            dispatch.enqueue_on_commit("run_import", key, expires=settings.SWEEP_SECONDS)
    for key in _keys(cum_close.needing_a_look(now, company_ids)):
        dispatch.enqueue_on_commit("advance", key)
    for key in _keys(running_off() if company_ids is None else running_off().filter(company_id__in=company_ids)):
        dispatch.enqueue_on_commit("retire", key)
    if company_ids is None:
        heartbeat.note_sweep(now)


def _keys(records: QuerySet[Any]) -> list[int]:
    return list(records.values_list("pk", flat=True))


def _due_renderings() -> list[tuple[str, int]]:
    """The PDFs to render. Those that have failed come last, so that one which times out cannot block the others."""
    due = [
        (name in failures, task, key)
        for task, name in (("publish", PUBLISH), ("render_draft", DRAFT_PDF))
        for key, failures in _RENDERINGS[name]().values_list("pk", "market_event__failures")
    ]
    return [(task, key) for _, task, key in sorted(due, key=lambda row: row[0])]


@shared_task
def advance(market_event_id: int) -> None:
    for market_event in MarketEvent.objects.filter(pk=market_event_id):
        with advisory_lock(LockedJob.CUM_CLOSE, market_event.pk) as is_ours:
            if is_ours:
                with _reporting(CUM_CLOSE, market_event):
                    cum_close.advance(market_event=market_event, now=timezone.now())
                    _forget_overtaken_failures(market_event)


@shared_task
def pdf_heartbeat() -> None:
    """It goes by the `pdf` queue, and so shows the health check that the queue has a worker."""
    heartbeat.note_pdf_worker(timezone.now())


@shared_task
def render_draft(notice_id: int) -> None:
    for notice in publishing.lacking_draft_pdf().filter(pk=notice_id):
        with advisory_lock(LockedJob.DRAFT_PDF, notice.current.pk) as is_ours:
            if is_ours:
                with _reporting(DRAFT_PDF, notice.market_event, notice), heartbeat.pdf_worker_busy():
                    publishing.render_draft(notice=notice, now=timezone.now())


@shared_task
def publish(notice_id: int) -> None:
    for notice in publishing.unpublished().filter(pk=notice_id):
        with advisory_lock(LockedJob.PUBLISH, notice.market_event_id) as is_ours:
            if is_ours:
                with _reporting(PUBLISH, notice.market_event, notice), heartbeat.pdf_worker_busy():
                    publishing.publish_notice(notice=notice, now=timezone.now(), wait_for_draft=_wait_for_draft)


def _wait_for_draft(notice: Notice) -> None:
    wait_for_job(LockedJob.DRAFT_PDF, notice.current.pk, DRAFT_SECONDS)


@shared_task
def retire(contract_id: int) -> None:
    for contract in running_off().filter(pk=contract_id):
        # Without such an event there is nothing to retire it under.
        if market_event := _ended_by(contract):
            with about(contract=contract.code), _reporting(_retiring(contract), market_event):
                retire_if_spent(contract=contract, now=timezone.now())


def _ended_by(contract: Contract) -> MarketEvent | None:
    """The event that stopped the contract's new expiries. The desk sees a failure to retire it there."""
    origin = contract.instructions.standing().filter(kind=Instruction.Kind.NO_NEW_EXPIRIES).first()
    return origin.market_event if origin else None


def _retiring(contract: Contract) -> str:
    """One event can end several contracts, and the success of one must not hide the failure of another."""
    return f"{RETIRE} {contract.code}"


@shared_task
def run_import(task_id: int) -> None:
    """If it breaks off, the task stays pending, and the sweep has it tried again."""
    with advisory_lock(LockedJob.IMPORT, task_id) as is_ours:
        if is_ours:
            with about(import_task=task_id):
                run_import_task(task_id=task_id, now=timezone.now())


@shared_task
def fetch(source_id: int) -> None:
    sources.look_at(source_id=source_id, now=timezone.now())


@shared_task
def watch_sources() -> None:
    source_alerts.raise_source_alarms(timezone.now())


@shared_task(soft_time_limit=MAIL_SECONDS, time_limit=MAIL_SECONDS + 30)
def send_mail(mail_id: int) -> None:
    """Send that message, and then others that are due.

    One worker sends at a time, so a slow server takes up no second one. After its turn it queues what is left, so a
    calculation never waits behind a long mailing.
    """
    with advisory_lock(LockedJob.MAIL, 0) as is_ours:
        if not is_ours:
            return
        deadline, tried = time.monotonic() + MAIL_TURN_SECONDS, [mail_id]
        _try_to_send(mail_id)
        while time.monotonic() < deadline and (key := _waiting_mail(tried).values_list("pk", flat=True).first()):
            tried.append(key)
            _try_to_send(key)
    outbox.send_soon(_waiting_mail(tried))


def _waiting_mail(tried: list[int]) -> QuerySet[Mail]:
    return outbox.longest_due(timezone.now()).exclude(pk__in=tried)


def _try_to_send(mail_id: int) -> None:
    for message in outbox.due(timezone.now()).filter(pk=mail_id):
        with _about_mail(message), about(mail=mail_id):
            try:
                outbox.send(mail_id=mail_id, now=timezone.now())
            except Exception:
                logger.exception("mail failed")


@shared_task
def call_webhook(webhook_id: int) -> None:
    callers.call(webhook_id)


@task_failure.connect
def _on_death(*, sender: Any, exception: BaseException, args: Any, **_: Any) -> None:
    """Runs in the worker's main process, which must not wait for the database."""
    task = sender.name.removeprefix("notices.tasks.")
    if isinstance(exception, WorkerLostError | TimeLimitExceeded) and task in _NAMES:
        cause = "ran out of time" if isinstance(exception, TimeLimitExceeded) else "died, perhaps for lack of memory"
        dispatch.send("report_death", task, args[0], f"{type(exception).__name__}: Its process {cause}.")


@shared_task
def report_death(task: str, key: int, error: str) -> None:
    """Tell the desk of a task that was in no state to do so itself."""
    name, notice = _NAMES[task], None
    if name == RETIRE:
        contract = Contract.objects.get(pk=key)
        name, market_event = _retiring(contract), _ended_by(contract)
    elif name == CUM_CLOSE:
        market_event = MarketEvent.objects.filter(pk=key).first()
    else:
        notice = Notice.objects.filter(pk=key).first()
        market_event = notice.market_event if notice else None
    if market_event:
        with _about(market_event, notice):
            logger.error("%s failed: %s", name, error)
            _note(name, market_event, error)


def _about(market_event: MarketEvent, notice: Notice | None) -> AbstractContextManager[None]:
    """Without a notice, the event's latest one on that market."""
    key, number = (notice.pk, notice.number) if notice else (None, None)
    if notice is None:
        key, number = market_event.notices.order_by("pk").values_list("pk", "number").last() or (None, None)
    return about(event=market_event.event_id, market=market_event.market.code, notice=key, number=number)


def _about_mail(message: Mail) -> AbstractContextManager[None]:
    """A message's key begins with its kind and the id of what it is about."""
    kind, key, *_ = [*message.key.split(":"), ""]
    notices = Notice.objects.select_related("market_event__market")
    if kind in ("notice", "approval") and (notice := notices.filter(pk=key).first()):
        return _about(notice.market_event, notice)
    if kind == "alarm" and (market_event := MarketEvent.objects.filter(pk=key).first()):
        return _about(market_event, None)
    return about()


@contextmanager
def _reporting(task: str, market_event: MarketEvent, notice: Notice | None = None) -> Iterator[None]:
    started = time.monotonic()
    with _about(market_event, notice):
        logger.debug("%s started", task)
        try:
            yield
        except Exception as raised:
            logger.exception("%s failed", task)
            _note(task, market_event, f"{type(raised).__name__}: {raised}"[:500])
            return
    with _about(market_event, notice):  # the cum close may have drafted a notice
        logger.info("%s done in %.2f s", task, time.monotonic() - started)
        if task in market_event.failures:
            _note(task, market_event, None)


def _note(task: str, market_event: MarketEvent, error: str | None) -> None:
    if error and not connection.in_atomic_block:
        connection.close()  # the failure may have left it in the middle of a query
    try:
        cum_close.note_outcome(market_event=market_event, task=task, error=error, now=timezone.now())
    except Error as raised:
        logger.warning("The outcome of %s could not be recorded: %s", task, raised)


def _forget_overtaken_failures(market_event: MarketEvent) -> None:
    """A task that is no longer due will never run again to clear its own failure."""
    for task, due in _RENDERINGS.items():
        if task in market_event.failures and not due().filter(market_event=market_event).exists():
            _note(task, market_event, None)
    if failed := {task for task in market_event.failures if task.startswith(f"{RETIRE} ")}:
        contracts = running_off().filter(instructions__market_event=market_event).distinct()
        for task in failed - {_retiring(contract) for contract in contracts if _ended_by(contract) == market_event}:
            _note(task, market_event, None)
