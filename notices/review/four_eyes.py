"""Who may not approve a notice."""

from contracts.models import AuditEntry, User
from contracts.services import audit

from ..models import Notice, Restatement


def conflict_of(notice: Notice, user: User) -> str | None:
    """What the user did that bars them from approving the notice, if anything."""
    notice = notice.lead or notice
    if notice.submitted_by_id == user.pk:
        return "You submitted this notice"
    entry = audit.entries_about(notice.current.subjects).filter(actor=user).last()
    return f"You worked on its inputs ({entry.summary})" if entry else None


def conflict_with_restatement(restatement: Restatement, user: User) -> str | None:
    """What the user did that bars them from approving the restatement, if anything."""
    entry = (
        AuditEntry.objects.filter(pk__in=restatement.content["entries"], actor=user).defer("before", "after").first()
    )
    return f"You entered the change ({entry.summary})" if entry else None
