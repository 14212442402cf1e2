"""What becomes of a fetched file: it is imported under its source's name, or waits for an analyst."""

import logging
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.db.models import F

from contracts.errors import InvalidRecord, Refusal
from contracts.files.archives import Packed, files_in
from contracts.files.errors import BadRows, NoDay
from contracts.files.limits import TOO_LARGE
from contracts.models import Source, SourceFile, User
from contracts.services import audit
from contracts.services.access import require

from ..imports.job import Job, ReportProgress
from ..imports.saved_mappings import MappingUnconfirmed
from ..imports.sources.days import DATED_KINDS, day_in_the_name, day_written, last_day
from ..imports.sources.doubts import reasons_to_wait
from ..imports.sources.status import unconfirmed_changes
from .imports import GivenFile, import_file
from .inbox import receive_announcement
from .sources import SourceAtRest, acting_as, is_running

State = SourceFile.State
MOST_ATTEMPTS = 3
LONGEST_REASON = 2000
logger = logging.getLogger(__name__)


class Settled(Refusal):
    """The file no longer waits."""


class Doubted(Refusal):
    """The file could be imported, but a person must look at it first."""


def take_in_files(*, source: Source, now: datetime) -> None:
    """Deal with the files that have been fetched, in the order of their fetching."""
    if not is_running(source):
        return
    fetched = source.files.filter(state=State.FETCHED)
    for file in fetched.select_related("mapping").defer("content").order_by("pk"):
        if file.mapping and unconfirmed_changes(file.mapping):
            continue
        # Counted beforehand, so that a file which kills its worker is not tried for ever.
        fetched.filter(pk=file.pk).update(attempts=F("attempts") + 1)
        try:
            _take_in(source, file.pk, now)
        except SourceAtRest:
            fetched.filter(pk=file.pk).update(attempts=0)
            return
        except Exception:
            logger.exception("Could not take in the fetched file %s", file.pk)
            return  # a later file may replace this one, so it must not overtake it


@transaction.atomic
def import_waiting_file(
    *,
    waiting: SourceFile,
    file: GivenFile,
    confirmed: bool,
    previewed: str | None,
    then: Callable[[Job], None] | None = None,
    actor: User,
    now: datetime,
    progress: ReportProgress | None = None,
) -> Job:
    """`file` is the waiting one, with what the analyst has said about it. The import is the analyst's."""
    waiting = _still_waiting(waiting, actor)
    assert file.sha256 == waiting.sha256
    if file.kind != waiting.kind:
        raise Refusal(f"This source's files hold {waiting.kind}. To read it as another kind, download and upload it.")
    job = import_file(
        file=file, confirmed=confirmed, previewed=previewed, then=then, actor=actor, now=now, progress=progress
    )
    _note_reading(waiting, job)
    waiting.is_dated_by_name = False
    waiting.record = job.record
    _settle(waiting, State.IMPORTED, job.summary, actor, now)
    return job


@transaction.atomic
def dismiss_file(*, waiting: SourceFile, reason: str, actor: User, now: datetime) -> None:
    waiting = _still_waiting(waiting, actor)
    if not (reason := " ".join(filter(str.isprintable, reason.split()))):
        raise InvalidRecord({"reason": ["Say why the file is dismissed."]})
    _settle(waiting, State.DISMISSED, reason, actor, now)


def as_given(file: SourceFile) -> GivenFile:
    source = file.source
    return GivenFile(file.kind, file.name, bytes(file.content), market=source.market, skip_unknown=source.skip_unknown)


def _still_waiting(file: SourceFile, actor: User) -> SourceFile:
    require(actor, "contracts.add_import", "import or dismiss files")
    file = SourceFile.objects.select_for_update(no_key=True).get(pk=file.pk)
    if file.state != State.WAITING:
        raise Settled(f"{file} does not wait for an analyst. Its state is “{file.get_state_display()}”.")
    return file


@transaction.atomic
def _take_in(source: Source, key: int, now: datetime) -> None:
    actor = acting_as(source)
    file = source.files.select_for_update(no_key=True).filter(pk=key, state=State.FETCHED).first()
    if file is None:
        return
    if original := _repeated(file):
        file.content = b""
        _settle(file, State.REPEAT, f"It has the same content as {original}, so it changes nothing.", actor, now)
        return
    try:
        _refuse_what_cannot_be_tried(file)
        with transaction.atomic():
            outcome = (_announce if file.kind == Source.ANNOUNCEMENTS else _import)(file, actor, now)
    except MappingUnconfirmed as refusal:
        file.mapping, file.attempts = refusal.mapping, 0
        _settle(file, State.FETCHED, str(refusal), actor, now)
    except Refusal as refusal:
        _settle(file, State.WAITING, _why(refusal), actor, now)
    else:
        file.content = b""
        _settle(file, State.IMPORTED, outcome, actor, now)
    _retire_earlier_versions(file, actor, now)


def _repeated(file: SourceFile) -> SourceFile | None:
    """Content that comes back under its name, after other content, is a replacement and no repeat."""
    earlier = file.source.files.filter(kind=file.kind, pk__lt=file.pk).defer("content")
    same = earlier.filter(unpacked_sha256=file.unpacked_sha256).exclude(unpacked_sha256="")
    versions = earlier.filter(name=file.name)
    last = versions.first()
    if last and last.unpacked_sha256 != file.unpacked_sha256 and same.filter(name=file.name).exists():
        return None
    return same.exclude(state__in=(State.REPEAT, State.REPLACED)).first()


def _refuse_what_cannot_be_tried(file: SourceFile) -> None:
    if not file.sha256:
        raise Refusal(TOO_LARGE)
    if file.kind != file.source.kind:
        raise Refusal("The source has been changed to another kind of file since this one was fetched.")
    if file.attempts > MOST_ATTEMPTS:
        raise Refusal(f"Its import broke off {MOST_ATTEMPTS} times. The operator finds the cause in the worker's log.")


def _announce(file: SourceFile, actor: User, now: datetime) -> str:
    content = bytes(file.content)
    documents = files_in(content) or [Packed(file.name, content)]
    new = 0
    for name, document in documents:
        new += receive_announcement(content=document, name=name or file.name, actor=actor, now=now)[1]
    file.day = day_written(file)
    return f"{new} put into the inbox, {len(documents) - new} there already"


def _import(file: SourceFile, actor: User, now: datetime) -> str:
    def vet(job: Job) -> None:
        _note_reading(file, job)
        if not job.table.problems and (reasons := list(reasons_to_wait(file, job))):
            raise Doubted("\n".join(reasons))

    given = as_given(file)
    try:
        job = import_file(file=given, vet=vet, actor=actor, now=now)
    except NoDay:
        day = day_in_the_name(file, *(name for name, _ in files_in(given.content) or ()))
        if day is None:
            raise
        file.is_dated_by_name = True
        job = import_file(file=replace(given, day=day), vet=vet, actor=actor, now=now)
    file.record = job.record
    return job.summary


def _note_reading(file: SourceFile, job: Job) -> None:
    file.layout, file.mapping = job.table.fingerprint, job.saved_mapping
    file.day = last_day(job) if file.kind in DATED_KINDS else day_written(file)


def _why(refusal: Refusal) -> str:
    """The first line stands on the desk home, so it names the first fault rather than a count."""
    if isinstance(refusal, NoDay):
        return f"{refusal} Its name gives no day that fits the time at which it was written."
    rows = refusal.problems if isinstance(refusal, BadRows) else getattr(refusal, "doubts", None)
    if not rows:
        return str(refusal)
    more = f" ({len(rows) - 1:,} more)" if len(rows) > 1 else ""
    return f"{rows[0]}{more}"


def _retire_earlier_versions(file: SourceFile, actor: User, now: datetime) -> None:
    """A file that has the same name every day replaces only what was written for the same day."""
    earlier = file.source.files.filter(name=file.name, pk__lt=file.pk, state__in=SourceFile.OPEN)
    for old in earlier.select_for_update(no_key=True):
        is_same_day = old.day == file.day if old.day and file.day else day_written(old) == day_written(file)
        if is_same_day and file.kind != Source.ANNOUNCEMENTS:
            _settle(old, State.REPLACED, "A later version of it has been fetched.", actor, now)


def _settle(file: SourceFile, state: str, reason: str, actor: User, now: datetime) -> None:
    before = {"state": file.state}
    printable = (letter if letter.isprintable() or letter == "\n" else " " for letter in reason[:LONGEST_REASON])
    file.state, file.reason = state, "".join(printable)
    file.decided_by = None if state in SourceFile.OPEN else actor
    file.save()
    audit.record(
        actor=actor,
        now=now,
        action="held" if state in SourceFile.OPEN else "settled",
        subject=file.subject,
        summary=f"{file.get_state_display()}: {file} from the source {file.source}. {file.reason}",
        before=before,
        after={"state": state},
    )
