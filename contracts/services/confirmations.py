"""Recording that a second person has seen a change."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.db import transaction

from ..errors import NotAllowed, Refusal
from ..models import AuditEntry, Confirmation, User
from . import audit
from .access import lock_companies


class UnknownChange(Refusal):
    """No person made a change with this id."""


def may_confirm(user: User) -> bool:
    return user.is_staff and (user.has_perm("notices.approve_notice") or user.has_perm("notices.submit_notice"))


@transaction.atomic
def confirm_changes(*, entry_ids: Collection[int], actor: User, now: datetime) -> None:
    """Confirm the changes with these audit entries. Repeating it changes nothing."""
    if not may_confirm(actor):
        raise NotAllowed(f"The roles of {actor} do not allow them to confirm changes. An administrator gives roles.")
    entries = list(AuditEntry.objects.filter(pk__in=entry_ids, actor__isnull=False).defer("before", "after"))
    if unknown := set(entry_ids) - {entry.pk for entry in entries}:
        raise UnknownChange(f"There is no change {min(unknown)}. Nothing was confirmed.")
    if own := next((entry for entry in entries if entry.actor_id == actor.pk), None):
        raise NotAllowed(f"You made this change yourself, so someone else must confirm it: {own.summary}.")
    lock_companies(entry.company_id for entry in entries if entry.company_id)
    record_confirmation(entries, "directly", actor, now)


def record_confirmation(entries: Iterable[AuditEntry], how: str, actor: User, now: datetime) -> None:
    """The actor's own changes, and those that are confirmed already, are passed over."""
    others = {entry.pk: entry.company_id for entry in entries if entry.actor_id != actor.pk}
    new = sorted(others.keys() - set(Confirmation.objects.filter(entry__in=others).values_list("entry", flat=True)))
    if not new:
        return
    companies = {others[key] for key in new} - {None}
    record = audit.record(
        actor=actor,
        now=now,
        action="confirmed",
        subject=f"confirmation:{new[0]}",
        summary=f"Confirmed {len(new)} change{'s' if len(new) > 1 else ''} {how}",
        company_id=companies.pop() if len(companies) == 1 else None,
        after={"entries": new},
    )
    # Approvals on two companies can confirm the same change to their market at the same moment.
    rows = (Confirmation(entry_id=key, record=record) for key in new)
    Confirmation.objects.bulk_create(rows, batch_size=400, ignore_conflicts=True)
