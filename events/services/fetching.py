"""Fetching a source's files: each once, and only when it has stopped changing."""

import hashlib
from contextlib import AbstractContextManager, nullcontext
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction

from contracts.errors import InvalidRecord
from contracts.files.archives import Packed, files_in
from contracts.files.errors import UnreadableFile
from contracts.files.limits import MAX_BYTES
from contracts.models import Source, SourceFile, SourceState
from contracts.services import audit

from ..imports.sources.bounds import local_folder, secret_file
from ..imports.sources.doubts import lacks_line_end
from ..imports.sources.folders import Folder
from ..imports.sources.place import Entry, FileUnreadable, Place, Unreachable, shown_name
from .sources import is_running

FILES_A_LOOK = 50


def fetch_files(*, source: Source, now: datetime) -> None:
    """No transaction is open while the source is read, so a slow one keeps nobody waiting."""
    state = SourceState.objects.filter(source=source)
    state.update(looked_at=now)
    if not is_running(source):
        return
    try:
        with _opened(source) as place:
            problems = _fetch(source, place, now)
    except Unreachable as refusal:
        problems = [str(refusal)]
    except InvalidRecord as refusal:
        problems = [text for texts in refusal.problems.values() for text in texts]
    note_problem(source=source, problem=" ".join(problems[:3]), now=now)


@transaction.atomic
def note_problem(*, source: Source, problem: str, now: datetime) -> None:
    """Only the beginning and the end of a failure go on the audit trail."""
    state = SourceState.objects.select_for_update().get(source=source)
    if bool(problem) != bool(state.problem):
        summary = f"The source {source} cannot be read. {problem}" if problem else f"The source {source} is read again"
        action = "failed" if problem else "recovered"
        audit.record(actor=None, now=now, action=action, subject=source.subject, summary=summary)
        state.failing_since = now if problem else None
    state.problem = problem
    state.save(update_fields=["problem", "failing_since"])


def _opened(source: Source) -> AbstractContextManager[Place]:
    if not source.host:
        return nullcontext(Folder(local_folder(source)))
    secret_file(source)  # without the setting, paramiko may not be installed
    from ..imports.sources.sftp import visit

    return visit(source)


def _fetch(source: Source, place: Place, now: datetime) -> list[str]:
    problems, fetched = [], 0
    for entry in _complete(source, place.entries(source.pattern), now):
        try:
            content = place.read(entry) if entry.size <= MAX_BYTES else b""
        except FileUnreadable as refusal:
            problems.append(str(refusal))
            continue
        if content is not None:
            _store(source, entry, content, now)
            fetched += 1
        if fetched == FILES_A_LOOK:
            break
    return problems


def _complete(source: Source, entries: list[Entry], now: datetime) -> list[Entry]:
    """The new files that an earlier look found just as they are now, oldest first. The server's clock is not asked."""
    fetched = dict(source.files.order_by("pk").values_list("name", "stamp"))
    state = SourceState.objects.filter(source=source)
    before, growing, complete = state.get().growing, {}, []
    assert settings.SOURCES  # or the source could not have been opened
    quiet = timedelta(seconds=settings.SOURCES.quiet_seconds)
    for entry in entries:
        name = shown_name(entry.name)
        if entry.size == 0 or fetched.get(name) == entry.stamp:
            continue
        is_unchanged = name in before and before[name][0] == entry.stamp
        growing[name] = before[name] if is_unchanged else [entry.stamp, now.isoformat()]
        if now - datetime.fromisoformat(growing[name][1]) >= quiet:
            complete.append(entry)
    if growing != before:
        state.update(growing=growing)
    return sorted(complete, key=lambda entry: (entry.modified_at, entry.name))


def _store(source: Source, entry: Entry, content: bytes, now: datetime) -> None:
    file = SourceFile(
        source=source,
        kind=source.kind,
        name=shown_name(entry.name),
        stamp=entry.stamp,
        size=entry.size,
        modified_at=min(entry.modified_at, now),
        fetched_at=now,
        content=content,
    )
    if content:
        file.sha256, file.unpacked_sha256 = hashlib.sha256(content).hexdigest(), _hash_of_unpacked(content)
        file.lacks_line_end = lacks_line_end(content)
    with transaction.atomic():
        SourceState.objects.select_for_update().get(source=source)  # a lock, so that no second worker stores it too
        if source.files.filter(name=file.name).values_list("stamp", flat=True).first() == file.stamp:
            return
        file.save()
        audit.record(
            actor=None,
            now=now,
            action="fetched",
            subject=file.subject,
            summary=f"Fetched {file} from the source {source}",
            after={"sha256": file.sha256, "size": file.size},
        )


def _hash_of_unpacked(content: bytes) -> str:
    try:
        packed = files_in(content)
    except UnreadableFile:
        packed = None  # the import says what is wrong with it
    hashes = sorted(hashlib.sha256(part).hexdigest() for _, part in packed or [Packed("", content)])
    return hashes[0] if len(hashes) == 1 else hashlib.sha256("".join(hashes).encode()).hexdigest()
