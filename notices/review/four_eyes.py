"""Who may not approve a notice."""

from contracts.models import User
from contracts.services import audit

from ..models import Notice


def conflict_of(notice: Notice, user: User) -> str | None:
    """What the user did that bars them from approving the notice, if anything."""
    notice = notice.lead or notice
    if notice.submitted_by_id == user.pk:
        return "You submitted this notice"
    entry = audit.entries_about(notice.current.subjects).filter(actor=user).last()
    return f"You worked on its inputs ({entry.summary})" if entry else None
