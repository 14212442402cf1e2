"""Rendering notices. It takes seconds, so no lock is held meanwhile, and only the first result is kept."""

import hashlib
from collections.abc import Callable
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from contracts.db.bulk import relaxed_gc

from ..background import dispatch
from ..delivery import outbox
from ..delivery.webhooks import news
from ..models import Document, DraftPdf, Notice
from ..rendering.pdf import notice_pdf
from ..rendering.series_file import series_csv
from .ledger import publish_cash
from .numbers import next_in_sequence
from .transitions import locked, move


def lacking_draft_pdf() -> QuerySet[Notice]:
    return Notice.objects.filter(state=Notice.State.SUBMITTED, revision__draft_pdf=None)


def unpublished() -> QuerySet[Notice]:
    return Notice.objects.filter(state=Notice.State.APPROVED).order_by("approved_at", "pk")


@relaxed_gc()
def render_draft(*, notice: Notice, now: datetime) -> None:
    for current in lacking_draft_pdf().filter(pk=notice.pk):
        pdf = notice_pdf(current, series_csv(current), now)
        DraftPdf.objects.get_or_create(revision=current.revision, defaults={"content": pdf})
        # It may have been published meanwhile.
        DraftPdf.objects.filter(revision=current.revision, revision__notice__published_at__isnull=False).delete()


@relaxed_gc()
def publish_notice(
    *, notice: Notice, now: datetime, wait_for_draft: Callable[[Notice], object] = lambda notice: None
) -> None:
    """Publish an approved notice, with any other on its event that is unpublished, in the order of approval."""
    while approved := unpublished().filter(market_event_id=notice.market_event_id).first():
        csv = series_csv(approved)
        wait_for_draft(approved)
        draft = DraftPdf.objects.filter(revision=approved.revision_id or 0).first()
        pdf = notice_pdf(approved, csv, now, bytes(draft.content) if draft else None)
        _release(approved, {"pdf": pdf, "csv": csv}, now)


@transaction.atomic
def _release(notice: Notice, files: dict[str, bytes], now: datetime) -> None:
    notice = locked(notice)
    if notice.state != Notice.State.APPROVED:
        return
    hashes = {kind: hashlib.sha256(content).hexdigest() for kind, content in files.items()}
    Document.objects.bulk_create(
        Document(notice=notice, kind=kind, name=f"{notice.file_stem}.{kind}", content=content, sha256=hashes[kind])
        for kind, content in files.items()
    )
    DraftPdf.objects.filter(revision=notice.revision).delete()
    move(
        notice,
        action="published",
        summary=f"Published {notice.number}",
        actor=None,
        now=now,
        note={"sha256": hashes},
        state=Notice.State.PUBLISHED,
        published_at=now,
        sequence=next_in_sequence(),
    )
    outbox.send_soon(notice.deliveries.all())
    news.notice_published(notice, now)
    for earlier in _overtaken_by(notice):
        summary = f"{earlier.number} is superseded by {notice.number}"
        move(
            earlier,
            action="superseded",
            summary=summary,
            actor=None,
            now=now,
            state=Notice.State.SUPERSEDED,
            superseded_by=notice,
        )
    publish_cash(notice, now)
    if notice.has_figures:
        # Positions and prices that came too late for its approval can now be issued or restated.
        dispatch.enqueue_on_commit("advance", notice.market_event_id)


def _overtaken_by(notice: Notice) -> QuerySet[Notice]:
    """The notices that this one supersedes. A final notice supersedes none, nor does an update that follows it."""
    earlier, kind = notice.market_event.notices.filter(state=Notice.State.PUBLISHED).exclude(pk=notice.pk), Notice.Kind
    figures = earlier.filter(kind__in=(kind.FINAL, kind.CORRECTION))
    if notice.calls_off:
        return earlier
    if notice.kind == kind.CORRECTION:
        return figures
    return earlier if notice.kind == kind.UPDATE and not figures.exists() else earlier.none()
