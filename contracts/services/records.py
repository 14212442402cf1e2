"""Adding, changing and removing the desk's records, each with its entry in the audit trail."""

from datetime import datetime
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError

from ..errors import InvalidRecord, Refusal
from ..models import Contract, Listing, Record, User
from ..queries.deliverables import ever_delivering
from . import audit
from .access import announce_change, lock_companies, require

R = TypeVar("R", bound=Record)


class InUse(Refusal):
    """Other records depend on this one."""


@transaction.atomic
def save_record(*, record: R, actor: User, now: datetime) -> R:
    """Check and store a record. Saving it unchanged writes no audit entry, and so bars nobody from approving."""
    if record.company_key:
        lock_companies([record.company_key])
    stored = type(record)._default_manager.filter(pk=record.pk).first() if record.pk else None
    _require_right(record, "change" if stored else "add", actor)
    if stored:
        _keep_derived_fields(record, stored)
    validate(record)
    if isinstance(record, Contract) and not _is_listed(record):
        problem = f"{record.company} has no share price source for {record.market}. Add it to the company."
        raise InvalidRecord({"market": [problem]})
    store(record, stored, actor=actor, now=now)
    return record


@transaction.atomic
def delete_record(*, record: Record, actor: User, now: datetime) -> None:
    _require_right(record, "delete", actor)
    if record.company_key:
        lock_companies([record.company_key])
    if isinstance(record, Listing) and ever_delivering([record.company_id]).filter(market=record.market).exists():
        raise InUse(f"{record} still has contracts, which need its share price source.")
    _note(record, "removed", actor, now, before=audit.snapshot(record), after=None)
    try:
        record.delete()
    except ProtectedError:
        raise InUse(f"{record} cannot be removed, because other records refer to it.") from None


def validate(record: Record) -> None:
    try:
        record.full_clean()
    except ValidationError as error:
        raise InvalidRecord(error.message_dict) from None


def store(record: Record, stored: Record | None, *, actor: User | None, now: datetime) -> bool:
    """Save `record` over its `stored` self and record the difference, if there is one."""
    before, after = audit.snapshot(stored) if stored else None, audit.snapshot(record)
    if before == after:
        return False
    record.save()
    if before:
        after = {name: value for name, value in after.items() if before[name] != value}
        before = {name: before[name] for name in after}
    _note(record, "changed" if stored else "added", actor, now, before=before, after=after)
    return True


def _note(record: Record, action: str, actor: User | None, now: datetime, **change: Any) -> None:
    summary = f"{action.capitalize()} {record._meta.verbose_name}: {record}"
    if action == "changed":
        labels = {field.name: field.verbose_name for field in record._meta.concrete_fields}
        summary += f" ({', '.join(str(labels[name]) for name in change['after'])})"
    company = record.company_key
    audit.record(
        actor=actor, now=now, action=action, subject=record.subject, summary=summary, company_id=company, **change
    )
    announce_change([company] if company else None)


def _keep_derived_fields(record: Record, stored: Record) -> None:
    # Services maintain these. A form that was opened before one ran must not put the old value back.
    for field in record._meta.concrete_fields:
        if not field.editable and field.get_internal_type() != "BinaryField":
            setattr(record, field.attname, getattr(stored, field.attname))


def _is_listed(contract: Contract) -> bool:
    return Listing.objects.filter(company=contract.company, market=contract.market).exists()


def _require_right(record: Record, verb: str, actor: User) -> None:
    meta = record._meta
    require(actor, f"{meta.app_label}.{verb}_{meta.model_name}", f"{verb} {meta.verbose_name_plural}")
