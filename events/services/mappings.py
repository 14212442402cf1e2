"""Saving how a layout is read, and forgetting it. Either is a change that a second person confirms."""

from datetime import datetime

from django.db import IntegrityError, transaction

from contracts.files.table import Choices, Table
from contracts.models import SavedMapping, User
from contracts.services.access import require
from contracts.services.records import store


@transaction.atomic
def save_mapping(*, kind: str, table: Table, choices: Choices, actor: User, now: datetime) -> SavedMapping | None:
    """Save the choices for the table's layout. Returns the mapping, or None if nothing has changed."""
    require(actor, "contracts.add_import", "save mappings")
    stored = SavedMapping.objects.select_for_update(no_key=True).filter(kind=kind, layout=table.fingerprint).first()
    texts = {name: getattr(choices, name) or "" for name in ("decimal", "dates", "sheet", "encoding")}
    mapping = SavedMapping(
        pk=stored.pk if stored else None,
        kind=kind,
        layout=table.fingerprint,
        headings=list(table.headings),
        columns=dict(choices.mapping),
        **texts,
    )
    try:
        with transaction.atomic():
            return mapping if store(mapping, stored, actor=actor, now=now) else None
    except IntegrityError:  # someone else has saved the same new layout at this moment
        return None


@transaction.atomic
def forget_mapping(*, mapping: SavedMapping, actor: User, now: datetime) -> None:
    """The record stays, emptied, so that no source reads the layout in another way before that is confirmed."""
    require(actor, "contracts.add_import", "forget mappings")
    stored = SavedMapping.objects.select_for_update(no_key=True).get(pk=mapping.pk)
    emptied = SavedMapping(pk=stored.pk, kind=stored.kind, layout=stored.layout, headings=stored.headings)
    store(emptied, stored, actor=actor, now=now)
