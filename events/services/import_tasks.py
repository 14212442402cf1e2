"""Previewing and importing a file in the background, so that no web request has to stay open for it."""

import json
from dataclasses import asdict, fields
from datetime import date, datetime, timedelta
from functools import partial

from django.db import transaction
from django.db.models import F, Q, QuerySet

from contracts.errors import Refusal
from contracts.files.table import Choices
from contracts.models import Market, SourceFile, Upload, User
from contracts.progress.board import posting
from contracts.services.access import require
from contracts.services.signals import import_queued

from ..imports import KINDS
from ..imports.job import Job, reporting_rows
from ..imports.outcome import Outcome
from ..models import ImportTask
from .imports import GivenFile, import_file, outcome_of_preview, outline
from .source_files import MOST_ATTEMPTS, import_waiting_file

State = ImportTask.State
KEPT_FOR = timedelta(days=1)


class BrokeOff(Refusal):
    """The file has killed its worker, or run out of time, again and again."""


class _Overtaken(Exception):
    """Another worker has ended the task meanwhile."""


def keep_upload(*, name: str, content: bytes, actor: User, now: datetime) -> Upload:
    """Keep a file until it is imported, and clear away those that were left lying."""
    ImportTask.objects.filter(ended_at__lt=now - KEPT_FOR).delete()
    in_use = ImportTask.objects.exclude(upload=None).values("upload")
    Upload.objects.filter(at__lt=now - KEPT_FOR).exclude(pk__in=in_use).only("pk").delete()
    return Upload.objects.create(owner=actor, at=now, name=name, content=content)


def pending_tasks() -> QuerySet[ImportTask]:
    return ImportTask.objects.filter(state=State.PENDING).order_by("pk")


def tasks_on(kept: Upload | SourceFile, owner: User) -> QuerySet[ImportTask]:
    of_the_file = Q(upload=kept) if isinstance(kept, Upload) else Q(source_file=kept)
    return ImportTask.objects.filter(of_the_file, owner=owner).order_by("pk")


def unseen_tasks(owner: User) -> QuerySet[ImportTask]:
    """Those begun at the desk whose outcome the owner has yet to see."""
    return ImportTask.objects.filter(owner=owner, is_seen=False).exclude(address="").defer("outcome").order_by("pk")


@transaction.atomic
def queue_import(
    *,
    kept: Upload | SourceFile,
    file: GivenFile,
    stores: bool,
    confirmed: bool = False,
    previewed: str | None = None,
    address: str = "",
    actor: User,
    now: datetime,
) -> ImportTask:
    """Have a worker preview the file, or import it if it `stores`. This takes the place of its earlier previews."""
    kind = KINDS[file.kind]
    require(actor, kind.permission, f"import {kind.label.lower()}")
    forget_previews(kept=kept, actor=actor)
    task = ImportTask.objects.create(
        owner=actor,
        at=now,
        name=kept.name,
        upload=kept if isinstance(kept, Upload) else None,
        source_file=kept if isinstance(kept, SourceFile) else None,
        reading=reading_of(file),
        address=address,
        stores=stores,
        confirmed=confirmed,
        previewed=previewed and "".join(filter(str.isprintable, previewed)),
    )
    import_queued.send(None, task_id=task.pk)
    return task


def forget_previews(*, kept: Upload | SourceFile, actor: User) -> None:
    tasks_on(kept, actor).filter(stores=False).delete()


def reading_of(file: GivenFile) -> str:
    """All that is said about the file, without its content."""
    said = {field.name: getattr(file, field.name) for field in fields(file) if field.name != "content"}
    said["choices"] = {name: value for name, value in asdict(file.choices).items() if name != "saved"}
    said |= {"day": file.day and file.day.isoformat(), "market": file.market and file.market.pk}
    return json.dumps(said)


def _file_of(task: ImportTask) -> GivenFile:
    kept, said = task.upload or task.source_file, json.loads(task.reading)
    if kept is None or not kept.content:
        raise Refusal("The file is no longer kept. It may have been imported meanwhile.")
    market = Market.objects.filter(pk=said["market"]).first()
    if said["market"] and market is None:
        raise Refusal("The market that was given with the file has been removed.")
    said |= {"day": said["day"] and date.fromisoformat(said["day"]), "market": market}
    return GivenFile(**said | {"choices": Choices(**said["choices"]), "content": bytes(kept.content)})


def run_import_task(*, task_id: int, now: datetime) -> None:
    """Safe to repeat: an import is stored in the very transaction that ends its task."""
    # Counted beforehand, so that a file which kills its worker is not tried for ever.
    pending_tasks().filter(pk=task_id).update(attempts=F("attempts") + 1)
    task = pending_tasks().filter(pk=task_id).select_related("owner").first()
    if task is None:
        return
    sha256 = ""
    try:
        file = _file_of(task)
        sha256 = file.sha256
        if task.attempts > MOST_ATTEMPTS:
            raise BrokeOff(
                f"The work on this file broke off {MOST_ATTEMPTS} times. Try it in smaller parts. "
                "The operator finds the cause in the worker's log."
            )
        with posting(task.work):
            if task.stores:
                _import(task, file, now)
            else:
                _end(task, outcome_of_preview(file=file, actor=task.owner, now=now, progress=reporting_rows()), now)
    except Refusal as refusal:
        _end(task, Outcome.of_refusal(refusal, sha256), now)
    except _Overtaken:
        return


def _import(task: ImportTask, file: GivenFile, now: datetime) -> None:
    def end(job: Job) -> None:
        if not _end(task, Outcome.of_job(job, file.sha256, outline(job)), now):
            raise _Overtaken

    run = partial(import_waiting_file, waiting=task.source_file) if task.source_file else import_file
    run(
        file=file,
        confirmed=task.confirmed,
        previewed=task.previewed,
        then=end,
        actor=task.owner,
        now=now,
        progress=reporting_rows(),
    )


@transaction.atomic
def _end(task: ImportTask, outcome: Outcome, now: datetime) -> bool:
    """False if the task has ended already."""
    state = State.REFUSED if outcome.refusal or outcome.problems else State.DONE
    if not pending_tasks().filter(pk=task.pk).update(state=state, ended_at=now, outcome=outcome.packed()):
        return False
    # At the desk, the owner may yet import the file or read it another way.
    if task.upload_id and (not task.address or (task.stores and state == State.DONE)):
        Upload.objects.filter(pk=task.upload_id).only("pk").delete()
    return True
