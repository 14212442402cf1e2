"""Setting up a source, and the name that it acts under."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction

from contracts.errors import InvalidRecord, Refusal
from contracts.models import Source, SourceState, User
from contracts.models.members import SOURCE_PREFIX
from contracts.services.access import require
from contracts.services.audit import snapshot
from contracts.services.records import store

from ..imports import KINDS
from ..imports.sources import bounds
from ..imports.sources.days import DATED_KINDS
from ..imports.sources.status import unconfirmed_changes

SOURCE_KINDS = {Source.ANNOUNCEMENTS: "Announcements", **{name: kind.label for name, kind in KINDS.items()}}
_FOR_SFTP = ("username", "secret_name", "host_key")
# What a file may change beside the records that its kind names.
_FURTHER_RECORDS = {"companies": ("listing", "contract")}


class SourceAtRest(Refusal):
    """The source is switched off, or has a change that only its author has seen."""


@transaction.atomic
def save_source(*, source: Source, actor: User, now: datetime) -> Source:
    """Whatever this changes stops the source until a second person has confirmed it."""
    stored = Source.objects.select_for_update(no_key=True).filter(pk=source.pk).first() if source.pk else None
    require(actor, f"contracts.{'change' if stored else 'add'}_source", "set up sources")
    if stored and source.name != stored.name:
        raise InvalidRecord({"name": ["A source keeps its name, because its imports are recorded under it."]})
    _check(source)
    source.actor = stored.actor if stored else _new_actor(source.name, now)
    store(source, stored, actor=actor, now=now)
    if not stored:
        SourceState.objects.create(source=source, looked_at=now)
    return source


def acting_as(source: Source) -> User:
    """The source's own name, with the rights that its kind of file needs. Call this in the import's transaction."""
    current = Source.objects.select_for_update(no_key=True).get(pk=source.pk)
    if snapshot(current) != snapshot(source) or not is_running(current):
        raise SourceAtRest(f"{source} is switched off, or has a change that a second person must confirm.")
    actor = current.actor
    if current.kind == Source.ANNOUNCEMENTS:
        actor.lent_rights = frozenset({"events.add_announcement"})
    else:
        records = (KINDS[current.kind].permission.rpartition("_")[2], *_FURTHER_RECORDS.get(current.kind, ()))
        actor.lent_rights = frozenset(f"contracts.{verb}_{name}" for name in records for verb in ("add", "change"))
    return actor


def is_running(source: Source) -> bool:
    return source.is_active and not unconfirmed_changes(source)


def _new_actor(name: str, now: datetime) -> User:
    actor = User(username=f"{SOURCE_PREFIX}{name}", is_active=False, date_joined=now)
    actor.set_unusable_password()
    actor.save()
    return actor


def _check(source: Source) -> None:
    try:
        source.full_clean(exclude=["actor"])
    except ValidationError as error:
        raise InvalidRecord(error.message_dict) from None
    if problems := {**_problems_with_kind(source), **_problems_with_login(source)}:
        raise InvalidRecord(problems)
    if source.host:
        bounds.pinned_key(source)
    if source.is_active:  # one that the operator no longer allows can still be switched off
        (bounds.secret_file if source.host else bounds.local_folder)(source)


def _problems_with_kind(source: Source) -> dict[str, list[str]]:
    if source.kind not in SOURCE_KINDS:
        return {"kind": [f"The kinds are: {', '.join(SOURCE_KINDS)}."]}
    problems = {}
    if source.skip_unknown and not (source.kind in KINDS and KINDS[source.kind].can_skip_unknown):
        problems["skip_unknown"] = ["Nothing can be skipped in files of this kind."]
    if source.is_for_day_before and source.kind not in DATED_KINDS:
        problems["is_for_day_before"] = ["Only prices, positions and rates are for a trading day."]
    return problems


def _problems_with_login(source: Source) -> dict[str, list[str]]:
    if source.host:
        return {name: ["An SFTP server needs this."] for name in _FOR_SFTP if not getattr(source, name)}
    return {name: ["Give the host too, or leave this empty."] for name in _FOR_SFTP if getattr(source, name)}
