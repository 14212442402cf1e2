"""Importing a file: all of it or nothing, to no effect a second time, and on record with its hash."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from django.db import transaction
from stdnum import isin as isin_code

from contracts.db.bulk import relaxed_gc
from contracts.db.statistics import analyse_grown_tables
from contracts.errors import Refusal
from contracts.files import limits
from contracts.files.archives import stated_size
from contracts.files.errors import BadRows, Problem, UnreadableFile
from contracts.files.table import Choices, read_table
from contracts.models import Import, Market, SavedMapping, User
from contracts.queries.changes import by_people, unconfirmed
from contracts.services import audit
from contracts.services.access import require

from ..imports import KINDS
from ..imports.job import ADDED, CHANGED, LEFT, Job, Kind, ReportProgress
from ..imports.outcome import Outcome
from ..imports.saved_mappings import MappingUnconfirmed, saved_for, with_saved
from ..imports.sources.days import DATED_KINDS, last_day
from .mappings import save_mapping

LARGE_IMPORT = 1000  # rows


class Unconfirmed(Refusal):
    """The file holds something unlikely, which a person must confirm."""

    def __init__(self, doubts: list[Problem]) -> None:
        super().__init__("\n".join(["Check these, and confirm them if they are right.", *map(str, doubts)]))
        self.doubts = doubts


class NotAsPreviewed(Refusal):
    """The stored data has changed since the preview, so the import would do something else."""


@dataclass(frozen=True)
class GivenFile:
    """A file, with what the user has said about it."""

    kind: str
    name: str
    content: bytes
    choices: Choices = field(default_factory=Choices)
    day: date | None = None
    market: Market | None = None
    skip_unknown: bool = False
    isin: str | None = None  # the share of rows that name none
    is_file: bool = True  # False for rows that a program sent as JSON
    is_previewed: bool = False  # whether a person is shown how it is read
    saves_choices: bool = True  # whether `choices` are kept for later files of its layout

    @property
    def is_large(self) -> bool:
        return stated_size(self.content) >= limits.LARGE_BYTES

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def outline(job: Job) -> str:
    """A short hash of what a preview shows, by which the import can tell that it still holds."""
    shown = (job.table.notes, job.day, job.market, sorted(job.counts.items()), job.examples, job.doubts)
    return hashlib.sha256(repr((*shown, job.isin, job.skipped)).encode()).hexdigest()[:16]


@relaxed_gc()
def preview_import(*, file: GivenFile, actor: User, now: datetime, progress: ReportProgress | None = None) -> Job:
    """What the import would do, with every error in `table.problems`. Nothing is stored."""
    job = _read(file, actor, now, progress)
    with transaction.atomic():
        KINDS[file.kind].check(job)
        transaction.set_rollback(True)
    return job


def outcome_of_preview(
    *, file: GivenFile, actor: User, now: datetime, progress: ReportProgress | None = None
) -> Outcome:
    """As `preview_import`, but a refusal is an outcome too."""
    try:
        job = preview_import(file=file, actor=actor, now=now, progress=progress)
    except Refusal as refusal:
        saved = mapping_for(file, actor)
        return replace(Outcome.of_refusal(refusal, file.sha256), saved_mapping=saved.pk if saved else None)
    return Outcome.of_job(job, file.sha256, outline(job))


@relaxed_gc()
def import_file(
    *,
    file: GivenFile,
    confirmed: bool = False,
    previewed: str | None = None,
    vet: Callable[[Job], None] | None = None,
    then: Callable[[Job], None] | None = None,
    actor: User,
    now: datetime,
    progress: ReportProgress | None = None,
) -> Job:
    """`previewed` is the `outline` of the preview that the user saw, if they saw one. `vet` sees the checked
    file before anything is stored, and may refuse it. `then` is the last step of the import's transaction.
    """
    job = _read(file, actor, now, progress)
    with transaction.atomic():
        writes = KINDS[file.kind].check(job)
        if vet:
            vet(job)
        if job.table.problems:
            raise BadRows(job.table.problems)
        if previewed not in (None, outline(job)):
            raise NotAsPreviewed("The import would no longer do what the preview showed. Look at this new one.")
        if job.doubts and not confirmed:
            raise Unconfirmed(sorted(job.doubts))
        if job.counts[ADDED] + job.counts[CHANGED] >= LARGE_IMPORT:
            # Before the writes, so that it runs ahead of the tasks that they queue. If it fails, the import stands.
            transaction.on_commit(analyse_grown_tables, robust=True)
        if progress:
            progress("Storing", len(job.table))
        for write in job.in_turn("Stored", writes):
            write()
        _save_choices(file, job)
        _put_on_record(file, job)
        if then:
            then(job)
    return job


def _read(file: GivenFile, actor: User, now: datetime, progress: ReportProgress | None) -> Job:
    kind = KINDS[file.kind]
    require(actor, kind.permission, f"import {kind.label.lower()}")
    _refuse_needless_options(file, kind)
    saved = mapping_for(file, actor)
    choices = with_saved(file.choices, saved, file.content) if saved else file.choices
    table = read_table(file.content, kind.layout, choices, progress and (lambda rows: progress("Read", rows)))
    job = Job(table, actor, now, file.day, file.market, progress, is_file=file.is_file)
    job.skip_unknown = file.skip_unknown or table.daily_file is not None
    job.isin = isin_code.compact(file.isin) if file.isin else None
    job.file_name = file.name
    job.doubt_file(*table.doubts)
    job.saved_mapping = saved
    if saved and saved.in_words:
        job.remarks.append(
            f"A mapping is saved for this layout, and is used unless you choose otherwise: {saved.in_words}."
        )
    return job


def mapping_for(file: GivenFile, actor: User) -> SavedMapping | None:
    """A mapping that only its author has seen is used on a preview, and by that author. It holds up a source."""
    saved = saved_for(KINDS[file.kind], file.content, file.choices) if file.is_file else None
    if saved and not file.is_previewed and unconfirmed(by_people([saved.subject]).exclude(actor=actor)):
        if actor.is_source:
            raise MappingUnconfirmed(saved)
        return None
    return saved


def _save_choices(file: GivenFile, job: Job) -> None:
    overruled = job.table.overruled
    if not (file.is_file and file.saves_choices) or (file.choices.is_empty and not overruled):
        return
    choices = with_saved(file.choices, job.saved_mapping, file.content) if job.saved_mapping else file.choices
    choices = replace(choices, **dict.fromkeys(overruled, None))  # type: ignore[arg-type]
    may_save = job.actor.has_perm("contracts.add_import")
    if may_save and (saved := save_mapping(kind=file.kind, table=job.table, choices=choices, **job.acting)):
        job.saved_mapping = saved
        job.remarks.append("Your choices are saved for files with these headings.")


def _refuse_needless_options(file: GivenFile, kind: Kind) -> None:
    if file.isin and not kind.takes_isin:
        raise UnreadableFile("An ISIN can be given only with a file of closing prices or dividends.")
    if file.isin and not isin_code.is_valid(file.isin):
        raise UnreadableFile(f"“{file.isin[:40]}” is not an ISIN: its length or its check digit is wrong.")
    if file.skip_unknown and not kind.can_skip_unknown:
        raise UnreadableFile(f"A file of {kind.label.lower()} adds what is unknown, so nothing in it can be skipped.")


def _put_on_record(file: GivenFile, job: Job) -> None:
    counts = {outcome: job.counts[outcome] for outcome in (ADDED, CHANGED, LEFT)}
    reading = [*job.table.notes, *job.remarks, *(f"Confirmed: {doubt}" for doubt in job.doubts)]
    reading += [f"Given with the file: {given}." for given in (job.day, job.market, job.isin) if given]
    name = "".join(filter(str.isprintable, file.name))[-255:]
    record = job.record = Import.objects.create(
        at=job.now,
        actor=job.actor,
        kind=file.kind,
        name=name,
        sha256=file.sha256,
        reading=reading,
        day=last_day(job) if file.kind in DATED_KINDS else None,
        **counts,
    )
    audit.record(
        action="imported",
        subject=f"import:{record.pk}",
        summary=f"Imported {name} as {file.kind}: " + ", ".join(f"{count} {what}" for what, count in counts.items()),
        after={"sha256": file.sha256, **counts},
        **job.acting,
    )
